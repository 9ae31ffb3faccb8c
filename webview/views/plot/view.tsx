import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { REFINED } from '../../../engine/analysis/accuracy/verdict';
import { LARGE_MECHANISM } from '../../../engine/run/tolerances';
import { usePanel } from '../../context';
import { AxisToggles, Exports } from '../../parts/bar-buttons';
import { Segmented, Toggle } from '../../parts/fields';
import { isOutdated, Messages, Outcome } from '../../parts/notices';
import { NO_ZOOM, useZoom } from '../../plot/plot';
import { FIRST_SHOWN, needsSeparatePlots, shownColors } from '../../state/selection';
import { useMeasurements } from '../fit/use-measurements';
import { outputOf } from '../labels';
import { curvesOf, rankedStates } from './curves';
import { Overlay, Separate } from './plots';
import { EXPORT, saveTrajectory } from './save-trajectory';
import { Sliders } from './sliders';
import { SpeciesList } from './species-list';
import { Summary } from './summary';

const LAYOUTS = [
  ['overlay', 'Overlay', 'All curves in one plot'],
  ['separate', 'Separate', 'A small plot for each, with its own scale'],
] as const;

export function PlotView(): JSX.Element {
  const { store, saved, session, logTime } = usePanel();
  const answer = { ...store.simulation, id: 'simulate' };
  const run = answer.output?.result;
  const { outline } = answer.output?.input.session ?? session;
  const data = useMeasurements().output?.result;
  const pinned = store.pinned?.simulation;

  // Ranked once for each text, so that plots do not change places under a slider.
  const states = useMemo(() => (run ? rankedStates(run, outline) : []), [outline, run?.status]);
  const colors = useMemo(
    () => shownColors(states.slice(0, FIRST_SHOWN), saved, (name) => outputOf(outline, name) !== undefined),
    [states, saved.hidden, saved.added, outline],
  );
  // A check that only confirms the run has nothing to draw again.
  const doubts = JSON.stringify(run?.warnings.map(({ names, from }) => [names, from]));
  const curves = useMemo(
    () => (run ? curvesOf(run, colors, pinned, data) : []),
    [run?.columns, doubts, colors, pinned, data],
  );
  // In a small mechanism every state is checked, so ticking one needs no new check.
  useLayoutEffect(() => store.check(states.length < LARGE_MECHANISM ? [] : [...colors.keys()]));

  // Once apart the plots stay apart, or each half-typed number could flip the layout.
  const apart = useRef(false);
  apart.current ||= needsSeparatePlots(
    curves.map(({ column }) => ({ ...column, unit: outputOf(outline, column.name)?.unit })),
  );
  const layout = saved.layout ?? (apart.current ? 'separate' : 'overlay');
  const zoom = useZoom(JSON.stringify([layout, logTime, saved.logValues, run?.start, run?.end, outline.scenario]));
  const Plots = layout === 'overlay' ? Overlay : Separate;

  return (
    <div class="view fills">
      <div class="bar">
        <Segmented label="Layout" value={layout} options={LAYOUTS} onChange={(to) => store.update({ layout: to })} />
        <AxisToggles />
        <Toggle label="Sliders" on={saved.slidersOpen} onChange={(slidersOpen) => store.update({ slidersOpen })} />
        {(zoom[0].x || zoom[0].y) && (
          <button class="link" onClick={() => zoom[1](NO_ZOOM)}>
            Reset zoom
          </button>
        )}
        <Exports write={run && ((name) => saveTrajectory(store, name))} charts />
      </div>
      <Outcome answer={answer} run={run}>
        <Messages kind="note" messages={run?.notes.filter(({ code }) => code !== REFINED) ?? []} />
      </Outcome>
      {store.answer(EXPORT).status === 'running' && <p class="muted">Saving every step…</p>}
      <div class="plot-and-list">
        <div class={store.stale || isOutdated(answer) ? 'plots outdated' : 'plots'}>
          {curves.length > 0 ? (
            <Plots curves={curves} outline={outline} zoom={zoom} />
          ) : (
            <p class="empty">{run ? 'Tick a species to plot it.' : answer.status === 'running' && 'Solving…'}</p>
          )}
        </div>
        {run && <SpeciesList states={states} colors={colors} />}
      </div>
      {saved.slidersOpen && <Sliders />}
      {run && <Summary run={run} />}
    </div>
  );
}

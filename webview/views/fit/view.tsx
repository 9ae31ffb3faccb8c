import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { DECLARATIONS, type Fit, fitRows, residualRows, valuesToWrite } from '../../../engine/analysis/fit';
import { countOf, listOf } from '../../../engine/text/wording';
import type { Comparison } from '../../../jobs/panel/experiments';
import type { ParamsOf } from '../../../jobs/workers/lane';
import { type Panel, useJob, usePanel } from '../../context';
import { AxisToggles, Exports } from '../../parts/bar-buttons';
import { Checkbox } from '../../parts/fields';
import { NamePicker } from '../../parts/name-picker';
import { Messages, Notice, Outcome } from '../../parts/notices';
import { WriteBack } from '../../parts/write-back';
import { Plot } from '../../plot/plot';
import type { Store } from '../../state/store';
import { comparisonCharts, residualCharts } from './plots';
import { FitReport } from './report';

const FIT = 'fit';
/** Where the file has no `fit` line, and no more parameters than this, all are offered and ticked. */
const FEW = 6;

function setData(store: Store, data: Store['saved']['data']): void {
  store.forget(FIT);
  store.update({ data });
}

function openData(store: Store): void {
  store.attempt(async () => {
    const data = await store.host.openData();
    if (data) setData(store, data);
  });
}

function ParameterChoice({ offered, chosen }: { offered: string[]; chosen: string[] }): JSX.Element {
  const { store, session } = usePanel();
  const listed = [...new Set([...offered, ...chosen])];
  const others = session.outline.inputs.map(({ name }) => name).filter((name) => !listed.includes(name));
  return (
    <span class="group" role="group" aria-label="Parameters to fit">
      {listed.map((name) => (
        <Checkbox
          label={name}
          on={chosen.includes(name)}
          onChange={(on) =>
            store.update({ fitted: listed.filter((one) => (one === name ? on : chosen.includes(one))) })
          }
        />
      ))}
      {others.length > 0 && (
        <NamePicker
          bare
          label="Add a parameter or an initial value"
          none="Add…"
          names={others}
          value={undefined}
          onChange={(name) => name !== undefined && store.update({ fitted: [...chosen, name] })}
        />
      )}
    </span>
  );
}

/** A file that the user opened is of the open scenario. The `data` lines are of all. */
function dataRequestOf({ saved, request: { scenario, ...request }, session }: Panel): ParamsOf<'fit'> {
  if (saved.data) return { ...request, scenario, data: [saved.data] };
  return { ...request, openScenario: scenario === undefined ? undefined : session.outline.scenario };
}

/** What is offered for fitting, and what is ticked: the user's choice, the file's, or a few likely ones. */
function choiceOf({ saved, session }: Panel, conditions: readonly string[]): { offered: string[]; chosen: string[] } {
  const { inputs, study } = session.outline;
  const picked = saved.fitted?.filter((name) => inputs.some((one) => one.name === name));
  const written = study.fit.map(({ name }) => name);
  if (written.length > 0) return { offered: written, chosen: picked ?? written };
  const likely = inputs
    .filter(({ name, kind, isSpecies }) => kind === 'parameter' && !isSpecies && !conditions.includes(name))
    .map(({ name }) => name);
  return { offered: likely.slice(0, FEW), chosen: picked ?? (likely.length <= FEW ? likely : []) };
}

function DataSource({ counts }: { counts?: Comparison['counts'] }): JSX.Element {
  const { store, saved, session } = usePanel();
  const files = [...new Set(session.outline.study.data.map(({ name }) => name))];
  const source = saved.data?.name ?? (files.length > 1 ? countOf(files.length, 'data file') : files[0]);
  return (
    <>
      <strong class="name" title={saved.data ? undefined : listOf(files)}>
        {source}
      </strong>
      {counts && (
        <span class="muted">
          {countOf(counts.measurements, 'point')}
          {counts.experiments > 1 && ` of ${countOf(counts.experiments, 'experiment')}`}
        </span>
      )}
      <button class="link" onClick={() => openData(store)}>
        {saved.data ? 'Replace…' : 'Open other…'}
      </button>
      {saved.data && (
        <button class="link" onClick={() => setData(store, undefined)}>
          {files.length > 0 ? 'Use the file’s data' : 'Close'}
        </button>
      )}
    </>
  );
}

function Charts({ comparison, isFitted, fit }: { comparison: Comparison; isFitted: boolean; fit?: Fit }): JSX.Element {
  const { saved, session, logTime } = usePanel();
  const { experiments, counts } = comparison;
  const scales = useMemo(
    () => ({ outline: session.outline, logTime, logValues: saved.logValues }),
    [session, logTime, saved.logValues],
  );
  const charts = useMemo(() => comparisonCharts(experiments, scales), [experiments, scales]);
  const residuals = useMemo(
    () => (fit?.residuals.length ? residualCharts(fit, experiments, scales) : []),
    [fit, experiments, scales],
  );
  const caption = isFitted ? 'With the fitted values' : 'With the present values';
  return (
    <>
      <div class="pair">
        {charts.map((spec) => (
          <Plot id="fit" label="Measurements and the model" caption={caption} spec={spec} legend />
        ))}
      </div>
      {experiments.length < counts.experiments && (
        <p class="muted">
          {experiments.length} of {countOf(counts.experiments, 'experiment')} are drawn. The fit uses them all.
        </p>
      )}
      {fit && <FitReport fit={fit} />}
      {residuals.length > 0 && (
        <div>
          <div class="bar">
            <h2>Residuals</h2>
            <Exports label="Save the residuals" topic="residuals" of={fit} rows={residualRows} />
          </div>
          <div class="pair">
            {residuals.map((spec) => (
              <Plot id="residuals" label="Residuals" spec={spec} />
            ))}
          </div>
        </div>
      )}
    </>
  );
}

export function FitView(): JSX.Element {
  const panel = usePanel();
  const { store, saved, session } = panel;
  const hasData = saved.data !== undefined || session.outline.study.data.length > 0;
  const request = dataRequestOf(panel);

  // A fit starts only when it is asked for, and holds only for the text that it was made on.
  const answer = { ...store.answer<ParamsOf<'fit'>, Fit>(FIT), id: FIT };
  useLayoutEffect(() => () => store.leave(FIT), [store]);
  const { asked, output } = answer;
  const fit = output?.input === asked ? output?.result : undefined;
  // A fit to the `data` lines is of no one scenario, so it outlasts the choice of another.
  const isCurrent = saved.data
    ? asked?.session === session
    : asked?.session.outline.fingerprint === session.outline.fingerprint;
  const found = fit && isCurrent && { parameters: asked?.params.parameters, fitted: valuesToWrite(fit) };

  const drawing = useJob('comparison', hasData ? { ...request, ...found } : undefined, 'plot');
  const comparison = drawing.status === 'failed' ? undefined : drawing.output?.result;
  const { offered, chosen } = choiceOf(panel, comparison?.conditions ?? []);

  function start(): void {
    const isAsWritten = saved.fitted === undefined && session.outline.study.fit.length > 0;
    store.forget(FIT);
    store.ask(FIT, store.job('analysis', 'fit'), { ...request, parameters: isAsWritten ? undefined : chosen });
  }

  if (!hasData) {
    return (
      <div class="empty">
        <p>Compare the model with measurements, and fit its parameters to them.</p>
        <button class="primary" onClick={() => openData(store)}>
          Open measurements…
        </button>
        <p class="small-print">
          A CSV file with a column of times and a column for each measured species. To keep it with the model, write{' '}
          <code>data "run1.csv"</code> under its <code>simulate</code> line.
        </p>
      </div>
    );
  }
  return (
    <div class="view">
      <div class="bar">
        <DataSource counts={comparison?.counts} />
        <span class="group end">
          <AxisToggles />
          <Exports topic="fit" of={fit} rows={fitRows} charts />
        </span>
      </div>
      {comparison && (
        <div class="bar">
          <ParameterChoice offered={offered} chosen={chosen} />
          <span class="group end">
            <button class="primary" disabled={chosen.length === 0 || answer.status === 'running'} onClick={start}>
              Fit
            </button>
            {fit && asked && (
              <WriteBack
                values={valuesToWrite(fit)}
                session={isCurrent ? session : asked.session}
                scenario={fit.scenario ?? DECLARATIONS}
              />
            )}
          </span>
        </div>
      )}
      <Outcome answer={drawing}>
        <Messages kind="error" messages={comparison?.failures} />
        {!fit && <Messages kind="warning" messages={comparison && [...comparison.warnings, ...comparison.doubts]} />}
      </Outcome>
      {comparison && (
        <>
          <Outcome answer={answer}>
            <Messages kind="error" messages={[fit?.failure]} />
            <Messages kind="warning" messages={fit?.warnings} />
            {fit && !isCurrent && (
              <Notice kind="note">The file has changed since this fit. The curves follow the file.</Notice>
            )}
          </Outcome>
          <div class={store.stale ? 'results outdated' : 'results'}>
            <Charts comparison={comparison} isFitted={Boolean(drawing.output?.input.params.fitted?.length)} fit={fit} />
          </div>
        </>
      )}
    </div>
  );
}

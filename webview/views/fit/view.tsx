import type { JSX } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import { type Fit, fitRows, type Measurements, residualRows } from '../../../engine/analysis/fit';
import { countOf } from '../../../engine/text/wording';
import type { ParamsOf } from '../../../jobs/workers/lane';
import { useJob, usePanel } from '../../context';
import { AxisToggles, Exports } from '../../parts/bar-buttons';
import { Checkbox } from '../../parts/fields';
import { NamePicker } from '../../parts/name-picker';
import { Messages, Notice, Outcome } from '../../parts/notices';
import { WriteBack } from '../../parts/write-back';
import { Plot } from '../../plot/plot';
import type { PlotSpec } from '../../../jobs/figures/spec';
import { needsSeparatePlots } from '../../state/selection';
import type { Store } from '../../state/store';
import { outputOf, timeAxis, valueAxis } from '../labels';
import { comparisonOf, residualsOf } from './plots';
import { FitReport } from './report';
import { useMeasurements } from './use-measurements';

const FIT = 'fit';
/** With no more parameters than this, all are offered and ticked. */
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

function Comparison({ data, fit }: { data: Measurements; fit?: Fit }): JSX.Element {
  const { saved, request, session, logTime } = usePanel();
  const { outline } = session;
  const columns = [...new Set(data.series.map(({ name }) => name))].filter((name) => outputOf(outline, name));
  const last = data.series.reduce((latest, { t }) => t.reduce((a, b) => Math.max(a, b), latest), -Infinity);
  const fitted = fit?.parameters.map(({ name, value }) => ({ name, value })) ?? [];
  const set = [...saved.values.filter(({ name }) => !fitted.some((one) => one.name === name)), ...fitted];
  const answer = useJob('curves', { ...request, set, columns, end: last }, 'plot');
  const curves = answer.output?.result;

  const specs = useMemo(() => {
    const groups = comparisonOf(data, curves);
    const sizes = data.series.map(({ name, values }) => ({
      peak: values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0),
      unit: outputOf(outline, name)?.unit,
    }));
    return (needsSeparatePlots(sizes) ? groups.map((group) => [group]) : [groups]).map((members): PlotSpec => ({
      series: members.flatMap(({ series }) => series),
      x: timeAxis(outline, logTime),
      y: valueAxis(
        outline,
        members.map(({ name }) => name),
        saved.logValues,
      ),
    }));
  }, [data, curves, outline, logTime, saved.logValues]);

  return (
    <>
      <Outcome answer={answer} run={curves} />
      <div class="pair">
        {specs.map((spec) => (
          <Plot
            id="fit"
            label="Measurements and the model"
            caption={fit ? 'With the fitted values' : 'With the present values'}
            spec={spec}
            legend
          />
        ))}
      </div>
    </>
  );
}

function Residuals({ data, fit }: { data: Measurements; fit: Fit }): JSX.Element {
  const { session, logTime } = usePanel();
  const spec = useMemo(
    (): PlotSpec => ({
      series: residualsOf(fit, [...new Set(data.series.map(({ name }) => name))]),
      x: timeAxis(session.outline, logTime),
      y: { title: fit.weighted ? '(Measured − fitted) / error' : 'Measured − fitted' },
    }),
    [data, fit, session, logTime],
  );
  return (
    <div>
      <div class="bar">
        <h2>Residuals</h2>
        <Exports label="Save the residuals" topic="residuals" of={fit} rows={residualRows} />
      </div>
      <Plot id="residuals" label="Residuals against time" spec={spec} />
    </div>
  );
}

export function FitView(): JSX.Element {
  const { store, saved, request, session } = usePanel();
  const { inputs } = session.outline;
  const reading = useMeasurements();
  const data = reading.output?.result;
  const points = data?.series.reduce((sum, { t }) => sum + t.length, 0);
  const parameters = inputs.filter(({ kind, isSpecies }) => kind === 'parameter' && !isSpecies).map(({ name }) => name);
  const offered = parameters.slice(0, FEW);
  const chosen =
    saved.fitted?.filter((name) => inputs.some((one) => one.name === name)) ??
    (parameters.length <= FEW ? offered : []);

  // A fit starts only when it is asked for, and holds only for the text that it was made on.
  const answer = { ...store.answer<ParamsOf<'fit'>, Fit>(FIT), id: FIT };
  useLayoutEffect(() => () => store.leave(FIT), [store]);
  const fit = answer.output?.input === answer.asked ? answer.output?.result : undefined;
  const current = answer.asked?.session === session;

  function start(): void {
    if (!data || !saved.data) return;
    store.forget(FIT);
    store.ask(FIT, store.job('analysis', 'fit'), { ...request, data: [saved.data], parameters: chosen });
  }

  if (!saved.data) {
    return (
      <div class="empty">
        <p>Compare the model with measurements, and fit its parameters to them.</p>
        <button class="primary" onClick={() => openData(store)}>
          Open measurements…
        </button>
        <p class="small-print">A CSV file with a column of times and a column for each measured species.</p>
      </div>
    );
  }
  return (
    <div class="view">
      <div class="bar">
        <strong class="name">{saved.data.name}</strong>
        {points !== undefined && <span class="muted">{countOf(points, 'point')}</span>}
        <button class="link" onClick={() => openData(store)}>
          Replace…
        </button>
        <button class="link" onClick={() => setData(store, undefined)}>
          Close
        </button>
        <span class="group end">
          <AxisToggles />
          <Exports topic="fit" of={fit} rows={fitRows} charts />
        </span>
      </div>
      <Outcome answer={reading}>{!fit && <Messages kind="warning" messages={data?.warnings} />}</Outcome>
      {data && (
        <>
          <div class="bar">
            <ParameterChoice offered={offered} chosen={chosen} />
            <span class="group end">
              <button class="primary" disabled={chosen.length === 0 || answer.status === 'running'} onClick={start}>
                Fit
              </button>
              {fit && answer.asked && (
                <WriteBack values={fit.status === 'failed' ? [] : fit.parameters} session={answer.asked.session} />
              )}
            </span>
          </div>
          <Outcome answer={answer}>
            <Messages kind="error" messages={[fit?.failure]} />
            <Messages kind="warning" messages={fit?.warnings} />
            {fit && !current && (
              <Notice kind="note">The file has changed since this fit. The curve follows the file.</Notice>
            )}
          </Outcome>
          <div class={store.stale ? 'results outdated' : 'results'}>
            <Comparison data={data} fit={current ? fit : undefined} />
            {fit && <FitReport fit={fit} />}
            {fit && fit.residuals.length > 0 && <Residuals data={data} fit={fit} />}
          </div>
        </>
      )}
    </div>
  );
}

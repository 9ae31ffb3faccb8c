import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { parseSweepValues, sweepCurveRows, sweepRows } from '../../../engine/analysis/sweep';
import type { SweepAxis, SweepRequest } from '../../../engine/analysis/sweep/types';
import { countOf } from '../../../engine/text/wording';
import { useAnswer, usePanel } from '../../context';
import { MOST_CURVES, sweepOnCores, type SweepProgress } from '../../jobs/sweep';
import { AxisToggles, Exports } from '../../parts/bar-buttons';
import { TextField } from '../../parts/fields';
import { useFocus } from '../../parts/focus';
import { NamePicker } from '../../parts/name-picker';
import { Notice } from '../../parts/notices';
import { Results } from '../../parts/results';
import { Table } from '../../parts/table';
import { printedNumber, withUnit } from '../../../jobs/figures/axes';
import { Plot } from '../../plot/plot';
import type { PlotSpec } from '../../../jobs/figures/spec';
import type { Saved } from '../../state/saved';
import { timeAxis, valueAxis } from '../labels';
import { endValuesOf, familyOf, suggestedValues, suitsLogAxis } from './plots';

type Axes = NonNullable<Saved['sweep']>;

const POINTS = 400;

function problemWith(text: string): string | undefined {
  try {
    parseSweepValues(text);
    return undefined;
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}

function AxesForm({ axes }: { axes: Axes }): JSX.Element {
  const { store, session } = usePanel();
  const { inputs } = session.outline;
  const free = inputs.map(({ name }) => name).filter((name) => !axes.some((axis) => axis.name === name));

  function choose(position: number, name: string | undefined): void {
    const input = inputs.find((one) => one.name === name);
    if (input)
      store.update({ sweep: axes.toSpliced(position, 1, { name: input.name, values: suggestedValues(input) }) });
  }
  function setValues(position: number, values: string): string | undefined {
    const problem = problemWith(values);
    if (!problem) store.update({ sweep: axes.with(position, { ...axes[position], values }) });
    return problem;
  }

  return (
    <>
      {axes.map(({ name, values }, position) => (
        <div class="bar" key={position}>
          <NamePicker
            label={position === 0 ? 'Vary' : 'and'}
            names={[name, ...free]}
            value={name}
            onChange={(to) => choose(position, to)}
          />
          <span title="A list, 1,2,5; a range, 1..10:4; or a logarithmic range, 1e-3..1e3:7:log">
            <TextField wide label="over" value={values} onCommit={(text) => setValues(position, text)} />
          </span>
          {axes.length > 1 && (
            <button
              aria-label={`Stop varying ${name}`}
              title="Remove"
              onClick={() => store.update({ sweep: axes.toSpliced(position, 1) })}
            >
              ×
            </button>
          )}
          {position === axes.length - 1 && free.length > 0 && (
            <button class="link" onClick={() => choose(axes.length, free[0])}>
              Add another
            </button>
          )}
        </div>
      ))}
    </>
  );
}

function Runs({ sweep }: { sweep: SweepProgress }): JSX.Element {
  return (
    <Table
      label="Runs"
      rows={sweep.runs}
      attributes={({ status }) => ({ 'data-status': status })}
      columns={[
        ...sweep.vary.map(({ name }, axis) => ({
          title: name,
          cell: ({ set }: SweepProgress['runs'][number]) => printedNumber(set[axis].value),
        })),
        {
          title: `${sweep.columns[0]} at the end`,
          id: 'final',
          cell: ({ final }) => printedNumber(final.at(0) ?? NaN, 6),
        },
        {
          title: 'Remarks',
          kind: 'text',
          cell: ({ failure, warnings }) => (
            <span class={failure ? 'remark failed' : 'remark doubtful'}>{(failure ?? warnings.at(0))?.message}</span>
          ),
        },
      ]}
    />
  );
}

export function SweepView(): JSX.Element {
  const { store, saved, request, session, logTime } = usePanel();
  const { outline } = session;
  const names = useMemo(() => outline.outputs.map(({ name }) => name), [outline]);
  const output = useFocus(names);
  const axes = useMemo((): Axes => {
    const kept = saved.sweep?.filter(
      ({ name, values }) => outline.inputs.some((one) => one.name === name) && !problemWith(values),
    );
    const first = outline.inputs.find(({ value }) => value !== 0) ?? outline.inputs.at(0);
    return kept?.length ? kept : first ? [{ name: first.name, values: suggestedValues(first) }] : [];
  }, [saved.sweep, outline]);
  const vary = useMemo(
    () => axes.map(({ name, values }): SweepAxis => ({ name, values: parseSweepValues(values) })),
    [axes],
  );
  const set = request.set?.filter(({ name }) => !axes.some((axis) => axis.name === name));

  const answer = useAnswer<SweepRequest, SweepProgress>(
    'sweep',
    (question, listener) =>
      sweepOnCores(store.spawn, navigator.hardwareConcurrency)(
        { sources: question.session.sources, request: question.params },
        listener,
      ),
    output === undefined || vary.length === 0
      ? undefined
      : { ...request, set, vary, columns: [output], points: POINTS },
  );
  const sweep = answer.output?.result;
  const plots = useMemo((): Record<'family' | 'ends', PlotSpec> | undefined => {
    if (!sweep) return undefined;
    const [{ name, values }] = sweep.vary;
    const y = valueAxis(outline, sweep.columns, saved.logValues);
    const title = withUnit(name, outline.inputs.find((input) => input.name === name)?.unit);
    return {
      family: { series: familyOf(sweep), x: timeAxis(outline, logTime), y },
      ends: { series: endValuesOf(sweep), x: { name, title, log: suitsLogAxis(values) }, y: { ...y, whole: true } },
    };
  }, [sweep, outline, logTime, saved.logValues]);
  const failed = sweep?.runs.filter(({ status }) => status !== 'ok').length ?? 0;
  const doubtful = sweep?.runs.filter(({ warnings }) => warnings.length > 0).length ?? 0;
  const notices = (
    <>
      {answer.status === 'done' && sweep && sweep.runs.length < sweep.count && (
        <Notice kind="warning" action={{ label: 'Run again', run: () => store.askAgain(answer.id) }}>
          Stopped after {sweep.runs.length} of {countOf(sweep.count, 'run')}.
        </Notice>
      )}
      {failed > 0 && <Notice kind="warning">{countOf(failed, 'run')} failed. The table says why.</Notice>}
      {doubtful > 0 && <Notice kind="warning">{countOf(doubtful, 'run')} gave a warning. The table has it.</Notice>}
    </>
  );

  return (
    <div class="view">
      <AxesForm axes={axes} />
      <div class="bar">
        <NamePicker label="Show" names={names} value={output} onChange={(focus) => store.update({ focus })} />
        <AxisToggles />
        <Exports topic="sweep" of={sweep} rows={sweepRows} charts />
      </div>
      {axes.length === 0 && <p class="empty">This mechanism has no parameter or initial value to vary.</p>}
      <Results answer={answer} notices={notices} waiting="Running the sweep…">
        {sweep && plots && (
          <>
            <div class="pair">
              {sweep.count <= MOST_CURVES && (
                <Plot id="family" label="A curve for each run" caption="Against time" spec={plots.family} legend />
              )}
              <Plot
                id="end-values"
                label="End value against the parameter"
                caption="At the end"
                spec={plots.ends}
                legend={sweep.vary.length > 1}
              />
            </div>
            <div class="bar">
              <h2>{countOf(sweep.runs.length, 'run')}</h2>
              {sweep.count > MOST_CURVES ? (
                <span class="group end muted">Curves are kept for up to {MOST_CURVES} runs.</span>
              ) : (
                <Exports label="Save the curves" topic="sweep curves" of={sweep} rows={sweepCurveRows} />
              )}
            </div>
            <Runs sweep={sweep} />
          </>
        )}
      </Results>
    </div>
  );
}

import { runningVerified } from '../../engine/analysis/accuracy';
import {
  type Experiment,
  type MeasuredSeries,
  type Measurements,
  type NamedValue,
  type Observation,
  planFit,
  seriesOf,
} from '../../engine/analysis/fit';
import type { RunMessage, RunRequest, Trajectory } from '../../engine/run/types';
import type { Work } from '../../engine/run/work';
import type { JobContext } from '../context';
import { type DataRequest, measurementsOfRun } from '../measurements';
import { type Request, withData } from '../questions/fit';

const MOST_DRAWN = 200;
/** Of all curves together. */
const MOST_ROWS = 100_000;

/** An experiment beside the model. */
export interface Compared extends Omit<Experiment, 'observations'> {
  series: MeasuredSeries[];
  /** Of the names in `series`, up to their last measurement. */
  curves?: Pick<Trajectory, 't' | 'columns'>;
  measures: (Observation & { modelled: number })[];
}

export interface Comparison {
  /** Of very many, only some. */
  experiments: Compared[];
  counts: { experiments: number; measurements: number };
  /** What the experiments give values of their own, so that it is hardly meant to be fitted. */
  conditions: string[];
  /** Of the data. */
  warnings: RunMessage[];
  /** Of the runs. */
  failures: RunMessage[];
  doubts: RunMessage[];
}

function* compared(
  { observations, ...experiment }: Experiment,
  request: RunRequest,
  { simulator, monitor }: JobContext,
): Work<{ result: Compared; runs: Trajectory[] }> {
  const series = seriesOf(observations);
  const timeless = observations.filter(({ t }) => t === undefined);
  function* runOf(named: { name: string }[], rows: RunRequest): Work<Trajectory | undefined> {
    if (named.length === 0) return undefined;
    const columns = [...new Set(named.map(({ name }) => name))];
    return yield* runningVerified(
      simulator,
      { ...request, ...rows, columns },
      { shouldStop: () => monitor.shouldStop?.() ?? false },
    );
  }
  const end = observations.reduce((last, { t = last }) => Math.max(last, t), simulator.settings(request).start);
  const timed = yield* runOf(series, { end, measures: false });
  const whole = yield* runOf(timeless, { times: [] });
  const measures = timeless.map((each) => ({
    ...each,
    modelled: whole?.measures?.find(({ name }) => name === each.name)?.value ?? NaN,
  }));
  const curves = timed && { t: timed.t, columns: timed.columns };
  return { result: { ...experiment, series, curves, measures }, runs: [timed ?? [], whole ?? []].flat() };
}

/** Each experiment of a fit with the model: as the file has it, or with `fitted` values. */
function* comparison({ fitted, ...asked }: Request & { fitted?: NamedValue[] }, context: JobContext): Work<Comparison> {
  const { model, monitor } = context;
  const parameters = fitted ? asked.parameters : [];
  const { request, unknowns, warnings } = withData(model, { ...asked, parameters }, (read) => planFit(model, read));
  const all = request.data.experiments;
  const values = unknowns.names.map(
    (name, j) => fitted?.find((each) => each.name === name)?.value ?? unknowns.start[j],
  );
  const stride = Math.ceil(all.length / MOST_DRAWN);
  const drawn = all.filter((_, index) => index % stride === 0);
  const maxRows = Math.ceil(MOST_ROWS / drawn.length);
  const overrides = ({ scenario = unknowns.scenario }: Experiment): { name: string }[] =>
    scenario === unknowns.scenario ? [] : model.scenarios[scenario!].overrides;
  const answer: Comparison = {
    experiments: [],
    counts: { experiments: all.length, measurements: all.reduce((sum, each) => sum + each.observations.length, 0) },
    conditions: [...new Set(all.flatMap((each) => [...each.conditions, ...overrides(each)].map(({ name }) => name)))],
    warnings,
    failures: [],
    doubts: [],
  };
  for (const experiment of drawn) {
    const { result, runs } = yield* compared(
      experiment,
      { ...unknowns.requestAt(values, experiment), maxRows },
      context,
    );
    const told = (remark: RunMessage): RunMessage =>
      all.length > 1 ? { ...remark, message: `${experiment.name}: ${remark.message}` } : remark;
    answer.failures.push(...runs.flatMap(({ failure }) => failure ?? []).map(told));
    answer.doubts.push(...runs.flatMap((run) => run.warnings).map(told));
    answer.experiments.push(result);
    monitor.progress?.(answer.experiments.length / drawn.length);
    yield;
    if (monitor.shouldStop?.()) break;
  }
  return answer;
}

export const DATA_JOBS = {
  measurements: (request: DataRequest, { model }: JobContext): Measurements => measurementsOfRun(model, request),
  comparison,
};

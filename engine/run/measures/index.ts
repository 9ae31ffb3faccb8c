// A feature that uses another cannot be read until that is known, so the run is solved again for it, step for step.
import type { Model } from '../../model/model';
import { evaluatorAtStart } from '../../model/values';
import { listOf, shortNumber } from '../../text/wording';
import { ACCURACY } from '../sanity-checks';
import type { RunSettings } from '../settings';
import type { RunMessage, RunObserver, RunRequest, Trajectory, Watchers } from '../types';
import type { Work } from '../work';
import { Pass } from './pass';
import type { Findings } from './types';
import { evaluatorOver, featuresFor, valuesOf } from './values';

export { wantedMeasures } from './values';

export interface Runner {
  model: Model;
  settings(request: RunRequest): RunSettings;
  solving(request: RunRequest, watchers: Watchers): Work<Trajectory>;
}

/** The run that a request's measures are of, with no rows. Its `times` do not shorten it. */
export function wholeRun(runner: Runner, request: RunRequest): RunRequest {
  const whole = { ...request, times: [], points: undefined, columns: [], measures: false };
  const last = request.times?.at(-1);
  if (last === undefined || request.end !== undefined || runner.model.scenarios.length > 0) return whole;
  return { ...whole, end: Math.max(last, runner.settings(whole).end) };
}

function together(first: RunObserver, second: Pass): RunObserver {
  const both = (hook: 'started' | 'stepped' | 'jumped' | 'finished'): RunObserver['stepped'] => {
    return (run) => {
      first[hook]?.(run);
      second[hook](run);
    };
  };
  return {
    started: both('started'),
    stepped: both('stepped'),
    firing: (...args) => first.firing?.(...args),
    deferring: (...args) => first.deferring?.(...args),
    jumped: both('jumped'),
    finished: both('finished'),
  };
}

/** Says so where a request has ended the run elsewhere than the file does. */
function spanNotes(model: Model, whole: RunRequest, { scenario, overrides, start, end }: RunSettings): RunMessage[] {
  const written = scenario === undefined ? NaN : evaluatorAtStart(model, NaN, overrides)(model.scenarios[scenario].end);
  if (whole.end === undefined || end === written) return [];
  const other = Number.isNaN(written) ? '' : `, not to ${shortNumber(written, 6)} as in the file`;
  const message = `The measures are those of a run from ${shortNumber(start, 6)} to ${shortNumber(end, 6)}${other}.`;
  return [{ code: 'measured-span', message }];
}

function featureNotes({ features }: Model, found: Findings['features']): RunMessage[] {
  return features.flatMap(({ name, place }, index) => {
    const remark = found[index]?.remark;
    return remark ? [{ code: 'undefined-measure', message: `${name} ${remark}.`, place }] : [];
  });
}

/** What a solve that was made for the measures alone has to say about them. */
function doubtsOf({ failure, warnings }: Trajectory, names: string[]): RunMessage[] {
  if (failure) {
    const message = `There is no value of ${listOf(names, 'or')}, since the run does not reach its end. ${failure.message}`;
    return [{ code: 'no-measures', message, place: failure.place }];
  }
  const doubt = warnings.find(({ code }) => code === ACCURACY);
  return doubt ? [{ code: ACCURACY, message: `${doubt.message} So is that of ${listOf(names)}.`, names }] : [];
}

/** Runs a request, and gives it these measures. */
export function* measuring(
  runner: Runner,
  request: RunRequest,
  names: string[],
  { monitor, observer = {} }: Watchers,
): Work<Trajectory> {
  const { model } = runner;
  const whole = wholeRun(runner, request);
  const settings = runner.settings(whole);
  const needed = featuresFor(model, names);
  const findings: Findings = { features: [], parameters: settings.parameters, hasStopped: false, reached: NaN };
  const pass = (): Pass => new Pass(model, settings, needed, findings);
  const isWhole = (request.times?.at(-1) ?? settings.end) === settings.end;
  const trajectory = yield* runner.solving(request, {
    monitor,
    observer: isWhole ? together(observer, pass()) : observer,
  });

  let last = trajectory;
  const stopOnly = monitor && { shouldStop: () => monitor.shouldStop?.() ?? false };
  while (last.status === 'ok' && ((!isWhole && last === trajectory) || needed.some((one) => !findings.features[one]))) {
    last = yield* runner.solving(whole, { monitor: stopOnly, observer: pass() });
    trajectory.stats.solveMs += last.stats.solveMs;
  }
  if (last.status !== 'ok' ? last !== trajectory : !isWhole) trajectory.warnings.push(...doubtsOf(last, names));

  let valueOf: ReturnType<typeof evaluatorOver> = () => NaN;
  if (last.status === 'ok') {
    valueOf = evaluatorOver(model, findings.parameters, valuesOf(model, findings.features));
    trajectory.findings = { ...findings, hasStopped: last.endedBy !== undefined, reached: last.reached };
    trajectory.notes.push(...spanNotes(model, whole, settings), ...featureNotes(model, findings.features));
  }
  const wanted = new Set(names);
  trajectory.measures = model.measures
    .filter(({ name }) => wanted.has(name))
    .map(({ name, value, unit }) => ({ name, value: valueOf(value), unit }));
  const values = new Map(trajectory.measures.map(({ name, value }) => [name, value]));
  for (const column of trajectory.columns) if (values.has(column.name)) column.values.fill(values.get(column.name)!);
  return trajectory;
}

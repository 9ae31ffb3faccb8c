import type { Cell } from '../../text/csv';
import type { Model } from '../../model/model';
import { hasDelays } from '../../run/delays';
import type { Simulator } from '../../run/simulator';
import { RequestError } from '../../request/errors';
import type { Monitor, RunMessage } from '../../run/types';
import { countOf, listOf, shortNumber } from '../../text/wording';
import { withoutNotes } from './experiments';
import { Objective, type Trial } from './objective';
import { minimiseVerified, scan } from './search';
import type { Fit, FitRequest, NamedValue, Observation } from './types';
import { type Uncertainty, uncertaintyOf } from './uncertainty';
import { unknownNames, Unknowns } from './unknowns';

export { DataError } from './data-error';
export { dataIn, type DataTable, measurementsOf, seriesOf } from './experiments';
export type * from './types';

/** Stands for no scenario where values are written back. */
export const DECLARATIONS = -1;

const MOST_STOPS_TOLD = 3;
const STOPPED = { code: 'stopped', message: 'The fit was stopped. These are the best values so far.' };
const NOT_CONVERGED = {
  code: 'not-converged',
  message: 'The fit did not settle. These are the best values so far: start again from them, or fit fewer parameters.',
};

/** Says so where every experiment has its own value of what is to be fitted, or of what the request sets. */
function overriddenWarnings({ data: { experiments }, set = [] }: FitRequest, unknowns: Unknowns): RunMessage[] {
  const isIdle = (name: string, j: number): boolean =>
    experiments.every(
      (each) =>
        unknowns.isOverridden(name, each) &&
        unknowns.slopesAt(unknowns.start, each).every(({ slopes }) => slopes[j] === 0),
    );
  const stated = new Set(experiments.flatMap(({ conditions }) => conditions.map(({ name }) => name)));
  const replaced = set.map(({ name }) => name).filter((name) => stated.has(name) && !unknowns.names.includes(name));
  return [
    ...unknowns.names
      .filter(isIdle)
      .map((name) => `${name} cannot be fitted: each experiment has its own value of it.`),
    ...replaced.map((name) => `Where the data have a column ${name}, its values count, and not the one that is set.`),
  ].map((message) => ({ code: 'overridden-value', message }));
}

/** The request as it is fitted, and its unknowns. */
export function planFit(
  model: Model,
  given: FitRequest,
): { request: FitRequest; unknowns: Unknowns; warnings: RunMessage[] } {
  const request = { ...given, data: withoutNotes(given.data, model, given, unknownNames(model, given)) };
  const unknowns = new Unknowns(model, request);
  return {
    request,
    unknowns,
    warnings: [...request.data.warnings, ...unknowns.warnings, ...overriddenWarnings(request, unknowns)],
  };
}

function negativeLogLikelihood(observations: readonly Observation[], sse: number): number {
  const count = observations.length;
  if (observations[0].error === undefined) return (count / 2) * (Math.log((2 * Math.PI * sse) / count) + 1);
  return observations.reduce((sum, { error }) => sum + Math.log(Math.sqrt(2 * Math.PI) * error!), sse / 2);
}

/** How well the model meets the data. Without a trial, it does not run. */
function agreementOf(
  { data }: FitRequest,
  { observations }: Objective,
  trial?: Trial,
): Pick<Fit, 'sse' | 'weighted' | 'objective' | 'residuals' | 'experiments'> {
  const sse = trial?.sse ?? NaN;
  let next = 0;
  return {
    sse,
    weighted: observations[0].error !== undefined,
    objective: negativeLogLikelihood(observations, sse),
    residuals:
      trial?.fitted.map((fitted, i) => ({ ...observations[i], fitted, residual: observations[i].measured - fitted })) ??
      [],
    experiments: data.experiments.map(({ observations: { length }, ...experiment }) => ({
      ...experiment,
      measurements: length,
      sse: trial?.residuals.slice(next, (next += length)).reduce((sum, residual) => sum + residual ** 2, 0) ?? NaN,
    })),
  };
}

function stopWarnings({ warnings }: Trial): RunMessage[] {
  const untold = warnings.length - MOST_STOPS_TOLD;
  if (untold <= 1) return warnings;
  const message = `The same holds for ${countOf(untold, 'more run')}.`;
  return [...warnings.slice(0, MOST_STOPS_TOLD), { ...warnings[0], message }];
}

/** Least squares. The model and the simulator stay as they are: write the values back with `valueEdits`. */
export function fitParameters(simulator: Simulator, given: FitRequest, monitor: Monitor = {}): Fit {
  const { request, unknowns, warnings } = planFit(simulator.model, given);
  const { names, start, bounds, scenario } = unknowns;
  if (names.length === 0) {
    throw new RequestError(
      'Name a parameter or an initial value to fit, with the option "params" or a line such as: fit k',
    );
  }
  const objective = new Objective(simulator, request, unknowns, monitor);
  const { observations, dataSize } = objective;
  const unknown = (values: number[]): Uncertainty => ({
    parameters: names.map((name, j) => ({
      name,
      start: start[j],
      value: values[j],
      stderr: null,
      bounds: bounds[j],
      atBound: unknowns.boundAt(values, j),
    })),
    correlations: names.map(() => names.map(() => null)),
    degreesOfFreedom: Math.max(0, observations.length - names.length),
    warnings: [],
  });

  const atStart = objective.trial(start);
  const cause = objective.failure && {
    ...objective.failure,
    message: `The run at the starting values fails. ${objective.failure.message}`,
  };
  // A poor guess may never reach a half-life, or take the logarithm of a spent species.
  const first = atStart ?? scan(objective, { values: start, sse: Infinity });
  if (first && cause) {
    const found = names.map((name, j) => `${name} = ${shortNumber(first.values[j])}`);
    warnings.push({
      ...cause,
      code: 'start-fails',
      message: `${cause.message} The fit starts from ${listOf(found)} instead.`,
    });
  }
  if (!first) {
    const failure = objective.isStopped ? STOPPED : cause;
    const status = objective.isStopped ? 'stopped' : 'failed';
    const agreement = agreementOf(request, objective);
    return { status, failure, ...unknown(start), ...agreement, scenario, iterations: 0, accuracy: null, warnings };
  }

  // The number of iterations is not known beforehand.
  let done = 0;
  const { best, converged, iterations, verification } = minimiseVerified(objective, first, () =>
    monitor.progress?.(++done / (done + 15)),
  );
  const agreement = agreementOf(request, objective, best);
  const derivatives = objective.isStopped ? undefined : objective.derivatives(best);
  const bare = unknown(best.values);
  const uncertainty = derivatives ? uncertaintyOf({ ...bare, ...agreement, derivatives, dataSize }) : bare;
  // With delays, differences are the usual way.
  const byDifferences: RunMessage[] =
    objective.refusal && !hasDelays(simulator.model)
      ? [{ code: 'fit-by-differences', message: `${objective.refusal} The fit used differences between runs instead.` }]
      : [];
  const status = objective.isStopped ? 'stopped' : converged ? 'ok' : 'not-converged';
  return {
    status,
    failure: { ok: undefined, stopped: STOPPED, 'not-converged': NOT_CONVERGED }[status],
    ...uncertainty,
    ...agreement,
    scenario,
    iterations,
    accuracy: verification.accuracy,
    warnings: [...warnings, ...stopWarnings(best), ...verification.warnings, ...uncertainty.warnings, ...byDifferences],
  };
}

/** What to write into the file: the values that the data have had a say in, to 7 digits but within their bounds. */
export function valuesToWrite({ status, parameters }: Fit): NamedValue[] {
  if (status === 'failed') return [];
  const found = parameters.filter(({ value, start, stderr, atBound }) => value !== start || stderr !== null || atBound);
  return found.map(({ name, value, bounds: [lower, upper] = [-Infinity, Infinity] }) => ({
    name,
    value: Math.min(Math.max(Number(value.toPrecision(7)), lower), upper),
  }));
}

export function fitRows({ parameters, correlations }: Fit): Cell[][] {
  return [
    ['parameter', 'value', 'stderr', ...parameters.map(({ name }) => `correlation with ${name}`)],
    ...parameters.map(({ name, value, stderr }, index) => [name, value, stderr, ...correlations[index]]),
  ];
}

export function residualRows({ residuals, experiments }: Fit): Cell[][] {
  const rows = [
    ['name', 't', 'measured', 'error', 'fitted', 'residual', 'experiment'],
    ...residuals.map((each) => [
      each.name,
      each.t,
      each.measured,
      each.error,
      each.fitted,
      each.residual,
      each.experiment,
    ]),
  ];
  return experiments.length > 1 ? rows : rows.map((row) => row.slice(0, -1));
}

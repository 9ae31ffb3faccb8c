import type { RunMessage } from '../../run/types';
import { listOf, shortNumber } from '../../text/wording';
import { decompose } from './levenberg-marquardt';
import type { Fit, FittedParameter } from './types';

/** A share of the data, or of the best-determined combination, below which a change is lost in the runs' own error. */
const UNSEEN = 1e-6;
const TOO_CORRELATED = 0.999;

export interface LinearisedFit {
  parameters: Omit<FittedParameter, 'stderr'>[];
  /** Of each weighted fitted value, a row, by each parameter. */
  derivatives: number[][];
  dataSize: number;
  sse: number;
  weighted: boolean;
}

export type Uncertainty = Pick<Fit, 'parameters' | 'correlations' | 'degreesOfFreedom' | 'warnings'>;

/** `(JᵀJ)⁻¹` on what the data determine, with the parameters that have no effect or are on a bound, and those that only have one together. */
function inverseInformation({ parameters, derivatives, dataSize }: LinearisedFit): {
  entry: (i: number, j: number) => number;
  idle: boolean[];
  entangled: boolean[];
  rank: number;
} {
  const lengths = parameters.map((_, j) => Math.sqrt(derivatives.reduce((sum, row) => sum + row[j] ** 2, 0)));
  const idle = parameters.map(
    ({ value, start, atBound }, j) =>
      atBound !== undefined ||
      !(lengths[j] * (Math.max(Math.abs(value), Math.abs(start)) || 1) > 0.01 * UNSEEN * dataSize),
  );
  const { singularValues, right } = decompose(
    derivatives.map((row) => row.map((value, j) => (idle[j] ? 0 : value / lengths[j]))),
  );
  const rank = singularValues.filter((size) => size > UNSEEN).length;
  return {
    entry: (i, j) =>
      right.slice(0, rank).reduce((sum, v, k) => sum + (v[i] * v[j]) / singularValues[k] ** 2, 0) /
      lengths[i] /
      lengths[j],
    idle,
    entangled: parameters.map((_, j) => !idle[j] && right.slice(rank).some((v) => Math.abs(v[j]) > 1e-3)),
    rank,
  };
}

function weaknessOf(
  parameters: readonly FittedParameter[],
  correlations: Fit['correlations'],
  index: number,
): string[] {
  const { name, value, stderr } = parameters[index];
  if (stderr === null) return [];
  const partners = parameters.filter((_, j) => j !== index && Math.abs(correlations[index][j] ?? 0) > TOO_CORRELATED);
  const isLoose = stderr > Math.abs(value) * (partners.length > 0 ? 0.25 : 1);
  if (!isLoose) return [];
  const names = partners.map((partner) => partner.name);
  const cause = names.length > 0 ? ` A change of ${listOf(names, 'or')} makes up for it.` : '';
  return [`The data hardly determine ${name}: it is ${shortNumber(value)} ± ${shortNumber(stderr)}.${cause}`];
}

function boundWarning({ name, value, atBound }: FittedParameter): RunMessage[] {
  if (!atBound) return [];
  const message = `${name} has ended on its ${atBound} bound, ${shortNumber(value, 7)}. It has no standard error, and those of the others hold for this value.`;
  return [{ code: 'at-bound', message }];
}

function scatterWarning({ weighted, sse }: LinearisedFit, degreesOfFreedom: number): RunMessage[] {
  if (!weighted) {
    const message = 'There are no more measurements than parameters, so the standard errors cannot be told.';
    return degreesOfFreedom > 0 ? [] : [{ code: 'too-few-measurements', message }];
  }
  // Four standard deviations of χ², and enough to matter.
  const tolerated = degreesOfFreedom + Math.max(4 * Math.sqrt(2 * degreesOfFreedom), degreesOfFreedom);
  if (degreesOfFreedom === 0 || sse < tolerated) return [];
  const message =
    `The residuals are ${shortNumber(Math.sqrt(sse / degreesOfFreedom), 2)} times the errors that the data give. ` +
    'The model misses the data or those errors are too small, and so are the standard errors.';
  return [{ code: 'poor-fit', message }];
}

/** From the model made linear at the best fit. Errors that the data give are believed; otherwise the scatter is used. */
export function uncertaintyOf(fit: LinearisedFit): Uncertainty {
  const { entry, idle, entangled, rank } = inverseInformation(fit);
  const degreesOfFreedom = fit.derivatives.length - rank;
  const variance = fit.weighted ? 1 : degreesOfFreedom > 0 ? fit.sse / degreesOfFreedom : undefined;
  const isKnown = (j: number): boolean => !idle[j] && !entangled[j];
  const parameters = fit.parameters.map((parameter, j) => ({
    ...parameter,
    stderr: isKnown(j) && variance !== undefined ? Math.sqrt(variance * entry(j, j)) : null,
  }));
  const correlations = parameters.map((_, i) =>
    parameters.map((_other, j) =>
      !isKnown(i) || !isKnown(j) ? null : i === j ? 1 : entry(i, j) / Math.sqrt(entry(i, i)) / Math.sqrt(entry(j, j)),
    ),
  );
  const together = listOf(parameters.filter((_, j) => entangled[j]).map(({ name }) => name));
  const undetermined = parameters
    .filter(({ atBound }, j) => idle[j] && !atBound)
    .map(
      ({ name, value }) =>
        `The data cannot determine ${name}: near ${shortNumber(value)} it has no effect on what was measured.`,
    );
  if (together)
    undetermined.push(
      `The data cannot determine ${together} apart, only in combination. Hold one fixed, or measure more.`,
    );
  undetermined.push(...parameters.flatMap((_, j) => weaknessOf(parameters, correlations, j)));
  const warnings = [
    ...parameters.flatMap(boundWarning),
    ...undetermined.map((message) => ({ code: 'undetermined-parameter', message })),
    ...scatterWarning(fit, degreesOfFreedom),
  ];
  return { parameters, correlations, degreesOfFreedom, warnings };
}

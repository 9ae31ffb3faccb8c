import { oncePer, reachable } from '../../../grammar/collections';
import type { Model, RunFeature } from '../../model/model';
import { evaluatorAtStart } from '../../model/values';
import type { Expr } from '../../symbolic/expr';
import { symbolsIn } from '../../symbolic/walk';
import type { RunRequest } from '../types';
import type { Finding, Findings } from './types';

/** The measures that a request wants, in the model's order. */
export function wantedMeasures({ measures }: Model, request: RunRequest): string[] {
  if (measures.length === 0) return [];
  const asked = request.measures ?? request.times === undefined;
  const named = new Set([...(request.columns ?? []), ...(typeof asked === 'boolean' ? [] : asked)]);
  return measures.flatMap(({ name }) => (asked === true || named.has(name) ? [name] : []));
}

const positionsOf = oncePer(({ features }: Model) => new Map(features.map(({ name }, index) => [name, index])));

/** The features that these expressions name, by position. */
export function featuresIn(model: Model, ...expressions: (Expr | undefined)[]): number[] {
  const positions = positionsOf(model);
  return [...new Set(expressions.flatMap((e) => (e ? [...symbolsIn(e)] : [])))].flatMap(
    (name) => positions.get(name) ?? [],
  );
}

/** All that these measures need, in order. */
export function featuresFor(model: Model, measures: readonly string[]): number[] {
  const named = new Set(measures);
  const direct = model.measures.flatMap(({ name, value }) => (named.has(name) ? featuresIn(model, value) : []));
  const needed = reachable(direct, (index) => featuresIn(model, model.features[index].of, model.features[index].at));
  return [...needed].sort((a, b) => a - b);
}

export function isTime({ kind }: RunFeature): boolean {
  return kind === 'time_when' || kind === 'time_of_peak' || kind === 'time_of_trough';
}

/** By the features' names. */
export function valuesOf(
  { features }: Model,
  found: Findings['features'],
  valueOf = ({ value }: Finding): number => value,
): Map<string, number> {
  return new Map(found.flatMap((finding, index) => (finding ? [[features[index].name, valueOf(finding)]] : [])));
}

/** Evaluates expressions of features, and of the parameters as they are at the start. */
export function evaluatorOver(
  model: Model,
  parameters: Float64Array,
  features: ReadonlyMap<string, number>,
): (e: Expr) => number {
  const values = new Map([
    ...model.parameters.map(({ name }, index) => [name, parameters[index]] as const),
    ...features,
  ]);
  return evaluatorAtStart(model, NaN, values);
}

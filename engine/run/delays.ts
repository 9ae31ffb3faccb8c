import { oncePer } from '../../grammar/collections';
import { eventExpressions } from '../events/event';
import { namedValues, rightHandSides } from '../model/equations';
import { inlineFunctions, inliner } from '../model/inline';
import type { Model } from '../model/model';
import type { Expr } from '../symbolic/expr';
import { reachedFrom } from '../symbolic/reach';
import { someNode } from '../symbolic/walk';

export function isDelay(node: Expr): node is Expr & { kind: 'call' } {
  return node.kind === 'call' && node.name === 'delay';
}

function holdsDelay(expressions: readonly Expr[]): boolean {
  return someNode({ kind: 'sum', terms: [...expressions] }, isDelay);
}

/** Whether any of these expressions uses `delay`, also through the model's names and functions. */
export function usesDelay(model: Model, expressions: readonly Expr[]): boolean {
  const roots = expressions.map(inliner(model));
  const { named } = reachedFrom(namedValues(inlineFunctions(model)), roots);
  return holdsDelay([...roots, ...named.map(([, value]) => value)]);
}

/** Whether `delay` drives the dynamics or an event. One that only a column or a measure uses does not. */
export const hasDelays = oncePer((model: Model): boolean =>
  usesDelay(model, [...rightHandSides(model), ...model.events.flatMap(eventExpressions)]),
);

import { mapEventExpressions } from '../../engine/events/event';
import { mapDynamics } from '../../engine/model/map-expressions';
import type { Model } from '../../engine/model/model';
import type { Builtin, Expr } from '../../engine/symbolic/expr';
import { someNode } from '../../engine/symbolic/walk';
import type { Place } from '../../grammar/diagnostic';
import { InexpressibleError, onLine } from './inexpressible';

export type Call = Expr & { kind: 'call' };

const MOST_PROBLEMS = 5;

/** Names each line that makes a call which the target cannot. The model's functions must have been inlined. */
export function refuseCalls(
  model: Model,
  isRefused: (call: Call) => boolean,
  sentence: (name: Builtin, where: string) => string,
): void {
  const problems = new Set<string>();
  function inspect(e: Expr, place: Place): Expr {
    someNode(e, (node) => {
      if (node.kind === 'call' && isRefused(node)) problems.add(sentence(node.name, onLine(place)));
      return false;
    });
    return e;
  }
  for (const { value, place } of [...model.parameters, ...model.definitions]) inspect(value, place);
  for (const { initial, place } of model.states) inspect(initial, place);
  mapDynamics({ ...model, events: [] }, inspect, inspect);
  for (const event of model.events) mapEventExpressions([event], (e) => inspect(e, event.place));
  if (problems.size > 0) throw new InexpressibleError([...problems].slice(0, MOST_PROBLEMS));
}

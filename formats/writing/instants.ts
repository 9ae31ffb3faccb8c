import { assignedNames, firingCondition, isDelayed } from '../../engine/events/event';
import { roundingAt } from '../../engine/events/instant';
import type { Model } from '../../engine/model/model';
import { namedValues } from '../../engine/model/equations';
import { evaluatorAtStart } from '../../engine/model/values';
import type { Setup } from '../../engine/run/settings';
import { num } from '../../engine/symbolic/build';
import { type Expr, TIME } from '../../engine/symbolic/expr';
import { symbolsReached } from '../../engine/symbolic/reach';

/** The formula of each name that follows others during a run. */
export function formulasOf(model: Model, { overrides }: Setup): Map<string, Expr> {
  const formulas = namedValues(model);
  for (const { name, value } of model.parameters) if (!overrides.has(name)) formulas.set(name, value);
  return formulas;
}

/** Of each event, of which none is repeated: its time, if that is known before the run. */
export function fixedTimes(model: Model, setup: Setup): ({ formula: Expr; value: number } | undefined)[] {
  const formulas = formulasOf(model, setup);
  const valueOf = evaluatorAtStart(model, setup.start, setup.overrides);
  const moving = new Set([TIME, ...assignedNames(model.events), ...model.states.map(({ name }) => name)]);
  return model.events.map((event) => {
    const condition = firingCondition(event);
    if (isDelayed(event) || condition.kind !== 'call' || condition.name !== '>=') return undefined;
    const [clock, formula] = condition.args;
    if (clock.kind !== 'symbol' || clock.name !== TIME) return undefined;
    if ([...symbolsReached(formulas, [formula])].some((name) => moving.has(name))) return undefined;
    const value = valueOf(formula);
    return value > setup.start || (event.trigger.kind === 'at' && value === setup.start)
      ? { formula, value }
      : undefined;
  });
}

/**
 * Events of one instant get one time, since to other tools `0.1 * 3` is later than `0.3`. It is the end, or one of the
 * `repeated` times, if the instant has such.
 */
export function withExactInstants(model: Model, setup: Setup, repeated: readonly number[]): Model {
  if (model.events.length === 0) return model;
  const kept = [...repeated, setup.end ?? NaN];
  const timed = fixedTimes(model, setup).flatMap((time, line) => (time ? { ...time, line } : []));
  const events = [...model.events];
  let first: { formula: Expr; value: number } | undefined;
  for (const time of timed.sort((a, b) => a.value - b.value)) {
    const isAtIt = (other: number): boolean => Math.abs(time.value - other) <= roundingAt(other);
    if (!first || !isAtIt(first.value)) {
      const value = kept.find(isAtIt) ?? time.value;
      first = value === time.value ? time : { formula: num(value), value };
    }
    if (time.value !== first.value)
      events[time.line] = { ...events[time.line], trigger: { kind: 'at', time: first.formula } };
  }
  return { ...model, events };
}

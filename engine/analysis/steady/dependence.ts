import { isAlgebraic } from '../../dae/incidence';
import { assignedNames, triggerExpressions } from '../../events/event';
import { rightHandSides } from '../../model/equations';
import type { Model } from '../../model/model';
import { isZero, ZERO } from '../../symbolic/build';
import type { Expr } from '../../symbolic/expr';
import { symbolsReached } from '../../symbolic/reach';
import { substituter } from '../../symbolic/walk';
import { range } from '../exact/matrix';
import { rateGraphOf } from '../rate-graph';

/** Which states act on which, through rates, constraints and events. A step whose constant is 0 does not count. */
export class Dependence {
  /** The end products and counters: nothing depends on them, themselves included, but others of their kind. */
  readonly sinks: number[];

  private readonly model: Model;
  private readonly named = new Map<string, Expr>();
  private readonly sides: Expr[];

  constructor(written: Model, parameters: Float64Array) {
    const { model, named } = rateGraphOf(written);
    this.model = model;
    const assigned = assignedNames(model.events);
    const isOff = (_: unknown, index: number): boolean => parameters[index] === 0 && assigned.size === 0;
    const zeros = new Map(model.parameters.filter(isOff).map(({ name }) => [name, ZERO]));
    const simplify = substituter(zeros);
    for (const [name, value] of named) {
      this.named.set(name, simplify(value));
      if (isZero(simplify(value))) zeros.set(name, ZERO);
    }
    this.sides = rightHandSides(model).map(simplify);

    const all = range(model.states.length);
    let rest = all;
    for (let count = Infinity; rest.length < count;) {
      count = rest.length;
      const used = this.usedBy(rest, true);
      rest = rest.filter((state) => used.has(model.states[state].name) || isAlgebraic(model.states[state]));
    }
    const core = new Set(rest);
    this.sinks = all.filter((state) => !core.has(state));
  }

  /** Whether any of `states` depends directly on any of `others`. */
  anyDepends(states: readonly number[], others: readonly number[]): boolean {
    const used = this.usedBy(states, false);
    return others.some((state) => used.has(this.model.states[state].name));
  }

  private usedBy(states: readonly number[], withParameters: boolean): Set<string> {
    const { model, named, sides } = this;
    const names = new Set(states.map((state) => model.states[state].name));
    if (withParameters) for (const { name } of model.parameters) names.add(name);
    const rates = states.map((state) => sides[state]);
    const used = symbolsReached(named, rates);
    for (const event of model.events) {
      for (const { name, value } of event.assignments.filter((assignment) => names.has(assignment.name))) {
        // `n = n + 1` only counts.
        for (const each of symbolsReached(named, [value])) if (each !== name) used.add(each);
        for (const each of symbolsReached(named, triggerExpressions(event))) used.add(each);
      }
    }
    return used;
  }
}

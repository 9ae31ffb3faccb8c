// What the names that were asked for come to at a root.
import { rightHandSides } from '../../model/equations';
import type { Simulator } from '../../run/simulator';
import type { RunPoint } from '../../run/types';
import { symbol } from '../../symbolic/build';
import { type Expr, TIME } from '../../symbolic/expr';
import { LinearisedGraph } from '../../derivatives/linearised-graph';
import { dependenceOn, evaluatorAt, inputsOf, rateGraphOf } from '../rate-graph';
import { add, compensatedEvaluator } from './compensated';
import { finalSlope } from './growth';
import { newtonStep, type RootSearch } from './newton';
import type { Root, SteadyStateSearch } from './search';
import type { SteadyState } from './types';

/** Of the gross rates behind a value: what is left of 32 digits after a linear solve. */
const ROUNDING = 1e-27;

/**
 * The net rate of a fast reversible step is smaller than the rounding of the states can show. One more Newton step
 * holds the digits that they lack, so each expression is taken along it.
 */
export function balancedValues(
  simulator: Simulator,
  point: RunPoint,
  search: RootSearch,
  expressions: readonly Expr[],
): number[] {
  const graph = rateGraphOf(simulator.model);
  const valueOf = compensatedEvaluator(graph, point);
  const step = expressions.length > 0 ? newtonStep(simulator, point, search) : undefined;
  const isRounding = step?.change.every((change, state) => Math.abs(change) <= 1e-6 * Math.abs(point.y[state]));
  if (!step || !isRounding) return expressions.map((e) => valueOf(e)[0]);

  const chain = new LinearisedGraph(inputsOf(graph.model), graph.named, expressions);
  const partials = chain.partials.map((partial) => valueOf(partial)[0]);
  const change = chain.outputsAlong(partials, step.change);
  const gross = chain.outputsAlong(partials.map(Math.abs), Array.from(point.y, Math.abs));
  return expressions.map((e, index) => {
    if (!Number.isFinite(gross[index])) return valueOf(e)[0];
    const [value] = add(valueOf(e), [change[index], 0]);
    return Math.abs(value) < ROUNDING * gross[index] ? 0 : value;
  });
}

/** The rate of each state that piles up: exact where the steady ones set it, and otherwise as the simulation shows. */
function pilingRates(search: SteadyStateSearch, root: Root): (number | null)[] {
  const { transient, final, dependence } = search;
  const graph = rateGraphOf(final.simulator.model);
  const { states, events } = graph.model;
  const counted = new Set(
    [...transient.windows.at(-1)!.fired].flatMap((event) =>
      root.reached ? [] : events[event].assignments.map(({ name }) => name),
    ),
  );
  const sides = root.piling.map((state) => rightHandSides(graph.model)[state]);
  return balancedValues(final.simulator, root.point, search.rootSearch(root.held), sides).map((rate, index) => {
    const state = root.piling[index];
    return dependence.anyDepends([state], root.piling) || counted.has(states[state].name)
      ? finalSlope(transient, state)
      : rate || null;
  });
}

/** Of an expression of states that pile up: its limit or its constant rate, from three times far ahead. */
function trendOf(e: Expr, ahead: ((e: Expr) => number)[], interval: number): { value: number; rate?: number | null } {
  const [first, second, third] = ahead.map((at) => at(e));
  if (Math.abs(third - first) <= 1e-6 * Math.abs(third)) return { value: third };
  if (!(Math.abs(third) > Math.abs(first))) return { value: NaN };
  const isLinear = Math.abs(third - 2 * second + first) <= 1e-6 * Math.abs(third - second);
  return { value: NaN, rate: isLinear ? (third - second) / interval : null };
}

export function outputsAt(
  search: SteadyStateSearch,
  root: Root,
  columns: string[],
): Pick<SteadyState, 'values' | 'accumulating'> {
  const graph = rateGraphOf(search.final.simulator.model);
  const { model, named } = graph;
  const rates = pilingRates(search, root);
  const accumulating = root.piling
    .map((state, index) => ({ state, rate: rates[index] }))
    .sort((a, b) => a.state - b.state)
    .map(({ state, rate }) => ({ name: model.states[state].name, rate }));
  const piling = accumulating.map(({ name }) => name);
  const followsPile = dependenceOn(graph, piling);
  const varies = dependenceOn(graph, [TIME]);
  const interval = 1e12 * search.transient.elapsed;
  const ahead = [1, 2, 3].map((count) => {
    const point: RunPoint & { y: number[] } = { ...root.point, y: Array.from(root.point.y) };
    root.piling.forEach((state, index) => (point.y[state] += (rates[index] ?? NaN) * count * interval));
    return evaluatorAt(model, point);
  });

  const derived = columns.filter((name) => named.has(name));
  const ofDerived = balancedValues(
    search.final.simulator,
    root.point,
    search.rootSearch(root.held),
    derived.map(symbol),
  );
  const balanced = new Map(ofDerived.map((value, i) => [derived[i], value]));
  const valueOf = evaluatorAt(model, root.point);
  const values = columns.map((name) => {
    const e = symbol(name);
    if (varies(e) || (followsPile(e) && !named.has(name))) return { name, value: NaN };
    if (!followsPile(e)) return { name, value: balanced.get(name) ?? valueOf(e) };
    const { value, rate } = trendOf(e, ahead, interval);
    if (rate !== undefined) accumulating.push({ name, rate });
    return { name, value };
  });
  return { values, accumulating };
}

import type { Simulator } from '../../run/simulator';
import type { RunPoint } from '../../run/types';
import { ExactJacobian, MOST_EXACT_STATES } from '../exact/jacobian';
import { ExactMatrix, range } from '../exact/matrix';
import { evaluatorAt, rateGraphOf } from '../linearise/rate-graph';
import { isDifferential } from '../stiffness/blocks';

/** Enough for a species that only halves each time, as under `2 A -> B`, to vanish. */
const MOST_ITERATIONS = 120;
/** Of the largest size that a state has had. */
const GONE = 1e-25;
const CONVERGED = 1e-13;
/** Of the sum of what makes and what removes a state. */
const BALANCED = 1e-8;

/**
 * Solves `J δ = -f`. Where `J` is singular, a row that repeats the others gives way to the total that it conserves,
 * so the step keeps every total of the point that it starts from.
 */
function exactStep({ model }: Simulator, point: RunPoint): Float64Array | undefined {
  const size = model.states.length;
  const all = range(size);
  const jacobian = new ExactJacobian(rateGraphOf(model), point);
  const work = new ExactMatrix(size, 2 * size + 1).paste(jacobian.block(all, all)).paste(jacobian.rates(), 0, 2 * size);
  if (!work.isFinite()) return undefined;
  model.states.forEach((state, i) => isDifferential(state) && work.add(i, size + i, 1, 1, 1));
  for (const row of work.eliminate(all, all).rows) {
    work.paste(new ExactMatrix(1, 2 * size + 1).paste(work.select([row], range(size, size))), row);
  }
  const step = new Float64Array(size);
  for (const { row, column } of work.eliminate(all, all).pivots) step[column] = -work.get(row, 2 * size);
  return step;
}

/** For large models, one implicit Euler step of great length. It keeps the totals as any step does. */
function sparseStep(simulator: Simulator, point: RunPoint, length: number): Float64Array | undefined {
  return simulator.visit(point, (system, y) => {
    const [step, solver] = [system.vector(), system.linearSolver()];
    system.rates(point.t, y, step);
    system.updateJacobian(point.t, y);
    if (!solver.factor(1 / length)) return undefined;
    solver.solve(step);
    return step.slice();
  });
}

/** The state whose rate is farthest from zero, unless all are as near as rounding allows. */
export function unbalancedState({ model }: Simulator, point: RunPoint): number | undefined {
  const { terms, chain } = rateGraphOf(model);
  const valueOf = evaluatorAt(model, point);
  // How far each term moves when the states do by their own size. A net rate may be 0 while this is large.
  const reach = new Float64Array(chain.size);
  model.states.forEach((_, state) => (reach[state] = Math.abs(point.y[state])));
  chain.push(
    chain.partials.map((partial) => Math.abs(valueOf(partial))),
    reach,
  );
  const net = new Float64Array(model.states.length);
  const gross = new Float64Array(model.states.length);
  terms.forEach(({ rate, effects }, term) => {
    const value = valueOf(rate);
    for (const { row, coefficient } of effects) {
      net[row] += coefficient * value;
      gross[row] += Math.abs(coefficient) * (Math.abs(value) + 1e-5 * reach[chain.firstOutput + term]);
    }
  });
  const imbalance = net.map((rate, row) => (rate === 0 ? 0 : Math.abs(rate) / gross[row] || Infinity));
  const worst = imbalance.reduce((found, value, row) => (value > imbalance[found] ? row : found), 0);
  return imbalance[worst] > BALANCED ? worst : undefined;
}

export interface RootSearch {
  /** The size that each state has had, against which a value counts as vanished. */
  scale: Float64Array;
  /** A time that is long beside the model's own. */
  longTime: number;
  shouldStop: () => boolean;
}

/** A steady state by Newton's method from a point, with its conserved totals and no species below zero. */
export function rootFrom(
  simulator: Simulator,
  from: RunPoint,
  { scale, longTime, shouldStop }: RootSearch,
): Float64Array | undefined {
  const { states } = simulator.model;
  const y = Float64Array.from(states, ({ isSpecies }, i) => (isSpecies ? Math.max(from.y[i], 0) : from.y[i]));
  const point = { ...from, y };
  const isSmall = states.length <= MOST_EXACT_STATES;
  const vanishing = new Uint8Array(y.length);
  for (let iteration = 0, moving = true; moving && iteration < MOST_ITERATIONS && !shouldStop(); iteration++) {
    const step = isSmall ? exactStep(simulator, point) : sparseStep(simulator, point, longTime);
    if (!step?.every(Number.isFinite)) break;
    // All states go the same share of the way, which keeps the totals. Overshoots the size of rounding do not count.
    const share = states.reduce(
      (least, { isSpecies }, i) =>
        isSpecies && y[i] + step[i] < -1e-12 * scale[i] ? Math.min(least, (0.99 * y[i]) / -step[i]) : least,
      1,
    );
    if (share < 1e-12) break;
    moving = false;
    states.forEach(({ isSpecies }, i) => {
      const next = Math.max(y[i] + share * step[i], isSpecies ? 0 : -Infinity);
      vanishing[i] = Number(Math.abs(next) < 1e-14 * scale[i] && Math.abs(next - y[i]) > 1e-3 * Math.abs(next));
      moving ||= Math.abs(step[i]) > CONVERGED * Math.abs(next) && Math.abs(next) > GONE * scale[i];
      y[i] = next;
    });
  }
  const settled = y.map((value, i) => (vanishing[i] || Math.abs(value) < GONE * scale[i] ? 0 : value));
  return [settled, y].find((candidate) => unbalancedState(simulator, { ...from, y: candidate }) === undefined);
}

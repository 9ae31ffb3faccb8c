// Newton's method from a guess that may be many decades off.
import { DenseLu } from '../../../linear/dense-lu';
import type { Linearisation, SteadyEquations } from './equations';

const MOST_ITERATIONS = 50;
/** Once the residuals are small it may go on, since a multiple root is only approached by halves. */
const MOST_WITH_POLISH = 200;
/** Pivots of the scaled Jacobian: what is only rounding, and what counts as singular. */
const ROUNDING = 1e-14;
const SINGULAR = 1e-6;
const BALANCED = 1e-11;
const NEAR = 1e-4;
/** A step that leaves less than this share of a value aims at 0. */
const AIMS_AT_ZERO = 1e-10;
/** The most that a step changes a logarithm, and the least that a plain step leaves of a species. */
const LONGEST_LEAP = 10;
const LEAST_LEFT = 0.01;
const LARGEST = 1e100;

export function largestOf(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** With each column scaled to 1, unless its terms cancel. */
function factored({ jacobian, influence }: Linearisation): DenseLu {
  for (const row of jacobian) for (let j = 0; j < row.length; j++) row[j] /= influence[j] || 1;
  return new DenseLu(jacobian, influence.length);
}

function stepOf(here: Linearisation): number[] {
  const lu = factored(here);
  return lu.solve(here.residuals, lu.rank(ROUNDING)).map((change, j) => -change / (here.influence[j] || 1));
}

/** Steps in the logarithms, on the ratios of gains to losses. It comes near a root, and never to 0. */
export function approached(
  equations: SteadyEquations,
  guess: readonly number[],
  free: readonly number[],
): number[] | undefined {
  const { isPositive } = equations.network;
  const y = guess.slice();
  for (let iteration = 0, least = Infinity, stalled = 0; iteration < MOST_ITERATIONS && stalled < 8; iteration++) {
    const here = equations.linearise(y, free, { ratios: true });
    if (!here) return undefined;
    const error = largestOf(here.residuals);
    if (error < 1e-6) return y;
    stalled = error < 0.9 * least ? 0 : stalled + 1;
    least = Math.min(least, error);
    const leaps = stepOf(here).map((change, j) => change / y[free[j]] || 0);
    const share = Math.min(1, LONGEST_LEAP / (1 + stalled) / largestOf(leaps));
    free.forEach((state, j) => {
      const leap = share * leaps[j];
      // A variable may need to change its sign.
      y[state] *= isPositive[state] || leap > -1 || iteration % 4 < 3 ? Math.exp(leap) : 1 + leap;
    });
  }
  return undefined;
}

/** A root with no species below 0, by plain steps of the `free` states. */
export function solved(
  equations: SteadyEquations,
  guess: readonly number[],
  free: readonly number[],
): number[] | undefined {
  const { isPositive } = equations.network;
  const y = guess.slice();
  for (let iteration = 0, previous = Infinity, blocked = 0; iteration < MOST_WITH_POLISH && blocked < 8; iteration++) {
    const here = equations.linearise(y, free);
    if (!here) return undefined;
    const error = largestOf(here.residuals);
    if (error === 0) return y;
    if (error > NEAR && iteration > MOST_ITERATIONS) return undefined;
    const step = stepOf(here);
    const length = largestOf(step.map((change, j) => change * here.influence[j]));
    if (error <= BALANCED && (length < 1e-15 || length >= previous)) return y;
    if (length < 1e-15) return undefined;
    previous = length;
    let isBlocked = false;
    free.forEach((state, j) => {
      const next = y[state] + step[j];
      if (Math.abs(next) <= AIMS_AT_ZERO * Math.abs(y[state])) y[state] = 0;
      else if (next > 0 || !isPositive[state]) y[state] = next;
      else {
        y[state] *= LEAST_LEFT;
        isBlocked = true;
      }
    });
    if (isBlocked) blocked++;
    if (largestOf(free.map((state) => y[state])) > LARGEST) return undefined;
  }
  return undefined;
}

export interface Regularity {
  /** How many directions the Jacobian leaves open. */
  nullity: number;
  /** One of them, by free state. */
  direction?: number[];
  /** The change of each free state that would upset a balance altogether. Infinite only if none would. */
  leeway: number[];
}

/** Nothing where a slope is not finite, or a term is noise, as `sin(x)` is at 1e20. */
export function regularityAt(
  equations: SteadyEquations,
  y: readonly number[],
  free: readonly number[],
): Regularity | undefined {
  const { network } = equations;
  const nudged = y.map((value, state) => value * (1 + 1e-7 / (state + 1)));
  const [monomials, beside] = [y, nudged].map((at) => network.monomials(equations.pointAt(at), free));
  const isNoise = monomials.slopes.some((slopes, i) =>
    slopes.some((slope, at) => {
      const term = monomials.reached[i][at];
      const size = Math.max(Math.abs(monomials.values[term]), Math.abs(beside.values[term]));
      return !network.hasSwitches && Math.abs(slope * y[free[i]]) > 1e10 * size;
    }),
  );
  // The slope of `(x - 1)^2` at 1 is 0, but for the rounding of x.
  monomials.slopes = monomials.slopes.map((slopes, i) =>
    slopes.map((slope, at) => (Math.abs(slope) < 1e-5 * Math.abs(beside.slopes[i][at]) ? 0 : slope)),
  );
  const here = isNoise ? undefined : equations.linearise(y, free, { monomials });
  if (!here) return undefined;
  const lu = factored(here);
  const rank = lu.rank(SINGULAR);
  const scaledBack = (change: number, j: number): number =>
    here.influence[j] > 0 ? change / here.influence[j] : change * (Math.abs(y[free[j]]) || 1);
  const direction = rank < free.length ? lu.nullVector(rank).map(scaledBack) : undefined;
  const leeway = here.influence.map((influence) => (influence ? Math.min(1 / influence, Number.MAX_VALUE) : Infinity));
  return { nullity: free.length - rank, direction, leeway };
}

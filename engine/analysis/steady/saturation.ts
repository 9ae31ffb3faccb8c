// Where a feed equals the most that a step can take, a state grows ever more slowly, until the two rates are equal in
// all their digits. The simulation then rests, and Newton's method sees a root.
import { DenseLu } from '../../linear/dense-lu';
import type { RunPoint } from '../../run/types';
import type { Growth } from './no-steady-state';
import { unbalancedStates } from './newton';
import { SteadyEquations } from './roots/equations';
import { Network } from './roots/network';
import { largestOf } from './roots/solve';
import type { Root, SteadyStateSearch } from './search';

/** A state that was less than this share of its last value was still on its way. */
const SHORT_OF = 0.9;
/** Of the rates in a balance: what is left where they are all but saturated, and a change that rounding may hide. */
const NEARLY_BALANCED = 1e-4;
const UNSEEN = 1e-14;

/** The last point at which a state was still growing, if that was after the inputs and the events. */
function lastGrowth(
  { transient, final }: SteadyStateSearch,
  states: number[],
): (Growth & { point: RunPoint }) | undefined {
  const { windows, last } = transient;
  for (const { fired, points, end, elapsed } of windows.toReversed()) {
    // The first is only their mean.
    for (const point of points.slice(1)) {
      if (fired.size > 0 || point.t < final.horizon) return undefined;
      const state = states.find((each) => Math.abs(point.y[each]) < SHORT_OF * Math.abs(last.y[each]));
      if (state !== undefined) return { state, point, value: point.y[state], elapsed: elapsed - (end!.t - point.t) };
    }
  }
  return undefined;
}

/** The growth that only rounding has ended, if the root is no more than that. */
export function stalledByRounding(search: SteadyStateSearch, { point, held }: Root): Growth | undefined {
  const { final, dependence, transient } = search;
  const isFree = (state: number): boolean => !held.includes(state) && !dependence.sinks.includes(state);
  const present = [...transient.peaks.keys()].filter((state) => isFree(state) && point.y[state] !== 0);
  const growth = lastGrowth(search, present);
  // A growth that ends for a reason, as at a switch, is plain to see until then.
  if (!growth || unbalancedStates(final.simulator, growth.point, NEARLY_BALANCED).some(isFree)) return undefined;
  const network = Network.of(final, point.parameters);
  const equations = network && new SteadyEquations(network, point);
  const [before, atRoot] = [growth.point, point].map(({ y }) => equations?.linearise(Array.from(y), present));
  // These balances also show what goes on behind a fast exchange.
  if (!before || !atRoot || largestOf(before.residuals) > NEARLY_BALANCED) return undefined;
  const elasticities = atRoot.jacobian.map((row) => row.map((slope, j) => slope * point.y[present[j]]));
  return new DenseLu(elasticities, present.length).rank(UNSEEN) < present.length ? growth : undefined;
}

// Why a search found no steady state.
import { shortNumber } from '../../wording';
import { unbalancedState } from './newton';
import type { Search } from './search';
import type { NoSteadyState } from './types';

type Absence = Omit<NoSteadyState, 'notes'>;

/** How far above its start a state must be, when a run fails at its peak, to have blown up. */
const BLOWN_UP = 1e3;

/** Whether a size has grown through the last two stages, and does not slow down. */
function keepsGrowing(sizes: readonly number[]): boolean {
  if (sizes.length < 3) return false;
  const [first, second, third] = sizes.slice(-3);
  return second > first && third - second > Math.max(0.9 * (second - first), 1e-3 * third);
}

function growingState({ simulator, settings, ends, run, scale }: Search): number | undefined {
  const last = ends.at(-1);
  if (!last || !run) return undefined;
  const largestFirst = [...scale.keys()].sort((a, b) => Math.abs(last.y[b]) - Math.abs(last.y[a]));
  const [largest] = largestFirst;
  const start = Math.max(Math.abs(settings.y0[largest]), settings.atol[largest] / settings.rtol);
  const failedAtPeak = run.status !== 'ok' && run.status !== 'max-steps' && Math.abs(last.y[largest]) >= scale[largest];
  if (failedAtPeak && scale[largest] > BLOWN_UP * start && unbalancedState(simulator, last) !== undefined)
    return largest;
  // A stage that was cut short would look like slowing down.
  const whole = [{ y: settings.y0 }, ...(run.status === 'ok' ? ends : ends.slice(0, -1))];
  return largestFirst.find((state) => keepsGrowing(whole.map(({ y }) => Math.abs(y[state]))));
}

/** Set if the simulation grows without bound. */
export function unboundedGrowth(search: Search): Absence | undefined {
  const state = growingState(search);
  if (state === undefined) return undefined;
  const { name, place } = search.simulator.model.states[state];
  const value = search.ends.at(-1)!.y[state];
  const message =
    `There is no steady state: ${name} ${value > 0 ? 'grows' : 'falls'} without bound, and is ${shortNumber(value)} after a ` +
    `time of ${shortNumber(search.elapsed)}. If ${name} is a product that only piles up, leave it out or give it a loss.`;
  return { status: 'unbounded', failure: { code: 'unbounded', message, place } };
}

export function notFound({ simulator, ends, run, elapsed }: Search): Absence {
  const last = ends.at(-1);
  const state = last && simulator.model.states.at(unbalancedState(simulator, last) ?? Infinity);
  const changing = state ? ` After a time of ${shortNumber(elapsed)}, ${state.name} is still changing.` : '';
  const cause =
    run?.failure && run.status !== 'max-steps' ? ` The simulation towards one failed. ${run.failure.message}` : '';
  const message = `No steady state was found that keeps the conserved totals and has no negative species.${changing}${cause}`;
  return { status: 'not-found', failure: { code: 'no-steady-state', message, place: state?.place } };
}

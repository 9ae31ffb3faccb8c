// Why a search found no steady state.
import { shortNumber } from '../../text/wording';
import { unbalancedStates } from './newton';
import type { SteadyStateSearch } from './search';
import type { NoSteadyState } from './types';

type NoSteadyCause = Omit<NoSteadyState, 'notes'>;

/** Set if an input or an event never comes to rest. */
export function endlessDriving({
  final,
  activeEvent,
  endlessEvent,
  transient,
}: SteadyStateSearch): NoSteadyCause | undefined {
  const refusal = (message: string, place: NoSteadyCause['failure']['place']): NoSteadyCause => ({
    status: 'time-dependent',
    failure: { code: 'time-dependent', message, place },
  });
  if (final.unsettled) {
    const { text, place } = final.unsettled;
    return refusal(
      `There is no steady state: ${text} depends on time, and does not settle. Put a constant in place of t to find one.`,
      place,
    );
  }
  if (endlessEvent) {
    const message =
      'There is no steady state: this event repeats for ever. End it with "until", or put a constant rate in its place.';
    return refusal(message, endlessEvent.place);
  }
  if (!activeEvent || transient.failure) return undefined;
  return refusal(
    `No steady state was found: this event is not over after a time of ${shortNumber(transient.elapsed)}. ` +
      'If it repeats for ever, put a constant rate in its place, or leave it out. If it ends, raise max_steps.',
    activeEvent.place,
  );
}

/** The value that a state has come to after some time. */
export interface Growth {
  state: number;
  value: number;
  elapsed: number;
}

export function unbounded({ transient }: SteadyStateSearch, { state, value, elapsed }: Growth): NoSteadyCause {
  const { name, place } = transient.simulator.model.states[state];
  const message =
    `The run leads to no steady state: ${name} ${value > 0 ? 'grows' : 'falls'} without bound, and is ${shortNumber(value)} after a ` +
    `time of ${shortNumber(elapsed)}.`;
  return { status: 'unbounded', failure: { code: 'unbounded', message, place } };
}

export function notFound({
  transient: { windows, last, failure, elapsed, oscillation },
  final: { simulator },
}: SteadyStateSearch): NoSteadyCause {
  const [farthest = Infinity] = windows.length > 0 ? unbalancedStates(simulator, last) : [];
  const state = simulator.model.states.at(farthest);
  const changing = state
    ? ` After a time of ${shortNumber(elapsed)}, ${state.name} is still ${oscillation ? 'oscillating' : 'changing'}.`
    : '';
  const cause = failure ? ` The simulation towards one failed. ${failure.message}` : '';
  const message = `No steady state was found along the run that keeps the conserved totals and has no negative species.${changing}${cause}`;
  return { status: 'not-found', failure: { code: 'no-steady-state', message, place: state?.place } };
}

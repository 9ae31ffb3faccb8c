// Newton's method makes a root exact, but which root it is depends on the way there, and so on the tolerances.
import { ACCURACY } from '../../run/sanity-checks';
import type { Simulator } from '../../run/simulator';
import type { Monitor, RunMessage, RunRequest } from '../../run/types';
import { listOf } from '../../text/wording';
import { isVerified, PROMISED, untilAgreed } from '../accuracy';
import { partOf } from '../monitors';
import { withStiffSolver } from '../runs';
import type { Root, SteadyStateSearch } from './search';
import { WINDOW_RTOL, STEPS_A_WINDOW } from './transient';
import type { SteadyResult } from './types';

/** Tighter windows need more steps to get as far. */
const MORE_STEPS = 2;
/** Of the largest value: below this, one that is quite another in the other search is what rounding left of nothing. */
const NOTHING = 1e-14;

export interface SearchOutcome {
  result: SteadyResult;
  /** A growth on the way that even this search could not follow. */
  doubt?: RunMessage;
  /** What led to it, and the root, if there is one. */
  search: SteadyStateSearch;
  root?: Root;
}

function differenceOf(
  { result: earlier }: SearchOutcome,
  { result: later, doubt }: SearchOutcome,
): { error: number; names: string[] } {
  if (later.status !== 'ok') return { error: Number(earlier.status !== later.status), names: [] };
  const largest = later.values.reduce((most, { value }) => Math.max(most, Math.abs(value) || 0), 0);
  const errors = later.values.map(({ name, value }, index) => {
    // Where the simulation does not arrive, the way decides nothing.
    if (earlier.status !== 'ok' || (later.reached && doubt?.names!.includes(name))) return 1;
    const other = earlier.values[index].value;
    const isNothing =
      Math.abs(value - other) > Math.abs(value + other) / 2 && Math.abs(value - other) <= NOTHING * largest;
    return Object.is(value, other) || isNothing
      ? 0
      : Math.min(Math.abs(other / value - 1), 1) || Number(other !== value);
  });
  const names = later.values.filter((_, index) => errors[index] > PROMISED).map(({ name }) => name);
  return { error: errors.reduce((most, error) => Math.max(most, error), 0), names };
}

/** Searches again with tighter tolerances, until two searches agree. */
export function confirmed(
  simulator: Simulator,
  request: RunRequest,
  monitor: Monitor,
  search: (simulator: Simulator, request: RunRequest, monitor: Monitor) => SearchOutcome,
): SearchOutcome {
  const stiff = withStiffSolver(simulator, request);
  if (!isVerified(simulator, stiff)) return search(simulator, request, monitor);
  const first = search(simulator, request, partOf(monitor, 0, 0.4));
  if (first.result.status === 'stopped' || first.result.status === 'time-dependent') return first;
  const {
    result: last,
    error,
    names,
  } = untilAgreed(first, {
    states: simulator.model.states.length,
    rtol: Math.min(simulator.settings(stiff).rtol, WINDOW_RTOL),
    maxSteps: MORE_STEPS * (request.maxSteps ?? STEPS_A_WINDOW),
    repeat(refinement) {
      const again = search(simulator, { ...request, refinement }, partOf(monitor, 0.4, 1));
      const isLost = again.result.status === 'not-found' && first.result.status === 'ok';
      return again.result.status === 'stopped' || isLost ? undefined : again;
    },
    compare: differenceOf,
  });
  if (last.result.status !== 'ok') return last;
  const message = `The accuracy of the steady value of ${listOf(names)} is in doubt: tighter searches do not confirm it.`;
  const warnings = names.length > 0 ? [{ code: ACCURACY, message, names }] : [];
  return { ...last, result: { ...last.result, accuracy: error, warnings } };
}

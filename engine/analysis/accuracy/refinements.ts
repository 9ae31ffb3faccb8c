import { MAX_STEPS } from '../../request/limits';
import { DEFAULT_RTOL } from '../../run/options';
import { DEFAULT_DEPTH, LARGE_MECHANISM } from '../../run/tolerances';
import type { Refinement } from '../../run/types';
import { CONFIRMED, PROMISED } from './discrepancy';

export type RefinementLevel = Pick<Refinement, 'rtol' | 'depth'>;

/** Down to where numbers underflow. */
const BOTTOM = 1e-280;
export const TIGHTEST_RTOL = 1e-13;
const DEEP: RefinementLevel[] = [
  { rtol: 1e-9, depth: 1e-45 },
  { rtol: 1e-10, depth: BOTTOM },
  { rtol: 1e-12, depth: BOTTOM },
  { rtol: TIGHTEST_RTOL, depth: BOTTOM },
];
/** The first check is paid for by every run, so it is milder where solving is much of the whole time. */
const LEVELS: Record<'small' | 'large', RefinementLevel[]> = {
  small: [{ rtol: 1e-8, depth: 1e-14 }, ...DEEP],
  large: [{ rtol: 2e-7, depth: DEFAULT_DEPTH }, { rtol: 1e-8, depth: 1e-14 }, ...DEEP],
};
/** Each check is at least this much tighter than the solve before it, down to what rounding allows. */
const LEAST_TIGHTENING = 4;

/** Work is steps times states, with a few more for what each step costs anyway. A million take about a tenth of a second. */
const OVERHEAD_STATES = 8;
const WORK = { cheap: 1e6, allowed: 2e7 };
const TIMES_FIRST_SOLVE = 30;

/** The tolerances of the checks of a solve at `rtol`, in order. */
export function levelsFor(states: number, rtol: number, tightening = LEAST_TIGHTENING): RefinementLevel[] {
  return LEVELS[states < LARGE_MECHANISM ? 'small' : 'large'].map((tolerances, level) => ({
    depth: tolerances.depth,
    rtol: Math.max(Math.min(tolerances.rtol, (rtol || DEFAULT_RTOL) / tightening ** (level + 1)), TIGHTEST_RTOL),
  }));
}

/** The steps that a check may take. */
export function checkBudget(states: number, firstSteps: number): number {
  const steps = Math.max(TIMES_FIRST_SOLVE * firstSteps, WORK.allowed / (states + OVERHEAD_STATES));
  return Math.min(Math.ceil(steps), MAX_STEPS);
}

export function isCheap(states: number, steps: number): boolean {
  return steps * (states + OVERHEAD_STATES) < WORK.cheap;
}

/** A result that is more than a run, such as a steady state, and how to get it again with tighter tolerances. */
export interface Repeatable<Result> {
  states: number;
  /** Of the first result. */
  rtol: number;
  maxSteps: number;
  /** For a result that gains digits so slowly that two close tolerances would agree on a wrong value. */
  tightening?: number;
  /** Gives nothing if it was stopped. */
  repeat(refinement: Refinement): Result | undefined;
  /** The largest relative difference, and the names of what misses the promise. */
  compare(earlier: Result, later: Result): { error: number; names: string[] };
}

type Agreement<Result> = { result: Result; error: number | null; names: string[] };

const MOST_REPEATS = 3;

/** Repeats it ever tighter until two results agree, and gives the result to show, with what is still in doubt. */
export function untilAgreed<Result>(first: Result, task: Repeatable<Result>): Agreement<Result> {
  let found: Agreement<Result> = { result: first, error: null, names: [] };
  const levels = levelsFor(task.states, task.rtol, task.tightening).slice(0, MOST_REPEATS);
  // The same solve again would confirm anything.
  for (const tolerances of levels.filter(({ rtol }, level) => rtol !== levels[level - 1]?.rtol)) {
    const result = task.repeat({ ...tolerances, maxSteps: task.maxSteps });
    if (result === undefined) break;
    const { error, names } = task.compare(found.result, result);
    found = { result: error <= CONFIRMED ? found.result : result, error, names };
    if (error <= PROMISED) break;
  }
  return found;
}

// A solve is compared with ever tighter ones, until one of those confirms an earlier one.
import type { Model } from '../../model/model';
import { ACCURACY, accuracyWarning } from '../../run/sanity-checks';
import { DEFAULT_DEPTH } from '../../run/tolerances';
import type { Refinement, RunMessage, RunStatus, Trajectory } from '../../run/types';
import { listOf, shortNumber } from '../../text/wording';
import { CONFIRMED, type Discrepancy, discrepancyOf, PROMISED } from './discrepancy';
import { measureDiscrepancy } from './measures';
import type { ComparedQuantities } from './quantities';
import { checkBudget, isCheap, type RefinementLevel, levelsFor, TIGHTEST_RTOL } from './refinements';
import type { Sampler } from './sampler';
import type { AccuracyGoal } from './scales';
import { REFINED, UNCHECKED, type Verdict } from './verdict';

/** The last few checks are made only to spare the user a warning. */
const PROMISE_LEVELS = 2;
/** Two solves that fail within this share of the time so far have met the same end. */
const SAME_END = 1e-3;
/** A check that fails with a state this many times the largest that it was before has seen it run away. */
const RUNAWAY = 10;
/** After these, a tighter solve has nothing to add. */
const UNCHECKABLE: RunStatus[] = ['stopped', 'max-steps', 'too-many-rows', 'unsuitable-solver'];

const STOP = 'the time of the stop';

export interface Solve {
  /** The first has none. */
  refinement?: Refinement;
  run: Trajectory;
  sampler: Sampler;
}

function ownDoubt({ run }: Solve): RunMessage | undefined {
  return run.warnings.find(({ code }) => code === ACCURACY);
}

/** A measure is of the whole run, so it has no time from which it is in doubt. */
function measureWarnings(names: string[], cause: string): RunMessage[] {
  return names.length > 0
    ? [{ code: ACCURACY, message: `The accuracy of ${listOf(names)} is in doubt. ${cause}`, names }]
    : [];
}

function endAlike({ run: a }: Solve, { run: b }: Solve): boolean {
  return a.status !== 'ok' && b.status !== 'ok' && Math.abs(a.reached - b.reached) <= SAME_END * (b.reached - b.start);
}

export class RefinementSequence {
  /** Set once no further check is wanted. */
  verdict?: Verdict;

  /** Those that reached the end, and the failures. */
  private readonly whole: Solve[] = [];
  private readonly failed: Solve[] = [];
  private readonly states: number;
  private levels: RefinementLevel[];
  private hasRetreated = false;

  /** A solve with a fixed step is judged, but never replaced. */
  constructor(
    private readonly model: Model,
    private readonly quantities: ComparedQuantities,
    private readonly first: Solve,
    private readonly settings: { rtol: number; step?: number; span?: number },
  ) {
    this.states = first.sampler.peaks.length;
    this.levels = levelsFor(this.states, settings.rtol);
    const { status, start, end } = first.run;
    (status === 'ok' ? this.whole : this.failed).push(first);
    if (UNCHECKABLE.includes(status) || (status !== 'ok' && settings.step)) this.verdict = UNCHECKED;
    else if (status === 'ok' && (start === end || this.states === 0) && !first.run.measures)
      this.verdict = { ...UNCHECKED, accuracy: 0 };
  }

  /** The tolerances of the next check. */
  get next(): Refinement {
    const firstSteps = this.first.run.stats.steps;
    return { ...this.levels[0], maxSteps: checkBudget(this.states, firstSteps), span: this.settings.span };
  }

  add(check: Solve): void {
    this.levels.shift();
    if (check.run.status === 'stopped') this.verdict = this.whole.length > 1 ? this.lastWord() : UNCHECKED;
    else this.verdict = check.run.status === 'ok' ? this.afterWhole(check) : this.afterFailure(check);
    if (this.levels.length === 0) this.verdict ??= this.lastWord();
  }

  private afterWhole(check: Solve): Verdict | undefined {
    const earlier = [...this.whole];
    this.whole.push(check);
    if (earlier.length === 0 || ownDoubt(check)) return undefined;
    let error = 1;
    for (const solve of earlier) {
      ({ error } = this.compare(solve, check, 'aim'));
      if (error <= CONFIRMED) return this.accept(solve, solve, check);
    }
    const previous = earlier.at(-1)!;
    const isWorthMore =
      error > PROMISED && this.levels.length > PROMISE_LEVELS && isCheap(this.states, check.run.stats.steps);
    if (isWorthMore || this.compare(previous, check, 'promise').error > PROMISED) return undefined;
    return this.accept(check, previous, check);
  }

  private afterFailure(check: Solve): Verdict | undefined {
    const { whole, failed } = this;
    const last = whole.at(-1);
    const hasRunAway = check.sampler.peaks.some((peak, row) => peak > RUNAWAY * (last?.sampler.peaks[row] || Infinity));
    const isOfModel = check.run.status !== 'max-steps' && (!last || hasRunAway || this.departs(last, check));
    const alike = failed.find((solve) => endAlike(solve, check));
    failed.push(check);
    if (isOfModel && alike && !this.settings.step) return { ...UNCHECKED, refinement: alike.refinement };
    if (isOfModel) return undefined;
    if (this.hasRetreated || !last) return this.lastWord();
    // The tolerances themselves may be to blame, so the next are just beyond the last that could be met.
    this.hasRetreated = true;
    const { rtol, depth } = last.refinement ?? { rtol: this.settings.rtol, depth: DEFAULT_DEPTH };
    this.levels = [10, 100, 1000].map((factor) => ({ rtol: Math.max(rtol / factor, TIGHTEST_RTOL), depth }));
    return undefined;
  }

  private departs(solve: Solve, check: Solve): boolean {
    return this.compare(solve, check, 'promise').error > 10 * PROMISED;
  }

  private compare(earlier: Solve, later: Solve, goal: AccuracyGoal): Discrepancy & { measures: string[] } {
    const [a, b] = [earlier.run, later.run];
    const hasStop = a.status === 'ok' && b.status === 'ok' && (a.endedBy ?? b.endedBy) !== undefined;
    const { error, doubtful } = discrepancyOf(
      this.quantities,
      a.start,
      [earlier.sampler, later.sampler],
      goal,
      hasStop,
    );
    const ofStop = hasStop ? Math.abs(a.reached - b.reached) / (Math.max(a.reached, b.reached) - a.start) || 0 : 0;
    if (ofStop > PROMISED) doubtful.push({ name: STOP, from: Math.min(a.reached, b.reached) });
    const measures = measureDiscrepancy(this.model, a, b, goal);
    return { error: Math.max(error, ofStop, measures.error), doubtful, measures: measures.names };
  }

  /** When no check is left: the tightest solve, with whatever is still in doubt. */
  private lastWord(): Verdict {
    const { whole, failed } = this;
    const last = whole.at(-1);
    if (!last) return UNCHECKED;
    if (whole.length > 1) return this.accept(last, whole.at(-2)!, last);
    const shown = this.quantities.all.filter(({ isShown }) => isShown).map(({ name }) => name);
    const reached = Math.max(
      ...failed.map((solve) => this.compare(last, solve, 'promise').doubtful[0]?.from ?? solve.run.reached),
    );
    const cause = `No second solve got through to check it. ${failed.at(-1)!.run.failure!.message}`;
    const measures = (last.run.measures ?? []).map(({ name }) => name);
    const warnings = [accuracyWarning(shown, reached, cause), ...measureWarnings(measures, cause)];
    return { ...UNCHECKED, refinement: last.refinement, warnings };
  }

  /** `chosen` is at least as near to the truth as `judged` is to `reference`. */
  private accept(chosen: Solve, judged: Solve, reference: Solve): Verdict {
    const { first, settings } = this;
    const { refinement } = settings.step ? first : chosen;
    const { error, doubtful, measures } = this.compare(settings.step ? first : judged, reference, 'promise');
    const unseen = ownDoubt(reference);
    const cause = settings.step
      ? `A solve with step control differs by ${error < 1 ? `${shortNumber(100 * error, 2)}%` : 'more than the value itself'}. Take a smaller step.`
      : `Solves down to rtol = ${shortNumber(reference.refinement!.rtol)} disagree.`;
    const names = [...new Set([...doubtful.map(({ name }) => name), ...(unseen?.names ?? [])])];
    const from = Math.min(doubtful[0]?.from ?? Infinity, unseen?.from ?? Infinity);
    const warning = doubtful.length > 0 ? accuracyWarning(names, from, cause) : unseen;
    return {
      refinement,
      accuracy: unseen ? 1 : error,
      warnings: [...(warning ? [warning] : []), ...measureWarnings(measures, cause)],
      notes: refinement ? [this.refinementNote(refinement, reference)] : [],
    };
  }

  private refinementNote({ rtol }: Refinement, reference: Solve): RunMessage {
    const { first } = this;
    const { doubtful, measures } = this.compare(first, reference, 'aim');
    const names = [...doubtful.map(({ name }) => name), ...measures];
    const reason =
      first.run.status !== 'ok'
        ? `failed at t = ${shortNumber(first.run.reached, 4)}`
        : `was not exact enough${names.length > 0 ? ` for ${listOf(names, 'and', 3)}` : ''}`;
    return {
      code: REFINED,
      message: `A first solve ${reason}, so this one has rtol = ${shortNumber(rtol)} and follows smaller values.`,
    };
  }
}

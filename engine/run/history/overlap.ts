import type { Vector } from '../../kernels/system';
import type { StepOutcome, Stepper, StepperContext } from '../../solvers/stepper';
import { shortNumber } from '../../text/wording';
import { atTime, RunFailure } from '../failure';
import type { RunState } from '../run-state';
import type { DelayedModel } from './delayed-model';
import type { History } from './history';

/** The shares of a step at which what it assumed is held against what it found. */
const CHECKED_AT = [0.3, 0.7, 1];
/** How near the two must be, in tolerances, and in how many passes. A fixed step has no shorter one to fall back on. */
const CONTROLLED = { agreement: 0.2, passes: 8 };
const FIXED = { agreement: 1e-3, passes: 100 };
/** A lag below this share of the step leans on the present. */
const SHORT = 0.5;
/** Where passes do not converge, steps are held to this share, and that limit then grows by this factor a step. */
const RETREAT = { share: 0.3, growth: 1.5 };

/** Takes the steps of a run with delays. One that is longer than a lag is repeated until it agrees with its own result. */
export class OverlappingSteps {
  private readonly state: Vector;
  private readonly rules: typeof CONTROLLED;
  private ceiling = Infinity;

  constructor(
    private readonly delayed: DelayedModel,
    private readonly history: History,
    private readonly context: StepperContext,
    private readonly current: RunState,
  ) {
    this.state = context.system.vector();
    this.rules = context.step === undefined ? CONTROLLED : FIXED;
  }

  step(stepper: Stepper, stop: number): StepOutcome {
    const { context, history } = this;
    const { maxStep } = context;
    this.ceiling *= RETREAT.growth;
    context.maxStep = Math.min(maxStep, history.longestStep, this.ceiling);
    const outcome = this.iterate(stepper, stop);
    context.maxStep = maxStep;
    this.leanFor(0);
    return outcome;
  }

  private iterate(stepper: Stepper, stop: number): StepOutcome {
    const { context, history, rules } = this;
    const from = this.current.t;
    let length = context.step ?? history.lastStep;
    for (let passes = 1, last = Infinity; ; passes++) {
      this.leanFor(length);
      const outcome = stepper.step(stop);
      if (outcome !== 'ok') return outcome;
      length = stepper.t - from;
      const mismatch = this.takeResult(stepper, from);
      if (mismatch <= rules.agreement || !stepper.takeBack()) return 'ok';
      context.counters.rejected++;
      const isHopeless = passes >= rules.passes || (passes > 2 && !(mismatch < last) && context.step === undefined);
      last = mismatch;
      if (!isHopeless) continue;
      if (context.step !== undefined) throw this.failure(context.step);
      context.maxStep = this.ceiling = length *= RETREAT.share;
      history.withdraw();
      [passes, last] = [0, Infinity];
    }
  }

  private leanFor(step: number): void {
    const { times } = this.history;
    this.delayed.lags.forEach(({ lag }, k) => {
      lag.leansOnPresent = step > 0 && this.current.t - times[k] < SHORT * step && lag.isInNewestSegment;
      lag.hasReadAhead = false;
    });
    this.context.system.forgetTime();
  }

  /** Makes the step the tentative piece. Gives how far that moves the delayed values that it used, in tolerances. */
  private takeResult(stepper: Stepper, from: number): number {
    const { history, state } = this;
    const ahead = [...this.delayed.lags.entries()].filter(([, { lag }]) => lag.hasReadAhead);
    const probes = (ahead.length > 0 ? CHECKED_AT : []).flatMap((share) => {
      const t = from + share * (stepper.t - from);
      stepper.interpolate(t, state);
      const times = history.timesAt(t, state);
      return ahead.flatMap(([k, { lag, written }]) =>
        written.reads.map(({ signal }) => {
          const at = times[k];
          const tolerance = Math.max(history.toleranceOf(signal, state), history.toleranceOf(signal, this.current.y));
          const assumed = lag.fromPieces(signal, t, at);
          return () => Math.abs(lag.fromPieces(signal, t, at) - assumed) / tolerance;
        }),
      );
    });
    history.propose(from, stepper.t, (t, out) => stepper.interpolate(t, out));
    return probes.reduce((most, probe) => Math.max(most, probe()), 0);
  }

  private failure(step: number): RunFailure {
    const { written } = this.delayed.lags.find(({ lag }) => lag.hasReadAhead) ?? this.delayed.lags[0];
    const message = `${atTime(this.current.t)}, the step of ${shortNumber(step)} is longer than the lag of ${written.text}, and no solution was found for it. Try a smaller step, or let the solver auto choose the steps.`;
    return new RunFailure('newton-failed', message, written.place);
  }
}

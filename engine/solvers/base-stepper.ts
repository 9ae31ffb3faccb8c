import type { System, Vector } from '../kernels/system';
import { Clock, SHORTEST_STEP } from './clock';
import { Problem } from './problem';
import type { StepOutcome, Stepper, StepperContext } from './stepper';
import { anyBelow, areEqual } from './vectors';

/** Steps too short to change `t` are taken within one call, where the driver's budget cannot see them. */
const MOST_UNSEEN_STEPS = 5000;
/** In steps times states: a small model can afford more of them. */
const MOST_UNSEEN_WORK = 200_000;

/** A species heading below zero is taken this share of the way, until that needs a step near rounding. */
const APPROACH = 0.9;
const LEAST_APPROACH = 100;
/** In absolute tolerances: more than step control allows as error. */
export const CLEARLY_NEGATIVE = 10;

/** What all methods share: the clock, and the states before, at and after `t`. */
export abstract class BaseStepper implements Stepper {
  y: Vector;
  protected previous: Vector;
  /** Where a method puts the result of the step it is trying. */
  protected next: Vector;
  protected readonly context: StepperContext;
  protected readonly system: System;
  protected readonly problem: Problem;
  protected readonly clock = new Clock();

  constructor(context: StepperContext) {
    this.context = context;
    this.system = context.system;
    this.problem = new Problem(context);
    this.y = this.system.vector();
    this.previous = this.system.vector();
    this.next = this.system.vector();
  }

  get t(): number {
    return this.clock.t;
  }

  restart(t: number, y: Vector): void {
    const stateJumped = !areEqual(y, this.y);
    this.y.set(y);
    this.clock.reset(t);
    this.forget(stateJumped);
  }

  step(stop: number): StepOutcome {
    const before = this.t;
    if (this.isNegligible(stop - before)) {
      this.clock.skipTo(stop);
      return 'ok';
    }
    const most = Math.max(MOST_UNSEEN_STEPS, MOST_UNSEEN_WORK / this.y.length);
    for (let unseen = 0; unseen < most; unseen++) {
      const outcome = this.advance(stop);
      if (outcome !== 'ok' || this.t > before) return outcome;
      this.problem.counters.steps++;
    }
    return 'step-too-small';
  }

  takeBack(): boolean {
    if (this.clock.from === this.t) return false;
    [this.y, this.previous] = [this.previous, this.y];
    this.clock.turnBack();
    this.rewind();
    return true;
  }

  interpolate(t: number, out: Vector): void {
    const fraction = this.clock.fractionAt(t);
    if (fraction >= 1) out.set(this.y);
    else if (fraction <= 0) out.set(this.previous);
    else this.stateWithin(fraction, out);
  }

  culprit(): number {
    return this.problem.culprit(this.t, this.y, this.clock.h, this.clock.next);
  }

  /** Drops whatever a jump in the state or the rates makes untrue. */
  protected abstract forget(stateJumped: boolean): void;

  /** Undoes what the last step left for the next. The clock still has its length. */
  protected rewind(): void {}

  /** Plans a step on the clock, fills `next` and commits it. */
  protected abstract advance(stop: number): StepOutcome;

  /** The state at a fraction of the last step: a straight line, unless the method knows better. */
  protected stateWithin(fraction: number, out: Vector): void {
    const { previous, y } = this;
    for (let i = 0; i < out.length; i++) out[i] = previous[i] + fraction * (y[i] - previous[i]);
  }

  /**
   * 1, or if the step being tried takes a state from clear above zero to clear below, the share of it that stops
   * short. A rate such as `A / (Km + A)` looks constant on both sides of zero, so no error estimate sees a step across
   * the place where it shuts off. Nor one onto a constraint's negative root, as at the end point of a titration. A state that truly goes negative does so once it is within `atol` of zero.
   */
  protected shareAboveZero(): number {
    const { y, next, clock } = this;
    const { approachesZero, atol } = this.context;
    if (!approachesZero || !anyBelow(next, -CLEARLY_NEGATIVE, atol)) return 1;
    let share = 1;
    for (let i = 0; i < y.length; i++) {
      if (next[i] < -CLEARLY_NEGATIVE * atol[i] && y[i] > atol[i] && approachesZero[i])
        share = Math.min(share, (APPROACH * y[i]) / (y[i] - next[i]));
    }
    return share * clock.h > LEAST_APPROACH * clock.leastStep ? share : 1;
  }

  protected commit(): void {
    const spare = this.previous;
    this.previous = this.y;
    this.y = this.next;
    this.next = spare;
    this.clock.advance();
  }

  /** A fixed step across mere rounding would divide a constraint's rounding error by it. */
  private isNegligible(gap: number): boolean {
    const onGrid = this.context.step !== undefined && this.problem.hasConstraints;
    return gap < SHORTEST_STEP || (onGrid && gap <= 4 * Number.EPSILON * Math.abs(this.t));
  }
}

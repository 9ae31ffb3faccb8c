import type { Vector } from '../kernels/system';
import { BaseStepper } from './base-stepper';
import { LongStepWatch } from './long-step-watch';
import { FirstStep, type StepControl } from './step-control';
import type { Notice, StepFailure, StepOutcome, StepperContext } from './stepper';
import { firstNonFinite } from './vectors';

/** After a try that gave no error to go by. */
const SHRINKING = { 'newton-failed': 0.5, 'singular-matrix': 0.25, 'not-finite': 0.25, 'step-too-small': 0.25 };

/** Runs a method that can try any step from where it stands: on a fixed grid, or under step control. */
export abstract class OneStepStepper extends BaseStepper {
  /** The rates at `t`, once `prepare` has run. */
  protected rates: Vector;
  /** Whether no step has been accepted since the last restart. */
  protected isStarting = true;
  /** The step to try next; 0 when there is nothing to go by. */
  protected proposal = 0;

  private readonly control: StepControl;
  private readonly firstStep: FirstStep;
  private readonly watch: LongStepWatch | undefined;

  constructor(context: StepperContext, control: StepControl) {
    super(context);
    this.control = control;
    this.rates = this.system.vector();
    this.firstStep = new FirstStep(this.problem, context.end - context.start);
    this.watch = context.step === undefined ? undefined : new LongStepWatch(context);
  }

  notices(): Notice[] {
    return this.watch?.notices() ?? [];
  }

  /** Works out what all tries from this point share, `rates` included. */
  protected abstract prepare(): void;

  /** Fills `next` for the step that the clock has planned. */
  protected abstract attempt(): StepOutcome;

  /** The error of that try, in tolerances. */
  protected abstract error(): number;

  /** Called when a try is accepted, before the clock moves. */
  protected accept(): void {}

  protected forget(stateJumped: boolean): void {
    this.isStarting = true;
    this.control.reset();
    // At the corner of a table the old step is usually still right.
    if (stateJumped) this.proposal = 0;
  }

  protected override rewind(): void {
    this.isStarting = true;
    this.proposal = this.clock.h;
  }

  protected advance(stop: number): StepOutcome {
    this.prepare();
    if (this.isStarting && firstNonFinite(this.rates) >= 0) return 'not-finite';
    const { step } = this.context;
    const outcome = step === undefined ? this.findControlledStep(stop) : this.tryFixedStep(step, stop);
    if (outcome !== 'ok') return outcome;
    this.accept();
    this.commit();
    this.isStarting = false;
    return 'ok';
  }

  private tryFixedStep(step: number, stop: number): StepOutcome {
    this.clock.planOnGrid(this.context.start, step, stop);
    const outcome = this.attempt();
    if (outcome !== 'ok') return outcome;
    this.watch?.look(this.t, this.clock.next, this.y, this.next);
    return firstNonFinite(this.next) < 0 ? 'ok' : 'not-finite';
  }

  private findControlledStep(stop: number): StepOutcome {
    const { clock, context, control } = this;
    let isInherited = this.isStarting && this.proposal > 0;
    let h = Math.max(this.proposal || this.startingStep(stop), clock.leastStep);
    for (;;) {
      clock.plan(h, stop, context.maxStep);
      const outcome = this.attempt();
      const error = outcome === 'ok' ? this.error() : NaN;
      const share = error <= 1 ? this.shareAboveZero() : 1;
      if (share < 1) {
        context.counters.rejected++;
        h = share * clock.h;
        continue;
      }
      if (error <= 1) {
        const factor = control.accepted(error, clock.h);
        // A step cut short by a stop says little about how long the next may be.
        this.proposal = clock.h < h && factor >= 1 ? Math.max(h, factor * clock.h) : factor * clock.h;
        return 'ok';
      }
      context.counters.rejected++;
      const failure: StepFailure = outcome !== 'ok' ? outcome : error < Infinity ? 'step-too-small' : 'not-finite';
      const factor = control.rejected(error < Infinity ? error : Infinity);
      h = clock.h * (error < Infinity ? factor : SHRINKING[failure]);
      if (isInherited && !(error < 100)) h = Math.min(h, this.startingStep(stop));
      isInherited = false;
      if (h < clock.leastStep) return failure;
    }
  }

  private startingStep(stop: number): number {
    const given = this.t === this.context.start ? this.context.firstStep : undefined;
    return given ?? this.firstStep.choose(this.t, this.y, this.rates, stop);
  }
}

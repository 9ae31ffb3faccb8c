import { BaseStepper } from './base-stepper';
import type { StepOutcome, StepperContext } from './stepper';
import { firstNonFinite } from './vectors';

/** Runs a method that has no estimate of its error, and so needs `step`. */
export abstract class FixedStepper extends BaseStepper {
  protected readonly gridStep: number;

  constructor(context: StepperContext) {
    super(context);
    if (context.step === undefined) throw new Error('This method needs a fixed step.');
    this.gridStep = context.step;
  }

  /** Fills `next` for the step that the clock has planned. */
  protected abstract attempt(): StepOutcome;

  /** Called when the step is made, before the clock moves. */
  protected accept(): void {}

  protected forget(): void {}

  protected advance(stop: number): StepOutcome {
    this.clock.planOnGrid(this.context.start, this.gridStep, stop);
    const outcome = this.attempt();
    if (outcome !== 'ok') return outcome;
    if (firstNonFinite(this.next) >= 0) return 'not-finite';
    this.accept();
    this.commit();
    return 'ok';
  }
}

import { FixedStepper } from './fixed-step';
import { LongStepWatch } from './long-step-watch';
import { Newton } from './newton';
import type { Notice, StepOutcome, StepperContext } from './stepper';

/** How far through the step the rates and constraints are evaluated. */
export const IMPLICIT_EULER = 1;
export const MIDPOINT = 1 / 2;

/** `M (y⁺ − y) = h f(t + θ h, y + θ (y⁺ − y))`: implicit Euler and the implicit midpoint rule. */
export class OneLeg extends FixedStepper {
  private readonly theta: number;
  private readonly newton = new Newton(this.problem);
  private readonly watch = new LongStepWatch(this.context);

  constructor(context: StepperContext, theta: number) {
    super(context);
    this.theta = theta;
  }

  notices(): Notice[] {
    return this.watch.notices();
  }

  protected override accept(): void {
    this.watch.look(this.t, this.clock.next, this.y, this.next);
  }

  protected attempt(): StepOutcome {
    const { clock, theta, y, next } = this;
    next.set(y);
    const outcome = this.newton.solve(clock.at(theta), 1 / (theta * clock.h), y, next);
    if (theta !== 1) for (let i = 0; i < y.length; i++) next[i] = y[i] + (next[i] - y[i]) / theta;
    return outcome;
  }
}

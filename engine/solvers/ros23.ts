import type { Vector } from '../kernels/system';
import { DenseOutput } from './dense-output';
import { OneStepStepper } from './one-step';
import { PredictiveControl } from './step-control';
import type { StepOutcome, StepperContext } from './stepper';
import { addScaled, combine, vectorsOf } from './vectors';

export const ROS23_D = 1 / (2 + Math.SQRT2);
const D = ROS23_D;
const E32 = 6 + Math.SQRT2;
const ERROR = [1 / 6, -2 / 6, 1 / 6];
const DENSE = [
  [1 / (1 - 2 * D), -1 / (1 - 2 * D)],
  [(-2 * D) / (1 - 2 * D), 1 / (1 - 2 * D)],
];

/** The modified Rosenbrock triple of Shampine and Reichelt (1997), with `W = I − h d J`, in the maximum norm. */
export class Ros23 extends OneStepStepper {
  private readonly solver = this.system.linearSolver();
  private readonly k = vectorsOf(this.system, 3);
  private readonly curve = new DenseOutput(DENSE, this.k);
  private readonly timeDerivative = this.system.vector();
  private readonly middleRates = this.system.vector();
  private readonly endRates = this.system.vector();
  private readonly estimate = this.system.vector();

  constructor(context: StepperContext) {
    super(context, new PredictiveControl(3));
  }

  protected prepare(): void {
    const { problem, t, y, rates } = this;
    if (this.isStarting || this.context.step !== undefined) problem.rates(t, y, rates);
    else rates.set(this.endRates);
    problem.updateJacobian(t, y, rates);
    problem.timeDerivative(t, y, this.timeDerivative);
  }

  protected attempt(): StepOutcome {
    const { clock, rates, middleRates, timeDerivative, solver, y, next } = this;
    const [k1, k2] = this.k;
    const { h } = clock;
    // The solver inverts `W / (h d)`.
    const shift = 1 / (h * D);
    if (!this.problem.factor(solver, shift)) return 'singular-matrix';
    for (let i = 0; i < y.length; i++) k1[i] = shift * rates[i] + timeDerivative[i];
    solver.solve(k1);
    addScaled(next, y, h / 2, k1);
    this.problem.rates(clock.at(1 / 2), next, middleRates);
    for (let i = 0; i < y.length; i++) k2[i] = shift * (middleRates[i] - k1[i]);
    solver.solve(k2);
    addScaled(k2, k2, 1, k1);
    addScaled(next, y, h, k2);
    return 'ok';
  }

  protected error(): number {
    const { clock, rates, middleRates, endRates, timeDerivative, y, next } = this;
    const [k1, k2, k3] = this.k;
    const shift = 1 / (clock.h * D);
    this.problem.rates(clock.next, next, endRates);
    for (let i = 0; i < y.length; i++) {
      k3[i] = shift * (endRates[i] - E32 * (k2[i] - middleRates[i]) - 2 * (k1[i] - rates[i])) + timeDerivative[i];
    }
    this.solver.solve(k3);
    combine(this.estimate, this.problem.zero, clock.h, ERROR, this.k);
    return this.problem.maxNorm(this.estimate, y, next);
  }

  protected override stateWithin(fraction: number, out: Vector): void {
    this.curve.value(fraction, this.previous, this.clock.h, out);
  }
}

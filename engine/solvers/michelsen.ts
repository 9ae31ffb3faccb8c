import type { LinearSolver, Vector } from '../kernels/system';
import { DenseOutput, type DenseWeights } from './dense-output';
import { OneStepStepper } from './one-step';
import type { Problem } from './problem';
import type { StepControl } from './step-control';
import type { StepOutcome, StepperContext } from './stepper';
import { addScaled, combine, scaleInto, vectorsOf } from './vectors';

/** The root of `a³ − 3a² + 3a/2 − 1/6` that makes the method L-stable. */
const A = 0.435866521508459;
const C2 = 3 / 4;
const B31 = -(8 * A * A - 2 * A + 1) / (6 * A);
const B32 = (2 * (6 * A * A - 6 * A + 1)) / (9 * A);
const RESULT = [11 / 27 - B31, 16 / 27 - B32, 1];
export const MICHELSEN = { a: A, c2: C2, b31: B31, b32: B32, result: RESULT };

/** A smooth solution has a defect at the end too, of a few times its error. */
const END_ALLOWANCE = 8;

/** Michelsen gives no curve. With a fourth stage, `W k4 = k1`, the conditions of order 3 have one solution for each power of θ. */
function denseWeights(): DenseWeights {
  const byPower = [1, 2, 3].map((power) => {
    const [theta, theta2, theta3] = [1, 2, 3].map((other) => Number(other === power));
    const bend = (16 / 27) * theta3;
    const twiceSolved = (theta2 / 2 - C2 * bend) / A - theta;
    const onceSolved = theta - twiceSolved;
    const w3 = (theta3 / 6 - A * A * (onceSolved + 3 * twiceSolved) - 2 * C2 * A * bend) / (C2 * A * B32);
    const w2 = bend - B32 * w3;
    return [onceSolved - w2, w2, w3, twiceSolved - (B31 + B32) * w3];
  });
  return [0, 1, 2, 3].map((stage) => byPower.map((weights) => weights[stage]));
}

/** Michelsen's own rule: halve after a failure, and otherwise aim at a quarter of the tolerance. */
const DOUBLING_CONTROL: StepControl = {
  reset: () => {},
  accepted: (error) => Math.min((4 * error) ** -0.25, 3),
  rejected: () => 1 / 2,
};

/** One application of the formula, which keeps its stages for the curve. */
class Formula {
  readonly curve: DenseOutput;
  private readonly problem: Problem;
  private readonly solver: LinearSolver;
  private readonly k: Vector[];

  constructor(problem: Problem, solver: LinearSolver) {
    this.problem = problem;
    this.solver = solver;
    this.k = vectorsOf(problem.system, 4);
    this.curve = new DenseOutput(denseWeights(), this.k);
  }

  /** Steps from `y` with the current Jacobian. `innerTime` is that of the second stage. Time is carried as a state. */
  apply(h: number, innerTime: number, y: Vector, rates: Vector, timeDerivative: Vector, out: Vector): boolean {
    const { problem, solver } = this;
    const [k1, k2, k3, k4] = this.k;
    // The solver inverts `W / (h a)`.
    const shift = 1 / (h * A);
    if (!problem.factor(solver, shift)) return false;
    for (let i = 0; i < y.length; i++) k1[i] = rates[i] / A + h * timeDerivative[i];
    solver.solve(k1);
    addScaled(out, y, C2, k1);
    problem.rates(innerTime, out, k2);
    for (let i = 0; i < y.length; i++) k2[i] = k2[i] / A + h * timeDerivative[i];
    solver.solve(k2);
    for (let i = 0; i < y.length; i++) {
      k3[i] = shift * (B31 * k1[i] + B32 * k2[i]) + (B31 + B32) * h * timeDerivative[i];
      k4[i] = shift * k1[i] + h * timeDerivative[i];
    }
    solver.solve(k3);
    solver.solve(k4);
    combine(out, y, 1, RESULT, this.k);
    return true;
  }
}

/** Michelsen's semi-implicit Runge–Kutta method (1976), with step doubling; or the bare formula, with a fixed step. */
export class Michelsen extends OneStepStepper {
  private readonly solver = this.system.linearSolver();
  private readonly first = new Formula(this.problem, this.solver);
  private readonly second = new Formula(this.problem, this.solver);
  private readonly timeDerivative = this.system.vector();
  private readonly middle = this.system.vector();
  private readonly middleRates = this.system.vector();
  /** Two half steps less one whole step. */
  private readonly difference = this.system.vector();

  constructor(context: StepperContext) {
    super(context, DOUBLING_CONTROL);
  }

  protected prepare(): void {
    this.problem.rates(this.t, this.y, this.rates);
  }

  protected attempt(): StepOutcome {
    const { clock, first, rates, timeDerivative, middle, middleRates, difference, y, next } = this;
    const { h } = clock;
    this.linearise(this.t, y, rates);
    if (!first.apply(h, clock.at(C2), y, rates, timeDerivative, next)) return 'singular-matrix';
    if (this.context.step !== undefined) return 'ok';

    scaleInto(difference, -1, next);
    if (!first.apply(h / 2, clock.at(C2 / 2), y, rates, timeDerivative, middle)) return 'singular-matrix';
    this.problem.rates(clock.at(1 / 2), middle, middleRates);
    this.linearise(clock.at(1 / 2), middle, middleRates);
    if (!this.second.apply(h / 2, clock.at((1 + C2) / 2), middle, middleRates, timeDerivative, next)) {
      return 'singular-matrix';
    }
    addScaled(difference, difference, 1, next);
    addScaled(next, next, 1 / 7, difference);
    return 'ok';
  }

  protected error(): number {
    const error = this.problem.maxNorm(this.difference, this.y, this.next);
    return this.system.autonomous || !(error <= 1) ? error : Math.max(error, this.errorAtEnd());
  }

  /** No stage lies in the last eighth of a step, where a pulse could begin unseen. The curve's defect at the end shows it. */
  private errorAtEnd(): number {
    const { problem, clock, middleRates: defect } = this;
    problem.rates(clock.next, this.next, defect);
    this.second.curve.slope(1, defect, -2 / clock.h, defect);
    this.solver.solve(defect);
    return problem.maxNorm(defect, this.y, this.next) / END_ALLOWANCE;
  }

  protected override stateWithin(fraction: number, out: Vector): void {
    if (this.context.step !== undefined) return this.first.curve.value(fraction, this.previous, 1, out);
    if (fraction < 1 / 2) this.first.curve.value(2 * fraction, this.previous, 1, out);
    else this.second.curve.value(2 * fraction - 1, this.middle, 1, out);
    addScaled(out, out, fraction / 7, this.difference);
  }

  private linearise(t: number, y: Vector, rates: Vector): void {
    this.problem.updateJacobian(t, y, rates);
    this.problem.timeDerivative(t, y, this.timeDerivative);
  }
}

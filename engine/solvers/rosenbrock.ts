import type { LinearSolver, Vector } from '../kernels/system';
import { DenseOutput, InterpolationCheck } from './dense-output';
import { OneStepStepper } from './one-step';
import { denseWeights, type RosenbrockTable } from './rosenbrock-tables';
import { PredictiveControl } from './step-control';
import type { StepOutcome, StepperContext } from './stepper';
import { addScaled, combine, vectorsOf } from './vectors';

/** Any method of `rosenbrock-tables.ts`: one Jacobian and one factorisation a step, and no iteration. */
export class Rosenbrock extends OneStepStepper {
  private readonly table: RosenbrockTable;
  private readonly solver: LinearSolver;
  private readonly stages: Vector[];
  private readonly timeDerivative: Vector;
  private readonly coupling: Vector;
  private readonly curve: DenseOutput;
  private readonly curveCheck: InterpolationCheck;
  /** Whether a stage is taken where the step starts, so that its rates are known. */
  private readonly isAtStart: boolean[];

  constructor(context: StepperContext, table: RosenbrockTable) {
    super(context, new PredictiveControl(table.order));
    this.table = table;
    this.solver = this.system.linearSolver();
    this.stages = vectorsOf(this.system, table.times.length);
    this.timeDerivative = this.system.vector();
    this.coupling = this.system.vector();
    this.curve = new DenseOutput(denseWeights(table), this.stages);
    this.curveCheck = new InterpolationCheck(this.problem, this.curve, this.solver, 0.6);
    this.isAtStart = table.a.map((row) => row.every((weight) => weight === 0));
  }

  protected prepare(): void {
    const { problem, t, y, rates } = this;
    problem.rates(t, y, rates);
    problem.updateJacobian(t, y, rates);
    problem.timeDerivative(t, y, this.timeDerivative);
  }

  protected attempt(): StepOutcome {
    const { problem, clock, table, stages, next } = this;
    const { h } = clock;
    if (!problem.factor(this.solver, 1 / (table.gamma * h))) return 'singular-matrix';
    for (let i = 0; i < stages.length; i++) {
      const stage = stages[i];
      if (this.isAtStart[i]) {
        stage.set(this.rates);
      } else {
        combine(next, this.y, 1, table.a[i], stages);
        problem.rates(clock.at(table.times[i]), next, stage);
      }
      this.addCoupling(stage, table.c[i], 1 / h);
      const timeWeight = this.system.autonomous ? 0 : table.timeWeights[i];
      if (timeWeight !== 0) addScaled(stage, stage, timeWeight * h, this.timeDerivative);
      this.solver.solve(stage);
    }
    addScaled(next, next, 1, stages[stages.length - 1]);
    return 'ok';
  }

  protected error(): number {
    const atEnd = this.problem.norm(this.stages[this.stages.length - 1], this.y, this.next);
    return atEnd <= 1 ? Math.max(atEnd, this.curveCheck.error(this.clock, this.y, this.next)) : atEnd;
  }

  protected override stateWithin(fraction: number, out: Vector): void {
    this.curve.value(fraction, this.previous, 1, out);
  }

  /** Adds the earlier stages, in the differential rows only. */
  private addCoupling(stage: Vector, weights: readonly number[], scale: number): void {
    if (!this.problem.hasConstraints) return combine(stage, stage, scale, weights, this.stages);
    const { coupling } = this;
    const { mass } = this.system;
    combine(coupling, this.problem.zero, scale, weights, this.stages);
    for (let i = 0; i < stage.length; i++) stage[i] += mass[i] * coupling[i];
  }
}

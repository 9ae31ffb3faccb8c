import type { Vector } from '../kernels/system';
import { DenseOutput, InterpolationCheck } from './dense-output';
import { Convergence, iterationTolerance, Newton } from './newton';
import { OneStepStepper } from './one-step';
import { PredictiveControl } from './step-control';
import type { StepOutcome, StepperContext } from './stepper';
import { addScaled, combine, vectorsOf } from './vectors';

const S6 = Math.sqrt(6);
const TIMES = [(4 - S6) / 10, (4 + S6) / 10, 1];
/** The eigenvalues of the inverse of the method's matrix: one real, and a pair. */
const REAL = 3 + 3 ** (2 / 3) - 3 ** (1 / 3);
const PAIR_RE = 3 + (3 ** (1 / 3) - 3 ** (2 / 3)) / 2;
const PAIR_IM = -(3 ** (5 / 6) + 3 ** (7 / 6)) / 2;
/** Its eigenvectors, and their inverse. */
const TO_STAGES = [
  [0.09443876248897524, -0.1412552950209542, 0.03002919410514742],
  [0.2502131229653333, 0.20412935229379994, -0.3829421127572619],
  [1, 1, 0],
];
const TO_MODES = [
  [4.178718591551904, 0.32768282076106237, 0.5233764454994495],
  [-4.178718591551904, -0.32768282076106237, 0.47662355450055044],
  [0.5028726349457868, -2.571926949855605, 0.5960392048282249],
];
const ERROR = [(-13 - 7 * S6) / 3, (-13 + 7 * S6) / 3, -1 / 3];
/** The collocation polynomial. */
const DENSE = [
  [(13 + 7 * S6) / 3, (-23 - 22 * S6) / 3, 10 / 3 + 5 * S6],
  [(13 - 7 * S6) / 3, (-23 + 22 * S6) / 3, 10 / 3 - 5 * S6],
  [1 / 3, -8 / 3, 10 / 3],
];
export const RADAU5 = { real: REAL, pair: { re: PAIR_RE, im: PAIR_IM }, toStages: TO_STAGES, toModes: TO_MODES };

const MOST_ITERATIONS = 7;
/** While Newton converges at least this fast, the Jacobian is kept. */
const FAST_RATE = 1e-3;
/** A step that could grow by less than this stays, and so do its factors. */
const WORTHWHILE_GROWTH = 1.2;
/** The last step's polynomial is a poor guess beyond so many of its lengths. */
const MOST_EXTRAPOLATION = 10;

/** Radau IIA of order 5, by simplified Newton in one real and one complex system (Hairer and Wanner 1996, IV.8). */
export class Radau5 extends OneStepStepper {
  private readonly realSolver = this.system.linearSolver();
  private readonly pairSolver = this.system.complexSolver();
  /** Each stage less `y`: of the step being tried, and of the last accepted one. */
  private readonly stages = vectorsOf(this.system, 3);
  private readonly lastStages = vectorsOf(this.system, 3);
  private readonly modes = vectorsOf(this.system, 3);
  private readonly updates = vectorsOf(this.system, 3);
  private readonly work = vectorsOf(this.system, 3);
  private readonly curve = new DenseOutput(DENSE, this.lastStages);
  private readonly curveCheck = new InterpolationCheck(
    this.problem,
    new DenseOutput(DENSE, this.stages),
    this.realSolver,
    0.86,
  );
  private readonly convergence: Convergence;
  private readonly newton: Newton | undefined;
  private lastStep = 0;
  private factoredStep = 0;
  private isJacobianFresh = false;

  constructor(context: StepperContext) {
    super(context, new PredictiveControl(4));
    const isFixed = context.step !== undefined;
    // The result is far more accurate than the estimate of order 3 says, and the iteration must not spoil that.
    const tolerance = iterationTolerance(this.problem, Math.min(0.03, Math.sqrt(Math.max(context.rtol, 1e-6))));
    this.convergence = new Convergence(tolerance, MOST_ITERATIONS, isFixed);
    this.newton = isFixed ? new Newton(this.problem) : undefined;
  }

  protected prepare(): void {
    this.problem.rates(this.t, this.y, this.rates);
    this.isJacobianFresh = false;
    const growth = this.proposal / this.factoredStep;
    const { rate, iterations } = this.convergence;
    if (this.isStarting || (iterations > 2 && rate > FAST_RATE)) this.refreshJacobian();
    else if (growth >= 1 && growth < WORTHWHILE_GROWTH) this.proposal = this.factoredStep;
  }

  protected attempt(): StepOutcome {
    this.guessFromLastStep();
    const outcome = this.solveStages();
    if (outcome === 'ok') return outcome;
    if (this.newton) return this.solveFromEulerGuess(this.newton);
    if (!this.isJacobianFresh) this.refreshJacobian();
    return outcome;
  }

  protected error(): number {
    const { problem, clock, y, next } = this;
    const { mass } = this.system;
    const estimate = this.work[0];
    combine(estimate, problem.zero, 1 / clock.h, ERROR, this.stages);
    // A constraint's residual at the start is left out: no shorter step would lessen it.
    for (let i = 0; i < y.length; i++) estimate[i] = mass[i] * (this.rates[i] + estimate[i]);
    this.realSolver.solve(estimate);
    const atEnd = problem.norm(estimate, y, next);
    return atEnd <= 1 ? Math.max(atEnd, this.curveCheck.error(clock, y, next)) : atEnd;
  }

  protected override accept(): void {
    for (let j = 0; j < 3; j++) this.lastStages[j].set(this.stages[j]);
    this.lastStep = this.clock.h;
  }

  protected override stateWithin(fraction: number, out: Vector): void {
    this.curve.value(fraction, this.previous, 1, out);
  }

  private refreshJacobian(): void {
    this.problem.updateJacobian(this.t, this.y, this.rates);
    this.isJacobianFresh = true;
    this.factoredStep = 0;
  }

  private guessFromLastStep(): void {
    const reach = this.clock.h / this.lastStep;
    for (let j = 0; j < 3; j++) {
      const stage = this.stages[j].fill(0);
      if (this.isStarting || reach > MOST_EXTRAPOLATION) continue;
      this.curve.value(1 + TIMES[j] * reach, stage, 1, stage);
      addScaled(stage, stage, -1, this.lastStages[2]);
    }
  }

  /** A fixed step cannot be shortened. Implicit Euler finds the stages roughly, and a Jacobian that suits them. */
  private solveFromEulerGuess(newton: Newton): StepOutcome {
    const { clock, y, next } = this;
    for (let j = 0; j < 3; j++) {
      next.set(y);
      const outcome = newton.solve(clock.at(TIMES[j]), 1 / (TIMES[j] * clock.h), y, next);
      if (outcome !== 'ok') return outcome;
      addScaled(this.stages[j], next, -1, y);
    }
    this.factoredStep = 0;
    return this.solveStages();
  }

  private solveStages(): StepOutcome {
    const { problem, convergence } = this;
    const { h } = this.clock;
    if (h !== this.factoredStep) {
      // A symbolic Jacobian costs little beside two factorisations.
      const isRefreshed = !this.isJacobianFresh && !problem.numericJacobian && !this.newton;
      if (isRefreshed) this.refreshJacobian();
      this.factoredStep = 0;
      if (!problem.factor(this.realSolver, REAL / h)) return 'singular-matrix';
      if (!problem.factorComplex(this.pairSolver, PAIR_RE / h, PAIR_IM / h)) return 'singular-matrix';
      this.factoredStep = h;
    }
    for (let j = 0; j < 3; j++) combine(this.modes[j], problem.zero, 1, TO_MODES[j], this.stages);
    convergence.begin(1);
    for (;;) {
      const size = this.iterate();
      const progress = convergence.judge(size);
      if (progress === 'converged') return 'ok';
      if (progress === 'failed') return size < Infinity ? 'newton-failed' : 'not-finite';
    }
  }

  /** Gives the size of the update. */
  private iterate(): number {
    const { problem, clock, stages, modes, updates, work, y, next } = this;
    const { mass } = this.system;
    for (let j = 0; j < 3; j++) {
      addScaled(next, y, 1, stages[j]);
      problem.rates(clock.at(TIMES[j]), next, work[j]);
    }
    for (let j = 0; j < 3; j++) combine(updates[j], problem.zero, 1, TO_MODES[j], work);
    for (let i = 0; i < y.length; i++) {
      const weight = mass[i] / clock.h;
      updates[0][i] -= weight * REAL * modes[0][i];
      updates[1][i] -= weight * (PAIR_RE * modes[1][i] - PAIR_IM * modes[2][i]);
      updates[2][i] -= weight * (PAIR_IM * modes[1][i] + PAIR_RE * modes[2][i]);
    }
    this.realSolver.solve(updates[0]);
    this.pairSolver.solve(updates[1], updates[2]);
    problem.counters.newton++;

    for (let j = 0; j < 3; j++) addScaled(modes[j], modes[j], 1, updates[j]);
    for (let j = 0; j < 3; j++) combine(stages[j], problem.zero, 1, TO_STAGES[j], modes);
    addScaled(next, y, 1, stages[2]);
    let size = 0;
    for (let j = 0; j < 3; j++) size = Math.max(size, problem.norm(updates[j], y, next));
    return size;
  }
}

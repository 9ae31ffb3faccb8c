import type { LinearSolver, Vector } from '../kernels/system';
import type { Problem } from './problem';
import type { StepOutcome } from './stepper';
import { addScaled, firstNonFinite } from './vectors';

/** Far from the root each iteration may only halve the distance, and a fixed step has no shorter one to fall back on. */
const MOST_FIXED_STEP_ITERATIONS = 100;
const MOST_RETREATS = 30;
/** The error that may be left, in tolerances, if convergence were to go on no faster than it has. */
const MOST_LEFT = 0.1;
/** Updates that have stopped shrinking are taken for rounding error if they are within this share of a state's peak. */
const ROUNDING_SHARE = 1e-5;
const ROUNDING = 1000 * Number.EPSILON;

/** Newton–Raphson with a new Jacobian in every iteration, for `shift · M (y − base) = f(t, y)`. */
export class Newton {
  private readonly problem: Problem;
  private readonly update: Vector;
  private readonly residual: Vector;
  private readonly noise: Vector;
  private readonly peak: Float64Array;
  private readonly solver: LinearSolver;

  constructor(problem: Problem, solver: LinearSolver = problem.system.linearSolver()) {
    this.problem = problem;
    this.solver = solver;
    this.update = problem.system.vector();
    this.residual = problem.system.vector();
    this.noise = problem.system.vector();
    this.peak = new Float64Array(problem.system.size);
  }

  /** `y` holds the first guess, and then the root. */
  solve(t: number, shift: number, base: Vector, y: Vector): StepOutcome {
    const { problem, residual, update } = this;
    const { mass } = problem.system;
    let lastSize = Infinity;
    update.fill(0);
    for (let iteration = 0; iteration < MOST_FIXED_STEP_ITERATIONS; iteration++) {
      if (!this.evaluateRetreating(t, y)) return 'not-finite';
      problem.updateJacobian(t, y, residual);
      if (!problem.factor(this.solver, shift)) return 'singular-matrix';
      for (let i = 0; i < y.length; i++) update[i] = residual[i] - shift * mass[i] * (y[i] - base[i]);
      this.solver.solve(update);
      addScaled(y, y, 1, update);
      problem.counters.newton++;

      const size = problem.maxNorm(update, y, y);
      if (!(size < Infinity)) return 'newton-failed';
      const left = iteration > 0 ? size * (size / lastSize) : Infinity;
      if (size <= 1 || left <= MOST_LEFT || (size > 0.9 * lastSize && this.isRounding(y))) {
        for (let i = 0; i < y.length; i++) this.peak[i] = Math.max(this.peak[i], Math.abs(y[i]));
        return 'ok';
      }
      lastSize = size;
    }
    return 'newton-failed';
  }

  /** Evaluates the rates, taking back half of the last update for as long as it has led to where they are undefined. */
  private evaluateRetreating(t: number, y: Vector): boolean {
    for (let retreats = 1; retreats <= MOST_RETREATS; retreats++) {
      this.problem.rates(t, y, this.residual);
      if (firstNonFinite(this.residual) < 0) return true;
      addScaled(y, y, -(0.5 ** retreats), this.update);
    }
    return false;
  }

  /**
   * Whether the update is no more than rounding `y` would cause. At index 3 that is divided by the square of the step,
   * and can far exceed the tolerance.
   */
  private isRounding(y: Vector): boolean {
    const { problem, noise, residual, update } = this;
    for (let i = 0; i < y.length; i++) noise[i] = ROUNDING * y[i] * Math.cos(i * i);
    problem.system.multiplyJacobian(noise, residual);
    this.solver.solve(residual);
    for (let i = 0; i < y.length; i++) {
      const allowed = problem.atol[i] + Math.abs(residual[i]) + ROUNDING_SHARE * Math.max(this.peak[i], Math.abs(y[i]));
      if (Math.abs(update[i]) > allowed) return false;
    }
    return true;
  }
}

export type Progress = 'converged' | 'continue' | 'failed';

/** Judges an iteration that converges linearly, by the sizes of its updates (Hairer and Wanner 1996, IV.8). */
export class Convergence {
  /** The last ratio of two updates. It is remembered, so that a later solve may stop after one iteration. */
  rate = 1;
  iterations = 0;

  private readonly tolerance: number;
  private readonly mostIterations: number;
  private readonly isPatient: boolean;
  private lastSize = 0;

  /** `tolerance` is the error that may be left. With a fixed step there is no use in giving up early. */
  constructor(tolerance: number, mostIterations: number, isFixedStep = false) {
    this.tolerance = tolerance;
    this.mostIterations = isFixedStep ? MOST_FIXED_STEP_ITERATIONS : mostIterations;
    this.isPatient = isFixedStep;
  }

  /** Starts a solve. `leastRate` keeps an old, lucky rate from being trusted for ever; 1 forgets it. */
  begin(leastRate: number): void {
    this.iterations = 0;
    this.rate = Math.max(this.rate, leastRate);
  }

  judge(size: number): Progress {
    if (!(size < Infinity)) return 'failed';
    const isFirst = ++this.iterations === 1;
    if (!isFirst) this.rate = size / this.lastSize;
    this.lastSize = size;
    const { rate, tolerance } = this;
    // The ratio of two rounding errors means nothing.
    if (size <= (isFirst ? 1e-4 : 0.1) * tolerance) return 'converged';
    const left = rate < 1 ? (size * rate) / (1 - rate) : Infinity;
    if (left <= tolerance) return 'converged';
    if (this.iterations === this.mostIterations) return size <= tolerance ? 'converged' : 'failed';
    if (isFirst || this.isPatient || size <= tolerance) return 'continue';
    return left * rate ** (this.mostIterations - this.iterations) <= tolerance ? 'continue' : 'failed';
  }
}

/** The error an iteration may leave, in tolerances: `wanted`, unless rounding error is larger. */
export function iterationTolerance({ rtol }: Problem, wanted: number): number {
  // With `rtol = 0` the tolerances are absolute, and far from rounding.
  return rtol > 2e-14 ? Math.min(Math.max(wanted, (10 * Number.EPSILON) / rtol), 0.3) : Math.max(wanted, 0.03);
}

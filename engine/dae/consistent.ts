import type { LinearSolver, System, Vector } from '../kernels/system';
import type { Model } from '../model/model';

export interface Tolerances {
  rtol: number;
  atol: Float64Array;
}

const MAX_ITERATIONS = 200;
const SMALLEST_DAMPING = 2 ** -20;
/** A correction below this share of the tolerance counts as none. */
const NEGLIGIBLE = 0.01;
/** Other first guesses, as multiples of the largest state. */
const GUESSES = [1, 1e-3, 1e-6, 1e-9, 1e3];

/** Solves the algebraic equations of an index-1 system for its algebraic states, by damped Newton iteration. */
export class ConstraintSolver {
  /** The rows of the algebraic states. */
  readonly rows: number[];
  /** Holds the factors of the algebraic block, as of the last iteration. */
  readonly linear: LinearSolver;
  private readonly residual: Vector;
  private readonly correction: Vector;
  private readonly trial: Vector;

  constructor(
    private readonly system: System,
    private readonly model: Model,
    private readonly tolerances: Tolerances,
  ) {
    this.rows = [...system.mass.keys()].filter((row) => system.mass[row] === 0);
    this.linear = system.linearSolver(Uint8Array.from(system.mass, (mass) => 1 - mass));
    [this.residual, this.correction, this.trial] = [system.vector(), system.vector(), system.vector()];
  }

  /** Changes `y` in place. With `leaveIfClose`, values that are as good as consistent stay, to the last bit. */
  solve(t: number, y: Vector, leaveIfClose: boolean): boolean {
    if (leaveIfClose && this.newtonCorrection(t, y) && this.sizeInTolerances(y) < NEGLIGIBLE) return true;
    const given = y.slice();
    if (this.solveKeepingSigns(t, y, given)) return true;
    const largest = given.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    const guesses = [undefined, ...GUESSES.map((share) => share * largest), -largest];
    // A polynomial constraint often has a second root, at which a concentration is negative.
    const positiveSpecies = y.map((_, row) => Number(this.model.states[row].isSpecies));
    for (const signs of [positiveSpecies, y.map(() => 0)]) {
      for (const guess of guesses) {
        y.set(given);
        // Unequal guesses, since symmetric equations are often singular at equal ones.
        if (guess !== undefined) this.rows.forEach((row, k) => (y[row] = guess / (1 + k / this.rows.length)));
        if (this.rows.some((row) => signs[row] * y[row] < 0)) continue;
        if (this.iterate(t, y, signs)) return true;
      }
    }
    y.set(given);
    return false;
  }

  /** The row of the equation that is furthest from holding. */
  worstRow(t: number, y: Vector): number {
    this.system.rates(t, y, this.residual);
    const size = (row: number): number => (Number.isNaN(this.residual[row]) ? Infinity : Math.abs(this.residual[row]));
    return this.rows.reduce((worst, row) => (size(row) > size(worst) ? row : worst));
  }

  factor(t: number, y: Vector): boolean {
    this.system.updateJacobian(t, y);
    return this.linear.factor(0);
  }

  /**
   * Newton's method may leap across zero to another root, as over the pole of `Kw / H`. So each unknown keeps its sign,
   * unless it presses on towards zero: a variable may then cross it.
   */
  private solveKeepingSigns(t: number, y: Vector, given: Float64Array): boolean {
    const { states } = this.model;
    const signs = given.map((value, row) => (states[row].isSpecies ? 1 : Math.sign(value)));
    if (this.rows.some((row) => signs[row] * given[row] < 0)) return false;
    while (!this.iterate(t, y, signs)) {
      const crossing = this.rows.filter(
        (row) => !states[row].isSpecies && signs[row] * (y[row] + this.correction[row]) < 0,
      );
      if (crossing.length === 0) return false;
      for (const row of crossing) signs[row] = 0;
    }
    return true;
  }

  /** `signs` has 1 or -1 for each unknown that must stay on that side of zero, and 0 for the others. */
  private iterate(t: number, y: Vector, signs: Float64Array): boolean {
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (!this.newtonCorrection(t, y)) return false;
      const isClose = this.sizeInTolerances(y) < NEGLIGIBLE;
      const isExact = this.rows.every((row) => Math.abs(this.correction[row]) <= 4 * Number.EPSILON * Math.abs(y[row]));
      if (isExact) return true;
      // Near the root only rounding keeps a step from being an improvement.
      if (!this.takeDampedStep(t, y, signs, isClose ? 1 : SMALLEST_DAMPING)) return isClose;
      if (isClose && iteration >= MAX_ITERATIONS / 4) return true;
    }
    return false;
  }

  private newtonCorrection(t: number, y: Vector): boolean {
    const { correction, rows } = this;
    this.system.rates(t, y, correction);
    // A root may be singular, as for a radical that only recombines and has no source yet.
    if (rows.every((row) => correction[row] === 0)) return true;
    if (!this.factor(t, y)) return false;
    this.linear.solve(correction);
    return rows.every((row) => Number.isFinite(correction[row]));
  }

  /** Deuflhard's natural monotonicity test: a step is good if the correction that follows it is smaller. */
  private takeDampedStep(t: number, y: Vector, signs: Float64Array, smallestDamping: number): boolean {
    const { correction, residual, trial, rows } = this;
    const sizeOf = (vector: Vector): number =>
      rows.reduce((total, row) => {
        const scale = Math.abs(y[row]) + Math.abs(correction[row]) + this.tolerances.atol[row];
        return total + (vector[row] / scale) ** 2;
      }, 0);
    const size = sizeOf(correction);
    for (let damping = 1; damping >= smallestDamping; damping /= 2) {
      trial.set(y);
      for (const row of rows) {
        trial[row] += damping * correction[row];
        if (signs[row] * trial[row] < 0) trial[row] = y[row] / 100;
      }
      this.system.rates(t, trial, residual);
      this.linear.solve(residual);
      if (sizeOf(residual) < size) {
        y.set(trial);
        return true;
      }
    }
    return false;
  }

  private sizeInTolerances(y: Vector): number {
    const { rtol, atol } = this.tolerances;
    const relative = Math.max(rtol, 1e-12);
    return this.rows.reduce(
      (most, row) => Math.max(most, Math.abs(this.correction[row]) / (atol[row] + relative * Math.abs(y[row]))),
      0,
    );
  }
}

import type { LinearSolver, System, Vector } from '../kernels/system';
import { rightHandSides } from '../model/equations';
import type { Model } from '../model/model';
import { call, isNumber, ZERO } from '../symbolic/build';
import type { Expr } from '../symbolic/expr';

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
    const largest = given.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
    const guesses = [undefined, ...GUESSES.map((share) => share * largest), -largest];
    // A polynomial constraint often has a second root, at which a concentration is negative.
    for (const keepSpeciesPositive of [true, false]) {
      for (const guess of guesses) {
        y.set(given);
        // Unequal guesses, since symmetric equations are often singular at equal ones.
        if (guess !== undefined) this.rows.forEach((row, k) => (y[row] = guess / (1 + k / this.rows.length)));
        if (keepSpeciesPositive && this.rows.some((row) => this.model.states[row].isSpecies && y[row] < 0)) continue;
        if (this.iterate(t, y, keepSpeciesPositive)) return true;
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

  /** How far rounding moves each algebraic state. No tolerance can be met below that. */
  roundingNoise(t: number, y: Vector): Float64Array {
    const noise = new Float64Array(y.length);
    if (!this.factor(t, y)) return noise;
    // Uneven weights, so that equal terms do not cancel.
    y.forEach((value, row) => (this.trial[row] = value * Number.EPSILON * (1.5 + Math.sin(row + 1))));
    this.system.multiplyJacobian(this.trial, this.correction);
    // Terms that cancel leave their rounding too, as the constants do in `z + 300 = 300 + x`.
    const sides = rightHandSides(this.model);
    const sizes = this.system.evaluator(this.rows.map((row) => call('max', [ZERO, ...termSizes(sides[row])])))(t, y);
    this.rows.forEach((row, k) => {
      const least = Number.EPSILON * sizes[k];
      if (least > Math.abs(this.correction[row]) && least < Infinity) this.correction[row] = least;
    });
    this.linear.solve(this.correction);
    for (const row of this.rows) noise[row] = Math.abs(this.correction[row]);
    return noise;
  }

  factor(t: number, y: Vector): boolean {
    this.system.updateJacobian(t, y);
    return this.linear.factor(0);
  }

  private iterate(t: number, y: Vector, keepSpeciesPositive: boolean): boolean {
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (!this.newtonCorrection(t, y)) return false;
      const isClose = this.sizeInTolerances(y) < NEGLIGIBLE;
      const isExact = this.rows.every((row) => Math.abs(this.correction[row]) <= 4 * Number.EPSILON * Math.abs(y[row]));
      if (isExact) return true;
      // Near the root only rounding keeps a step from being an improvement.
      if (!this.takeDampedStep(t, y, keepSpeciesPositive, isClose ? 1 : SMALLEST_DAMPING)) return isClose;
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
  private takeDampedStep(t: number, y: Vector, keepSpeciesPositive: boolean, smallestDamping: number): boolean {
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
        if (keepSpeciesPositive && this.model.states[row].isSpecies && trial[row] < 0) trial[row] = y[row] / 100;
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

/** The size of each term of a sum, through signs and brackets. */
function termSizes(e: Expr): Expr[] {
  if (e.kind === 'sum') return e.terms.flatMap(termSizes);
  const isNegated = e.kind === 'product' && e.factors.length === 2 && isNumber(e.factors[0], -1);
  return isNegated ? termSizes(e.factors[1]) : [call('abs', [e])];
}

import type { Evaluator, System, Vector } from '../kernels/system';
import type { ConstraintSolver, Tolerances } from './consistent';
import { type Invariant, MAX_INDEX } from './reduce';

const MAX_ITERATIONS = 60;
// In tolerances: the drift that calls for a projection, and the correction that ends one.
const ALLOWED_DRIFT = 0.5;
const NEGLIGIBLE = 1e-3;

/**
 * Keeps a reduced system on its original constraints. The states move only as a sudden impulse of the algebraic
 * unknowns would move them, so an equilibrium is reached by reacting, and conserved totals stay as they are.
 */
export class Projection {
  private readonly shift: Vector;
  private readonly scratch: Vector;

  constructor(
    private readonly system: System,
    private readonly invariants: readonly Invariant[],
    private readonly residuals: Evaluator,
    private readonly constraints: ConstraintSolver,
    private readonly tolerances: Tolerances,
  ) {
    [this.shift, this.scratch] = [system.vector(), system.vector()];
  }

  /** Uses the Jacobian and the factors as they stand, so a stepper is not disturbed. */
  hasDrifted(t: number, y: Vector): boolean {
    for (let depth = 1; depth < MAX_INDEX; depth++) if (this.findShift(t, y, depth) > ALLOWED_DRIFT) return true;
    return false;
  }

  /** Changes `y` in place: positions first, then the velocities that depend on them. */
  project(t: number, y: Vector): boolean {
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      let largest = 0;
      for (let depth = MAX_INDEX - 1; depth > 0 && largest < ALLOWED_DRIFT; depth--) {
        if (!this.constraints.factor(t, y)) return this.residuals(t, y).every((residual) => residual === 0);
        const size = this.findShift(t, y, depth);
        if (!Number.isFinite(size)) return false;
        if (size >= NEGLIGIBLE) this.shift.forEach((change, row) => (y[row] += change));
        largest = Math.max(largest, size);
      }
      if (largest < NEGLIGIBLE) return true;
    }
    return false;
  }

  /** The Newton step for the invariants of one depth. Gives its size in tolerances. */
  private findShift(t: number, y: Vector, depth: number): number {
    const { system, shift, scratch } = this;
    const residuals = this.residuals(t, y);
    shift.fill(0);
    this.invariants.forEach((invariant, k) => invariant.depth === depth && (shift[invariant.row] = residuals[k]));
    // An impulse reaches an invariant through `depth` products with J. Its last derivative holds just that product.
    this.constraints.linear.solve(shift);
    for (let done = 0; done < depth; done++) {
      system.multiplyJacobian(shift, scratch);
      scratch.forEach((value, row) => (shift[row] = system.mass[row] * value));
    }
    const { rtol, atol } = this.tolerances;
    const relative = Math.max(rtol, 1e-11);
    return shift.reduce(
      (most, change, row) => Math.max(most, Math.abs(change) / (atol[row] + relative * Math.abs(y[row]))),
      0,
    );
  }
}

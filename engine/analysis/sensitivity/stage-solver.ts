// Beside a fast equilibrium, the Jacobian's entries hold the slow reactions only in their last digits, and so do its
// factors. Iterative refinement against the reactions themselves wins those digits back.
import type { Direction } from './factors';
import type { Forcing } from './forcing';
import type { Linearisation } from './linearisation';

/** The share of the tolerance that a solve may lose to rounding. */
const HARMLESS = 0.01;
const MOST_PASSES = 8;

/** Solves `shift M (s - base) = J s + ∂f/∂p`, once the linearisation is factored for that shift. */
export class StageSolver {
  /** How often a solution is refined. */
  passes = 0;

  private readonly solution: Float64Array;
  private readonly residue: Float64Array;

  constructor(
    private readonly linearisation: Linearisation,
    private readonly forcing: Forcing,
    private readonly rtol: number,
  ) {
    this.solution = new Float64Array(linearisation.y.length);
    this.residue = new Float64Array(linearisation.y.length);
  }

  /** Sets `passes` by the digits that are lost here, with the states themselves as a trial. */
  calibrate(shift: number, atol: Float64Array): void {
    const { rtol } = this;
    const { system, work, y } = this.linearisation;
    this.passes = 0;
    system.jacobianDiagonal(work);
    if (!work.some((entry) => Number.EPSILON * Math.abs(entry) > HARMLESS * rtol * shift)) return;
    const states = this.solution;
    states.set(this.solve(shift, y));
    const lost = this.correctionOf(states, (i) => shift * (states[i] - y[i])).reduce(
      (most, error, i) =>
        Math.max(most, Math.abs(error) / (Math.abs(y[i]) + Math.abs(states[i]) + atol[i] / rtol) || 0),
      0,
    );
    if (lost > HARMLESS * rtol && lost < 1)
      this.passes = Math.min(Math.ceil(Math.log(HARMLESS * rtol) / Math.log(lost)), MOST_PASSES);
  }

  /** In an array that the next call overwrites. */
  solve(shift: number, base: Float64Array, direction?: Direction): Float64Array {
    const { system, solver, work } = this.linearisation;
    const { mass } = system;
    for (let i = 0; i < base.length; i++) work[i] = mass[i] === 1 ? shift * base[i] : 0;
    if (direction) this.forcing.addTo(work, direction);
    solver.solve(work);
    return this.passes === 0 ? work : this.refined(shift, base, direction);
  }

  /** What the last solution was too coarse to hold, if it was refined. */
  get lastResidue(): Float64Array | undefined {
    return this.passes > 0 ? this.residue : undefined;
  }

  private refined(shift: number, base: Float64Array, direction?: Direction): Float64Array {
    const { solution: states, residue, passes } = this;
    states.set(this.linearisation.work);
    residue.fill(0);
    for (let pass = 0; pass <= passes; pass++) {
      for (let i = 0; i < states.length; i++) states[i] += residue[i];
      residue.set(this.correctionOf(states, (i) => shift * (states[i] - base[i]), direction));
    }
    return states;
  }

  /** What these derivatives lack to change at this slope, in the linearisation's `work`. */
  correctionOf(states: Float64Array, slopeOf: (row: number) => number, direction?: Direction): Float64Array {
    const { system, solver, work } = this.linearisation;
    for (let i = 0; i < work.length; i++) work[i] = system.mass[i] === 1 ? -slopeOf(i) : 0;
    this.forcing.addSlopeTo(work, states, direction);
    solver.solve(work);
    return work;
  }
}

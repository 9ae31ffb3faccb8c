import { roundingAt } from '../events/instant';
import type { Differential, Evaluator, LinearSolver, Vector } from '../kernels/system';
import { firstNonFinite } from '../solvers/vectors';
import type { Expr } from '../symbolic/expr';
import type { RunView } from './types';

/** A value below this share of the terms that it is made of has lost digits to cancellation. */
const CANCELLED = 1e-2;
/** No shift of the states matters to a value that magnifies their errors less than this, as a product of them does. */
const MAGNIFIED = 5;
/** The share of a step between the points that give the slope of its interpolant. */
const SPACING = 1e-2;

/**
 * The net rate of a fast reversible step is a difference far below the error of the states, so it cannot be read from
 * them. It follows from the balance: the rates must add up to the slope of the solution. This finds the small shift of
 * the fast modes that makes them do so, and takes each expression along it.
 */
export class NetRateCorrection {
  private readonly readers: Evaluator[] = [];
  private work?: { solver: LinearSolver; nodes: Vector[]; slope: Vector; shift: Vector };
  private shares?: Float64Array;
  private nudge?: Float64Array;
  /** Where the shift was last found. */
  private shiftedAt = { t: NaN, steps: NaN };

  constructor(private readonly run: RunView) {}

  reader(expressions: readonly Expr[]): Evaluator {
    const { system } = this.run;
    const [evaluate, changes] = [system.evaluator(expressions), system.differential(expressions)];
    const values = new Float64Array(expressions.length);
    const reader: Evaluator = (t, y) => {
      values.set(evaluate(t, y));
      const cancelled = this.cancelledAmong(values, changes, t, y);
      const shift = cancelled.length > 0 && this.shiftAt(t, y);
      if (!shift) return values;
      const corrections = changes.along(t, y, shift);
      for (const i of cancelled) if (Number.isFinite(corrections[i])) values[i] += corrections[i];
      return values;
    };
    this.readers.push(reader);
    return reader;
  }

  /** Before a jump, after which there is no step to take a slope from. */
  keep(): void {
    const { from, t, y } = this.run;
    if (from < t) for (const read of this.readers) read(t, y);
  }

  private cancelledAmong(values: Float64Array, changes: Differential, t: number, y: Vector): number[] {
    // Each state by a share of its own, so that a difference of two moves.
    const shares = (this.shares ??= y.map((_, row) => Math.sin(1 + row * row)));
    const nudge = (this.nudge ??= new Float64Array(y.length));
    for (let row = 0; row < y.length; row++) nudge[row] = shares[row] * y[row];
    const moved = changes.along(t, y, nudge);
    const magnifying: number[] = [];
    for (let i = 0; i < values.length; i++)
      if (Math.abs(moved[i]) > MAGNIFIED * Math.abs(values[i])) magnifying.push(i);
    if (magnifying.length === 0) return magnifying;
    const rounding = changes.rounding(t, y);
    return magnifying.filter((i) => Number.EPSILON * Math.abs(values[i]) < CANCELLED * Math.abs(rounding[i]));
  }

  private shiftAt(t: number, y: Vector): Vector | undefined {
    const { run, shiftedAt } = this;
    const { system, from, counters } = run;
    const isKept = shiftedAt.steps === counters.steps && Math.abs(shiftedAt.t - t) <= 3 * roundingAt(t);
    if (isKept) return this.work!.shift;
    if (!(from + SPACING * (run.t - from) > from)) return undefined;
    const { solver, slope, shift } = (this.work ??= {
      solver: system.linearSolver(),
      nodes: [system.vector(), system.vector(), system.vector()],
      slope: system.vector(),
      shift: system.vector(),
    });
    this.shiftedAt = { t: NaN, steps: NaN };
    const rate = 1 / (run.t - from);
    const isFound = system.withJacobianAt(t, y, () => {
      if (!solver.factor(rate)) return false;
      this.findSlope(t, y, rate);
      system.rates(t, y, shift);
      for (let row = 0; row < shift.length; row++) shift[row] -= system.mass[row] * slope[row];
      solver.solve(shift);
      for (let pass = 0; pass < 2; pass++) this.dropSlowModes(rate);
      return firstNonFinite(shift) < 0;
    });
    if (!isFound) return undefined;
    this.shiftedAt = { t, steps: counters.steps };
    return shift;
  }

  /** In modes that are slower than the step, the shift holds only the error of the slope. */
  private dropSlowModes(rate: number): void {
    const { solver, slope: slow, shift } = this.work!;
    for (let row = 0; row < shift.length; row++) slow[row] = this.run.system.mass[row] * rate * shift[row];
    solver.solve(slow);
    for (let row = 0; row < shift.length; row++) shift[row] -= slow[row];
  }

  /** That of the interpolant for the slow modes. The fast ones follow those, by `M y'' = J y' + ∂f/∂t`. */
  private findSlope(t: number, y: Vector, rate: number): void {
    const { run } = this;
    const { solver, nodes, slope } = this.work!;
    const spacing = SPACING / rate;
    const centre = Math.min(Math.max(t, run.from + spacing), run.t - spacing);
    const times = [centre - spacing, centre, centre + spacing];
    times.forEach((time, node) => run.interpolate(time, nodes[node]));
    run.system.timeDerivative(t, y, slope);
    for (let row = 0; row < slope.length; row++) {
      const before = (nodes[1][row] - nodes[0][row]) / (times[1] - times[0]);
      const after = (nodes[2][row] - nodes[1][row]) / (times[2] - times[1]);
      const curvature = (after - before) / spacing;
      const ofInterpolant = (before + after) / 2 + curvature * (t - centre);
      slope[row] += run.system.mass[row] * (rate * ofInterpolant - curvature);
    }
    solver.solve(slope);
  }
}

import { stronglyConnected } from '../linear/components';
import type { Elimination } from '../linear/elimination';
import type { Pattern } from '../linear/pattern';
import type { Vector } from './system';

const RELATIVE_INCREMENT = Math.sqrt(Number.EPSILON);

/** The stored Jacobian. What it gives is the Jacobian of the states, with the extra unknowns substituted. */
export class Jacobian {
  private readonly slots: Int32Array;
  private readonly extras: Float64Array;

  constructor(
    readonly stateCount: number,
    readonly pattern: Pattern,
    readonly elimination: Elimination,
    /** By slot. */
    readonly values: Float64Array,
  ) {
    this.slots = elimination.slots;
    this.extras = new Float64Array(pattern.size - stateCount);
    values.fill(-1, stateCount, pattern.size);
    // The solvers factor its negative.
    values[elimination.unitSlot] = -1;
  }

  multiply(x: Vector, out: Vector): void {
    const { stateCount, extras } = this;
    extras.fill(0);
    for (let extra = 0; extra < extras.length; extra++) extras[extra] = this.rowTimes(stateCount + extra, x);
    for (let row = 0; row < stateCount; row++) out[row] = this.rowTimes(row, x);
  }

  diagonal(out: Float64Array): void {
    const gradients = this.extraGradients();
    for (let row = 0; row < this.stateCount; row++)
      out[row] = this.values[row] + this.throughExtras(row, row, gradients);
  }

  block(rows: readonly number[], columns: readonly number[]): Float64Array {
    const block = new Float64Array(rows.length * columns.length);
    const gradients = this.extraGradients();
    const dense = new Float64Array(this.stateCount);
    rows.forEach((row, i) => {
      this.addRow(row, gradients, dense.fill(0));
      for (let j = 0; j < columns.length; j++) block[i * columns.length + j] = dense[columns[j]];
    });
    return block;
  }

  /** A constraint need not determine the unknown in whose row it stands, so the states with no `mass` stay together. */
  coupledStates(mass: Float64Array): number[][] {
    const { size, rowStart, columns } = this.pattern;
    const successors = Array.from({ length: size }, (_, row) => [
      ...columns.subarray(rowStart[row], rowStart[row + 1]),
    ]);
    const algebraic = [...mass.keys()].filter((row) => mass[row] === 0);
    algebraic.forEach((row, index) => successors[row].push(algebraic[(index + 1) % algebraic.length]));
    return stronglyConnected(this.stateCount, successors)
      .map((unknowns) => unknowns.filter((unknown) => unknown < this.stateCount))
      .filter((states) => states.length > 0);
  }

  /** Whether `setByDifferences` needs the stored values to be current: it keeps those of the extra unknowns. */
  get hasExtras(): boolean {
    return this.extras.length > 0;
  }

  /** Forward differences, a column at a time. `ratesAt` gives the rates at `shifted`, which starts as the state. */
  setByDifferences(
    byColumn: Pattern & { entries: Int32Array },
    shifted: Vector,
    f: Vector,
    typical: ArrayLike<number>,
    ratesAt: () => Vector,
  ): void {
    const gradients = this.extraGradients();
    for (let column = 0; column < this.stateCount; column++) {
      const original = shifted[column];
      shifted[column] += RELATIVE_INCREMENT * (Math.max(Math.abs(original), typical[column]) || 1);
      const increment = shifted[column] - original;
      const rates = ratesAt();
      shifted[column] = original;
      for (let at = byColumn.rowStart[column]; at < byColumn.rowStart[column + 1]; at++) {
        const row = byColumn.columns[at];
        if (row >= this.stateCount) continue;
        const slope = (rates[row] - f[row]) / increment - this.throughExtras(row, column, gradients);
        this.values[this.slots[byColumn.entries[at]]] = slope;
      }
    }
  }

  private rowTimes(row: number, x: Vector): number {
    const { stateCount, values, slots, extras } = this;
    const { rowStart, columns } = this.pattern;
    let sum = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const column = columns[at];
      sum += values[slots[at]] * (column < stateCount ? x[column] : extras[column - stateCount]);
    }
    return sum;
  }

  /** Of each extra unknown, by the states. */
  private extraGradients(): Float64Array[] {
    const gradients: Float64Array[] = [];
    for (let row = this.stateCount; row < this.pattern.size; row++) {
      gradients.push(this.addRow(row, gradients, new Float64Array(this.stateCount)));
    }
    return gradients;
  }

  private addRow(row: number, gradients: readonly Float64Array[], dense: Float64Array): Float64Array {
    const { rowStart, columns } = this.pattern;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const value = this.values[this.slots[at]];
      const extra = columns[at] - this.stateCount;
      if (extra < 0) dense[columns[at]] += value;
      else if (columns[at] !== row) for (let i = 0; i < dense.length; i++) dense[i] += value * gradients[extra][i];
    }
    return dense;
  }

  private throughExtras(row: number, column: number, gradients: readonly Float64Array[]): number {
    const { rowStart, columns } = this.pattern;
    let sum = 0;
    // The extra unknowns come last in a row.
    for (let at = rowStart[row + 1] - 1; columns[at] >= this.stateCount; at--) {
      sum += this.values[this.slots[at]] * gradients[columns[at] - this.stateCount][column];
    }
    return sum;
  }
}

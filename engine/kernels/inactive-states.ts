import type { Jacobian } from './jacobian';
import type { Vector } from './system';

/** The states that take no part in a linear solve. Their rows and columns become those of the identity. */
export class InactiveStates {
  private readonly known: Uint8Array;
  private states: number[] = [];
  /** Those in the row or the column of such a state. */
  private slots: number[] = [];

  constructor(
    private readonly jacobian: Jacobian,
    private readonly active: Uint8Array,
  ) {
    // The extra unknowns always take part.
    this.known = new Uint8Array(jacobian.pattern.size).fill(1);
  }

  /** Catches up with changes to `active`. */
  follow(): void {
    const { known, active } = this;
    let same = 0;
    while (same < active.length && known[same] === active[same]) same++;
    if (same === active.length) return;
    known.set(active);
    const { size, rowStart, columns } = this.jacobian.pattern;
    this.states = [];
    this.slots = [];
    for (let row = 0; row < size; row++) {
      if (!known[row]) this.states.push(row);
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        if (!known[row] || !known[columns[at]]) this.slots.push(this.jacobian.elimination.slots[at]);
      }
    }
  }

  decouple(matrix: Float64Array, diagonal: Float64Array): void {
    for (const slot of this.slots) matrix[slot] = 0;
    for (const state of this.states) matrix[state] = diagonal[state] = 1;
  }

  clearRightSide(b: Vector): void {
    for (const state of this.states) b[state] = 0;
  }
}

/** Gaussian elimination with partial pivoting, on rows scaled by their largest entries. Allocates once. */
export class DenseLu {
  private readonly factors: Float64Array;
  private readonly swaps: Int32Array;
  private readonly rowScale: Float64Array;

  constructor(readonly size: number) {
    this.factors = new Float64Array(size * size);
    this.swaps = new Int32Array(size);
    this.rowScale = new Float64Array(size);
  }

  /** Takes the matrix row by row, and leaves it as it is. False when it is singular or not finite. */
  factor(matrix: ArrayLike<number>): boolean {
    const { size, factors, swaps, rowScale } = this;
    factors.set(matrix);
    for (let row = 0; row < size; row++) {
      let largest = 0;
      for (let column = 0; column < size; column++) largest = Math.max(largest, Math.abs(factors[row * size + column]));
      if (!(largest > 0 && largest < Infinity)) return false;
      rowScale[row] = largest;
    }
    for (let k = 0; k < size; k++) {
      swaps[k] = this.pivotRow(k);
      this.swapRows(k, swaps[k]);
      const pivot = factors[k * size + k];
      if (pivot === 0 || !Number.isFinite(pivot)) return false;
      for (let row = k + 1; row < size; row++) {
        const multiplier = (factors[row * size + k] /= pivot);
        if (multiplier === 0) continue;
        for (let column = k + 1; column < size; column++) {
          factors[row * size + column] -= multiplier * factors[k * size + column];
        }
      }
    }
    return true;
  }

  /** In place. */
  solve(b: Float64Array): void {
    const { size, factors, swaps } = this;
    for (let row = 0; row < size; row++) {
      let value = b[swaps[row]];
      b[swaps[row]] = b[row];
      for (let column = 0; column < row; column++) value -= factors[row * size + column] * b[column];
      b[row] = value;
    }
    for (let row = size - 1; row >= 0; row--) {
      let value = b[row];
      for (let column = row + 1; column < size; column++) value -= factors[row * size + column] * b[column];
      b[row] = value / factors[row * size + row];
    }
  }

  private pivotRow(column: number): number {
    const { size, factors, rowScale } = this;
    let best = column;
    let largest = 0;
    for (let row = column; row < size; row++) {
      const magnitude = Math.abs(factors[row * size + column]) / rowScale[row];
      if (magnitude > largest) {
        best = row;
        largest = magnitude;
      }
    }
    return best;
  }

  private swapRows(first: number, second: number): void {
    if (first === second) return;
    const { size, factors, rowScale } = this;
    for (let column = 0; column < size; column++) {
      const value = factors[first * size + column];
      factors[first * size + column] = factors[second * size + column];
      factors[second * size + column] = value;
    }
    // The first row is the pivot's now, and its scale is not needed again.
    rowScale[second] = rowScale[first];
  }
}

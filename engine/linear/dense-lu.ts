/** Gaussian elimination with complete pivoting, of any shape. Its pivots show the rank, if the matrix is well scaled. */
export class DenseLu {
  /** Each row and each column, in the order in which they were taken. */
  private readonly rowOrder: number[];
  private readonly columnOrder: number[];
  private steps = 0;

  /** `rows` is overwritten. */
  constructor(
    private readonly rows: number[][],
    readonly width: number,
  ) {
    this.rowOrder = rows.map((_, row) => row);
    this.columnOrder = [];
    for (let column = 0; column < width; column++) this.columnOrder.push(column);
    while (this.steps < Math.min(rows.length, width) && this.takePivot()) this.eliminate(this.steps++);
  }

  /** How many pivots come before the first that is no larger than `negligible`. */
  rank(negligible = 0): number {
    let rank = 0;
    while (rank < this.steps && Math.abs(this.rows[rank][rank]) > negligible) rank++;
    return rank;
  }

  /** Solves the first `rank` pivot rows. The other unknowns are 0. */
  solve(b: readonly number[], rank = this.steps): number[] {
    const x = this.columnOrder.map(() => 0);
    for (let i = 0; i < rank; i++) {
      const row = this.rows[i];
      let value = b[this.rowOrder[i]];
      for (let j = 0; j < i; j++) value -= row[j] * x[j];
      x[i] = value;
    }
    return this.substitutedBack(x, rank);
  }

  /** How far the solution misses the rows that have no pivot. */
  misfit(b: readonly number[]): number {
    const reduced: number[] = [];
    this.rows.forEach((row, i) => {
      let value = b[this.rowOrder[i]];
      for (let j = 0; j < Math.min(i, this.steps); j++) value -= row[j] * reduced[j];
      reduced.push(value);
    });
    return Math.max(0, ...reduced.slice(this.steps).map(Math.abs));
  }

  /** A vector that the first `rank` pivot rows take to 0. `rank` is below the width. */
  nullVector(rank: number): number[] {
    return this.substitutedBack(
      this.columnOrder.map((_, i) => Number(i === rank)),
      rank,
    );
  }

  private substitutedBack(x: number[], rank: number): number[] {
    for (let i = rank - 1; i >= 0; i--) {
      const row = this.rows[i];
      let value = x[i];
      for (let j = i + 1; j < x.length; j++) value -= row[j] * x[j];
      x[i] = value / row[i];
    }
    const inOrder = x.slice();
    for (let i = 0; i < x.length; i++) inOrder[this.columnOrder[i]] = x[i];
    return inOrder;
  }

  private takePivot(): boolean {
    const { rows, steps, width } = this;
    let largest = 0;
    let pivotRow = 0;
    let pivotColumn = 0;
    for (let i = steps; i < rows.length; i++) {
      const row = rows[i];
      for (let j = steps; j < width; j++) {
        if (!(Math.abs(row[j]) > largest)) continue;
        largest = Math.abs(row[j]);
        pivotRow = i;
        pivotColumn = j;
      }
    }
    if (largest === 0) return false;
    swap(rows, steps, pivotRow);
    swap(this.rowOrder, steps, pivotRow);
    swap(this.columnOrder, steps, pivotColumn);
    for (const row of rows) {
      const entry = row[steps];
      row[steps] = row[pivotColumn];
      row[pivotColumn] = entry;
    }
    return true;
  }

  private eliminate(step: number): void {
    const { rows, width } = this;
    const pivotRow = rows[step];
    for (let i = step + 1; i < rows.length; i++) {
      const row = rows[i];
      if (row[step] === 0) continue;
      const factor = (row[step] /= pivotRow[step]);
      for (let j = step + 1; j < width; j++) row[j] -= factor * pivotRow[j];
    }
  }
}

function swap(items: unknown[], a: number, b: number): void {
  const item = items[a];
  items[a] = items[b];
  items[b] = item;
}

import type { Pattern } from './pattern';

export interface Ordering {
  /** The diagonal pivots, first to last. */
  order: Int32Array;
  /** By row: the columns of its entries in L, in pivot order, and in U. Absent if the budget ran out. */
  factors?: { lower: number[][]; upper: number[][] };
}

/**
 * Markowitz (1957) on the diagonal: next comes the pivot whose elimination takes the fewest products. Past `budget`
 * products in all, what is left is nearly dense, and is taken as it stands.
 */
export function markowitzOrdering({ size, rowStart, columns }: Pattern, budget: number): Ordering {
  const inRow = Array.from({ length: size }, () => new Set<number>());
  const inColumn = Array.from({ length: size }, () => new Set<number>());
  for (let row = 0; row < size; row++) {
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (columns[entry] === row) continue;
      inRow[row].add(columns[entry]);
      inColumn[columns[entry]].add(row);
    }
  }
  const cost = (k: number): number => inRow[k].size * inColumn[k].size;
  const queue = new PivotQueue(size);
  for (let k = 0; k < size; k++) queue.update(k, cost(k));

  const order = new Int32Array(size);
  const lower = Array.from({ length: size }, (): number[] => []);
  const upper = Array.from({ length: size }, (): number[] => []);
  let products = 0;
  for (let step = 0; step < size; step++) {
    const pivot = (order[step] = queue.takeCheapest());
    products += cost(pivot);
    if (products > budget) continue;
    const right = (upper[pivot] = [...inRow[pivot]]);
    for (const row of inColumn[pivot]) {
      const entries = inRow[row];
      lower[row].push(pivot);
      entries.delete(pivot);
      for (const column of right) {
        if (column === row || entries.has(column)) continue;
        entries.add(column);
        inColumn[column].add(row);
      }
    }
    for (const column of right) inColumn[column].delete(pivot);
    for (const column of right) queue.update(column, cost(column));
    for (const row of inColumn[pivot]) queue.update(row, cost(row));
  }
  return products > budget ? { order } : { order, factors: { lower, upper } };
}

/** A tournament tree. Ties go to the lowest index. */
class PivotQueue {
  private readonly costs: Float64Array;
  private readonly winners: Int32Array;
  private readonly leaves: number;

  constructor(size: number) {
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(size, 2)));
    this.costs = new Float64Array(this.leaves).fill(Infinity);
    this.winners = new Int32Array(2 * this.leaves);
    for (let k = 0; k < this.leaves; k++) this.winners[this.leaves + k] = k;
    for (let at = this.leaves - 1; at >= 1; at--) this.winners[at] = this.winners[2 * at];
  }

  update(pivot: number, cost: number): void {
    const { costs, winners } = this;
    if (costs[pivot] === cost) return;
    costs[pivot] = cost;
    for (let at = (this.leaves + pivot) >> 1; at >= 1; at >>= 1) {
      const left = winners[2 * at];
      const right = winners[2 * at + 1];
      winners[at] = costs[right] < costs[left] ? right : left;
    }
  }

  takeCheapest(): number {
    const pivot = this.winners[1];
    this.update(pivot, Infinity);
    return pivot;
  }
}

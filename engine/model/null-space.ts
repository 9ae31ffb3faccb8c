// Sparse linear algebra in exact fractions, for conservation laws.
import Fraction from 'fraction.js';

/** Without zeros. */
export type ExactVector = Map<number, Fraction>;

/** Weights with more digits than this mean nothing in floating point, and take ever longer to compute. */
const LARGEST_PART = 10n ** 100n;
const ZERO = new Fraction(0);

/** `target += factor * source`. `changed` hears of each position that comes or goes. */
export function addMultiple(
  target: ExactVector,
  source: ExactVector,
  factor: Fraction,
  changed?: (position: number, isPresent: boolean) => void,
): void {
  for (const [position, value] of source) {
    const before = target.get(position);
    const after = before ? before.add(value.mul(factor)) : value.mul(factor);
    if (after.n === 0n) target.delete(position);
    else target.set(position, after);
    if (!before || after.n === 0n) changed?.(position, !before);
  }
}

/**
 * A basis of the vectors over `positions` that are orthogonal to every condition. It starts from the unit vectors, and
 * each condition spends the shortest vector that it touches on mending the others, which keeps them sparse. Each
 * result is keyed by a position where it is 1 and the others are 0.
 */
export function nullSpace(positions: readonly number[], conditions: readonly ExactVector[]): Map<number, ExactVector> {
  const basis = new Map(positions.map((own) => [own, new Map([[own, new Fraction(1)]])]));
  const holders = new Map(positions.map((own) => [own, new Set([own])]));
  function remove(key: number): void {
    for (const position of basis.get(key)!.keys()) holders.get(position)!.delete(key);
    basis.delete(key);
  }

  for (const condition of conditions.toSorted((a, b) => a.size - b.size)) {
    const products = new Map<number, Fraction>();
    for (const [position, value] of condition) {
      for (const key of holders.get(position) ?? []) {
        products.set(key, (products.get(key) ?? ZERO).add(value.mul(basis.get(key)!.get(position)!)));
      }
    }
    const touched = [...products].filter(([, product]) => product.n !== 0n);
    if (touched.length === 0) continue;
    const [pivot, pivotProduct] = touched.reduce((best, next) =>
      basis.get(next[0])!.size < basis.get(best[0])!.size ? next : best,
    );
    for (const [key, product] of touched) {
      if (key === pivot) continue;
      const factor = product.div(pivotProduct).neg();
      if (factor.n > LARGEST_PART || factor.d > LARGEST_PART) remove(key);
      else
        addMultiple(basis.get(key)!, basis.get(pivot)!, factor, (position, isPresent) =>
          holders.get(position)![isPresent ? 'add' : 'delete'](key),
        );
    }
    remove(pivot);
  }
  return basis;
}

/** The vectors that do not depend on earlier ones. */
export function independentOf(vectors: Iterable<ExactVector>, most = Infinity): ExactVector[] {
  const kept: ExactVector[] = [];
  const pivots = new Map<number, { rank: number; row: ExactVector }>();
  for (const vector of vectors) {
    const row = new Map(vector);
    for (;;) {
      // The earliest pivot first, since a later row never brings it back.
      let next: number | undefined;
      for (const position of row.keys()) {
        if (pivots.has(position) && (next === undefined || pivots.get(position)!.rank < pivots.get(next)!.rank))
          next = position;
      }
      if (next === undefined) break;
      const earlier = pivots.get(next)!.row;
      addMultiple(row, earlier, row.get(next)!.div(earlier.get(next)!).neg());
    }
    if (row.size === 0) continue;
    pivots.set([...row.keys()].at(-1)!, { rank: kept.length, row });
    if (kept.push(vector) >= most) break;
  }
  return kept;
}

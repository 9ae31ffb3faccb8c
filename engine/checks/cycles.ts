/** The net coefficients of a reaction, by species. */
export type Change = ReadonlyMap<string, number>;

/** How many times each of the changes, by its index, is taken so that nothing changes in all. */
export type Cycle = Map<number, number>;

interface Row {
  index: number;
  entries: Map<string, number>;
  /** This row is its own change, less these multiples of earlier rows. */
  less: [Row, number][];
  /** The same combination of the changes' weights. */
  weight: number;
}

const NEGLIGIBLE = 1e-9;
/** Elimination can fill in. Past this much work, the remaining cycles are not looked for. */
const MOST_OPERATIONS = 1_000_000;

function cycleOf(closing: Row, rows: readonly Row[]): Cycle {
  const times = new Map([[closing, 1]]);
  const cycle: Cycle = new Map();
  for (const row of [closing, ...rows.toReversed()]) {
    const own = times.get(row) ?? 0;
    if (Math.abs(own) < NEGLIGIBLE) continue;
    cycle.set(row.index, own);
    for (const [earlier, multiple] of row.less) times.set(earlier, (times.get(earlier) ?? 0) - own * multiple);
  }
  return cycle;
}

/**
 * Finds each change that is a combination of earlier ones, by sparse Gaussian elimination, and gives the sum of the
 * weights around that cycle. The cycle itself is worked out only on request.
 */
export function* closedCycles(
  changes: readonly Change[],
  weights: readonly number[],
): Generator<{ index: number; weight: number; cycle: () => Cycle }> {
  const usesLeft = new Map<string, number>();
  for (const change of changes) for (const name of change.keys()) usesLeft.set(name, (usesLeft.get(name) ?? 0) + 1);
  const pivots = new Map<string, Row>();
  const rows: Row[] = [];
  let operations = 0;
  for (const [index, change] of changes.entries()) {
    const row: Row = { index, entries: new Map(change), less: [], weight: weights[index] };
    const { entries } = row;
    for (const name of change.keys()) usesLeft.set(name, usesLeft.get(name)! - 1);
    for (;;) {
      // The oldest pivot goes first, since its row may bring in only newer ones.
      let oldest: string | undefined;
      for (const name of entries.keys()) {
        if (pivots.has(name) && (oldest === undefined || pivots.get(name)!.index < pivots.get(oldest)!.index))
          oldest = name;
      }
      if (oldest === undefined) break;
      const pivot = pivots.get(oldest)!;
      if ((operations += entries.size + pivot.entries.size) > MOST_OPERATIONS) return;
      const multiple = entries.get(oldest)! / pivot.entries.get(oldest)!;
      for (const [name, value] of pivot.entries) {
        const left = (entries.get(name) ?? 0) - multiple * value;
        if (name === oldest || Math.abs(left) < NEGLIGIBLE) entries.delete(name);
        else entries.set(name, left);
      }
      row.less.push([pivot, multiple]);
      row.weight -= multiple * pivot.weight;
    }
    if (entries.size === 0) {
      yield { index, weight: row.weight, cycle: () => cycleOf(row, rows) };
      continue;
    }
    // A species that few later changes name makes the least fill.
    pivots.set(
      [...entries.keys()].reduce((a, b) => (usesLeft.get(b)! < usesLeft.get(a)! ? b : a)),
      row,
    );
    rows.push(row);
  }
}

/** A difference this far below its terms is what rounding leaves of 0. */
const CANCELLED = 1e-12;

/**
 * Adds multiples of rows to others, so that each of `columns` in turn is left in just one of the rows that have no
 * pivot yet, and in no other. For a matrix such as a stoichiometric one, whose entries cancel exactly or not nearly.
 * The row `passive` takes no pivot. Gives the rows that took none.
 */
export function reduceRows(rows: number[][], columns: readonly number[], passive = -1): number[] {
  const waiting: number[] = [];
  for (let row = 0; row < rows.length; row++) if (row !== passive) waiting.push(row);
  const used: number[] = [];
  for (const column of columns) {
    if (waiting.length === 0) break;
    let position = 0;
    while (position < waiting.length && rows[waiting[position]][column] === 0) position++;
    if (position === waiting.length) continue;
    const pivotRow = rows[waiting.splice(position, 1)[0]];
    let count = 0;
    for (let j = 0; j < pivotRow.length; j++) if (pivotRow[j] !== 0) used[count++] = j;
    for (const row of rows) {
      if (row === pivotRow || row[column] === 0) continue;
      const factor = row[column] / pivotRow[column];
      for (let at = 0; at < count; at++) {
        const j = used[at];
        const difference = row[j] - factor * pivotRow[j];
        row[j] = Math.abs(difference) <= CANCELLED * Math.abs(row[j]) ? 0 : difference;
      }
    }
  }
  return waiting;
}

/** Where a square matrix may have entries, row by row. Every diagonal entry is among them. */
export interface Pattern {
  size: number;
  /** The entries of row `i` are those from `rowStart[i]` up to `rowStart[i + 1]`. */
  rowStart: Int32Array;
  columns: Int32Array;
}

/** Each row starts with its diagonal entry, whether listed or not; the others follow in the order given. */
export function patternOf(rows: readonly (readonly number[])[]): Pattern {
  const rowStart = new Int32Array(rows.length + 1);
  const columns: number[] = [];
  rows.forEach((listed, row) => {
    columns.push(row);
    for (const column of listed) if (column !== row) columns.push(column);
    rowStart[row + 1] = columns.length;
  });
  return { size: rows.length, rowStart, columns: Int32Array.from(columns) };
}

/** The same entries column by column, each with its position in the original. */
export function transpose({ size, rowStart, columns }: Pattern): Pattern & { entries: Int32Array } {
  const start = new Int32Array(size + 1);
  for (const column of columns) start[column + 1]++;
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const next = start.slice();
  const rows = new Int32Array(columns.length);
  const entries = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) {
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      const at = next[columns[entry]]++;
      rows[at] = row;
      entries[at] = entry;
    }
  }
  return { size, rowStart: start, columns: rows, entries };
}

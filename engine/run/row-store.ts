const FIRST_CAPACITY = 32;

/** Rows of numbers, the time first. */
export class RowStore {
  count = 0;
  thinned = false;
  protected values: Float64Array;

  constructor(
    protected readonly width: number,
    protected readonly mostRows: number,
  ) {
    this.values = new Float64Array(width * Math.min(FIRST_CAPACITY, mostRows));
  }

  /** False when it is full. */
  add(row: Float64Array): boolean {
    const { width, count, mostRows } = this;
    if (count === mostRows) return false;
    if (count * width === this.values.length) {
      const larger = new Float64Array(width * Math.min(4 * count, mostRows));
      larger.set(this.values);
      this.values = larger;
    }
    this.values.set(row, this.count++ * width);
    return true;
  }

  column(index: number): Float64Array {
    const { values, width } = this;
    const column = new Float64Array(this.count);
    for (let row = 0; row < column.length; row++) column[row] = values[row * width + index];
    return column;
  }
}

/**
 * Never full. It sums up ever longer stretches of rows in pairs: at the stretch's first and last time, each column's
 * least and greatest value in the order in which they came. The first and the last row stay as they are.
 */
export class ThinningRowStore extends RowStore {
  private readonly last: Float64Array;
  /** How many rows a pair stands for, and how many the open pair has taken. */
  private stride = 2;
  private taken = 0;

  constructor(width: number, mostRows: number) {
    // The first row, then fours, and room for the last row.
    super(width, 1 + 4 * Math.max(1, Math.floor((mostRows - 2) / 4)));
    this.last = new Float64Array(width);
  }

  override add(row: Float64Array): boolean {
    this.last.set(row);
    if (!this.thinned && super.add(row)) return true;
    if (this.taken > 0) {
      this.widen(this.count - 2, row, 0);
    } else {
      if (this.count === this.mostRows) this.halve();
      super.add(row);
      super.add(row);
    }
    this.taken = (this.taken + 1) % this.stride;
    return true;
  }

  override column(index: number): Float64Array {
    if (!this.thinned) return super.column(index);
    const column = new Float64Array(this.count + 1);
    column.set(super.column(index));
    column[this.count] = this.last[index];
    return column;
  }

  private halve(): void {
    const { values, width } = this;
    let kept = 1;
    for (let row = 1; row < this.count; row += 4, kept += 2) {
      values.copyWithin(kept * width, row * width, (row + 2) * width);
      this.widen(kept, values, (row + 2) * width);
      this.widen(kept, values, (row + 3) * width);
    }
    this.count = kept;
    this.stride *= 2;
    this.thinned = true;
  }

  /** Takes the row at `offset` in `source` into the pair that starts at row `pair`. */
  private widen(pair: number, source: Float64Array, offset: number): void {
    const { values, width } = this;
    const [first, second] = [pair * width, (pair + 1) * width];
    values[second] = source[offset];
    for (let column = 1; column < width; column++) {
      const [a, b, value] = [values[first + column], values[second + column], source[offset + column]];
      if (value > a && value > b) values[first + column] = Math.min(a, b);
      else if (value < a && value < b) values[first + column] = Math.max(a, b);
      else continue;
      values[second + column] = value;
    }
  }
}

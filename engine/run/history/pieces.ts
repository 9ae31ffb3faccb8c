import { MAX_HISTORY_VALUES } from '../../request/limits';

/**
 * Where a step is sampled, from -1 to 1: Chebyshev's extrema, the ends first. Six points reproduce the solvers' own
 * curves, which have at most the fifth degree.
 */
const NODES = [0, 5, 2, 3, 1, 4].map((index) => -Math.cos((Math.PI * index) / 5));
const TERMS = NODES.length;
/** In roundings. A smaller term is noise, which would spoil the curve beyond its step. */
const NOISE = 32 * Number.EPSILON;

/** A piece is these numbers, and then each signal's divided differences. */
const BEGINS = 0;
const MIDDLE = 1;
const PER_TIME = 2;
const HEADER = 3;
const FIRST_CAPACITY = 64;

/** The value of each signal at a time, in an array that the next call may overwrite. */
export type Sampler = (t: number) => ArrayLike<number>;

/**
 * The past of some signals, as one polynomial a step. Pieces keep their numbers when older ones are dropped. The
 * newest is tentative: it stands for the step being tried, and until that has a result, it continues the last one.
 */
export class Pieces {
  oldest = 0;
  newest = 0;

  private readonly stride: number;
  private numbers: Float64Array;

  constructor(private readonly signals: number) {
    this.stride = HEADER + TERMS * signals;
    this.numbers = new Float64Array(FIRST_CAPACITY * this.stride);
  }

  get kept(): number {
    return this.newest - this.oldest + 1;
  }

  get isFull(): boolean {
    return (this.kept + 1) * this.stride > this.numbers.length;
  }

  /** Leaves one piece, which has these values from the earliest time on. */
  reset(values: ArrayLike<number>): void {
    this.oldest = this.newest = 0;
    this.numbers = new Float64Array(FIRST_CAPACITY * this.stride);
    this.numbers[BEGINS] = -Infinity;
    this.hold(values);
  }

  beginOf(piece: number): number {
    return this.numbers[this.offsetOf(piece) + BEGINS];
  }

  /** The last of the pieces from `first` to `last` that begins by `t`, or else the first. */
  find(t: number, first: number, last: number): number {
    while (first < last) {
      const middle = (first + last + 1) >>> 1;
      if (this.beginOf(middle) <= t) first = middle;
      else last = middle - 1;
    }
    return first;
  }

  value(piece: number, signal: number, t: number): number {
    const { numbers } = this;
    const offset = this.offsetOf(piece);
    const x = (t - numbers[offset + MIDDLE]) * numbers[offset + PER_TIME];
    const terms = offset + HEADER + TERMS * signal;
    let value = 0;
    for (let k = TERMS - 1; k >= 0; k--) value = value * (x - NODES[k]) + numbers[terms + k];
    return value;
  }

  slope(piece: number, signal: number, t: number): number {
    const { numbers } = this;
    const offset = this.offsetOf(piece);
    const x = (t - numbers[offset + MIDDLE]) * numbers[offset + PER_TIME];
    const terms = offset + HEADER + TERMS * signal;
    let [value, slope] = [0, 0];
    for (let k = TERMS - 1; k >= 0; k--) {
      slope = slope * (x - NODES[k]) + value;
      value = value * (x - NODES[k]) + numbers[terms + k];
    }
    return slope * numbers[offset + PER_TIME];
  }

  /** Makes the newest piece a constant. */
  hold(values: ArrayLike<number>): void {
    const offset = this.offsetOf(this.newest);
    this.numbers.fill(0, offset + MIDDLE, offset + this.stride);
    for (let signal = 0; signal < this.signals; signal++)
      this.numbers[offset + HEADER + TERMS * signal] = values[signal];
  }

  /** Makes the newest piece follow a step. */
  fit(from: number, to: number, sample: Sampler): void {
    const { numbers, signals } = this;
    const offset = this.offsetOf(this.newest);
    const half = (to - from) / 2;
    numbers[offset + MIDDLE] = from + half;
    numbers[offset + PER_TIME] = 1 / half;
    for (let k = 0; k < TERMS; k++) {
      const values = sample(k === 1 ? to : from + half * (1 + NODES[k]));
      for (let signal = 0; signal < signals; signal++) numbers[offset + HEADER + TERMS * signal + k] = values[signal];
    }
    for (let terms = offset + HEADER; terms < offset + this.stride; terms += TERMS) {
      const [first, last] = [numbers[terms], numbers[terms + 1]];
      const noise = NOISE * (Math.abs(first) + Math.abs(last) + Math.abs(((last - first) * to) / half));
      for (let order = 1; order < TERMS; order++) {
        for (let k = TERMS - 1; k >= order; k--)
          numbers[terms + k] = (numbers[terms + k] - numbers[terms + k - 1]) / (NODES[k] - NODES[k - order]);
      }
      for (let k = TERMS - 1; k > 1 && Math.abs(numbers[terms + k]) <= noise; k--) numbers[terms + k] = 0;
    }
  }

  /** Settles the newest piece up to `t`, where a copy of it begins. There must be room. */
  close(t: number): void {
    const offset = this.offsetOf(this.newest++);
    this.numbers.copyWithin(offset + this.stride, offset, offset + this.stride);
    this.numbers[offset + this.stride + BEGINS] = t;
  }

  dropBefore(piece: number): void {
    this.numbers.copyWithin(0, this.offsetOf(piece), this.offsetOf(this.newest + 1));
    this.oldest = piece;
  }

  /** Makes room for twice as many as are kept. False if that is past the limit. */
  reserve(): boolean {
    const wanted = 2 * (this.kept + 1) * this.stride;
    if (wanted <= this.numbers.length) return true;
    const length = Math.min(wanted, MAX_HISTORY_VALUES);
    if (length <= this.numbers.length) return false;
    const larger = new Float64Array(length);
    larger.set(this.numbers);
    this.numbers = larger;
    return !this.isFull;
  }

  private offsetOf(piece: number): number {
    return (piece - this.oldest) * this.stride;
  }
}

import { edgeOfMode } from '../../switches/group';
import type { Interval } from '../../switches/interval';
import { enclose } from '../../switches/step-ranges';
import { countOf, shortNumber } from '../../text/wording';
import type { Level, Pace } from './landmarks';
import { gapIn, type Signal } from './signal';
import type { Moment } from './types';

/** A stretch of a step in which an expression is smooth, and four samples show its shape. It may have no length. */
export interface Piece {
  from: number;
  to: number;
  /** The levels that pass a threshold just before it and just after it, if it is cut there. */
  opening?: number[];
  closing?: number[];
  /** Whether it begins as soon as it can after a jump or the start at which the expression was 0/0. */
  isLimit?: boolean;
}

/** The end of a stretch that is still to be looked at. With `crossed`, the next begins at `next`. */
interface End {
  t: number;
  next: number;
  crossed?: number[];
  wasUndefined?: boolean;
}

/** The most that an exponent or an angle may change over a piece, and the factor by which a divisor may. */
const MOST_CHANGE = { exponent: 3, angle: 1.5, divisor: 4 };
/** Beyond it, an exponential has come to nothing or outweighs all else. */
const LARGEST_EXPONENT = 60;
/** What hovers at a threshold crosses it with each rounding. It is given up after so many splits of one step. */
const PATIENCE = { splits: 160, perCrossing: 8 };
/** In a whole run, beyond its steps. */
const MOST_SPLITS = 1_000_000;
/** From so many on, it is given up as soon as their pace would lead past that limit. */
const TELLING_SPLITS = 40_000;
const FAIR_SPLITS_OF_STEP = 4;
/** Stands for whether the expression has a value at all. */
const DEFINED = -1;
const DEFINED_LEVEL: Pick<Level, 'modeOf'> = { modeOf: (value) => Number(Number.isNaN(value)) };

export function thirdsOf(from: number, to: number): [number, number, number, number] {
  return [from, from + (to - from) / 3, to - (to - from) / 3, to];
}

export function momentIn({ course }: Signal, piece: Piece, t: number): Moment {
  const moment = course.momentAt(t, piece.from, piece.to);
  if (t === piece.from && piece.isLimit) return { ...moment, isLimit: true };
  const crossed = (t === piece.from ? piece.opening : undefined) ?? (t === piece.to ? piece.closing : undefined);
  return crossed ? { ...moment, crossed } : moment;
}

function isTooFast(kind: Pace['kind'], { low, high }: Interval, values: readonly number[]): boolean {
  if (!Number.isFinite(high - low)) return false;
  if (kind === 'angle') return high - low > MOST_CHANGE.angle;
  if (kind === 'exponent')
    return Math.min(high, LARGEST_EXPONENT) - Math.max(low, -LARGEST_EXPONENT) > MOST_CHANGE.exponent;
  if (values.every((value) => value > 0)) return high > MOST_CHANGE.divisor * low;
  return values.every((value) => value < 0) && low < MOST_CHANGE.divisor * high;
}

/** Cuts each step into pieces. */
export class Pieces {
  /** Set once the expression has proved too fast to follow. No pieces come after that. */
  remark?: string;

  private splits = 0;
  /** By level, with `DEFINED` first, and then by pace: how much of its patience is spent. */
  private readonly spent: Float64Array;
  /** By level, likewise: the mode that it left last. */
  private readonly left: Float64Array;

  constructor(private readonly signal: Signal) {
    const { levels, paces } = signal.landmarks;
    this.spent = new Float64Array(1 + levels.length + paces.length);
    this.left = new Float64Array(1 + levels.length).fill(NaN);
  }

  /** In order of time, until `visit` gives true. */
  ofStep(visit: (piece: Piece) => boolean | void): void {
    const { run } = this.signal.course;
    this.spent.fill(0);
    const ends: End[] = [{ t: run.t, next: run.t }];
    let last: End = { t: run.from, next: run.from };
    while (ends.length > 0 && !this.remark) {
      const from = last.next;
      const earlier = this.splitOf(from, ends.at(-1)!.t);
      if (earlier) {
        ends.push(earlier);
        this.countSplit(from);
        continue;
      }
      const end = ends.pop()!;
      const isLimit = last.wasUndefined && this.signal.isLimitAt(from);
      if (visit({ from, to: end.t, opening: last.crossed, closing: end.crossed, isLimit })) return;
      last = end;
    }
  }

  private countSplit(t: number): void {
    const { start, end, run } = this.signal.course;
    const splits = ++this.splits;
    const isTelling = splits > TELLING_SPLITS + FAIR_SPLITS_OF_STEP * run.counters.steps;
    if (splits > MOST_SPLITS * (isTelling ? (t - start) / (end - start) : 1))
      this.remark = `turns or switches too often to follow: ${countOf(splits, 'time')} by t = ${shortNumber(t, 3)}`;
  }

  /** Where a stretch must be cut, if anywhere. */
  private splitOf(from: number, to: number): End | undefined {
    if (from === to) return undefined;
    const times = thirdsOf(from, to);
    const samples = times.map((t) => this.signal.at(t));
    const middle = this.signal.course.middleOf(from, to);
    const halved = middle === undefined ? undefined : { t: middle, next: middle };
    if (halved && this.outpaces(samples)) return halved;
    return this.firstCrossing(times, samples) ?? (halved && this.mayCross(samples, to) ? halved : undefined);
  }

  private outpaces(samples: readonly Float64Array[]): boolean {
    const { levels, paces } = this.signal.landmarks;
    return paces.some(({ kind }, pace) => {
      const values = samples.map((sample) => sample[1 + 2 * levels.length + pace]);
      if (!isTooFast(kind, enclose(values[0], values[1], values[2], values[3]), values)) return false;
      if (kind !== 'angle') return this.spend(levels.length + pace, 1);
      // Each turn may bring crossings of its own.
      this.spent.fill(0);
      return true;
    });
  }

  private firstCrossing(times: readonly number[], samples: readonly Float64Array[]): End | undefined {
    const { length } = this.signal.landmarks.levels;
    for (let next = 1; next < times.length; next++) {
      for (let level = DEFINED; level < length; level++) {
        if (Object.is(this.modeIn(samples[next], level), this.modeIn(samples[next - 1], level))) continue;
        const change = this.gapIn(samples[next], level) - this.gapIn(samples[next - 1], level);
        if (this.spend(level, PATIENCE.perCrossing) && !this.hovers(level, change, times[next]))
          return this.locate(level, times[next - 1], times[next]);
      }
    }
    return undefined;
  }

  private mayCross(samples: readonly Float64Array[], t: number): boolean {
    return this.signal.landmarks.levels.some(({ modeOf }, level) => {
      const [a, b, c, d] = samples.map((sample) => gapIn(sample, level));
      const { low, high } = enclose(a, b, c, d);
      return (
        high - low < Infinity &&
        modeOf(low) !== modeOf(high) &&
        this.spend(level, 1) &&
        !this.hovers(level, high - low, t)
      );
    });
  }

  private locate(level: number, from: number, to: number): End {
    const { signal, left } = this;
    const { modeOf } = this.levelAt(level);
    const gapAt = (t: number): number => this.gapIn(signal.at(t), level);
    const mode = modeOf(gapAt(from));
    const hasChanged = (t: number): boolean => !Object.is(modeOf(gapAt(t)), mode);
    const edge = edgeOfMode(modeOf, gapAt(from), gapAt(to));
    const { before, after } = signal.course.locate(from, to, hasChanged, (t) => gapAt(t) - edge);
    // A level that moves on to a third mode is not hovering.
    if (Math.abs(modeOf(gapAt(after)) - left[1 + level]) > 1) this.spent.fill(0);
    left[1 + level] = mode;
    const wasUndefined = Number.isNaN(gapAt(before));
    const crossed = signal.crossedBetween(after, signal.at(before), signal.at(after), [signal.at(from), signal.at(to)]);
    return { t: before, next: after, crossed, wasUndefined };
  }

  /** Whether a level moves by no more than rounding does. It is then given up at once. */
  private hovers(level: number, change: number, t: number): boolean {
    if (level === DEFINED || this.spent[1 + level] <= PATIENCE.perCrossing) return false;
    if (!this.signal.isRounding(change, level, t)) return false;
    this.spent[1 + level] = Infinity;
    return true;
  }

  private spend(index: number, cost: number): boolean {
    return (this.spent[1 + index] += cost) <= PATIENCE.splits;
  }

  private levelAt(level: number): Pick<Level, 'modeOf'> {
    return level === DEFINED ? DEFINED_LEVEL : this.signal.landmarks.levels[level];
  }

  private gapIn(sample: Float64Array, level: number): number {
    return level === DEFINED ? sample[0] : gapIn(sample, level);
  }

  private modeIn(sample: Float64Array, level: number): number {
    return this.levelAt(level).modeOf(this.gapIn(sample, level));
  }
}

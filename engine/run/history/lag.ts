import { countLeading } from '../../../grammar/collections';
import { tidyTime } from '../../events/instant';
import type { LiveTable } from '../../kernels/live-table';
import type { Interval } from '../../switches/interval';
import { enclose } from '../../switches/step-ranges';
import type { Pieces } from './pieces';

/** A time at which the past is not smooth. */
interface Break {
  /** The first delayed time that is past it. */
  threshold: number;
  /** The first piece after it. */
  piece: number;
  /** The lowest derivative that jumps. */
  order: number;
}

/**
 * One way of looking back, which all the `delay`s with the same lag share. The breaks cut the past into segments. The
 * segment is the mode of a switch, so a step stays on one side of a break, and the run stops where it is crossed.
 *
 * A step that is longer than the lag needs its own result. A delayed `x` is then taken as `x + past(t - lag) - past(t)`:
 * the stepper treats `x` implicitly, and only the small difference is left to iterate on.
 */
export class Lag {
  /** Whether delayed values are taken in that form. */
  leansOnPresent = true;
  /** Set when the tentative piece is read. */
  hasReadAhead = false;
  /** How many breaks lie before the delayed time, as the switch has it. */
  segment: () => number = () => 0;

  private breaks: Break[] = [];
  private droppedBreaks = 0;
  private lastPiece = 0;

  constructor(private readonly pieces: Pieces) {}

  get isInNewestSegment(): boolean {
    return this.segment() === this.droppedBreaks + this.breaks.length;
  }

  /** Until the past is known, a delayed value is the present one. */
  reset(): void {
    this.leansOnPresent = true;
    this.breaks = [];
    this.droppedBreaks = this.lastPiece = 0;
  }

  /** Before the newest piece, at `t`. `length` is how far it now looks back. */
  addBreak(t: number, order: number, length: number): void {
    const { breaks, pieces } = this;
    const last = breaks.at(-1);
    if (last?.piece === pieces.newest) last.order = Math.min(last.order, order);
    else {
      // A dose at 0.2 must arrive, 0.1 later, together with whatever is written for 0.3.
      const threshold = length > 0 ? tidyTime(t + length, Math.abs(t)) - length : t;
      breaks.push({ threshold: Math.max(threshold, last?.threshold ?? -Infinity), piece: pieces.newest, order });
    }
  }

  /** After the oldest pieces were dropped. */
  dropBreaks(): void {
    const count = countLeading(this.breaks, ({ piece }) => piece < this.pieces.oldest);
    this.breaks.splice(0, count);
    this.droppedBreaks += count;
  }

  segmentAt(at: number): number {
    return this.droppedBreaks + countLeading(this.breaks, ({ threshold }) => threshold <= at);
  }

  /** The lowest order of the breaks that were crossed since it was in this segment. */
  orderCrossedSince(segment: number): number {
    const [low, high] = [segment, this.segment()].map((each) => each - this.droppedBreaks).sort((a, b) => a - b);
    return this.breaks.slice(low, high).reduce((lowest, { order }) => Math.min(lowest, order), Infinity);
  }

  /** The part of a delayed signal that comes from the pieces. */
  fromPieces(signal: number, t: number, at: number): number {
    return this.valueAt(signal, at) - this.presentOf(signal, t);
  }

  /** Of the delayed time. */
  pastTable(signal: number): LiveTable {
    const { pieces } = this;
    return {
      value: (at) => this.valueAt(signal, at),
      // Two pieces meet at a slight angle, which is no slope of the difference between them over a long step.
      slope: (at) => pieces.slope(this.leansOnPresent ? pieces.newest : this.pieceAt(at), signal, at),
      range: (low, high) => this.rangeOf(signal, low, high),
    };
  }

  /** These two are of the time itself. Outside of a step both are 0, so they need no range. */
  presentTable(signal: number): LiveTable {
    const { pieces } = this;
    return {
      value: (t) => this.presentOf(signal, t),
      slope: (t) => (this.leansOnPresent ? pieces.slope(pieces.newest, signal, t) : 0),
    };
  }

  weightTable(): LiveTable {
    return { value: () => Number(this.leansOnPresent), slope: () => 0 };
  }

  private valueAt(signal: number, at: number): number {
    const piece = this.pieceAt(at);
    if (piece === this.pieces.newest) this.hasReadAhead = true;
    return this.pieces.value(piece, signal, at);
  }

  private presentOf(signal: number, t: number): number {
    if (!this.leansOnPresent) return 0;
    if (t > this.pieces.beginOf(this.pieces.newest)) this.hasReadAhead = true;
    return this.pieces.value(this.pieces.newest, signal, t);
  }

  /** Beyond the ends of the segment, its outermost pieces go on. */
  private pieceAt(at: number): number {
    const { pieces, breaks, lastPiece } = this;
    const next = (this.segment() || 0) - this.droppedBreaks;
    const first = next > 0 ? breaks[next - 1].piece : pieces.oldest;
    const last = next >= 0 && next < breaks.length ? Math.max(first, breaks[next].piece - 1) : pieces.newest;
    const isSame =
      lastPiece >= first && lastPiece < last && pieces.beginOf(lastPiece) <= at && at < pieces.beginOf(lastPiece + 1);
    return isSame ? lastPiece : (this.lastPiece = pieces.find(at, first, last));
  }

  private rangeOf(signal: number, from: number, to: number): Interval {
    const { pieces } = this;
    if (!Number.isFinite(to - from)) return { low: -Infinity, high: Infinity };
    const [first, last] = [this.pieceAt(from), this.pieceAt(to)];
    let [low, high] = [Infinity, -Infinity];
    for (let piece = first; piece <= last; piece++) {
      const [a, b] = [piece === first ? from : pieces.beginOf(piece), piece === last ? to : pieces.beginOf(piece + 1)];
      const valueAt = (t: number): number => pieces.value(piece, signal, t);
      const range = enclose(valueAt(a), valueAt(a + (b - a) / 3), valueAt(b - (b - a) / 3), valueAt(b));
      [low, high] = [Math.min(low, range.low), Math.max(high, range.high)];
    }
    return { low, high };
  }
}

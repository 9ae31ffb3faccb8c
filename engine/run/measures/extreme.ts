import { shortNumber } from '../../text/wording';
import { momentIn, type Piece, Pieces, thirdsOf } from './pieces';
import type { Signal } from './signal';
import type { Slope } from './slope';
import { LEVEL, summitWithin } from './summit';
import type { Finding, Moment, Tracker } from './types';

/** The heights of one hill are told apart down to so many tolerances. */
const BLUR = 10;
/** A difference has the error of its terms, but a net rate that is taken from the balance has less. */
const MOST_SPREAD = 1e4;
/**
 * Two hills are equally high if they differ by less than the error that the steps between them may add up to, but
 * within these shares. The least does not depend on the tolerances, so that ever tighter solves come to agree.
 */
const EQUAL = { least: 1e-7, most: 1e-3, ofRelief: 1e-9 };

/** The first of the highest points so far. */
interface Top {
  moment: Moment;
  /** What the user is told. */
  time: number;
  height: number;
  steps: number;
  /** How much the height changes over its piece, which is all that a top of height 0 can be judged by. */
  relief: number;
  /** How far its height is from certain, once that is known. */
  blur?: number;
  /** Whether the slope says that it is the top of its hill, and whether the run has come down from that. */
  isSettled: boolean;
  isLeft: boolean;
}

/** `peak`, `trough` and their times. A trough is the peak of the negative, whose `sign` is -1. */
export class Extreme implements Tracker {
  private readonly pieces: Pieces;
  private highest = -Infinity;
  private noise = 0;
  private top?: Top;
  private undefinedFor = 0;

  /** `slope` sharpens the time of a flat top. */
  constructor(
    private readonly signal: Signal,
    private readonly sign: 1 | -1,
    private readonly gives: 'value' | 'time',
    private readonly slope?: Slope,
  ) {
    this.pieces = new Pieces(signal);
  }

  arrived(): void {
    const { t } = this.signal.course.run;
    this.see(t, { from: t, to: t, opening: this.signal.crossed });
    this.noise = Math.max(this.noise, this.signal.noiseAt(t));
  }

  stepped(): void {
    this.pieces.ofStep((piece) => this.climb(piece));
  }

  finding(): Finding {
    const { top, signal, undefinedFor } = this;
    const { course } = signal;
    const remark = this.pieces.remark ?? (top ? undefined : 'has no value at any time');
    if (!top || remark) return { value: NaN, size: 0, noise: 0, remark };
    const { moment, time } = top;
    const passedOver = !course.isBrief(undefinedFor)
      ? `passes over a time of ${shortNumber(undefinedFor)} in which its expression has no value`
      : undefined;
    if (this.gives === 'time') return { value: time, size: 0, noise: 0, moment, remark: passedOver };
    const noise = Math.max(this.noise, signal.noiseAt(course.run.t));
    return { value: this.sign * this.highest + 0, size: signal.size, noise, moment, remark: passedOver };
  }

  private readonly heightAt = (t: number): number => this.sign * this.signal.valueAt(t);

  private climb(piece: Piece): void {
    const { from, to } = piece;
    const times: number[] = thirdsOf(from, to);
    if (piece.isLimit) this.undefinedFor -= from - this.signal.course.lastInstant;
    if (Number.isNaN(this.heightAt(times[1]))) this.undefinedFor += to - from;
    const summit = summitWithin(this.signal.course, this.heightAt, [from, to], this.highest);
    if (summit) times.splice(times.findLastIndex((t) => t < summit.t) + 1, 0, summit.t);
    const before = this.top?.isLeft ? this.top : undefined;
    for (const t of times) this.see(t, piece);
    if (this.slope && this.top && this.top !== before && !this.top.isSettled) this.followSlope(piece, this.slope);
  }

  private see(t: number, piece: Piece): void {
    const { top } = this;
    const height = this.heightAt(t);
    if (Number.isNaN(height)) return;
    if (height > this.highest) this.highest = height;
    if (!top || (top.height === -Infinity ? height > top.height : height > top.height + this.marginOver(top)))
      this.moveTo(t, piece, false);
    else if (height < top.height && height < top.height - this.blurOf(top)) top.isLeft = true;
  }

  private moveTo(t: number, piece: Piece, hasSlope: boolean): Top {
    const { course } = this.signal;
    const moment = momentIn(this.signal, piece, t);
    // A step that a stop has cut short says nothing of the shape.
    const width = Math.max(piece.to - piece.from, this.top?.moment.turn?.width ?? 0);
    moment.turn = { width, hasSlope };
    const isSettled = moment.isLimit === true;
    const time = isSettled ? course.lastInstant : course.timeOf(moment);
    const { steps } = course.run.counters;
    const height = this.heightAt(t);
    const relief = Math.abs(height - Math.min(this.heightAt(piece.from), this.heightAt(piece.to))) || 0;
    return (this.top = {
      moment,
      time,
      height,
      steps,
      relief: relief < Infinity ? relief : 0,
      isSettled,
      isLeft: false,
    });
  }

  private blurOf(top: Top): number {
    const { signal } = this;
    const { rtol, run } = signal.course;
    const size = Math.abs(top.height);
    const spread = (): number =>
      Math.min(signal.spreadAt(Math.max(top.moment.t, run.from)) || size, MOST_SPREAD * size);
    return (top.blur ??= Math.min(BLUR * rtol * (signal.landmarks.mayCancel ? spread() : size), EQUAL.most * size));
  }

  /** By how much a later point must be higher to count as that. */
  private marginOver(top: Top): number {
    if (!top.isLeft) return top.isSettled ? this.blurOf(top) : LEVEL * Math.abs(top.height);
    const { course } = this.signal;
    const drift = course.rtol * (BLUR + course.run.counters.steps - top.steps);
    const share = Math.min(Math.max(drift, EQUAL.least), EQUAL.most);
    return Math.max(share * Math.abs(top.height), this.blurOf(top), EQUAL.ofRelief * top.relief);
  }

  /** Heights say little about where a flat top is. It is where the slope ends. */
  private followSlope(piece: Piece, slope: Slope): void {
    const { sign } = this;
    const top = this.top!;
    const [from, to] = [piece.from, piece.to].map((t) => this.signal.course.momentAt(t, piece.from, piece.to).inside);
    const isRising = sign * slope.at(to) > 0;
    if (isRising && top.moment.t === piece.to) return;
    const atFirst = sign * slope.at(from);
    if (atFirst < 0 && top.moment.t <= piece.from) top.isSettled = slope.isSoundAt(from);
    if (!(atFirst > 0)) return;
    const t = isRising ? piece.to : slope.root(sign, from, to);
    if (!(this.heightAt(t) >= top.height - this.blurOf(top)) || !slope.isSoundAt(t)) return;
    const moved = this.moveTo(t, piece, true);
    moved.isSettled = !isRising;
    moved.isLeft = this.heightAt(piece.to) < moved.height - this.blurOf(moved);
  }
}

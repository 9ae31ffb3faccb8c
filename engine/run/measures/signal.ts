import { roundingAt } from '../../events/instant';
import type { Evaluator, Vector } from '../../kernels/system';
import { num } from '../../symbolic/build';
import type { Expr } from '../../symbolic/expr';
import { rewriter } from '../../symbolic/walk';
import type { Course } from './course';
import type { Landmarks } from './landmarks';

export const NUDGE = 1e-7;
/** `noiseAt` is one sample of the rounding, and others may be this much larger. */
export const ROUNDINGS = 30;
const MOST_KEPT = 64;
/** A gap that moves by no more than these shares has not jumped. */
const CONTINUOUS = { ofReach: 1e-4, ofSide: 1e-12 };
/** Next to 0/0, a value counts once an error of this share in the states moves it by less than the second share. */
const [BLUR, RESOLVED] = [1e-13, 1e-6];

/** A share for each state, by which no sum or ratio of them stays the same. */
function shareOf(row: number): number {
  return Math.sin(1 + row * row);
}

/** With the values of earlier features put in. The very same array if it uses none, since that is compiled once. */
export function withFeatures(expressions: Expr[], { symbols }: Landmarks, known: ReadonlyMap<string, number>): Expr[] {
  if (![...symbols].some((name) => known.has(name))) return expressions;
  return expressions.map(rewriter((e) => (e.kind === 'symbol' && known.has(e.name) ? num(known.get(e.name)!) : e)));
}

/** The gap of a level, from the values of `Landmarks.expressions`. */
export function gapIn(sample: Float64Array, level: number): number {
  const [left, right] = [sample[1 + 2 * level], sample[2 + 2 * level]];
  return left === right ? 0 : left - right;
}

/** A feature's expression and its landmarks, at any time within the last step of a run. */
export class Signal {
  /** The largest size that the expression has had at the end of a step or after a jump. */
  size = 0;
  /** The levels that passed a threshold between the two sides of the last jump, if any did. */
  crossed?: number[];
  readonly expressions: Expr[];
  /** From the states alone, as the events of the run see them. */
  readonly plain: Evaluator;

  private readonly read: Evaluator;
  private readonly samples = new Map<number, Float64Array>();
  /** Where the run stood last. The next step starts from these very values, so that nothing changes in between. */
  private last!: Float64Array;
  private first!: Float64Array;
  /** Those that were 0/0, and whose digits are still those of the error. They count as undefined. */
  private unresolved: number[] = [];
  /** The latest time at which one of those was seen to have no value at all. */
  private lastUndefined = NaN;
  private clock = { earliest: -Infinity, latest: Infinity };
  /** At the ends of steps where the value was taken from the balance. */
  private readonly largest = { correction: 0, noise: 0 };

  constructor(
    readonly course: Course,
    readonly landmarks: Landmarks,
    known: ReadonlyMap<string, number>,
  ) {
    const { run } = course;
    this.expressions = withFeatures(landmarks.expressions, landmarks, known);
    this.plain = run.system.evaluator(this.expressions);
    this.read = landmarks.mayCancel ? run.reader(this.expressions) : this.plain;
  }

  arrived(): void {
    const { t, y } = this.course.run;
    this.clock = { earliest: this.course.jumps > 0 ? t + this.switchMargin() : t, latest: Infinity };
    const sample = this.read(this.clockAt(t), y).slice();
    const crossed = this.course.jumps > 0 ? this.crossedBetween(t, this.last, sample) : [];
    this.crossed = crossed.length > 0 ? crossed : undefined;
    this.first = sample;
    const { levels, paces } = this.landmarks;
    const dividesByZero = paces.some(
      ({ kind }, pace) => kind === 'divisor' && sample[1 + 2 * levels.length + pace] === 0,
    );
    this.unresolved = dividesByZero ? [...sample.keys()].filter((index) => Number.isNaN(sample[index])) : [];
    this.lastUndefined = t;
    this.standAt(sample);
  }

  stepped(): void {
    this.first = this.last;
    if (this.unresolved.length > 0) this.unresolved = this.unresolved.filter((index) => Number.isNaN(this.last[index]));
    this.samples.clear();
    const { t, y } = this.course.run;
    this.clock.latest = t < this.course.end ? t - this.switchMargin() : t;
    this.standAt(this.evaluate(t));
    const correction = this.read === this.plain ? 0 : Math.abs(this.last[0] - this.plain(this.clockAt(t), y)[0]);
    if (correction > 0) {
      this.largest.correction = Math.max(this.largest.correction, correction);
      this.largest.noise = Math.max(this.largest.noise, this.noiseAt(t));
    }
  }

  /** Whether it is a net rate, to which the balance gives more digits than `noiseAt` leaves. */
  get isFromBalance(): boolean {
    return ROUNDINGS * this.largest.correction > this.largest.noise;
  }

  /**
   * The time that the expression is told. `t >= 3 * period` must switch with the dose that is due then, whichever way the
   * two are rounded, so each side of a jump is read a hair away from it.
   */
  clockAt(t: number): number {
    return Math.max(this.clock.earliest, Math.min(t, this.clock.latest));
  }

  /** The values of `expressions`. */
  at(t: number): Float64Array {
    const { samples, course } = this;
    if (t >= course.run.t) return this.last;
    if (t <= course.run.from) return this.first;
    let sample = samples.get(t);
    if (sample) return sample;
    if (samples.size >= MOST_KEPT) samples.clear();
    samples.set(t, (sample = this.evaluate(t)));
    return sample;
  }

  valueAt(t: number): number {
    return this.at(t)[0];
  }

  /** The levels whose modes differ between two samples next to `t`, though they hardly move against `wide`. */
  crossedBetween(t: number, before: Float64Array, after: Float64Array, wide = [this.first, this.last]): number[] {
    return this.landmarks.levels.flatMap(({ modeOf }, level) => {
      const [a, b] = [gapIn(before, level), gapIn(after, level)];
      if (modeOf(a) === modeOf(b)) return [];
      const reach = Math.abs(gapIn(wide[1], level) - gapIn(wide[0], level)) || 0;
      const slack = CONTINUOUS.ofReach * reach + CONTINUOUS.ofSide * Math.abs(before[1 + 2 * level]);
      return Math.abs(b - a) <= slack || this.isRounding(b - a, level, t) ? [level] : [];
    });
  }

  /** Whether such a change of a level's gap may be rounding alone. */
  isRounding(change: number, level: number, t: number): boolean {
    return Math.abs(change) <= ROUNDINGS * (this.noiseAt(t, 1 + 2 * level) + this.noiseAt(t, 2 + 2 * level));
  }

  /** Whether what first has a value at this time had none only at the last jump or the start. */
  isLimitAt(t: number): boolean {
    const { lastInstant, resolution } = this.course;
    if (t - lastInstant <= Math.max(roundingAt(t), 2 * resolution)) return true;
    return this.unresolved.length > 0 && this.lastUndefined - lastInstant < (t - lastInstant) / 10;
  }

  /** How far rounding moves the value, or another of `expressions`. */
  noiseAt(t: number, index = 0): number {
    const { course } = this;
    const rounding = this.landmarks.mayCancel
      ? course.run.system.differential(this.expressions).rounding(t, course.stateAt(t))[index]
      : 0;
    const noise = Math.abs(rounding) + Number.EPSILON * Math.abs(this.at(t)[index]);
    return noise < Infinity ? noise : 0;
  }

  /** A relative error of the states, times this, is the error of the value. */
  spreadAt(t: number): number {
    const value = this.plain(t, this.course.stateAt(t))[0];
    return Math.abs(value) + Math.abs(this.plain(t, this.nudgedStateAt(t))[0] - value) / NUDGE;
  }

  /** With each state moved by its own part of `NUDGE`. */
  nudgedStateAt(t: number): Vector {
    const nudged = this.course.scratch[1];
    this.course.stateAt(t).forEach((value, row) => (nudged[row] = value * (1 + NUDGE * shareOf(row))));
    return nudged;
  }

  /** That hair, if a level of time alone switches where the run stands. */
  private switchMargin(): number {
    const { levels, timed } = this.landmarks;
    const { t, y } = this.course.run;
    if (timed.length === 0) return 0;
    const margin = roundingAt(t);
    const [before, after] = [t - margin, t + margin].map((time) => this.plain(time, y).slice());
    return timed.some((one) => levels[one].modeOf(gapIn(before, one)) !== levels[one].modeOf(gapIn(after, one)))
      ? margin
      : 0;
  }

  private standAt(sample: Float64Array): void {
    this.last = sample;
    if (Math.abs(sample[0]) > this.size && Number.isFinite(sample[0])) this.size = Math.abs(sample[0]);
  }

  private evaluate(t: number): Float64Array {
    const y = this.course.stateAt(t);
    const sample = this.read(this.clockAt(t), y).slice();
    if (this.unresolved.length > 0) this.maskUnresolved(sample, t, y);
    return sample;
  }

  private maskUnresolved(sample: Float64Array, t: number, y: Vector): void {
    const { run, rtol, scratch } = this.course;
    const [error] = scratch;
    const largest = y.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    y.forEach((value, row) => {
      const tolerance = Math.min((run.atol[row] * RESOLVED) / rtol, BLUR * largest);
      error[row] = value === 0 ? 0 : shareOf(row) * (tolerance + BLUR * Math.abs(value));
    });
    const changes = run.system.differential(this.expressions);
    const [moved, rounding] = [changes.along(t, y, error), changes.rounding(t, y)];
    for (const index of this.unresolved) {
      if (Number.isNaN(sample[index])) this.lastUndefined = Math.max(this.lastUndefined, t);
      const open = Math.abs(moved[index]) + (BLUR / Number.EPSILON) * Math.abs(rounding[index]);
      if (open > RESOLVED * Math.abs(sample[index]) || !Number.isFinite(sample[index])) sample[index] = NaN;
    }
  }
}

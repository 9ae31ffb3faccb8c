import { tidyTime } from '../../events/instant';
import type { Vector } from '../../kernels/system';
import type { Model } from '../../model/model';
import { firstChange } from '../../switches/search';
import type { RunSettings } from '../settings';
import type { RunView } from '../types';
import type { Moment } from './types';

/** Most expressions are looked at at the same few times of a step. */
const KEPT_STATES = 10;
/** The share of a stretch by which a time is moved into it. */
const INWARDS = 1e-9;

/** The share of a run that is as good as an instant. */
const BRIEF = 1e-6;

/** One run, as all that read features off it share it. */
export class Course {
  /** How many it has made, and when it last jumped or started. */
  jumps = 0;
  lastInstant: number;
  readonly start: number;
  readonly end: number;
  readonly rtol: number;
  /** Times that are closer than this count as one. It matters near 0, where doubles are endlessly dense. */
  readonly resolution: number;
  /** For changes of the states, and for states that are changed. */
  readonly scratch: [Vector, Vector];

  private readonly states: Vector[];
  private readonly times = new Float64Array(KEPT_STATES).fill(NaN);
  private oldest = 0;

  constructor(
    readonly model: Model,
    readonly run: RunView,
    { start, end, rtol }: RunSettings,
  ) {
    this.start = this.lastInstant = start;
    this.end = end;
    this.rtol = Math.max(rtol, 1e-13);
    this.resolution = 1e-30 * (end - start);
    this.states = Array.from(this.times, () => run.system.vector());
    this.scratch = [run.system.vector(), run.system.vector()];
  }

  stepped(): void {
    this.times.fill(NaN);
  }

  jumped(): void {
    this.jumps++;
    this.lastInstant = this.run.t;
  }

  /** At a time within the last step. */
  stateAt(t: number): Vector {
    if (t >= this.run.t) return this.run.y;
    let slot = this.times.indexOf(t);
    if (slot < 0) {
      slot = this.oldest++ % KEPT_STATES;
      this.times[slot] = t;
      this.run.interpolate(t, this.states[slot]);
    }
    return this.states[slot];
  }

  /** `from` and `to` bound a stretch around it in which nothing switches. */
  momentAt(t: number, from = this.run.from, to = this.run.t): Moment {
    const margin = Math.min(INWARDS * (to - from) + 1e-14 * Math.abs(t), (to - from) / 2);
    return { t, jumps: this.jumps, inside: Math.max(from + margin, Math.min(t, to - margin)) };
  }

  /** A moment's time for the user: a switch at 5 is located a rounding to one side of it. */
  timeOf({ t }: Moment): number {
    return Math.abs(t) <= 1e5 * this.resolution ? 0 : tidyTime(t);
  }

  isBrief(duration: number): boolean {
    return duration <= BRIEF * (this.run.t - this.start);
  }

  /** Narrows down, to the last bit, a change that comes after `from` and by `to`. `gapAt` is 0 there. */
  locate(
    from: number,
    to: number,
    test: (t: number) => boolean,
    gapAt: (t: number) => number,
  ): { before: number; after: number } {
    // A value that is lost in rounding need not come out the same twice.
    const hasChanged = (t: number): boolean => t >= to || (t > from && test(t));
    const subject = { mayChange: (_: number, end: number) => end >= to, hasChanged, gapBetween: () => gapAt };
    return firstChange(subject, from, to, this.resolution, 0).change!;
  }

  /** The time between two others, unless they are as good as one. */
  middleOf(from: number, to: number): number | undefined {
    const middle = from + (to - from) / 2;
    return middle > from && middle < to && to - from > this.resolution ? middle : undefined;
  }
}

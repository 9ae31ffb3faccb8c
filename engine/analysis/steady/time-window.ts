import type { Firing } from '../../events/queue';
import type { RunObserver, RunPoint, RunView } from '../../run/types';
import { pointOf } from '../runs';
import { Thinned } from '../thinned';

const POINTS_KEPT = 32;
/** A state that turns back this often, by this share of its size, oscillates. */
const TURNS = 6;
const SWING = 1e-6;
const MOVED = 1e-5;

/** What the states did in one stretch of the simulation. */
export class TimeWindow implements RunObserver {
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The positions in `Model.events` of those that fired. */
  readonly fired = new Set<number>();
  /** The states that an event set to exactly 0, and that have stayed there. */
  readonly cleared = new Set<number>();
  /** Absent if the run could not start. */
  end?: RunPoint & { y: Float64Array };
  /** Just after the last event. */
  afterEvent?: Float64Array;
  duration = 0;
  /** Of the whole simulation, at its end. */
  elapsed = 0;
  /** Whether it got to the end of its span. */
  isWhole = false;

  private readonly kept = new Thinned<RunPoint>(POINTS_KEPT);
  private readonly integral: Float64Array;
  /** For each state: how often it has turned, and the farthest it has gone since. After an even count it rises. */
  private readonly turns: Int32Array;
  private readonly extreme: Float64Array;
  private beforeEvent?: Float64Array;

  /** What the run does before the time `from` is not of this window. */
  constructor(
    private readonly size: number,
    private readonly from = -Infinity,
  ) {
    this.low = new Float64Array(size).fill(Infinity);
    this.high = new Float64Array(size).fill(-Infinity);
    this.integral = new Float64Array(size);
    this.turns = new Int32Array(size);
    this.extreme = new Float64Array(size).fill(-Infinity);
  }

  get oscillates(): boolean {
    return this.turns.some((count) => count >= TURNS);
  }

  /** The mean over time, and then points along the way, the latest first. */
  get points(): RunPoint[] {
    const mean = { ...this.end!, y: this.integral.map((value) => value / this.duration) };
    return [...(this.duration > 0 ? [mean] : []), this.end!, ...this.kept.items.toReversed()];
  }

  /** The largest size of a state. */
  peak(state: number): number {
    return Math.max(-this.low[state], this.high[state]);
  }

  hasMoved(state: number): boolean {
    return this.high[state] - this.low[state] > MOVED * this.peak(state);
  }

  started(run: RunView): void {
    this.jumped(run);
  }

  stepped(run: RunView): void {
    const { low, high, integral, turns, extreme } = this;
    const { y } = run;
    if (run.t <= this.from) return;
    const step = run.t - Math.max(run.from, this.from);
    this.kept.offer(() => pointOf(run));
    this.duration += step;
    for (let i = 0; i < this.size; i++) {
      low[i] = Math.min(low[i], y[i]);
      high[i] = Math.max(high[i], y[i]);
      integral[i] += step * y[i];
      const advance = turns[i] % 2 === 0 ? y[i] - extreme[i] : extreme[i] - y[i];
      if (advance < -SWING * this.peak(i)) turns[i]++;
      else if (advance < 0) continue;
      extreme[i] = y[i];
    }
    for (const state of this.cleared) if (y[state] !== 0) this.cleared.delete(state);
  }

  firing(run: RunView, group: readonly Firing[]): void {
    if (run.t <= this.from) return;
    for (const { event } of group) this.fired.add(event);
    this.beforeEvent ??= run.y.slice();
  }

  jumped(run: RunView): void {
    this.beforeEvent?.forEach((before, state) => before !== 0 && run.y[state] === 0 && this.cleared.add(state));
    if (this.beforeEvent) this.afterEvent = run.y.slice();
    this.beforeEvent = undefined;
    this.stepped(run);
  }

  finished(run: RunView): void {
    if (run.t > this.from) this.end = pointOf(run);
  }
}

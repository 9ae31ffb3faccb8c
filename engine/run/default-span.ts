import { scheduledTimes, timetableOf } from '../events/event';
import type { DeferredFiring, Firing } from '../events/queue';
import { faultOf, type Timetable, turnsWithin } from '../events/timetable';
import type { Model } from '../model/model';
import { evaluatorAtStart } from '../model/values';
import { mayStopEarly } from './schedule';
import type { Setup } from './settings';
import { shortNumber } from '../text/wording';
import type { RunMessage, RunObserver, RunView } from './types';

/** Where a trial run is sent. Nothing is expected to get there. */
export const TRIAL_END = 1e20;
/** The span of a model that has no time scale, such as one that only grows at a constant rate. */
const FALLBACK_SPAN = 10;
/** A state has settled once it stays within this share of its range of where it ends. */
const SETTLED = 0.01;
/** A trial ends after a quiet stretch this many times as long as all that came before. */
const QUIET_FACTOR = 1e4;
/** What is shown of a run that never settles: this many steps, or growth by this factor. */
const SHOWN_STEPS = 150;
const SHOWN_GROWTH = 1e3;
const SHOWN_PERIODS = 8;
/** The trial is loose, so the true run may stop this many times later. */
const ROOM_TO_STOP = 2;

/** Up to 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const exponent = Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= value)!;
}

/** The last firing of an `every` line, or if it has no end, the last that is worth showing. */
function lastShown(table: Timetable | undefined): number {
  if (!table || faultOf(table)) return 0;
  const { first, last } = turnsWithin(table, { start: 0, end: Infinity });
  return last < first ? 0 : table.from + table.period * (last < Infinity ? last : first + SHOWN_PERIODS);
}

/** The latest time that an `at` or `every` line or a table names. */
function lastScheduled(model: Model, { overrides }: Setup): number {
  const valueOf = evaluatorAtStart(model, 0, overrides);
  const times = [
    ...scheduledTimes(model.events, valueOf),
    ...model.events.map((event) => lastShown(timetableOf(event, 0, valueOf))),
    ...model.tables.map(({ x }) => x.at(-1) ?? 0),
  ];
  return times.reduce((latest, time) => (time > latest && time < Infinity ? time : latest), 0);
}

/** Watches a loose trial run from t = 0, and chooses a span in which everything happens. */
export class SpanFinder implements RunObserver {
  private readonly points: { t: number; y: Float64Array }[] = [];
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private scheduled: number;
  /** The delayed events whose first firing is in `scheduled`. */
  private readonly deferred = new Set<number>();
  private stoppedAt?: number;
  /** The point at which some state last moved by a notable share of its range. */
  private lastMove = 0;

  constructor(
    private readonly model: Model,
    setup: Setup,
  ) {
    this.low = new Float64Array(model.states.length).fill(Infinity);
    this.high = new Float64Array(model.states.length).fill(-Infinity);
    this.scheduled = lastScheduled(model, setup);
  }

  /** Whether the trial has shown all that it can. */
  get hasSettled(): boolean {
    return this.isQuiet && !mayStopEarly(this.model);
  }

  started(run: RunView): void {
    this.stepped(run);
  }

  stepped({ t, y }: RunView): void {
    if (this.isQuiet) return;
    const { low, high, points } = this;
    points.push({ t, y: y.slice(0, low.length) });
    for (let row = 0; row < low.length; row++)
      [low[row], high[row]] = [Math.min(low[row], y[row]), Math.max(high[row], y[row])];
    if (this.differ(points[this.lastMove].y, y)) this.lastMove = points.length - 1;
  }

  deferring(_: RunView, { event, time }: DeferredFiring): void {
    if (!this.deferred.has(event) && time < Infinity) this.scheduled = Math.max(this.scheduled, time);
    this.deferred.add(event);
  }

  firing({ t }: RunView, group: readonly Firing[]): void {
    if (group.some(({ event }) => this.model.events[event].endsRun)) this.stoppedAt = t;
  }

  span(): number {
    if (this.stoppedAt) return roundUp(ROOM_TO_STOP * this.stoppedAt);
    const natural = this.isQuiet ? this.settlingTime() : this.openingTime();
    return roundUp(Math.max(natural, 1.2 * this.scheduled) || FALLBACK_SPAN);
  }

  private get isQuiet(): boolean {
    const moved = this.points[this.lastMove]?.t;
    return moved > 0 && this.points.at(-1)!.t > QUIET_FACTOR * Math.max(moved, this.scheduled);
  }

  private differ(a: Float64Array, b: Float64Array): boolean {
    return this.low.some(
      (low, row) => Math.abs(a[row] - b[row]) > SETTLED * (this.high[row] - low) + 1e-12 * Math.abs(low),
    );
  }

  private settlingTime(): number {
    const { points } = this;
    const final = points.at(-1)!.y;
    return points[points.findLastIndex(({ y }) => this.differ(y, final)) + 1].t;
  }

  private openingTime(): number {
    const size = (y: Float64Array): number => y.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const opening = this.points.slice(0, SHOWN_STEPS);
    const bound = SHOWN_GROWTH * size(opening.at(0)?.y ?? this.low) || Infinity;
    const last = opening.findLast(({ y }) => size(y) <= bound);
    return last && last.t < TRIAL_END / QUIET_FACTOR ? last.t : 0;
  }
}

export function defaultSpanNote(end: number): RunMessage {
  const message = `No simulate line says where to end, so the run goes to t = ${shortNumber(end)}, chosen from the model's time scales.`;
  return { code: 'default-span', message };
}

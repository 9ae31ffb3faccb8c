import { roundingAt, tidyTime } from '../events/instant';
import type { Vector } from '../kernels/system';
import { MAX_OUTPUT_VALUES } from '../request/limits';
import { countOf } from '../text/wording';
import type { Columns, RowWriter } from './columns';
import { atTime, RunFailure } from './failure';
import { RowStore, ThinningRowStore } from './row-store';
import type { RunSettings } from './settings';
import { RequestError, ScenarioError } from '../request/errors';
import type { RunRequest, RunView, Trajectory } from './types';

/** Default rows are the steps and this many even intervals, so that long steps still draw a curve. */
const DEFAULT_INTERVALS = 200;
/** The same for the time so far, where the end is not known. */
const INTERVALS_SO_FAR = 64;
/** Values on the two sides of a switch that agree this well did not jump. */
const SAME = 1e-9;
const LIMIT = countOf(MAX_OUTPUT_VALUES, 'value');

/** Which rows a run gives. */
export interface RowPlan {
  times: ArrayLike<number>;
  /** Whether the end of each step and both sides of each jump are rows too. */
  atSteps: boolean;
  columns: Columns;
  maxRows?: number;
}

function grid(start: number, end: number, points: number, timeAt: (share: number) => number): Float64Array {
  return Float64Array.from({ length: points }, (_, row) =>
    row === points - 1 ? end : row === 0 ? start : Math.min(Math.max(timeAt(row / (points - 1)), start), end),
  );
}

/** Rounded, so that a tenth of the way to 3 is 0.3. A third of the way to 1 keeps its digits, and meets a dose there. */
export function evenTimes(
  { start, end, axis }: Pick<RunSettings, 'start' | 'end' | 'axis'>,
  points: number,
): Float64Array {
  if (axis !== 'log' || start < 0)
    return grid(start, end, points, (share) => tidyTime(start + share * (end - start), Math.abs(start)));
  const earliest = start || Math.min(1e-6 * end, 1e-3);
  return grid(start, end, points, (share) => Number((earliest * (end / earliest || 1) ** share).toPrecision(15)));
}

export function planRows(request: RunRequest, settings: RunSettings, columns: Columns): RowPlan {
  const { times, maxRows } = request;
  const { points, step } = settings.options;
  const count = times?.length ?? points;
  if (count === undefined) {
    return { times: step ? [] : evenTimes(settings, DEFAULT_INTERVALS + 1), atSteps: true, columns, maxRows };
  }
  if (count * (columns.names.length + 1) > MAX_OUTPUT_VALUES) {
    const size = `${countOf(count, 'row')} of ${countOf(columns.names.length + 1, 'column')}`;
    const message = `${size} are more than the limit of ${LIMIT}. Ask for fewer points or columns.`;
    throw times || request.points ? new RequestError(message) : new ScenarioError(message);
  }
  return { times: times ?? evenTimes(settings, count), atSteps: false, columns, maxRows };
}

/** Gathers the rows of one run. */
export class Rows {
  private readonly store: RowStore;
  private readonly write: RowWriter;
  private readonly state: Vector;
  private readonly start: number;
  /** The times of the rows that `divideStep` has added. */
  private readonly dividing = new Set<number>();
  private nextTime = 0;
  private row: Float64Array;
  /** The latest row waits here, since a jump may still move or replace it. */
  private held: Float64Array;
  private isHolding = false;

  constructor(
    private readonly plan: RowPlan,
    run: RunView,
    private readonly mayStopEarly: boolean,
  ) {
    this.start = run.t;
    const width = plan.columns.names.length + 1;
    const mostRows = Math.floor(MAX_OUTPUT_VALUES / width);
    this.store =
      plan.maxRows === undefined
        ? new RowStore(width, mostRows)
        : new ThinningRowStore(width, Math.min(plan.maxRows, mostRows));
    this.write = plan.columns.writerFor(run);
    this.state = run.system.vector();
    [this.row, this.held] = [new Float64Array(width), new Float64Array(width)];
  }

  /** After a step, before anything happens at its end. */
  stepped(run: RunView): void {
    if (this.plan.atSteps && this.mayStopEarly && this.plan.times.length > 0) this.divideStep(run);
    else this.addTimesUpTo(run.t - (roundingAt(run.t) || Number.MIN_VALUE), run);
    if (this.plan.atSteps) this.addCurrent(run);
  }

  /** After the start, or a jump. */
  jumped(run: RunView): void {
    if (this.plan.atSteps) this.addCurrent(run);
  }

  /** Once nothing more happens at `run.t`. */
  settled(run: RunView): void {
    if (!this.plan.atSteps) this.addTimesUpTo(run.t, run);
  }

  /** Once a `stop when` line has ended the run: the last row is there, in place of those that were still to come. */
  cutShort(run: RunView): void {
    const { times, atSteps } = this.plan;
    if (atSteps || this.nextTime === times.length) return;
    this.nextTime = times.length;
    const isOnLastRow = this.isHolding && run.t - this.held[0] <= roundingAt(run.t);
    this.write(isOnLastRow ? this.held[0] : run.t, run.y, isOnLastRow ? this.held : this.row);
    if (!isOnLastRow) this.hold();
  }

  finish(): Pick<Trajectory, 't' | 'columns' | 'thinned'> {
    const { store } = this;
    if (this.isHolding) store.add(this.held);
    const isNeedless = this.dividing.size > 0 ? this.needlessAmong(store.column(0)) : undefined;
    const column = (index: number): Float64Array =>
      isNeedless ? store.column(index).filter((_, row) => !isNeedless[row]) : store.column(index);
    const columns = this.plan.columns.names.map((name, index) => ({ name, values: column(index + 1) }));
    return { t: column(0), columns, ...(store.thinned && { thinned: true }) };
  }

  private addTimesUpTo(last: number, run: RunView): void {
    const { times, atSteps } = this.plan;
    for (; this.nextTime < times.length && times[this.nextTime] <= last; this.nextTime++) {
      const time = times[this.nextTime];
      if (atSteps && time <= run.from + roundingAt(time)) continue;
      this.addWithin(time, run);
    }
  }

  /** The run may end at a tiny share of its span, so its rows are as close as if it ended with this step. */
  private divideStep(run: RunView): void {
    const { from, t } = run;
    const parts = Math.ceil((INTERVALS_SO_FAR * (t - from)) / (t - this.start));
    for (let part = 1; part < parts; part++) {
      const time = from + ((t - from) * part) / parts;
      this.addWithin(time, run);
      this.dividing.add(time);
    }
  }

  /** Now that the end is known: the rows within steps that lie closer than the default rows would. */
  private needlessAmong(times: Float64Array): boolean[] {
    const spacing = (times.at(-1)! - this.start) / DEFAULT_INTERVALS;
    let last = -Infinity;
    return Array.from(times, (time) => {
      const isNeedless = this.dividing.has(time) && time - last < spacing;
      if (!isNeedless) last = time;
      return isNeedless;
    });
  }

  private addWithin(time: number, run: RunView): void {
    run.interpolate(time, this.state);
    this.write(time, this.state, this.row);
    this.hold();
  }

  private addCurrent({ t, y }: RunView): void {
    const { row, held } = this;
    this.write(t, y, row);
    if (this.isHolding && t - held[0] <= roundingAt(t)) {
      const didJump = row.some((value, column) => Math.abs(value - held[column]) > SAME * Math.abs(value));
      if (!didJump) this.isHolding = false;
      else if (held[0] === t) held[0] = t - roundingAt(t) / 4;
    }
    this.hold();
  }

  private hold(): void {
    if (this.isHolding && !this.store.add(this.held)) {
      const message = `${atTime(this.held[0])}, the result has reached the limit of ${LIMIT}. Set "points", or ask for fewer columns.`;
      throw new RunFailure('too-many-rows', message);
    }
    [this.held, this.row] = [this.row, this.held];
    this.isHolding = true;
  }
}

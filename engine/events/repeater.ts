import { roundingAt } from './instant';
import { faultOf, timeOfTurn, type Timetable, turnsWithin } from './timetable';

/** In roundings of the time. Firings that are nearer would count as one instant. */
const SHORTEST_PERIOD = 8;

/** How the time of a repeated event came about: so many periods after its last firing, or else after its `from`. */
export interface Turn {
  periods: number;
  sinceLastFiring: boolean;
}

/** Counts the firings of one `every` line in one run. */
export class Repeater {
  nextTime = Infinity;

  private written?: Timetable;
  /** The same, but that it starts at the last firing before the period changed. */
  private counted!: Timetable;
  /** Since when that holds. */
  private since = NaN;
  private turn = 0;
  /** The turn that fired last, of those that `counted` has. */
  private lastTurn?: number;
  private lastTime = NaN;

  constructor(private readonly end: number) {}

  /** Takes the timetable as the parameters stand at `t`. Gives its fault, if it has one. */
  follow(t: number, table: Timetable): string | undefined {
    const { written } = this;
    if (written?.from !== table.from || written.period !== table.period || written.until !== table.until) {
      const fault = faultOf(table);
      if (fault) return fault;
      this.recount(t, table);
    }
    const isTooShort = this.nextTime < Infinity && table.period <= SHORTEST_PERIOD * roundingAt(t);
    return isTooShort ? `its period of ${table.period} is lost in the rounding of the time` : undefined;
  }

  /** The turn that is due, if one is. */
  take(t: number): Turn | undefined {
    const { turn, lastTurn } = this;
    if (this.nextTime > t + roundingAt(t)) return undefined;
    [this.lastTurn, this.lastTime] = [turn, this.nextTime];
    this.waitFor(turn + 1);
    return { periods: turn - (lastTurn ?? 0), sinceLastFiring: lastTurn !== undefined };
  }

  private recount(t: number, table: Timetable): void {
    const { written, lastTime } = this;
    if (written?.from !== table.from || this.lastTurn === undefined) [this.counted, this.lastTurn] = [table, undefined];
    else if (written.period !== table.period) [this.counted, this.lastTurn] = [{ ...table, from: lastTime }, 0];
    else this.counted = { ...table, from: this.counted.from };
    [this.written, this.since] = [table, t];
    this.waitFor(turnsWithin(this.counted, { start: t, end: this.end }).first);
    if (this.nextTime <= lastTime + roundingAt(lastTime)) this.waitFor(this.turn + 1);
  }

  private waitFor(turn: number): void {
    const span = { start: this.since, end: this.end };
    this.turn = turn;
    this.nextTime = turn <= turnsWithin(this.counted, span).last ? timeOfTurn(this.counted, turn, span) : Infinity;
  }
}

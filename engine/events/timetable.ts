// The times of an `every` line.
import { roundingAt, tidyTime } from './instant';

/** A time that misses an end by less than this share of the period is on it. */
const ON_AN_END = 1e-9;

/** The times `from + n · period`, for n = 0, 1, …, up to `until`, which may be infinite. */
export interface Timetable {
  from: number;
  period: number;
  until: number;
}

export interface Span {
  start: number;
  end: number;
}

/** Why it gives no times, as the end of a sentence about the line. */
export function faultOf({ from, period, until }: Timetable): string | undefined {
  if (!(period > 0 && period < Infinity)) return `its period is ${period}, and must be a positive, finite number`;
  if (!(from > -Infinity)) return `its "from" is ${from}, and must be a time`;
  return Number.isNaN(until) ? 'its "until" is NaN, and must be a time' : undefined;
}

/** How far one of the times may miss `t`, and still be meant for it. */
function slackAt(t: number, { from, period }: Timetable): number {
  return ON_AN_END * period + roundingAt(Math.max(Math.abs(from), Math.abs(t)));
}

/** The first and the last `n` whose time lies within the span. The last is the smaller if there is none. */
export function turnsWithin(table: Timetable, { start, end }: Span): { first: number; last: number } {
  const { from, period } = table;
  if (from === Infinity) return { first: 0, last: -1 };
  const until = Math.min(table.until, end);
  return {
    first: Math.max(0, Math.ceil((start - slackAt(start, table) - from) / period)),
    last: until === -Infinity ? -1 : Math.floor((until + slackAt(until, table) - from) / period),
  };
}

export function countWithin(table: Timetable, span: Span): number {
  const { first, last } = turnsWithin(table, span);
  return Math.max(0, last - first + 1);
}

/** The time of a turn within the span. One that rounding has moved off an end, or off a short decimal, is put back. */
export function timeOfTurn(table: Timetable, turn: number, { start, end }: Span): number {
  const { from, period, until } = table;
  const time = turn === 0 ? from : tidyTime(from + turn * period, Math.abs(from));
  const isOn = (edge: number): boolean => Number.isFinite(edge) && Math.abs(time - edge) <= slackAt(edge, table);
  return [start, end, until].find(isOn) ?? time;
}

/** Ask `countWithin` first: there may be too many to list. */
export function timesWithin(table: Timetable, span: Span): number[] {
  const { first } = turnsWithin(table, span);
  return Array.from({ length: countWithin(table, span) }, (_, index) => timeOfTurn(table, first + index, span));
}

// What an event is, and all that can be said of it without a run. `queue.ts` fires them.
import type { Place } from '../../grammar/diagnostic';
import { call, symbol } from '../symbolic/build';
import { type Expr, TIME } from '../symbolic/expr';
import type { Timetable } from './timetable';

/** Of a state or a parameter. */
export interface Assignment {
  name: string;
  value: Expr;
}

/** The times of `at` and `every` depend on parameters only. A delay may depend on anything, and is taken with the right sides. */
export type Trigger =
  | { kind: 'at'; time: Expr }
  | { kind: 'every'; period: Expr; from?: Expr; until?: Expr }
  | { kind: 'when'; condition: Expr; alsoAtStart: boolean; delay?: Expr };

export interface ModelEvent {
  trigger: Trigger;
  assignments: Assignment[];
  /** `stop when`: it sets nothing, and ends the run. */
  endsRun?: true;
  place: Place;
}

type Events = readonly ModelEvent[];
type ValueOf = (e: Expr) => number;

export function assignedNames(events: Events): Set<string> {
  return new Set(events.flatMap(({ assignments }) => assignments.map(({ name }) => name)));
}

/** The time of an `at` event, or the condition of a `when` event. An `every` event has `timetableOf` instead. */
export function triggerExpression({ trigger }: ModelEvent): Expr {
  if (trigger.kind === 'every') throw new Error('A repeated event has no single time or condition.');
  return trigger.kind === 'at' ? trigger.time : trigger.condition;
}

/** All that decides when it fires, in the order in which it is written. */
export function triggerExpressions({ trigger }: ModelEvent): Expr[] {
  if (trigger.kind === 'at') return [trigger.time];
  const parts =
    trigger.kind === 'when' ? [trigger.condition, trigger.delay] : [trigger.period, trigger.from, trigger.until];
  return parts.filter((part) => part !== undefined);
}

/** Those, and its right sides. */
export function eventExpressions(event: ModelEvent): Expr[] {
  return [...triggerExpressions(event), ...event.assignments.map(({ value }) => value)];
}

/** The conditions of the `when` events, delayed ones and `stop when` included. */
export function whenConditions(events: Events): Expr[] {
  return events.filter(({ trigger }) => trigger.kind === 'when').map(triggerExpression);
}

export function isDelayed({ trigger }: ModelEvent): boolean {
  return trigger.kind === 'when' && trigger.delay !== undefined;
}

/** The time of each `at` event as the parameters now stand. NaN for any other event. */
export function scheduledTimes(events: Events, valueOf: ValueOf): number[] {
  return events.map(({ trigger }) => (trigger.kind === 'at' ? valueOf(trigger.time) : NaN));
}

/** Of an `every` event, as the parameters now stand, in a run that began at `start`. */
export function timetableOf({ trigger }: ModelEvent, start: number, valueOf: ValueOf): Timetable | undefined {
  if (trigger.kind !== 'every') return undefined;
  const { period, from, until } = trigger;
  return { period: valueOf(period), from: from ? valueOf(from) : start, until: until ? valueOf(until) : Infinity };
}

/** An `at` or `when` event is set off as this turns true. Not for an `every` event. */
export function firingCondition(event: ModelEvent): Expr {
  const { trigger } = event;
  return trigger.kind === 'when' ? trigger.condition : call('>=', [symbol(TIME), triggerExpression(event)]);
}

/**
 * Whether that condition counts as true before the start, so that its holding at the start fires nothing. A time on
 * the start fires, and an earlier one is past.
 */
export function heldBeforeStart(event: ModelEvent, start: number, valueOf: ValueOf): boolean {
  const { trigger } = event;
  return trigger.kind === 'when' ? !trigger.alsoAtStart : valueOf(triggerExpression(event)) < start;
}

function setsAnyOf({ assignments }: ModelEvent, names: ReadonlySet<string>): boolean {
  return assignments.some(({ name }) => names.has(name));
}

/**
 * Events that are due at one instant fire in the order of their lines, in groups. All right sides of a group see the
 * values from before it. An event that sets a name again starts the next group, so that two doses add up.
 */
export function simultaneousGroups(events: Events, due: readonly number[]): number[][] {
  const groups: number[][] = [];
  const names = new Set<string>();
  for (const index of due) {
    if (groups.length === 0 || setsAnyOf(events[index], names)) {
      groups.push([]);
      names.clear();
    }
    groups.at(-1)!.push(index);
    for (const { name } of events[index].assignments) names.add(name);
  }
  return groups;
}

/** The events of a run that takes up another, and so has no start of its own. Delayed firings are not carried over. */
export function resumedEvents(events: Events): ModelEvent[] {
  return events.map((event) =>
    event.trigger.kind === 'when' ? { ...event, trigger: { ...event.trigger, alsoAtStart: false } } : event,
  );
}

export function mapConditions(events: Events, change: (condition: Expr, place: Place) => Expr): ModelEvent[] {
  return events.map((event) =>
    event.trigger.kind === 'when'
      ? { ...event, trigger: { ...event.trigger, condition: change(event.trigger.condition, event.place) } }
      : event,
  );
}

function mapTimes(trigger: Trigger, change: (e: Expr) => Expr): Trigger {
  if (trigger.kind === 'at') return { ...trigger, time: change(trigger.time) };
  if (trigger.kind === 'when') return trigger.delay ? { ...trigger, delay: change(trigger.delay) } : trigger;
  const { period, from, until } = trigger;
  return { kind: 'every', period: change(period), from: from && change(from), until: until && change(until) };
}

export function mapEventExpressions(events: Events, change: (e: Expr) => Expr): ModelEvent[] {
  return mapConditions(events, (condition) => change(condition)).map(({ trigger, assignments, ...event }) => ({
    trigger: mapTimes(trigger, change),
    assignments: assignments.map(({ name, value }) => ({ name, value: change(value) })),
    ...event,
  }));
}

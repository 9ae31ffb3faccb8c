// What an event is, and all that can be said of it without a run. `queue.ts` fires them.
import type { Place } from '../../grammar/diagnostic';
import { call, symbol } from '../symbolic/build';
import { type Expr, TIME } from '../symbolic/expr';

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

/** The time of an `at` event, or the condition of a `when` event. */
export function triggerExpression({ trigger }: ModelEvent): Expr {
  return trigger.kind === 'at' ? trigger.time : trigger.kind === 'every' ? trigger.period : trigger.condition;
}

/** The conditions of the `when` events. */
export function whenConditions(events: Events): Expr[] {
  return events.filter(({ trigger }) => trigger.kind === 'when').map(triggerExpression);
}

/** The time of each event as the parameters now stand. NaN for a `when` event. */
export function scheduledTimes(events: Events, valueOf: ValueOf): number[] {
  return events.map(({ trigger }) => (trigger.kind === 'at' ? valueOf(trigger.time) : NaN));
}

/** Either kind of event fires as this turns true. */
export function firingCondition(event: ModelEvent): Expr {
  const { trigger } = event;
  return trigger.kind === 'when' ? trigger.condition : call('>=', [symbol(TIME), triggerExpression(event)]);
}

/**
 * Whether that condition counts as true before the start, so that its holding at the start fires nothing. A time on
 * the start fires, and an earlier one is past.
 */
export function heldBeforeStart({ trigger }: ModelEvent, start: number, valueOf: ValueOf): boolean {
  return trigger.kind === 'at' ? valueOf(trigger.time) < start : trigger.kind === 'when' && !trigger.alsoAtStart;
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

/** The events of a run that takes up another, and so has no start of its own. */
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

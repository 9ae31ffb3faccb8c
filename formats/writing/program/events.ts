import { assignedNames, firingCondition, heldBeforeStart } from '../../../engine/events/event';
import type { Model } from '../../../engine/model/model';
import { evaluatorAtStart } from '../../../engine/model/values';
import type { RunSettings } from '../../../engine/run/settings';
import { ZERO } from '../../../engine/symbolic/build';
import type { Expr } from '../../../engine/symbolic/expr';
import type { Routine } from './routine';

export interface EventPlan {
  routines: {
    /** One result an event: whether its `firingCondition` holds. */
    conditions: Routine;
    /** One result an event: how long after that it takes effect. */
    delays: Routine;
    /** One result an assignment, in order of the events. */
    effects: Routine;
  };
  /** Whether each counts as having held before the start. */
  held: boolean[];
  endsRun: boolean[];
  /** Of each event, and one more: its assignments run from there up to the next event's. */
  firstAssignments: number[];
  /** Of each assignment: the state that it sets or, counted on after the states, one of `changeable`. */
  targets: number[];
  changeable: string[];
}

/** What the programs say of those two tables. */
export const ASSIGNMENTS_NOTE =
  "Where each event's effects() begin, and the state or, counted on after those, the parameter that each sets.";

/** For a model without repeated events. */
export function planEvents(model: Model, settings: RunSettings, routine: (results: Expr[]) => Routine): EventPlan {
  const { events, states, parameters } = model;
  const assigned = assignedNames(events);
  const changeable = parameters.map(({ name }) => name).filter((name) => assigned.has(name));
  const targets = new Map([...states.map(({ name }) => name), ...changeable].map((name, index) => [name, index]));
  const valueOf = evaluatorAtStart(model, settings.start, settings.overrides);
  const assignments = events.flatMap((event) => event.assignments);
  let total = 0;
  return {
    routines: {
      conditions: routine(events.map(firingCondition)),
      delays: routine(events.map(({ trigger }) => (trigger.kind === 'when' && trigger.delay) || ZERO)),
      effects: routine(assignments.map(({ value }) => value)),
    },
    held: events.map((event) => heldBeforeStart(event, settings.start, valueOf)),
    endsRun: events.map(({ endsRun }) => endsRun === true),
    firstAssignments: [0, ...events.map((event) => (total += event.assignments.length))],
    targets: assignments.map(({ name }) => targets.get(name)!),
    changeable,
  };
}

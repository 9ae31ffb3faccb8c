// What `every` and `stop when` lines mean for a run as a whole.
import type { Place } from '../../grammar/diagnostic';
import { assignedNames, type ModelEvent, timetableOf, triggerExpressions } from '../events/event';
import { countWithin, faultOf } from '../events/timetable';
import { inliner } from '../model/inline';
import type { Model } from '../model/model';
import { evaluatorAtStart, type Overrides } from '../model/values';
import { MAX_JUMPS } from '../request/limits';
import { symbolsReached } from '../symbolic/reach';
import { countOf, shortNumber } from '../text/wording';
import { RunFailure } from './failure';
import type { RunMessage } from './types';

interface Planned {
  start: number;
  end: number;
  overrides: Overrides;
}

export function mayStopEarly({ events }: Model): boolean {
  return events.some(({ endsRun }) => endsRun);
}

export function stopNote(place: Place, t: number, start: number): RunMessage {
  const when = t === start ? 'at once, since it holds at the start' : `at t = ${shortNumber(t, 6)}`;
  return {
    code: 'stop-condition',
    message: `The condition on line ${place.start.line + 1} ended the run ${when}.`,
    place,
  };
}

/** How often each `every` line fires, if no event changes its times or ends the run. */
export function plannedFirings(model: Model, plan: Planned): { event: ModelEvent; count: number }[] {
  const repeated = model.events.filter(({ trigger }) => trigger.kind === 'every');
  if (repeated.length === 0) return [];
  const valueOf = evaluatorAtStart(model, plan.start, plan.overrides);
  return repeated.map((event) => {
    const table = timetableOf(event, plan.start, valueOf)!;
    return { event, count: faultOf(table) ? 0 : countWithin(table, plan) };
  });
}

function hasFixedTimes(model: Model, event: ModelEvent): boolean {
  const inline = inliner(model);
  const formulas = new Map([...model.parameters, ...model.definitions].map(({ name, value }) => [name, inline(value)]));
  const used = symbolsReached(formulas, triggerExpressions(event).map(inline));
  return ![...assignedNames(model.events)].some((name) => used.has(name));
}

/** Refuses at once what the limit on jumps would surely end. */
export function checkFirings(model: Model, plan: Planned): void {
  const excess = plannedFirings(model, plan).find(
    ({ event, count }) => count > MAX_JUMPS && !mayStopEarly(model) && hasFixedTimes(model, event),
  );
  if (!excess) return;
  const count = excess.count < 1e12 ? countOf(excess.count, 'time') : `${shortNumber(excess.count)} times`;
  const message = `This event would fire ${count}, and the limit is ${countOf(MAX_JUMPS, 'time')}. Take a longer period, end earlier, or give max_steps.`;
  throw new RunFailure('bad-schedule', message, excess.event.place);
}

import type { Diagnostic } from '../../grammar/diagnostic';
import { timetableOf } from '../events/event';
import { faultOf } from '../events/timetable';
import { literalValue } from '../symbolic/build';
import { shortNumber } from '../text/wording';
import type { MechanismFacts } from './facts';
import { warning } from './report';

/** What is wrong with the times of an event, in the first scenario. */
export function* checkSchedules(facts: MechanismFacts): Generator<Diagnostic> {
  for (const event of facts.isWhole ? facts.model.events : []) {
    const { trigger, place } = event;
    const delay = trigger.kind === 'when' && trigger.delay ? literalValue(trigger.delay) : undefined;
    if (delay !== undefined && !(delay >= 0))
      yield warning('bad-schedule', place, `The delay of this event is ${shortNumber(delay)}, and must be 0 or more.`);
    if (trigger.kind !== 'every') continue;
    const table = timetableOf(event, facts.span().start, facts.atStart())!;
    const fault = faultOf(table);
    if (fault) yield warning('bad-schedule', place, `This event has no times: ${fault}.`);
    else if (trigger.from && trigger.until && table.until < table.from) {
      const message = `This event never fires: it runs from ${shortNumber(table.from)} until ${shortNumber(table.until)}.`;
      yield warning('bad-schedule', place, message);
    }
  }
}

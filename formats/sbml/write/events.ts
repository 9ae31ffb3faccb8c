import { firingCondition, heldBeforeStart, type ModelEvent } from '../../../engine/events/event';
import type { Model } from '../../../engine/model/model';
import { evaluatorAtStart } from '../../../engine/model/values';
import type { Setup } from '../../../engine/run/settings';
import { call, num } from '../../../engine/symbolic/build';
import { countOf } from '../../../engine/text/wording';
import type { Identifiers } from '../../writing/identifiers';
import { InexpressibleError, onLine } from '../../writing/inexpressible';
import { type RepeatedTimes, withCountedRepeats, withListedRepeats } from '../../writing/repeats';
import { LINE_ORDER, STOP_CONDITION } from '../marks';
import { EventArranger } from './arrange-events';
import type { MathWriter } from './mathml';
import { element, listOfElements } from './xml';

const MOST_LISTED_FIRINGS = 1000;

/** A model without repeated events, and how its events go together. */
export interface Schedule {
  model: Model;
  arranger: EventArranger;
  isListed?: true;
}

/** A repeated event stays one event where it can. For a model whose functions are inlined. */
export function scheduleOf(written: Model, setup: Setup): Schedule {
  function arranged(model: Model, repeated: RepeatedTimes = new Map()): Schedule {
    const events = model.events.filter(({ endsRun }) => !endsRun);
    return { model, arranger: new EventArranger({ ...model, events }, setup, repeated) };
  }
  const { model, repeated } = withCountedRepeats(written, setup);
  const counted = arranged(model, repeated);
  const { entangled } = counted.arranger;
  if (!entangled) return counted;
  const listed = withListedRepeats(written, setup, MOST_LISTED_FIRINGS);
  if (listed) return { ...arranged(listed), isListed: true };
  throw new InexpressibleError([
    `The repeated event ${onLine(entangled.place)} meets others in a way that SBML can follow only with an event for each firing, and there are more than ${countOf(MOST_LISTED_FIRINGS, 'firing')}. End the run earlier.`,
  ]);
}

export function eventElements(
  { model, arranger }: Schedule,
  setup: Setup,
  math: MathWriter,
  ids: Identifiers,
): string[][] {
  const valueOf = evaluatorAtStart(model, setup.start, setup.overrides);
  const trigger = (event: ModelEvent): string[] =>
    element('trigger', { initialValue: heldBeforeStart(event, setup.start, valueOf), persistent: true }, [
      math.condition(firingCondition(event)),
    ]);
  // What an event gives an algebraic unknown is only a new guess.
  const algebraic = new Set(model.states.flatMap(({ name, role }) => (role === 'algebraic' ? name : [])));
  const events = arranger.arrange((event) => trigger(event).join(''));
  return events.map((event, index) => {
    const delay = event.trigger.kind === 'when' && event.trigger.delay;
    return element('event', { useValuesFromTriggerTime: !event.seesEarlier }, [
      ...trigger(event),
      ...(events.length > 1 ? element('priority', { name: LINE_ORDER }, [math.value(num(events.length - index))]) : []),
      ...(delay ? element('delay', {}, [math.value(delay)]) : []),
      ...listOfElements(
        'listOfEventAssignments',
        event.assignments
          .filter(({ name }) => !algebraic.has(name))
          .map(({ name, value }) => element('eventAssignment', { variable: ids.of(name) }, [math.value(value)])),
      ),
    ]);
  });
}

/** The nearest that SBML has to `stop when`: results count as invalid from the time at which a constraint fails. */
export function stopConstraints({ events }: Model, math: MathWriter): string[][] {
  return events
    .filter(({ endsRun }) => endsRun)
    .map((event) =>
      element('constraint', { name: STOP_CONDITION }, [math.condition(call('not', [firingCondition(event)]))]),
    );
}

export function sbmlLosses({ events }: Model): string[] {
  const lines = new Set(events.flatMap(({ endsRun, place }) => (endsRun ? onLine(place) : [])));
  return Array.from(
    lines,
    (where) =>
      `SBML cannot end a run. The "stop when" ${where} is written as a constraint, and a simulator may run on past it.`,
  );
}

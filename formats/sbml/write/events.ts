import { firingCondition, heldBeforeStart, type ModelEvent } from '../../../engine/events/event';
import type { Model } from '../../../engine/model/model';
import { evaluatorAtStart } from '../../../engine/model/values';
import type { Setup } from '../../../engine/run/settings';
import { call, num } from '../../../engine/symbolic/build';
import type { Identifiers } from '../../writing/identifiers';
import { onLine } from '../../writing/inexpressible';
import { LINE_ORDER, STOP_CONDITION } from '../marks';
import { EventArranger } from './arrange-events';
import type { MathWriter } from './mathml';
import { element, listOfElements } from './xml';

/** For a model without repeated events. */
export function eventElements(model: Model, setup: Setup, math: MathWriter, ids: Identifiers): string[][] {
  const valueOf = evaluatorAtStart(model, setup.start, setup.overrides);
  const trigger = (event: ModelEvent): string[] =>
    element('trigger', { initialValue: heldBeforeStart(event, setup.start, valueOf), persistent: true }, [
      math.condition(firingCondition(event)),
    ]);
  // What an event gives an algebraic unknown is only a new guess.
  const algebraic = new Set(model.states.flatMap(({ name, role }) => (role === 'algebraic' ? name : [])));
  const assigning = { ...model, events: model.events.filter(({ endsRun }) => !endsRun) };
  const events = new EventArranger(assigning, setup).arrange((event) => trigger(event).join(''));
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

import { assignedNames, type ModelEvent } from '../../engine/events/event';
import type { Model } from '../../engine/model/model';
import { call, symbol, ZERO } from '../../engine/symbolic/build';
import { symbolsReached } from '../../engine/symbolic/reach';

/** The sizes of vessels that may change in a run. */
export function changingSizes({ sizes, parameters, events }: Model): Model['sizes'] {
  if (sizes.length === 0) return sizes;
  const formulas = new Map(parameters.map(({ name, value }) => [name, value]));
  const assigned = assignedNames(events);
  return sizes.filter(
    ({ name }) =>
      !formulas.has(name) || [...symbolsReached(formulas, [symbol(name)])].some((used) => assigned.has(used)),
  );
}

/** The equations would go on with a negative volume. */
export function endingWhenEmpty(model: Model): Model {
  const stops = changingSizes(model).map(({ name, place }): ModelEvent => {
    const condition = call('<=', [symbol(name), ZERO]);
    return { trigger: { kind: 'when', condition, alsoAtStart: true }, assignments: [], endsRun: true, place };
  });
  return stops.length > 0 ? { ...model, events: [...model.events, ...stops] } : model;
}

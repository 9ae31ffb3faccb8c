import type { Place } from '../../../grammar/diagnostic';
import { oncePer } from '../../../grammar/collections';
import { whenConditions } from '../../events/event';
import { mapDynamics, mapExpressions } from '../../model/map-expressions';
import { inlineFunctions } from '../../model/inline';
import type { Model } from '../../model/model';
import { hasDelays, usesDelay } from '../../run/delays';
import { Simulator } from '../../run/simulator';
import type { RunPoint } from '../../run/types';
import { isDelay } from '../../symbolic/builtins';
import { type Expr, TIME } from '../../symbolic/expr';
import { rewriter } from '../../symbolic/walk';
import { dependenceOn, evaluatorAt, rateGraphOf } from '../rate-graph';
import { Asymptotes } from './asymptote';

/** A model as it is once its inputs have settled, for one set of parameters. */
export interface FinalModel {
  /** Each expression of time that has a limit is replaced by it, and each `delay(x, lag)` by `x`. */
  simulator: Simulator;
  /** If so, it has the same steady states as the model, but not their stability. */
  hasDelays: boolean;
  /** How long all may seem at rest while a delayed value or event is still to come. */
  lull: number;
  /** The time by which the inputs have made their last move, but for fading out. */
  horizon: number;
  /** The first reaction, equation or event that depends on time for ever. */
  unsettled?: { text: string; place: Place };
}

function timeDependence(model: Model): FinalModel['unsettled'] {
  const graph = rateGraphOf(model);
  const varies = dependenceOn(graph, [TIME]);
  const term = graph.terms.find(({ rate, effects }) => effects.length > 0 && varies(rate));
  if (term) return graph.processes[term.process];
  const event = graph.model.events.find((each) => whenConditions([each]).some(varies));
  return event && { text: 'this event', place: event.place };
}

/** Whether the course of a run depends on the clock, on its past or on events. */
export function isDriven(model: Model): boolean {
  return model.events.length > 0 || hasDelays(model) || timeDependence(model) !== undefined;
}

const withoutDelays = oncePer((model: Model): { undelayed?: Simulator; lags: Expr[] } => {
  const lags: Expr[] = [];
  const present = rewriter((node) => (isDelay(node) && lags.push(node.args[1]) ? node.args[0] : node));
  const inlined = inlineFunctions(model);
  const undelayed = usesDelay(model, [...rateGraphOf(model).named.values()]) || hasDelays(model);
  return { undelayed: undelayed ? new Simulator(mapExpressions(inlined, present)) : undefined, lags };
});

export function finalModel(written: Simulator, point: RunPoint): FinalModel {
  const { undelayed: simulator = written, lags } = withoutDelays(written.model);
  const delays = simulator.model.events.flatMap(({ trigger }) => (trigger.kind === 'when' && trigger.delay) || []);
  const waits = [...(hasDelays(written.model) ? lags : []), ...delays];
  const lull = (waits.length > 0 ? waits.map(evaluatorAt(simulator.model, point)) : [])
    .filter(Number.isFinite)
    .reduce((total, wait) => total + wait, 0);
  return { ...settledModel(simulator, point), hasDelays: hasDelays(written.model), lull };
}

function settledModel(simulator: Simulator, point: RunPoint): Omit<FinalModel, 'hasDelays' | 'lull'> {
  const graph = rateGraphOf(simulator.model);
  const { model, named } = graph;
  const dependsOnTime = dependenceOn(graph, [TIME]);
  if (!isDriven(simulator.model) && ![...named.values()].some(dependsOnTime)) return { simulator, horizon: -Infinity };

  const states = model.states.map(({ name }) => name);
  const asymptotes = new Asymptotes({
    named,
    tables: model.tables,
    dependsOnTime,
    dependsOnStates: dependenceOn(graph, states),
    valueOf: evaluatorAt(model, { ...point, y: Array.from(point.y, (value, i) => value || 1 / (i + Math.PI)) }),
  });
  const settle = (e: Expr): Expr => asymptotes.limit(e) ?? e;
  const reactions = model.reactions.map((each) =>
    dependsOnTime(each.rate) ? { ...each, massAction: undefined } : each,
  );
  const dynamics = mapDynamics({ ...model, reactions }, settle, settle);
  // A `let` that is only shown does not hold up the search.
  const { horizon } = asymptotes;
  const definitions = model.definitions.map((definition) => ({ ...definition, value: settle(definition.value) }));
  const settled = { ...dynamics, definitions };
  return { simulator: new Simulator(settled), horizon, unsettled: timeDependence(settled) };
}

import { getOrInsert } from '../../../grammar/collections';
import { inlineFunctions } from '../../model/inline';
import { mapDynamics } from '../../model/map-expressions';
import type { Model, Parameter } from '../../model/model';
import { hasDelays } from '../../run/delays';
import { Simulator } from '../../run/simulator';
import type { RunMessage, RunPoint, RunView } from '../../run/types';
import { symbol, ZERO } from '../../symbolic/build';
import { isDelay } from '../../symbolic/builtins';
import type { Expr } from '../../symbolic/expr';
import { hiddenName } from '../../symbolic/naming';
import { childrenOf, memoised, withChildren } from '../../symbolic/walk';
import { pointOf } from '../runs';

/** What looks at the points of a run once it is over. */
export interface Inspection {
  simulator: Simulator;
  pointOf: (run: RunView) => RunPoint;
  notes: RunMessage[];
}

/** Each `delay` becomes a parameter, after the model's own. */
function withDelaysGiven(written: Model): { model: Model; delays: Expr[] } {
  const model = inlineFunctions(written);
  const given = new Map<Expr, Parameter>();
  const { place } = model.states[0];
  const parameter = (): Parameter => ({
    name: hiddenName(`delay ${given.size}`),
    value: ZERO,
    isSpecies: false,
    place,
  });
  const replace: (e: Expr) => Expr = memoised((e) =>
    isDelay(e) ? symbol(getOrInsert(given, e, parameter).name) : withChildren(e, childrenOf(e).map(replace)),
  );
  const dynamics = mapDynamics(model, replace, replace);
  const definitions = model.definitions.map((each) => ({ ...each, value: replace(each.value) }));
  const parameters = [...model.parameters, ...given.values()];
  return { model: { ...dynamics, definitions, parameters }, delays: [...given.keys()] };
}

/** The past is gone once a run is over, so each point keeps the delayed values that it had. */
export function inspectionOf(simulator: Simulator): Inspection {
  if (simulator.model.states.length === 0 || !hasDelays(simulator.model)) return { simulator, pointOf, notes: [] };
  const { model, delays } = withDelaysGiven(simulator.model);
  const message =
    'The eigenvalues take each delayed value as given. They tell what limits a step, but not whether the delay makes the model oscillate.';
  return {
    simulator: new Simulator(model),
    pointOf: (run) => ({
      ...pointOf(run),
      parameters: Float64Array.from([...run.parameters, ...run.system.evaluator(delays)(run.t, run.y)]),
    }),
    notes: [{ code: 'delays-as-given', message }],
  };
}

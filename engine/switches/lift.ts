import type { Place } from '../../grammar/diagnostic';
import { namedExpressions } from '../model/equations';
import type { Model, Participant } from '../model/model';
import { reachedFrom } from '../symbolic/reach';
import type { Expr } from '../symbolic/expr';
import { Lifter, type Switch, type Watched } from './lifter';

export interface LiftedModel {
  /** Smooth between switches. Its parameters are the original's, then those that hold the switches' modes. */
  model: Model;
  switches: Switch[];
  /** Times at which a smooth function of time may peak or turn. A step that ends there cannot miss its pulse. */
  landmarks: Watched[];
}

/** Applies `change` to everything that drives a run: rates, coefficients, equations and event conditions. */
function mapDynamics(
  model: Model,
  change: (expression: Expr, place: Place) => Expr,
  changeCondition: (condition: Expr, place: Place) => Expr,
): Model {
  return {
    ...model,
    states: model.states.map((state) =>
      state.derivative ? { ...state, derivative: change(state.derivative, state.place) } : state,
    ),
    reactions: model.reactions.map((reaction) => {
      const { place, massAction } = reaction;
      const side = (participants: Participant[]): Participant[] =>
        participants.map(({ species, coefficient }) => ({ species, coefficient: change(coefficient, place) }));
      return {
        ...reaction,
        rate: change(reaction.rate, place),
        reactants: side(reaction.reactants),
        products: side(reaction.products),
        massAction: massAction && {
          forward: change(massAction.forward, place),
          reverse: massAction.reverse && change(massAction.reverse, place),
        },
      };
    }),
    constraints: model.constraints.map((constraint) => ({
      ...constraint,
      residual: change(constraint.residual, constraint.place),
    })),
    events: model.events.map((event) =>
      event.trigger.kind === 'when'
        ? { ...event, trigger: { ...event.trigger, condition: changeCondition(event.trigger.condition, event.place) } }
        : event,
    ),
  };
}

function rootsOf(model: Model, alsoDriving: readonly string[]): Expr[] {
  const roots: Expr[] = alsoDriving.map((name) => ({ kind: 'symbol', name }));
  const collect = (expression: Expr): Expr => {
    roots.push(expression);
    return expression;
  };
  mapDynamics(model, collect, collect);
  return roots;
}

/**
 * Turns each comparison, `floor`, `mod` and table segment that drives the run into a hidden parameter, its mode.
 * A stepper then never sees a jump within a step: the driver finds where a mode ends, stops there and changes it.
 * The model has no `apply` nodes. `alsoDriving` names definitions that the driver itself evaluates.
 */
export function liftSwitches(model: Model, alsoDriving: readonly string[] = []): LiftedModel {
  const lifter = new Lifter(model);
  const places = new Map(model.definitions.map(({ name, place }) => [name, place]));
  for (const { label, labelIsName, place } of model.reactions) if (label && labelIsName) places.set(label, place);
  const values = new Map<string, Expr>();
  for (const [name, value] of reachedFrom(namedExpressions(model), rootsOf(model, alsoDriving)).named) {
    values.set(name, lifter.define(name, value, places.get(name)!));
  }
  const lifted = mapDynamics(
    model,
    (expression, place) => lifter.lift(expression, place),
    (condition, place) => lifter.liftCondition(condition, place),
  );

  const { switches, parameters } = lifter;
  const landmarks = lifter.landmarksOf(() => rootsOf(lifted, alsoDriving), values);
  if (switches.length === 0) return { model, switches, landmarks };
  const definitions = model.definitions.map((each) => ({ ...each, value: values.get(each.name) ?? each.value }));
  return { model: { ...lifted, definitions, parameters }, switches, landmarks };
}

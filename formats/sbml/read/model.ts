import type { Expression, Statement } from '../../../grammar/syntax';
import type { Origin } from '../../reading/source-text';
import type { UniqueNames } from '../../reading/translation';

// An SBML model with its mathematics read and its ids turned into Rxn names.

export interface Described {
  origin: Origin;
  comment: string;
}

export interface Formula extends Described {
  value: Expression;
}

/** Anything with a value: a compartment, a species, a parameter, or a species reference with an id. */
export interface Quantity extends Described {
  kind: 'compartment' | 'species' | 'parameter' | 'stoichiometry';
  name: string;
  isConstant: boolean;
  /** From an attribute or an initial assignment, with the meaning of the id. */
  initial?: Expression;
  assignmentRule?: Formula;
  rateRule?: Formula;
  isEventTarget?: boolean;
  /** The one that determines it. */
  algebraicRule?: Formula;

  /** For a species whose id means a concentration: what its amount is divided by. */
  compartment?: Quantity;
  /** For such a species, if its start is given as an amount. */
  initialAmount?: Expression;
  isBoundary?: boolean;
  /** Reactions change it. */
  reacts?: boolean;
  conversionFactor?: string;
  /** The name of its amount, where that is the state because its compartment changes. */
  amount?: string;
}

export interface Participant {
  species: Quantity;
  stoichiometry: Expression;
}

export interface Reaction extends Described {
  name: string;
  reactants: Participant[];
  products: Participant[];
  reversible: boolean;
  /** In amount per time. */
  law: Expression;
}

export interface SbmlEvent extends Described {
  trigger: Expression;
  delay?: Expression;
  firesAtStart: boolean;
  isPersistent: boolean;
  usesTriggerTimeValues: boolean;
  /** It was exported from such a line, and Rxn's own rules for one instant give back its meaning. */
  isLineOfRxn: boolean;
  assignments: Map<Quantity, Expression>;
}

export interface SbmlModel {
  names: UniqueNames;
  /** By name. */
  quantities: Map<string, Quantity>;
  functions: (Described & { statement: Statement })[];
  reactions: Reaction[];
  algebraicRules: Formula[];
  events: SbmlEvent[];
  /** The conditions of `stop when`, in a file that Rxn has written. */
  stops: Formula[];
  /** The calls of `delay` that may read before the start. */
  delays: Map<Expression, Origin>;
  /** For each name that `rateOf` is applied to, the name of its rate. */
  rates: Map<string, { name: string; origin: Origin }>;
  /** The names that the model's mathematics uses. */
  used: Set<string>;
}

export function changes({ assignmentRule, rateRule, isEventTarget, algebraicRule, reacts }: Quantity): boolean {
  return Boolean(assignmentRule ?? rateRule ?? (isEventTarget || algebraicRule || reacts));
}

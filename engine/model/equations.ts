import { isZero, negate, num, product, sum, ZERO } from '../symbolic/build';
import type { Expr } from '../symbolic/expr';
import { inliner } from '../symbolic/inline';
import { dependencyOrder } from '../symbolic/order';
import { symbolsIn } from '../symbolic/walk';
import type { Model, Reaction } from './model';

/** Adds coefficients as the decimals they were written in: 0.1 and 0.2 make 0.3, and 1.1 less 1 is 0.1. */
export function addCoefficients(a: Expr, b: Expr): Expr {
  if (a.kind !== 'number' || b.kind !== 'number') return sum([a, b]);
  const total = a.value + b.value;
  if (Number.isInteger(total)) return num(total);
  const roundOff = 2 * Number.EPSILON * Math.max(Math.abs(a.value), Math.abs(b.value));
  const decimal = Math.abs(total) <= roundOff ? 0 : Number(total.toPrecision(12));
  return num(Math.abs(decimal - total) <= roundOff ? decimal : total);
}

/** Products less reactants, by species, fixed ones included. A species that comes out even is left out. */
export function netCoefficients({ reactants, products }: Reaction): Map<string, Expr> {
  const net = new Map<string, Expr>();
  for (const { species, coefficient } of reactants) if (!isZero(coefficient)) net.set(species, negate(coefficient));
  for (const { species, coefficient } of products) {
    const consumed = net.get(species);
    const total = consumed ? addCoefficients(consumed, coefficient) : coefficient;
    if (isZero(total)) net.delete(species);
    else net.set(species, total);
  }
  return net;
}

/** `f` of `M y' = f(t, y)`, a row a state. Each reaction's rate is one node, shared by the rows that it enters. */
export function rightHandSides(model: Model, rateOf = (reaction: Reaction): Expr => reaction.rate): Expr[] {
  const balances = new Map<string, Expr[]>(model.states.map(({ name }) => [name, []]));
  for (const reaction of model.reactions) {
    const rate = rateOf(reaction);
    for (const [species, coefficient] of netCoefficients(reaction)) {
      balances.get(species)?.push(product([coefficient, rate]));
    }
  }
  let nextConstraint = 0;
  return model.states.map(({ name, role, derivative }) => {
    if (role === 'algebraic') return model.constraints[nextConstraint++]?.residual ?? ZERO;
    return role === 'equation' ? (derivative ?? ZERO) : sum(balances.get(name)!);
  });
}

/** The value of each definition and the net rate of each named label, unordered. */
export function namedValues({ definitions, reactions }: Model): Map<string, Expr> {
  const values = new Map(definitions.map(({ name, value }) => [name, value]));
  for (const { label, labelIsName, rate } of reactions) if (labelIsName && label !== undefined) values.set(label, rate);
  return values;
}

/** The same, each after those that it uses, through a function too. */
export function namedExpressions(model: Model): Map<string, Expr> {
  const values = namedValues(model);
  const inline = inliner(model);
  const { order } = dependencyOrder(values.keys(), (name) => {
    const value = values.get(name);
    return value && symbolsIn(inline(value));
  });
  return new Map(order.map((name) => [name, values.get(name)!]));
}

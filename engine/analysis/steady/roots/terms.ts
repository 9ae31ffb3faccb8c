// The right-hand sides as a matrix of constants times a vector of monomials: `f = N(parameters) r(states)`.
import { getOrInsert } from '../../../../grammar/collections';
import { netCoefficients } from '../../../model/equations';
import type { Reaction } from '../../../model/model';
import { ONE, product, quotient } from '../../../symbolic/build';
import { type Expr, TIME } from '../../../symbolic/expr';
import { childrenOf, memoised } from '../../../symbolic/walk';
import { dependenceOn, type RateGraph } from '../../rate-graph';

/** How many names deep a rate is taken apart. Each level could multiply the count of terms. */
const DEEPEST = 3;
const MOST_ADDENDS = 16;

/** A column of `N`, and its entry of `r`. */
export interface Term {
  monomial: Expr;
  effects: { row: number; coefficient: Expr }[];
}

interface Addend {
  constants: Expr[];
  factors: Expr[];
}

function splitter(graph: RateGraph): (e: Expr) => Addend[] {
  const { model, named } = graph;
  const varies = memoised(dependenceOn(graph, [TIME, ...model.states.map(({ name }) => name)]));
  const whole = (e: Expr): Addend[] => [{ constants: [], factors: [e] }];
  const times = (a: Addend, b: Addend): Addend => ({
    constants: [...a.constants, ...b.constants],
    factors: [...a.factors, ...b.factors],
  });
  const splitters = Array.from({ length: DEEPEST + 1 }, (_, depth) =>
    memoised((e): Addend[] => {
      const split = splitters[depth];
      const inner = (part: Expr, by = split): Addend[] => (by(part).length > MOST_ADDENDS ? whole(part) : by(part));
      if (!varies(e)) return [{ constants: [e], factors: [] }];
      if (e.kind === 'sum') return e.terms.flatMap((term) => inner(term));
      if (e.kind === 'symbol' && named.has(e.name) && depth < DEEPEST)
        return inner(named.get(e.name)!, splitters[depth + 1]);
      if (e.kind === 'quotient') {
        const inverse = [quotient(ONE, e.denominator)];
        const by = varies(e.denominator) ? { constants: [], factors: inverse } : { constants: inverse, factors: [] };
        return inner(e.numerator).map((addend) => times(addend, by));
      }
      if (e.kind !== 'product') return whole(e);
      // Multiplying out two sums would cost the digits of a root of either.
      const hasOneSum = e.factors.filter((factor) => inner(factor).length > 1).length <= 1;
      return e.factors
        .map((factor) => (hasOneSum || inner(factor).length === 1 ? inner(factor) : whole(factor)))
        .reduce((addends, next) => addends.flatMap((a) => next.map((b) => times(a, b))));
    }),
  );
  return splitters[0];
}

/** Gives the same text for the same factors in any order. */
function identifier(): (factors: readonly Expr[]) => string {
  const numbers = new Map<string, number>();
  const numberOf: (e: Expr) => number = memoised((e) => {
    const own = e.kind === 'lookup' ? [e.table, e.slope] : 'name' in e ? e.name : 'value' in e ? e.value : null;
    return getOrInsert(numbers, JSON.stringify([e.kind, own, childrenOf(e).map(numberOf)]), () => numbers.size);
  });
  return (factors) => String(factors.map(numberOf).sort((a, b) => a - b));
}

/**
 * With `joinsEquations`, a term of an equation shares the column of a like term, so that `N` shows what they conserve
 * together, such as the heat of an adiabatic vessel. No two share an entry, where the slower would be lost.
 */
export function termsOf(graph: RateGraph, reactions: readonly Reaction[], joinsEquations: boolean): Term[] {
  const { states, constraints } = graph.model;
  const split = splitter(graph);
  const identify = identifier();
  const terms: Term[] = [];
  const alike = new Map<string, { term: Term; constants: string[] }[]>();

  function add({ constants, factors }: Addend, effects: Term['effects'], mayJoin: boolean): void {
    const candidates = getOrInsert(alike, identify(factors), () => []);
    const own = constants.filter(({ kind }) => kind !== 'number').map((constant) => identify([constant]));
    const open = mayJoin
      ? candidates.filter(({ term }) => term.effects.every(({ row }) => row !== effects[0].row))
      : [];
    const shared = ({ constants: others }: (typeof open)[number]): number =>
      others.filter((other) => own.includes(other)).length;
    let term = open.sort((a, b) => shared(b) - shared(a)).at(0)?.term;
    if (!term) {
      terms.push((term = { monomial: product(factors), effects: [] }));
      candidates.push({ term, constants: own });
    }
    for (const { row, coefficient } of effects)
      term.effects.push({ row, coefficient: product([coefficient, ...constants]) });
  }

  const rows = new Map<string, number>();
  states.forEach(({ name, role }, row) => (role === 'reactions' || role === 'steady') && rows.set(name, row));
  for (const reaction of reactions) {
    const effects = [...netCoefficients(reaction)].flatMap(([species, coefficient]) =>
      rows.has(species) ? [{ row: rows.get(species)!, coefficient }] : [],
    );
    const plain = effects.filter(({ coefficient }) => split(coefficient).every(({ factors }) => factors.length === 0));
    if (plain.length > 0) for (const addend of split(reaction.rate)) add(addend, plain, false);
    for (const { row, coefficient } of effects.filter((effect) => !plain.includes(effect))) {
      for (const addend of split(product([coefficient, reaction.rate])))
        add(addend, [{ row, coefficient: ONE }], false);
    }
  }
  let constraint = 0;
  states.forEach(({ role, derivative }, row) => {
    const side = role === 'algebraic' ? constraints[constraint++].residual : role === 'equation' && derivative;
    for (const addend of side ? split(side) : []) add(addend, [{ row, coefficient: ONE }], joinsEquations);
  });
  return terms;
}

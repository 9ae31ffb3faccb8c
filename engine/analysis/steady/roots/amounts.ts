// Where the size of a compartment follows the states, amounts are conserved, and no sum of concentrations is.
import type { Participant, Reaction } from '../../../model/model';
import { ONE, product, quotient, symbol } from '../../../symbolic/build';
import { type Expr, TIME } from '../../../symbolic/expr';
import { dependenceOn, type RateGraph } from '../../rate-graph';

export interface Amounts {
  /** By state: the size that makes its concentration an amount, or `ONE` if there is no need. */
  sizes: Expr[];
  /** They change those amounts. Nothing is diluted once the sizes are steady. */
  reactions: Reaction[];
}

export function amountsOf(graph: RateGraph, core: readonly number[], sinks: readonly number[]): Amounts {
  const { states, reactions, sizes } = graph.model;
  const namesOf = (some: readonly number[]): string[] => some.map((state) => states[state].name);
  // A size that dilutes nothing may be no part of the core, and then no root gives its value.
  const [followsCore, followsRest] = [namesOf(core), [TIME, ...namesOf(sinks)]].map((names) =>
    dependenceOn(graph, names),
  );
  const homes = new Map(sizes.flatMap(({ name, members = [] }) => members.map((member) => [member, symbol(name)])));
  const sizeOf = (species: string): Expr => homes.get(species) ?? ONE;
  const varies = (size: Expr): boolean => followsCore(size) && !followsRest(size);
  const unlessVarying = (size: Expr): Expr => (varies(size) ? ONE : size);

  function inAmounts(reaction: Reaction): Reaction | [] {
    const all = [...reaction.reactants, ...reaction.products];
    if (!all.some(({ species }) => varies(sizeOf(species)))) return reaction;
    if (reaction.flow === 'dilution') return [];
    const volume = sizeOf(all[0].species);
    const scaled = ({ species, coefficient, written = coefficient }: Participant): Participant => ({
      species,
      coefficient: product([written, quotient(unlessVarying(volume), unlessVarying(sizeOf(species)))]),
    });
    const rate = varies(volume) ? product([reaction.rate, volume]) : reaction.rate;
    return { ...reaction, rate, reactants: reaction.reactants.map(scaled), products: reaction.products.map(scaled) };
  }
  return {
    sizes: states.map(({ name, role }) => (role === 'reactions' && varies(sizeOf(name)) ? sizeOf(name) : ONE)),
    reactions: reactions.flatMap(inAmounts),
  };
}

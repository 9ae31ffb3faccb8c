// Who hands what to whom in one reaction. An equation does not say, so the likeliest pairs are taken.
import { groupBy } from '../../../../grammar/collections';
import type { AtomCounts } from './atom-counts';
import type { Formulas } from './formulas';
import type { Change, Transfer } from './types';

/** A hydrogen atom moves more readily than an oxygen atom, and that more readily than one of the skeleton. */
const COST_OF_MOVING = new Map([
  ['H', 1],
  ['O', 4],
]);
const SKELETON_COST = 8;
/** Where a formula is missing: more than the loss of an oxygen atom, and less than a change of skeleton. */
const UNKNOWN_COST = 6;
/** As a share of a reaction's atoms. */
const ROUND_OFF = 1e-12;

interface Holder {
  name: string;
  /** The atoms that it has yet to give or to take. */
  left: number;
}

type Pair = readonly [giver: Holder, taker: Holder];

/** Hands over in proportion to what each has left, and never more than that. */
function handOver(pairs: readonly Pair[]): Transfer[] {
  const offered = new Map<Holder, number>();
  for (const [giver, taker] of pairs) {
    offered.set(giver, (offered.get(giver) ?? 0) + taker.left);
    offered.set(taker, (offered.get(taker) ?? 0) + giver.left);
  }
  const sizes = pairs.map(([a, b]) => (a.left * b.left) / Math.max(offered.get(a)!, offered.get(b)!) || 0);
  return pairs.map(([giver, taker], index) => {
    for (const holder of [giver, taker]) holder.left = Math.max(holder.left - sizes[index], 0);
    return { from: giver.name, to: taker.name, size: sizes[index] };
  });
}

function unlikeness(a: string, b: string, counts: AtomCounts, formulas: Formulas): number {
  const [countA, countB] = [counts.get(a)!, counts.get(b)!];
  if (countA.atomsFrom === 'balance' || countB.atomsFrom === 'balance')
    return UNKNOWN_COST + SKELETON_COST * Math.abs(countA.atoms - countB.atoms);
  const [first, second] = [formulas.get(a)!.atoms, formulas.get(b)!.atoms];
  let cost = 0;
  for (const element of new Set([...first.keys(), ...second.keys()])) {
    const moved = Math.abs((first.get(element) ?? 0) - (second.get(element) ?? 0));
    cost += moved * (COST_OF_MOVING.get(element) ?? SKELETON_COST);
  }
  return cost;
}

/**
 * Atoms pass first between the species that are most alike: in CH4 + CH3O2 -> CH3 + CH3OOH, from CH4 to CH3. Each
 * species gives or takes exactly its own, and what does not balance is the outside's.
 */
export function atomTransfers(changes: readonly Change[], counts: AtomCounts, formulas: Formulas): Transfer[] {
  const [givers, takers] = [-1, 1].map((side) =>
    changes
      .map(({ name, molecules }) => ({ name, left: side * molecules * (counts.get(name)?.atoms ?? 0) }))
      .filter(({ left }) => left > 0),
  );
  const noise = ROUND_OFF * [...givers, ...takers].reduce((sum, { left }) => sum + left, 0);
  const pairs = givers.flatMap((giver) => takers.map((taker): Pair => [giver, taker]));
  const ranks = [...groupBy(pairs, ([giver, taker]) => unlikeness(giver.name, taker.name, counts, formulas))];
  const handed = [...ranks.sort(([a], [b]) => a - b).map(([, equals]) => equals), pairs].flatMap(handOver);
  return [
    ...handed,
    ...givers.map(({ name, left }) => ({ from: name, to: null, size: left })),
    ...takers.map(({ name, left }) => ({ from: null, to: name, size: left })),
  ].filter(({ size }) => size > noise);
}

/** Every reactant to every product, with the smaller of the two coefficients. */
export function allPairs(changes: readonly Change[]): Transfer[] {
  if (changes.length === 0) return [];
  const [used, made] = [-1, 1].map((side) => {
    const members = changes.filter(({ molecules }) => side * molecules > 0);
    return members.length > 0 ? members : [{ name: null, molecules: Infinity }];
  });
  return used.flatMap((a) =>
    made.map((b) => ({ from: a.name, to: b.name, size: Math.min(Math.abs(a.molecules), b.molecules) })),
  );
}

/** The share of their letters that two names have in common. */
function likeness(a: string, b: string): number {
  const unmatched = b.split('');
  for (const letter of a.split('')) if (unmatched.includes(letter)) unmatched.splice(unmatched.indexOf(letter), 1);
  return (b.length - unmatched.length) / (a.length + b.length);
}

/** Joins each species only to those across the arrow whose names are most like its own: ATP to ADP, not to MAPKp. */
export function likeNamed(pairs: readonly Transfer[]): Transfer[] {
  const scores = pairs.map(({ from, to }) => (from === null || to === null ? 0 : likeness(from, to)));
  const best = new Map<string | null, number>();
  for (const [index, { from, to }] of pairs.entries())
    for (const end of [from, to]) best.set(end, Math.max(best.get(end) ?? 0, scores[index]));
  return pairs.filter(({ from, to }, index) => scores[index] === best.get(from) || scores[index] === best.get(to));
}

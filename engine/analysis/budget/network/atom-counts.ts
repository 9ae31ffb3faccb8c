// The atoms of one element in each species. Where no formula tells them, the reactions do: PAN has the carbon of the
// radical that makes it. Mechanisms drop products but seldom make atoms from nothing, and all here rests on that.
import { append, getOrInsert } from '../../../../grammar/collections';
import { type Formulas, isOftenLeftOut } from './formulas';
import type { AtomCount, NetReaction } from './types';

export type AtomCounts = Map<string, AtomCount>;

/** Lumped yields do not add up exactly. */
const SLACK = 0.25;
const MOST_SWEEPS = 8;
/** How much more it counts against an estimate that a reaction would make atoms than that it would lose some. */
const MAKING_PENALTY = 3;

/** What a reaction says of a species, the surest kind first. Of one that only vanishes, a 0 says next to nothing. */
const CLUES = ['made', 'used', 'vanishes'] as const;
/** For each species, how many reactions speak for each count. */
type Votes = Map<string, Map<number, number>>;

/** Right less left, of the species that are counted. */
function excessOf({ changes }: NetReaction, counts: AtomCounts): number {
  return changes.reduce((sum, { name, molecules }) => sum + molecules * (counts.get(name)?.atoms ?? 0), 0);
}

function vote(reaction: NetReaction, counts: AtomCounts, votes: Record<(typeof CLUES)[number], Votes>): void {
  const open = reaction.changes.filter(({ name }) => !counts.has(name));
  if (open.length === 0) return;
  const excess = excessOf(reaction, counts);
  const isMade = open[0].molecules > 0;
  const isOneSide = open.every(({ molecules }) => molecules > 0 === isMade);
  // Several are told apart only if there is nothing to share among them.
  if (!isOneSide || (open.length > 1 && Math.abs(excess) > 1e-9)) return;
  const exact = -excess / open[0].molecules;
  const atoms = Math.abs(Math.round(exact));
  if (Math.abs(exact - atoms) > SLACK) return;
  for (const { name } of open) {
    const tally = getOrInsert(votes[isMade ? 'made' : atoms > 0 ? 'used' : 'vanishes'], name, () => new Map());
    tally.set(atoms, (tally.get(atoms) ?? 0) + 1);
  }
}

/** Spreads the counts along the reactions, as far as they go. */
function spread(known: AtomCounts, reactionsOf: ReadonlyMap<string, NetReaction[]>): AtomCounts {
  const counts = new Map(known);
  const votes = { made: new Map(), used: new Map(), vanishes: new Map() } as Parameters<typeof vote>[2];
  for (let fresh = [...counts.keys()]; fresh.length > 0;) {
    for (const reaction of new Set(fresh.flatMap((name) => reactionsOf.get(name) ?? []))) vote(reaction, counts, votes);
    const clue = CLUES.find((kind) => votes[kind].size > 0) ?? 'made';
    fresh = [...votes[clue].keys()];
    for (const name of fresh) {
      // A product can hold no more than any reaction gives it, and a reactant no less than any takes from it.
      const sign = clue === 'made' ? 1 : -1;
      const [[atoms]] = [...votes[clue].get(name)!].sort(([a, forA], [b, forB]) => forB - forA || sign * (a - b));
      counts.set(name, { atoms, atomsFrom: 'balance' });
      for (const kind of CLUES) votes[kind].delete(name);
    }
  }
  return counts;
}

function penaltyOf({ reaction }: NetReaction, excess: number): number {
  return Math.abs(excess) <= SLACK ? 0 : excess > 0 || reaction.reversible ? MAKING_PENALTY : 1;
}

/** An estimate was made from the first reactions to reach it. Gives whether all of them together speak for another. */
function reconsider(name: string, count: AtomCount, reactions: readonly NetReaction[], counts: AtomCounts): boolean {
  const judged = reactions
    .filter(({ changes }) => changes.every((change) => counts.has(change.name)))
    .map((one) => ({ one, excess: excessOf(one, counts), own: one.changes.find((c) => c.name === name)!.molecules }));
  const penaltyAfter = (shift: number): number =>
    judged.reduce((sum, { one, excess, own }) => sum + penaltyOf(one, excess + own * shift), 0);
  let best = 0;
  for (const shift of new Set(judged.map(({ excess, own }) => Math.round(-excess / own))))
    if (shift !== 0 && count.atoms + shift >= 0 && penaltyAfter(shift) < penaltyAfter(best)) best = shift;
  count.atoms += best;
  return best !== 0;
}

/** `reactions` have both reactants and products. A species that nothing tells of is left out. */
export function atomCounts(element: string, formulas: Formulas, reactions: readonly NetReaction[]): AtomCounts {
  const read: AtomCounts = new Map();
  for (const [name, { atoms, from }] of formulas) read.set(name, { atoms: atoms.get(element) ?? 0, atomsFrom: from });
  const isCounted = ({ changes }: NetReaction): boolean => changes.every(({ name }) => read.has(name));
  if (reactions.every(isCounted)) return read;
  if (isOftenLeftOut(element) && reactions.some((one) => isCounted(one) && Math.abs(excessOf(one, read)) > SLACK))
    return read;

  const reactionsOf = new Map<string, NetReaction[]>();
  for (const reaction of reactions) for (const { name } of reaction.changes) append(reactionsOf, name, reaction);
  const counts = spread(read, reactionsOf);
  const estimates = [...counts].filter(([name]) => !read.has(name));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const changed = estimates.filter(([name, count]) => reconsider(name, count, reactionsOf.get(name)!, counts));
    if (changed.length === 0) break;
  }
  return counts;
}

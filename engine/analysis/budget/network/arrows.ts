import { getOrInsert } from '../../../../grammar/collections';
import type { Change, FluxArrow, NetReaction, Transfer } from './types';

/** What is left of opposite fluxes that cancel, as a share of the largest. */
const ROUND_OFF = 1e-11;

type End = FluxArrow['from'];

function reversed({ from, to, flux, flow, reactions }: FluxArrow): FluxArrow {
  return { from: to, to: from, flux: -flux, flow, reactions: reactions.map((each) => ({ ...each, flux: -each.flux })) };
}

/** One for each pair of species with a net flux between them, strongest first. */
export function netArrows(
  reactions: readonly NetReaction[],
  rates: ArrayLike<number>,
  transfersOf: (changes: Change[]) => Transfer[],
  netsOutside: boolean,
): FluxArrow[] {
  const arrows = new Map<string, FluxArrow>();
  for (const [index, { reaction, changes }] of reactions.entries()) {
    const { equation: text, label, flow, place } = reaction;
    if (!rates[index]) continue;
    for (const transfer of transfersOf(changes)) {
      const isForward = (transfer.from ?? '') < (transfer.to ?? '');
      const [from, to] = isForward ? [transfer.from, transfer.to] : [transfer.to, transfer.from];
      const flux = (isForward ? 1 : -1) * transfer.size * rates[index];
      // What comes in does not cancel what goes out: they are different things.
      const key = JSON.stringify([from, to, flow, from === null && !netsOutside && flux > 0]);
      const arrow = getOrInsert(arrows, key, () => ({ from, to, flux: 0, flow, reactions: [] }));
      arrow.flux += flux;
      const last = arrow.reactions.at(-1);
      if (last?.place === place && last.text === text) last.flux += flux;
      else arrow.reactions.push({ text, label, flux, place });
    }
  }
  const forward = [...arrows.values()].map((arrow) => (arrow.flux < 0 ? reversed(arrow) : arrow));
  for (const arrow of forward) arrow.reactions.sort((a, b) => Math.abs(b.flux) - Math.abs(a.flux));
  return forward
    .filter(({ flux, reactions: [largest] }) => flux > ROUND_OFF * Math.abs(largest.flux))
    .sort((a, b) => b.flux - a.flux);
}

/** Grows paths out of a species and back from it, always by the arrow that carries most of its own flow. */
export function mainPaths(arrows: readonly FluxArrow[], species: string, most: number): FluxArrow[] {
  const frontier: { arrow: FluxArrow; share: number; near: 'from' | 'to' }[] = [];
  const visited = { from: new Set<End>([null]), to: new Set<End>([null]) };
  const visit = (name: End, near: 'from' | 'to', share: number): void => {
    if (visited[near].has(name)) return;
    visited[near].add(name);
    const next = arrows.filter((arrow) => arrow[near] === name);
    const total = next.reduce((sum, { flux }) => sum + flux, 0);
    for (const arrow of next) frontier.push({ arrow, share: (share * arrow.flux) / total, near });
    frontier.sort((a, b) => a.share - b.share);
  };
  visit(species, 'from', 1);
  visit(species, 'to', 1);
  const kept = new Set<FluxArrow>();
  for (let best; kept.size < most && (best = frontier.pop());) {
    kept.add(best.arrow);
    // The discount keeps one long chain from crowding out the branches near the species.
    visit(best.near === 'from' ? best.arrow.to : best.arrow.from, best.near, 0.7 * best.share);
  }
  return arrows.filter((arrow) => kept.has(arrow));
}

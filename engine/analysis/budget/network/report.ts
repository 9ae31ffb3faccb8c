import type { Cell } from '../../../text/csv';
import { listOf } from '../../../text/wording';
import type { FluxArrow, FluxNetwork, NetworkRequest } from './types';

/** The largest of those that run with the arrow. */
export function mainReaction({ reactions }: FluxArrow): FluxArrow['reactions'][number] {
  return reactions.find(({ flux }) => flux > 0) ?? reactions[0];
}

export function networkRows({ arrows }: FluxNetwork): Cell[][] {
  return [
    ['from', 'to', 'flux', 'main reaction', 'line'],
    ...arrows.map((arrow) => {
      const { text, place } = mainReaction(arrow);
      return [arrow.from, arrow.to, arrow.flux, text, place.start.line + 1];
    }),
  ];
}

/** What stands for the outside at the open end of an arrow. */
export function outsideOf({ from, flow }: FluxArrow): string {
  return flow ?? (from === null ? 'source' : 'sink');
}

/** What a reader must know of the compositions behind the arrows. */
export function networkNotes(network: FluxNetwork, asked: NetworkRequest): string[] {
  const { element, species, unknown, arrows, pairedByName } = network;
  if (element === undefined) {
    if (asked.allPairs || arrows.length === 0) return [];
    const why =
      'Too few compositions are known to follow an element, so the arrows count molecules. Formula lines give them.';
    const how = 'Where a reaction has several species on each side, those with like names are joined.';
    return [...(asked.element === undefined ? [why] : []), ...(pairedByName ? [how] : [])];
  }
  const estimated = species.filter(({ atomsFrom }) => atomsFrom === 'balance');
  const counts = estimated.map(({ name, atoms }) => `${name} (${atoms})`);
  const notes = [
    ...(counts.length > 0 ? [`The ${element} atoms of ${listOf(counts)} are estimated from the reactions.`] : []),
    ...(unknown.length > 0
      ? [`Nothing tells the ${element} atoms of ${listOf(unknown)}: any count as a source or a sink.`]
      : []),
  ];
  return notes.length > 0 ? [`${notes.join(' ')} A formula line settles each.`] : [];
}

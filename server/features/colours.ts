import type { Position } from '../../grammar/diagnostic';
import { exactPlaceOf } from '../../grammar/place';
import type { Entry, Span } from '../../grammar/syntax';
import { someMembersOf } from '../syntax/families';
import { isConstant, isSpecies, type Meaning, meaningsOf, mentionsOf } from '../syntax/meanings';
import type { Mention } from '../syntax/mentions';
import type { Snapshot } from '../workspace/snapshot';

export const COLOUR_KINDS = ['species', 'variable', 'parameter', 'function', 'label'] as const;

export interface Colouring {
  start: Position;
  length: number;
  kind: (typeof COLOUR_KINDS)[number];
  /** A parameter, a fixed species or a measure. */
  constant: boolean;
}

function kindOf({ namespace }: Mention, meaning?: Meaning): Colouring['kind'] | undefined {
  if (namespace !== 'value') return namespace === 'function' ? 'function' : 'parameter';
  if (!meaning) return undefined;
  return isSpecies(meaning) ? 'species' : meaning.kind === 'label' ? 'label' : 'variable';
}

/** A name without its braces, whose contents have colours of their own. */
function piecesOf({ text }: Entry, mention: Mention): Span[] {
  if (!mention.parts) return [mention];
  const pieces = text.slice(mention.start, mention.end).matchAll(/\{[^}]*\}|([^{]+)/g);
  return [...pieces]
    .filter(([, outside]) => outside)
    .map(({ 0: piece, index }) => ({ start: mention.start + index, end: mention.start + index + piece.length }));
}

/** What each name on these lines is, which its spelling alone does not tell. */
export function colours(snapshot: Snapshot, firstLine = 0, lastLine = Infinity): Colouring[] {
  const meanings = meaningsOf(snapshot);
  const { entries } = snapshot.tree;
  const found: Colouring[] = [];
  const first = entries.findLastIndex(({ line }) => line <= firstLine);
  for (const entry of entries.slice(Math.max(first, 0))) {
    if (entry.line > lastLine) break;
    for (const mention of mentionsOf(snapshot, entry.statement)) {
      const name = mention.parts ? someMembersOf(snapshot, { entry, mention }).at(-1) : mention.name;
      const meaning = mention.namespace === 'value' && name !== undefined ? meanings.get(name) : undefined;
      const kind = kindOf(mention, meaning);
      if (!kind) continue;
      for (const piece of piecesOf(entry, mention)) {
        const { start, end } = exactPlaceOf(entry, piece);
        const length = start.line === end.line ? end.character - start.character : 0;
        if (length > 0) found.push({ start, length, kind, constant: meaning !== undefined && isConstant(meaning) });
      }
    }
  }
  return found.sort((a, b) => a.start.line - b.start.line || a.start.character - b.start.character);
}

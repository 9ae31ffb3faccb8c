import type { Position } from '../../grammar/diagnostic';
import { exactPlaceOf } from '../../grammar/place';
import { isSpecies, type Meaning, meaningsOf } from '../syntax/meanings';
import { type Mention, mentionsIn } from '../syntax/mentions';
import type { Snapshot } from '../workspace/snapshot';

export const COLOUR_KINDS = ['species', 'variable', 'parameter', 'function', 'label'] as const;

export interface Colouring {
  start: Position;
  length: number;
  kind: (typeof COLOUR_KINDS)[number];
  /** A parameter or a fixed species. */
  constant: boolean;
}

function kindOf({ namespace }: Mention, meaning?: Meaning): Colouring['kind'] | undefined {
  if (namespace !== 'value') return namespace === 'argument' ? 'parameter' : 'function';
  if (!meaning) return undefined;
  return isSpecies(meaning) ? 'species' : meaning.kind === 'label' ? 'label' : 'variable';
}

/** What each name on these lines is, which its spelling alone does not tell. */
export function colours(snapshot: Snapshot, firstLine = 0, lastLine = Infinity): Colouring[] {
  const meanings = meaningsOf(snapshot);
  const { entries } = snapshot.tree;
  const found: Colouring[] = [];
  const first = entries.findLastIndex(({ line }) => line <= firstLine);
  for (const entry of entries.slice(Math.max(first, 0))) {
    if (entry.line > lastLine) break;
    for (const mention of mentionsIn(entry.statement)) {
      const meaning = mention.namespace === 'value' ? meanings.get(mention.name) : undefined;
      const kind = kindOf(mention, meaning);
      const { start, end } = exactPlaceOf(entry, mention);
      const length = start.line === end.line ? end.character - start.character : 0;
      if (kind && length > 0) found.push({ start, length, kind, constant: meaning?.kind === 'parameter' });
    }
  }
  return found;
}

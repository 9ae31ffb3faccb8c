import type { Diagnostic, Place } from '../../../../grammar/diagnostic';
import { placeOf } from '../../../../grammar/place';
import type { Entry } from '../../../../grammar/syntax';
import { countOf } from '../../../text/wording';

/**
 * A fault in a family is in each of its members, and is told once. It loses its fixes, as does any other that would
 * edit a family's line: they are made for one member, and would change them all.
 */
export function oncePerFamily(families: Iterable<Entry>, diagnostics: Iterable<Diagnostic>): Diagnostic[] {
  const lines = new Set<string>();
  for (const entry of families) {
    for (let line = entry.line, last = placeOf(entry).end.line; line <= last; line++)
      lines.add(`${line} ${entry.file}`);
  }
  if (lines.size === 0) return [...diagnostics];
  const isInFamily = ({ file, start }: Place): boolean => lines.has(`${start.line} ${file}`);
  const told: { diagnostic: Diagnostic; messages: Set<string> }[] = [];
  const byPlace = new Map<string, Set<string>>();
  for (const diagnostic of diagnostics) {
    const { place, code, message, fixes, ...rest } = diagnostic;
    const key = `${code} ${place.start.line} ${place.start.character} ${place.file}`;
    if (byPlace.get(key)?.add(message)) continue;
    const messages = new Set([message]);
    if (isInFamily(place)) byPlace.set(key, messages);
    const safe = fixes?.filter(({ edits }) => edits.every((edit) => !isInFamily(edit.place))) ?? [];
    told.push({ diagnostic: { place, code, message, ...rest, ...(safe.length > 0 && { fixes: safe }) }, messages });
  }
  return told.map(({ diagnostic, messages: { size } }) =>
    size === 1
      ? diagnostic
      : {
          ...diagnostic,
          message: `${diagnostic.message} The like holds for ${countOf(size - 1, 'other')} on this line.`,
        },
  );
}

import type { Position, TextEdit } from './diagnostic';

/** Applies edits that do not overlap to the text of their file. New lines end as its first one does. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const lineEnds = [...text.matchAll(/\r\n?|\n/g)];
  const lineStarts = [0, ...lineEnds.map((match) => match.index + match[0].length)];
  const offsetOf = ({ line, character }: Position): number => (lineStarts.at(line) ?? text.length) + character;
  let edited = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => offsetOf(a.place.start) - offsetOf(b.place.start))) {
    edited += text.slice(done, offsetOf(edit.place.start)) + edit.text.replace(/\r?\n/g, lineEnds.at(0)?.[0] ?? '\n');
    done = offsetOf(edit.place.end);
  }
  return edited + text.slice(done);
}

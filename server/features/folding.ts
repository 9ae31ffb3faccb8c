import { placeOf } from '../../grammar/place';
import type { Entry, Statement, SyntaxTree } from '../../grammar/syntax';
import { innermostOf } from '../../grammar/walk';

export interface Fold {
  startLine: number;
  endLine: number;
  kind?: 'comment';
}

const isBlank = ({ text }: Entry): boolean => text.trim() === '';
const isComment = ({ text }: Entry): boolean => text.trimStart().startsWith('#');
const isKind =
  (...kinds: Statement['kind'][]) =>
  ({ statement }: Entry): boolean =>
    statement !== undefined && kinds.includes(innermostOf(statement).kind);

/** Each stretch of entries that begins with one kind and goes on with another. */
function stretches(entries: Entry[], begins: (entry: Entry) => boolean, goesOn = begins): Fold[] {
  const folds: Fold[] = [];
  for (let last = 0; last < entries.length; last++) {
    const first = entries[last];
    if (!begins(first)) continue;
    while (last + 1 < entries.length && goesOn(entries[last + 1])) last++;
    folds.push({ startLine: first.line, endLine: placeOf(entries[last]).end.line });
  }
  return folds;
}

/** A comment with what it heads, a table of reactions, a scenario with its tests and data, and a long statement. */
export function folds({ entries }: SyntaxTree): Fold[] {
  const comments = stretches(entries, isComment).map((fold): Fold => ({ ...fold, kind: 'comment' }));
  const commentEnds = new Set(comments.map(({ endLine }) => endLine));
  const candidates = [
    ...comments,
    ...stretches(
      entries,
      (entry) => commentEnds.has(entry.line),
      (entry) => !isBlank(entry) && !isComment(entry),
    ),
    ...stretches(entries, isKind('reaction')),
    ...stretches(entries, isKind('simulate'), isKind('expect', 'data')),
    ...stretches(
      entries,
      ({ text }) => /[\r\n]/.test(text),
      () => false,
    ),
  ];
  // An editor keeps one fold a line, and none that cross: a comment of several lines folds alone.
  const inLongComment = new Set(comments.flatMap(({ startLine, endLine }) => (endLine > startLine ? [endLine] : [])));
  const byStart = new Map<number, Fold>();
  for (const fold of candidates)
    if (fold.endLine > fold.startLine && !inLongComment.has(fold.startLine) && !byStart.has(fold.startLine))
      byStart.set(fold.startLine, fold);
  return [...byStart.values()].sort((a, b) => a.startLine - b.startLine);
}

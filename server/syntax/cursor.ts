import type { Position } from '../../grammar/diagnostic';
import { offsetIn } from '../../grammar/place';
import type { Entry, Span, SyntaxTree } from '../../grammar/syntax';
import { type Mention, mentionsIn } from './mentions';

/** What stands at a position. */
export interface Cursor {
  entry: Entry;
  /** Into `entry.text`. */
  offset: number;
  mention?: Mention;
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function cursorAt({ entries }: SyntaxTree, position: Position): Cursor | undefined {
  const entry = entries.findLast(({ line }) => line <= position.line);
  const offset = entry && offsetIn(entry, position);
  if (!entry || offset === undefined) return undefined;
  return { entry, offset, mention: mentionsIn(entry.statement).findLast((mention) => covers(mention, offset)) };
}

/** The source of a part of an entry, on one line. */
export function sourceOf(entry: Entry, { start, end }: Span): string {
  return entry.text.slice(start, end).replace(/\s+/g, ' ').trim();
}

import type { Position } from '../../grammar/diagnostic';
import { offsetIn } from '../../grammar/place';
import type { Entry, Span, SyntaxTree } from '../../grammar/syntax';

/** What stands at a position. */
export interface Cursor {
  entry: Entry;
  /** Into `entry.text`. */
  offset: number;
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function cursorAt({ entries }: SyntaxTree, position: Position): Cursor | undefined {
  const entry = entries.findLast(({ line }) => line <= position.line);
  const offset = entry && offsetIn(entry, position);
  return entry && offset !== undefined ? { entry, offset } : undefined;
}

/** The source of a part of an entry, on one line. */
export function sourceOf(entry: Entry, { start, end }: Span): string {
  return entry.text.slice(start, end).replace(/\s+/g, ' ').trim();
}

import type { Place } from '../grammar/diagnostic';

/** An item as JSON output gives it: with a file and a line, from 1, for its place. */
export function withLine<T extends { place: Place }>({ place, ...rest }: T): object {
  return { ...rest, file: place.file, line: place.start.line + 1 };
}

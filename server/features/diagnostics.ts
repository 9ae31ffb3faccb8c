import type { Diagnostic } from '../../grammar/diagnostic';

/** An editor shows no more than this in one file. */
const MOST_A_FILE = 1000;
const RANK = { error: 0, warning: 1, information: 2 };

/** Sorts what several mechanisms found by file. A file that two of them read has each finding once. */
export function diagnosticsByFile(found: Iterable<Diagnostic[]>): Map<string, Diagnostic[]> {
  const files = new Map<string, Map<string, Diagnostic>>();
  for (const diagnostics of found) {
    for (const diagnostic of diagnostics) {
      const { place, code, message } = diagnostic;
      if (!files.has(place.file)) files.set(place.file, new Map());
      files.get(place.file)!.set(`${place.start.line}:${place.start.character}:${code}:${message}`, diagnostic);
    }
  }
  const gravestFirst = (all: Iterable<Diagnostic>): Diagnostic[] =>
    [...all].sort((a, b) => RANK[a.severity] - RANK[b.severity]).slice(0, MOST_A_FILE);
  return new Map(Array.from(files, ([file, all]) => [file, gravestFirst(all.values())]));
}

/** How the front end reaches other files (`include`, `table`, KPP's `#include`) without knowing a file system. */
export interface SourceHost {
  /** The canonical name of the file that `from` calls `reference`. */
  resolve(from: string, reference: string): string;
  /** The decoded text, or the reason in plain words why there is none. */
  read(file: string): { text: string } | { problem: string };
}

/** For a mechanism that is only a string, or whose other files are given by name. */
export function memoryHost(files: ReadonlyMap<string, string> = new Map()): SourceHost {
  return {
    resolve: (_from, reference) => reference,
    read(file) {
      const text = files.get(file);
      return text === undefined ? { problem: 'there is no such file' } : { text };
    },
  };
}

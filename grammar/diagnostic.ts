/** Lines and characters count from 0, in UTF-16 units, as in the Language Server Protocol. */
export interface Position {
  line: number;
  character: number;
}

/** A stretch of a source file. `file` is whatever the `SourceHost` calls it: a path or a URI. */
export interface Place {
  file: string;
  start: Position;
  end: Position;
}

export interface TextEdit {
  place: Place;
  text: string;
}

export interface Fix {
  title: string;
  edits: TextEdit[];
}

export type Severity = 'error' | 'warning' | 'information';

export interface Diagnostic {
  place: Place;
  severity: Severity;
  /** Stable and kebab-case: `# allow:` comments and scripts depend on it. Each is in docs/diagnostics.md. */
  code: string;
  message: string;
  related?: { place: Place; message: string }[];
  fixes?: Fix[];
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}

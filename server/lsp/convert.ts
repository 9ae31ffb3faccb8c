import * as lsp from 'vscode-languageserver/node';
import type { Diagnostic, Place, TextEdit } from '../../grammar/diagnostic';
import { uriOf } from '../workspace/files';

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
};

export function toRange({ start, end }: Place): lsp.Range {
  return { start, end };
}

export function toLocation(place: Place): lsp.Location {
  return { uri: uriOf(place.file), range: toRange(place) };
}

export function toMarkdown(value: string): lsp.MarkupContent {
  return { kind: lsp.MarkupKind.Markdown, value };
}

export function toTextEdit({ place, text }: TextEdit): lsp.TextEdit {
  return { range: toRange(place), newText: text };
}

export function toWorkspaceEdit(edits: TextEdit[]): lsp.WorkspaceEdit {
  const byFile = new Map<string, lsp.TextEdit[]>(edits.map(({ place }) => [place.file, []]));
  for (const edit of edits) byFile.get(edit.place.file)!.push(toTextEdit(edit));
  return { changes: Object.fromEntries(Array.from(byFile, ([file, changes]) => [uriOf(file), changes])) };
}

export function toDiagnostic({ place, severity, code, message, related }: Diagnostic): lsp.Diagnostic {
  return {
    range: toRange(place),
    severity: SEVERITIES[severity],
    source: 'rxn',
    code,
    message,
    tags: code.startsWith('unused-') ? [lsp.DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related?.map((each) => ({ location: toLocation(each.place), message: each.message })),
  };
}

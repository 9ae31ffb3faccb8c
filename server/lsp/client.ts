import * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic, Place, TextEdit } from '../../grammar/diagnostic';
import type { Extra, FileRequests, FromServer } from '../messages';
import type { FileSystem } from '../workspace/file-system';

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
};

type Refreshed = 'inlayHint' | 'codeLens' | 'semanticTokens';

export function toRange({ start, end }: Place): lsp.Range {
  return { start, end };
}

export function toTextEdit({ place, text }: TextEdit): lsp.TextEdit {
  return { range: toRange(place), newText: text };
}

/** The editor at the other end: what it can take, what it has open, and places and edits in its terms. */
export class Client {
  capabilities: lsp.ClientCapabilities = {};
  readonly open = new Map<string, TextDocument>();

  /** The files that only the editor can reach. */
  readonly files: FileSystem = {
    locate: (file) => this.ask('rxn/locateFile', file, file),
    read: (file) => this.ask('rxn/readFile', file, { problem: 'it is not on a disk, and the editor does not give it' }),
    list: async (folder) => this.ask('rxn/listFolder', folder, []),
  };

  constructor(readonly connection: lsp.Connection) {}

  takes(extra: Extra): boolean {
    const extras = (this.capabilities.experimental as { rxn?: unknown } | null | undefined)?.rxn;
    return Array.isArray(extras) && extras.includes(extra);
  }

  get takesLenses(): boolean {
    return this.capabilities.textDocument?.codeLens !== undefined;
  }

  notify<Method extends keyof FromServer>(method: Method, params: FromServer[Method]): void {
    if (this.takes(method)) void this.connection.sendNotification(method, params);
  }

  /** For when a text means something else though it is the same: an editor asks again only after an edit. */
  refresh(features: readonly Refreshed[] = ['inlayHint', 'codeLens', 'semanticTokens']): void {
    for (const feature of features)
      if (this.capabilities.workspace?.[feature]?.refreshSupport)
        this.connection.sendRequest(`workspace/${feature}/refresh`).catch(() => undefined);
  }

  /** An editor may know a document only by its own spelling, such as `C:` for `c%3A`. */
  uriOf(file: string): string {
    return this.open.get(file)?.uri ?? file;
  }

  location(place: Place): lsp.Location {
    return { uri: this.uriOf(place.file), range: toRange(place) };
  }

  /** Call it before the edits are worked out: they name the versions of that moment, so that later typing voids them. */
  editWriter(): (edits: TextEdit[]) => lsp.WorkspaceEdit {
    const versions = new Map(Array.from(this.open, ([file, { version }]) => [file, version]));
    return (all) => {
      const byFile = new Map<string, lsp.TextEdit[]>(all.map(({ place }) => [place.file, []]));
      for (const edit of all) byFile.get(edit.place.file)!.push(toTextEdit(edit));
      const documentChanges = Array.from(byFile, ([file, edits]) => ({
        textDocument: { uri: this.uriOf(file), version: versions.get(file) ?? null },
        edits,
      }));
      if (this.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges };
      return { changes: Object.fromEntries(documentChanges.map((each) => [each.textDocument.uri, each.edits])) };
    };
  }

  diagnostic({ place, severity, code, message, related }: Diagnostic): lsp.Diagnostic {
    const { tagSupport, relatedInformation } = this.capabilities.textDocument?.publishDiagnostics ?? {};
    return {
      range: toRange(place),
      severity: SEVERITIES[severity],
      source: 'rxn',
      code,
      message,
      tags: tagSupport && code.startsWith('unused-') ? [lsp.DiagnosticTag.Unnecessary] : undefined,
      relatedInformation: relatedInformation
        ? related?.map((each) => ({ location: this.location(each.place), message: each.message }))
        : undefined,
    };
  }

  private ask<Method extends keyof FileRequests, Result extends FileRequests[Method]['result']>(
    method: Method,
    file: string,
    otherwise: Result,
  ): Result | Promise<Result> {
    if (!this.takes(method)) return otherwise;
    return this.connection.sendRequest<Result>(method, { file }).catch(() => otherwise);
  }
}

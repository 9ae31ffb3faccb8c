import path from 'node:path';
import * as lsp from 'vscode-languageserver/node';
import { uriOf } from '../workspace/files';

/**
 * Asks the editor for news of the files that mechanisms read: changes on disk, and unsaved edits, which it would not
 * otherwise send for a table or a KPP file.
 */
export class DependencyWatch {
  capabilities: lsp.ClientCapabilities = {};
  private readonly registrations = new Map<
    string,
    { asksForEdits: boolean; made: Promise<lsp.Disposable | undefined>[] }
  >();

  constructor(private readonly connection: lsp.Connection) {}

  /** The editor sends a mechanism's edits unasked. Asked as well, it would send each twice, and both would be applied. */
  watchOnly(files: ReadonlySet<string>, isMechanism: (file: string) => boolean): void {
    for (const [file, { asksForEdits, made }] of this.registrations) {
      if (files.has(file) && asksForEdits !== isMechanism(file)) continue;
      this.registrations.delete(file);
      for (const registration of made) void registration.then((each) => each?.dispose());
    }
    for (const file of files) {
      if (this.registrations.has(file) || !path.isAbsolute(file)) continue;
      const asksForEdits = !isMechanism(file);
      // An editor that declines loses only the news: each edit of a mechanism reads the disk again.
      const made = this.register(file, asksForEdits).map((registration) => registration.catch(() => undefined));
      this.registrations.set(file, { asksForEdits, made });
    }
  }

  private register(file: string, asksForEdits: boolean): Promise<lsp.Disposable>[] {
    const { client } = this.connection;
    const watching = this.capabilities.workspace?.didChangeWatchedFiles;
    const literal = (name: string): string => name.replace(/[*?[\]{}]/g, '?');
    const pattern = watching?.relativePatternSupport
      ? { baseUri: uriOf(path.dirname(file)), pattern: literal(path.basename(file)) }
      : literal(file.replaceAll(path.sep, '/'));
    const registrations = watching?.dynamicRegistration
      ? [client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: pattern }] })]
      : [];
    if (!asksForEdits || !this.capabilities.textDocument?.synchronization?.dynamicRegistration) return registrations;
    const documentSelector = [{ scheme: 'file', pattern }];
    const syncKind = lsp.TextDocumentSyncKind.Incremental;
    return [
      ...registrations,
      client.register(lsp.DidOpenTextDocumentNotification.type, { documentSelector }),
      client.register(lsp.DidChangeTextDocumentNotification.type, { documentSelector, syncKind }),
      client.register(lsp.DidCloseTextDocumentNotification.type, { documentSelector }),
    ];
  }
}

import type * as lsp from 'vscode-languageserver/node';
import { version } from '../../package.json';
import type { Settings, ToServer } from '../messages';
import { fileOf } from '../workspace/files';
import { serveExtension } from './extension-requests';
import { CAPABILITIES, serveLanguage } from './language-requests';
import { Session } from './session';

function foldersOf(folders: readonly { uri: string }[]): string[] {
  return folders.filter(({ uri }) => uri.startsWith('file:')).map(({ uri }) => fileOf(uri));
}

export function serve(connection: lsp.Connection): void {
  const session = new Session(connection);

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    session.watch.capabilities = capabilities;
    session.setFolders(foldersOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])));
    session.configure((initializationOptions as Partial<Settings> | null) ?? {});
    return { capabilities: CAPABILITIES, serverInfo: { name: 'rxn', version } };
  });
  connection.onInitialized(() => {
    connection.console.info(`Rxn ${version} is serving as process ${process.pid}.`);
    if (!session.watch.capabilities.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = session.workspace.folders.filter((folder) => !foldersOf(removed).includes(folder));
      session.setFolders([...kept, ...foldersOf(added)]);
    });
  });
  connection.onNotification('rxn/settings', (settings: ToServer['rxn/settings']) => session.configure(settings));
  connection.onNotification('rxn/follow', ({ files }: ToServer['rxn/follow']) => session.follow([...files]));
  serveLanguage(connection, session);
  serveExtension(connection, session);

  // The library catches what a handler throws. This is for timers: no state outlives the next edit, so serve on.
  process.on('uncaughtException', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit(1);
    connection.console.error(error.stack ?? String(error));
  });
  connection.listen();
}

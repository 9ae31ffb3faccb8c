import * as vscode from 'vscode';

/** Previews one of the pages of docs/ that the extension carries. */
export async function openManual(extension: vscode.Uri): Promise<void> {
  const folder = vscode.Uri.joinPath(extension, 'docs');
  const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
  const pages = names
    .filter((name) => name.endsWith('.md'))
    .map(async (name) => {
      const uri = vscode.Uri.joinPath(folder, name);
      const text = new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
      return { uri, label: /^# (.+)/.exec(text)?.[1].replaceAll('`', '') ?? name };
    });
  const page = await vscode.window.showQuickPick(Promise.all(pages), { title: 'Rxn manual' });
  if (page) await vscode.commands.executeCommand('markdown.showPreviewToSide', page.uri);
}

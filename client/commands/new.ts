import * as vscode from 'vscode';
import { LANGUAGE } from '../places';

interface Example extends vscode.QuickPickItem {
  content: string;
}

/** Such an example would not run as an untitled copy. */
const READS_ANOTHER_FILE = /^\s*(include\s|table\s.*")/m;

async function readExample(uri: vscode.Uri, label: string): Promise<Example> {
  const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  const heading = /^(#.*\r?\n)*/.exec(content)![0].replace(/^#\s*/gm, '').replace(/\s+/g, ' ');
  return { label, detail: heading.split(/(?<=[^A-Z]\.) (?=[A-Z])/)[0], content };
}

async function examples(extension: vscode.Uri): Promise<Example[]> {
  const folder = vscode.Uri.joinPath(extension, 'examples');
  const names = (await vscode.workspace.fs.readDirectory(folder)).map(([name]) => name);
  const all = await Promise.all([
    readExample(vscode.Uri.joinPath(extension, 'media/starter.rxn'), 'starter'),
    ...names
      .filter((name) => name.endsWith('.rxn'))
      .sort()
      .map((name) => readExample(vscode.Uri.joinPath(folder, name), name.replace(/\.rxn$/, ''))),
  ]);
  return all.filter(({ content }) => !READS_ANOTHER_FILE.test(content));
}

/** Opens an untitled copy of an example. */
export async function newMechanism(extension: vscode.Uri): Promise<void> {
  const chosen = await vscode.window.showQuickPick(examples(extension), {
    title: 'New mechanism',
    placeHolder: 'Choose an example to start from',
    matchOnDetail: true,
  });
  if (!chosen) return;
  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content: chosen.content });
  await vscode.window.showTextDocument(document);
}

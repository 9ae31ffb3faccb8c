import * as vscode from 'vscode';
import { chooseTarget, type Disk, DraftFile } from '../draft-file';
import { baseName, LANGUAGE } from '../places';
import { readShipped, shippedIn } from '../shipped';
import { filesReadBy, STARTERS } from './starters';

/** A mechanism that the extension carries. */
interface Original {
  folder: string;
  file: string;
}

type Choice = vscode.QuickPickItem & Partial<Original>;

function starterFile(name: string): Original {
  return { folder: 'media/starters', file: `${name}.rxn` };
}

function originalNamed(name: string): Original {
  if (STARTERS.some((starter) => starter.name === name)) return starterFile(name);
  if (shippedIn('examples', '.rxn').includes(name)) return { folder: 'examples', file: name };
  const names = STARTERS.map((starter) => starter.name).join(', ');
  throw new Error(`There is no starting point "${name}". Give one of ${names}, or an example such as smog.rxn.`);
}

async function exampleChoice(extension: vscode.Uri, file: string): Promise<Choice> {
  const { text } = await readShipped(extension, `examples/${file}`);
  const heading = /^(#.*\r?\n)*/.exec(text)![0].replace(/^#\s*/gm, '').replace(/\s+/g, ' ');
  return { label: file, description: heading.split(/(?<=[^A-Z]\.) (?=[A-Z])/)[0], folder: 'examples', file };
}

async function choices(extension: vscode.Uri): Promise<Choice[]> {
  const kind = vscode.QuickPickItemKind.Separator;
  return [
    { kind, label: 'Starting points' },
    ...STARTERS.map(({ name, ...shown }) => ({ ...shown, ...starterFile(name) })),
    { kind, label: 'Examples' },
    ...(await Promise.all(shippedIn('examples', '.rxn').map((file) => exampleChoice(extension, file)))),
  ];
}

async function ask(extension: vscode.Uri): Promise<Original | undefined> {
  const options = { title: 'New mechanism', placeHolder: 'Choose what to start from', matchOnDescription: true };
  const { folder, file } = (await vscode.window.showQuickPick(choices(extension), options)) ?? {};
  return folder && file ? { folder, file } : undefined;
}

/** Undefined where there is no such file. */
async function textAt(uri: vscode.Uri): Promise<string | undefined> {
  try {
    return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}

/** The dialog has asked about the mechanism's own file alone, so no other is replaced. */
async function copiesBeside(
  target: vscode.Uri,
  extension: vscode.Uri,
  folder: string,
  names: string[],
): Promise<{ uri: vscode.Uri; text: string }[]> {
  const copies = [];
  for (const name of names) {
    const uri = vscode.Uri.joinPath(target, '..', name);
    const [{ text }, existing] = await Promise.all([readShipped(extension, `${folder}/${name}`), textAt(uri)]);
    if (existing === undefined) copies.push({ uri, text });
    else if (existing !== text)
      throw new Error(
        `${baseName(target)} needs its own ${name}, and that folder has another. Choose a different folder.`,
      );
  }
  return copies;
}

/**
 * Opens a copy of a starting point or an example, and asks which unless it is named. The copy is untitled, unless it
 * reads other files: an untitled one has no folder to find them in.
 */
export async function newMechanism(extension: vscode.Uri, disk?: Disk, name?: string): Promise<void> {
  const original = name === undefined ? await ask(extension) : originalNamed(name);
  if (!original) return;
  const { text: content } = await readShipped(extension, `${original.folder}/${original.file}`);
  const needed = filesReadBy(content);
  if (needed.length === 0) {
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: LANGUAGE, content }));
    return;
  }
  const target = await chooseTarget(undefined, original.file, disk);
  if (!target) return;
  for (const { uri, text } of await copiesBeside(target, extension, original.folder, needed))
    await DraftFile.save(uri, text, disk);
  await DraftFile.save(target, content, disk);
  await vscode.window.showTextDocument(target);
}

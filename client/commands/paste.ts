import * as vscode from 'vscode';
import type { Diagnostic } from '../../grammar/diagnostic';
import { accepted, withoutLinks } from '../feedback';
import { LANGUAGE } from '../places';
import type { Server } from '../server';

const MOST_PROBLEMS_TOLD = 3;

function problemsText(problems: Diagnostic[]): string {
  const told = problems
    .slice(0, MOST_PROBLEMS_TOLD)
    .map(({ place, message }) => `Row ${place.start.line + 1}: ${message}`);
  const untold = problems.length - told.length;
  return `${told.join(' ')}${untold > 0 ? ` And ${untold} more.` : ''}`;
}

/** Turns a table on the clipboard into reactions: at the cursor in a mechanism, or else in a new one. */
export async function pasteAsReactions(server: Server): Promise<void> {
  const active = vscode.window.activeTextEditor;
  const editor = active?.document.languageId === LANGUAGE ? active : undefined;
  const [version, selection] = [editor?.document.version, editor?.selection];
  const copied = await vscode.env.clipboard.readText();
  if (copied.trim() === '') throw new Error('The clipboard holds no text. Copy a table of reactions first.');
  const { text, diagnostics } = accepted(await server.request('rxn/paste', { text: copied }));
  const problems = diagnostics.filter(({ severity }) => severity !== 'information');
  if (text.trim() === '') throw new Error(`The clipboard holds no table of reactions. ${problemsText(problems)}`);

  if (editor && selection) {
    const onOwnLine = selection.start.character > 0 ? `\n${text}` : text;
    const pasted = editor.document.version === version && (await editor.edit((e) => e.replace(selection, onOwnLine)));
    if (!pasted) throw new Error('The text changed while the table was read, so nothing was pasted. Paste it again.');
  } else {
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: LANGUAGE, content: text }),
    );
  }
  if (problems.length > 0)
    void vscode.window.showWarningMessage(withoutLinks(`Check the pasted reactions. ${problemsText(problems)}`));
}

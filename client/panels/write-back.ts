import * as vscode from 'vscode';
import type { FileEdits } from '../../server/messages';
import { rangeOf, uriOf } from '../places';

export const TEXT_IS_NEWER = 'The text has changed since these values were worked out, so nothing was written.';

/** Applies the edits as one step of undo, unless any of their files has changed since they were made. */
export async function writeBack(files: FileEdits[]): Promise<void> {
  const documents = await Promise.all(files.map(async ({ file }) => vscode.workspace.openTextDocument(uriOf(file))));
  const change = new vscode.WorkspaceEdit();
  files.forEach(({ version, edits }, index) => {
    const document = documents[index];
    if (version === undefined ? document.isDirty : document.version !== version) throw new Error(TEXT_IS_NEWER);
    for (const { place, text } of edits) change.replace(document.uri, rangeOf(place), text);
  });
  // The editor in turn refuses an edit if typing has overtaken the versions seen here.
  if (!(await vscode.workspace.applyEdit(change))) throw new Error(TEXT_IS_NEWER);
}

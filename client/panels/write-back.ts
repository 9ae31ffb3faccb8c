import * as vscode from 'vscode';
import type { FileEdits } from '../../server/messages';
import { rangeOf, uriOf } from '../places';

export const TEXT_IS_NEWER = 'The text has changed since these values were worked out, so nothing was written.';

/** Applies the edits as one step of undo, unless the file has changed since they were made. */
export async function writeBack(file: string, { version, edits }: FileEdits): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uriOf(file));
  if (version === undefined ? document.isDirty : document.version !== version) throw new Error(TEXT_IS_NEWER);
  const change = new vscode.WorkspaceEdit();
  for (const { place, text } of edits) change.replace(document.uri, rangeOf(place), text);
  // The editor in turn refuses an edit if typing has overtaken the version seen here.
  if (!(await vscode.workspace.applyEdit(change))) throw new Error(TEXT_IS_NEWER);
}

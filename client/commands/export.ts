import * as vscode from 'vscode';
import { stemOf } from '../../grammar/file-name';
import { chooseTarget, type Disk, DraftFile } from '../draft-file';
import { accepted, withoutLinks, withProgress } from '../feedback';
import { baseName, uriOf } from '../places';
import type { Server } from '../server';

/** Asks only when there is a choice. */
async function chooseScenario(server: Server, file: string): Promise<{ scenario?: number } | undefined> {
  const scenarios = await server.request('rxn/scenarios', { file });
  if (scenarios.length < 2) return {};
  const items = scenarios.map(({ title }, scenario) => ({ label: title, scenario }));
  return vscode.window.showQuickPick(items, { title: 'Export', placeHolder: 'Choose the scenario' });
}

export async function exportMechanism(server: Server, file: string, disk?: Disk): Promise<void> {
  const source = uriOf(file);
  const formats = await server.request('rxn/exportFormats', { stem: stemOf(file) });
  const format = await vscode.window.showQuickPick(
    formats.map((format) => ({ ...format, label: format.title, description: `.${format.extension}` })),
    { title: 'Export', placeHolder: 'Choose the format' },
  );
  const choice = format && (await chooseScenario(server, file));
  if (!format || !choice) return;
  const { text, losses = [] } = accepted(
    await withProgress(`Exporting ${baseName(source)}`, (token) =>
      server.request('rxn/export', { file, format: format.name, scenario: choice.scenario }, token),
    ),
  );
  const target = await chooseTarget(source, format.fileName, disk);
  if (!target) return;
  await DraftFile.save(target, text, disk);
  const tell = losses.length > 0 ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
  void tell(withoutLinks([`Exported ${baseName(target)}.`, ...losses].join(' ')), 'Open').then(
    (open) => open && vscode.window.showTextDocument(target),
  );
}

import fs from 'node:fs';
import path from 'node:path';
import type { Model } from '../engine/model/model';
import type { RunRequest } from '../engine/run/types';
import { standalonePage } from '../webview/page';

/** The panel as one page, from the bundles that lie beside the command's. */
export function panelPage(file: string, model: Model, request: RunRequest): string {
  const bundle = (name: string): string => fs.readFileSync(path.join(__dirname, name), 'utf8');
  const parts = { script: bundle('panel.js'), style: bundle('panel.css'), worker: bundle('panel-worker.js') };
  return standalonePage(path.basename(file), model, request, parts);
}

import { createHash, randomBytes } from 'node:crypto';
import type { Model } from '../engine/model/model';
import type { RunRequest } from '../engine/run/types';
import { DATA_ELEMENT, type PageData } from './page-data';

// Runs in Node, for the extension and the command. The panel itself never imports it.

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

interface Shell {
  title: string;
  policy: string[];
  style: string;
  script: string;
  data: PageData;
}

function shell({ title, policy, style, script, data }: Shell): string {
  const directives = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    'worker-src blob:',
    'font-src data:',
  ];
  // With no `<` in it, no name can end the element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${escapeHtml([...directives, ...policy].join('; '))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
${style}
</head>
<body>
<div id="root"></div>
<script type="application/json" id="${DATA_ELEMENT}">${json}</script>
${script}
</body>
</html>
`;
}

/** `Webview.cspSource`, and the webview's URIs of dist/panel.js, panel.css and panel-worker.js. */
export interface WebviewResources {
  cspSource: string;
  scriptUri: string;
  styleUri: string;
  workerUri: string;
}

/** The page for `Webview.html`. */
export function webviewPage({ cspSource, scriptUri, styleUri, workerUri }: WebviewResources): string {
  const nonce = randomBytes(18).toString('base64');
  return shell({
    title: 'Rxn',
    policy: [`script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`, `style-src ${cspSource}`, `connect-src ${cspSource}`],
    style: `<link rel="stylesheet" href="${escapeHtml(styleUri)}">`,
    script: `<script nonce="${nonce}" src="${escapeHtml(scriptUri)}"></script>`,
    data: { host: 'editor', workerUri },
  });
}

/** The texts of dist/panel.js, panel.css and panel-worker.js. */
export interface PanelAssets {
  script: string;
  style: string;
  worker: string;
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** One file that needs no editor and no network. It opens on `request`. */
export function standalonePage(title: string, model: Model, request: RunRequest, assets: PanelAssets): string {
  // A browser hashes the text after it has normalised the line ends. esbuild has already escaped `</script`.
  const script = assets.script.replace(/\r\n?/g, '\n');
  const style = assets.style.replace(/\r\n?/g, '\n');
  const modelJson = JSON.stringify(model);
  const id = createHash('sha256').update(modelJson).update(JSON.stringify(request)).digest('hex');
  return shell({
    title,
    policy: [`script-src ${hashSource(script)} 'wasm-unsafe-eval'`, `style-src ${hashSource(style)}`],
    style: `<style>${style}</style>`,
    script: `<script>${script}</script>`,
    data: { host: 'standalone', id, title, modelJson, request, worker: assets.worker },
  });
}

// Times the language server as an editor meets it: `node scripts/run-ts.mjs test/protocol/latency.ts [FILE.rxn…]`.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { generateMechanism } from '../bench/generate';

const KEYSTROKES = 25;
const BETWEEN_KEYSTROKES_MS = 150;

async function timed(work: () => Promise<unknown>) {
  const began = performance.now();
  await work();
  return Math.round(performance.now() - began);
}

async function measure(file: string, text: string) {
  const server = spawn(process.execPath, ['dist/server.js', '--stdio']);
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uri = pathToFileURL(path.resolve(file)).href;
  const diagnosed = (method: string, version: number, params: object) =>
    new Promise<void>((resolve) => {
      connection.onNotification(
        'textDocument/publishDiagnostics',
        (sent) => void (sent.version === version && resolve()),
      );
      void connection.sendNotification(method, params);
    });
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, capabilities: {} });

  const reaction = 'TYPED -> OTHER ; 1';
  const textDocument = { uri, languageId: 'rxn', version: 0, text: `${reaction}\n${text}` };
  const open = await timed(() => diagnosed('textDocument/didOpen', 0, { textDocument }));
  const end = { line: 0, character: reaction.length };
  const times: number[] = [];
  for (let version = 1; version <= KEYSTROKES; version++) {
    await pause(BETWEEN_KEYSTROKES_MS);
    const change = {
      textDocument: { uri, version },
      contentChanges: [{ range: { start: end, end }, text: `${version % 10}` }],
    };
    times.push(await timed(() => diagnosed('textDocument/didChange', version, change)));
  }
  times.sort((a, b) => a - b);

  const ask = (feature: string, character: number) =>
    timed(() =>
      connection.sendRequest(`textDocument/${feature}`, { textDocument: { uri }, position: { line: 0, character } }),
    );
  const row = {
    open,
    'keystroke, best': times[0],
    median: times[KEYSTROKES >> 1],
    worst: times.at(-1),
    completion: await ask('completion', 9),
    'species hover': await ask('hover', 1),
    colours: await ask('semanticTokens/full', 0),
  };
  connection.dispose();
  server.kill();
  return row;
}

async function main() {
  execFileSync(process.execPath, ['scripts/build.mjs', 'server', 'analysis-worker']);
  const rows = new Map<string, object>();
  for (const size of [2000, 17_000])
    rows.set(`${size} reactions`, await measure('generated.rxn', generateMechanism(size)));
  for (const file of process.argv.slice(2))
    rows.set(path.basename(file), await measure(file, fs.readFileSync(file, 'utf8')));
  console.log('Milliseconds:');
  console.table(Object.fromEntries(rows));
}

void main();

import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildServer, temporaryFolder } from './build-server';
import { Editor, ROBERTSON, useEditor } from './editor';

const editor = useEditor({ analysisSeconds: 0 });
const commandFolder = temporaryFolder();

const FEATURES = `hover completion signatureHelp definition references documentHighlight codeAction codeLens
  documentSymbol foldingRange formatting inlayHint semanticTokens/full semanticTokens/range`.split(/\s+/);

/** A feature that throws rejects its request. */
async function checkEveryFeature(text: string, at: number) {
  const cursor = await editor.type(`${text.slice(0, at)}‸${text.slice(at)}`);
  const range = { start: cursor.position, end: cursor.position };
  for (const feature of FEATURES) await editor.request(`textDocument/${feature}`, { ...cursor, range, context: {} });
  expect(JSON.stringify(await editor.diagnostics())).not.toContain('a fault of its own');
  expect(editor.sent('window/logMessage').filter(({ type }) => type === 1)).toEqual([]);
}

const nested = Array.from({ length: 60 }, (_, i) => `function f${i + 1}(x) = f${i}(f${i}(x))\n`).join('');

test.each([
  ['nothing', ''],
  ['binary', '\0\x01\ud800\xff'.repeat(1000)],
  ['an MDL file', '$RXN\n\n  2  1\n'],
  ['deep parentheses', `let x = ${'('.repeat(100_000)}`],
  ['a long name', `${'A'.repeat(200_000)} -> B ; 1`],
  ['a long sum', `var y = 1\ndy/dt = ${'y + '.repeat(20_000)}y`],
  ['many errors', 'oops ->\n'.repeat(5000)],
  ['functions that double in size', `function f0(x) = x * sin(x)\n${nested}var y = 1\ndy/dt = f60(y) + y`],
  [
    "JavaScript's own names",
    '__proto__ -> constructor ; toString\nparam toString = 1\nsimulate 0 .. 1, constructor = 1',
  ],
])('every feature answers on %s', async (_title, text) => {
  for (const at of [0, text.length]) await checkEveryFeature(text, at);
});

test('every feature answers anywhere in damaged examples', async () => {
  const examples = fs.readdirSync('examples').filter((name) => name.endsWith('.rxn'));
  const damage = fc.constantFrom('', '(', '"', '[', ',\n', ' ; ', '{', '#', '\r');
  const cases = fc.sample(fc.tuple(fc.constantFrom(...examples), fc.nat(), fc.nat(6), damage), {
    seed: 1,
    numRuns: 120,
  });
  for (const [name, position, removed, inserted] of cases) {
    const text = fs.readFileSync(path.join('examples', name), 'utf8').replace(/^#.*\n/gm, '');
    const at = position % text.length;
    await checkEveryFeature(text.slice(0, at) + inserted + text.slice(at + removed), at + inserted.length);
  }
});

test('malformed messages and places beyond the text leave it serving', async () => {
  await editor.notify('rxn/follow', {});
  await expect(editor.request('textDocument/hover', {})).rejects.toThrow();
  const { textDocument } = await editor.type(ROBERTSON);
  expect(
    await editor.request('textDocument/hover', { textDocument, position: { line: 99, character: 99 } }),
  ).toBeNull();
  expect(await editor.ask('definition', `‸${ROBERTSON}`)).toMatchObject({ range: { start: { line: 3 } } });
});

test('rxn lsp --stdio serves, and finds its worker', async () => {
  await buildServer(commandFolder, { rxn: 'cli/main.ts' });
  const other = new Editor(path.join(commandFolder, 'workspace'));
  try {
    expect(await other.start([path.join(commandFolder, 'rxn.js'), 'lsp'], { analysisSeconds: 100 })).toMatchObject({
      hoverProvider: true,
    });
    await other.type(`${ROBERTSON}simulate 0 .. 40\n`);
    expect((await other.analysed()).text).toBe('Stiffness ratio 1.58e5');
  } finally {
    other.stop();
  }
});

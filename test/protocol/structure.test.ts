import { expect, test } from 'vitest';
import { useEditor } from './editor';

const editor = useEditor({ analysisSeconds: 0 });

const TEXT = `# A heading
# of two lines
param k = 2,
  j = 3

# Reactions
r1: A -> B ; k
B -> C ; j * exp(1)

simulate slow: 0 .. 10
expect at t = 1: A = 0,
  B = 0
simulate 0 .. 1
`;

const lines = (first: number, last: number) => ({
  start: { line: first, character: 0 },
  end: { line: last, character: 99 },
});

test('the outline', async () => {
  const symbols = await editor.ask('documentSymbol', TEXT);
  expect(symbols.map(({ name, detail, children }) => [name, detail ?? children.map((child) => child.name)])).toEqual([
    ['k', '2'],
    ['j', '3'],
    ['r1: A -> B', 'k'],
    ['B -> C', 'j * exp(1)'],
    ['simulate slow', ['t = 1: A and B']],
    ['simulate 0 .. 1', []],
  ]);
});

test('folding', async () => {
  const folds = await editor.ask('foldingRange', TEXT);
  expect(folds.map(({ startLine, endLine }) => `${startLine + 1}-${endLine + 1}`)).toEqual([
    '1-2',
    '3-4',
    '6-8',
    '7-8',
    '10-12',
    '11-12',
  ]);
});

test.each([
  [
    TEXT,
    [
      [9, 0],
      [12, 1],
    ],
  ],
  ['# none\nA -> B ; 1\n', [[1, null]]],
  ['# empty\n', []],
])('code lenses of %j', async (text, expected) => {
  const lenses = await editor.ask('codeLens', text);
  expect(lenses.map(({ range, command }) => [range.start.line, command])).toEqual(
    expected.map(([line, scenario]) => [
      line,
      { title: 'Simulate mechanism', command: 'rxn.simulate', arguments: [editor.uri('main.rxn'), scenario] },
    ]),
  );
});

test('semantic colours, whole and by range', async () => {
  const [species, variable, func, label] = [0, 1, 3, 4];
  const text = 'param k = 1\nr: A -> OH- ; k * exp(nothing)\n';
  const second = [0, 1, label, 0, 0, 3, 1, species, 0, 0, 5, 3, species, 0, 0, 6, 1, variable, 1, 0, 4, 3, func, 0];
  expect((await editor.ask('semanticTokens/full', text)).data).toEqual([0, 6, 1, variable, 1, 1, ...second]);
  expect((await editor.ask('semanticTokens/range', text, { range: lines(1, 1) })).data).toEqual([1, ...second]);
});

test("inlay hints give a rate constant's value and unit, within the range", async () => {
  const text = 'units time = min\nparam k = 2\nA + B -> C ; 3 * k\nC -> D ; k\n';
  expect(await editor.ask('inlayHint', text, { range: lines(0, 2) })).toMatchObject([
    { position: { line: 2, character: 18 }, label: '= 6 L/(mol min)' },
  ]);
});

test.each([
  ['2 A <=> B ; 5, 1 + 1', ['= 2']],
  ['2 A <=> B ; 5, 1 + 1\nunits time = s', ['L/(mol s)', '= 2 1/s']],
  ['A -> B ; 120 {1/min}', ['= 2 1/s']],
  ['A -> B ; 120 {1/s}', []],
  ['A -> B ; missing', []],
  ['A -> B ; rate = [A]', []],
])('the inlay hints of %s add only what is not written', async (text, labels) => {
  expect((await editor.ask('inlayHint', text, { range: lines(0, 0) })).map(({ label }) => label)).toEqual(labels);
});

test.each(['\n', '\r\n'])('formatting edits only the lines that change, with %j', async (end) => {
  const options = { options: { tabSize: 2, insertSpaces: true } };
  const edits = await editor.ask('formatting', `# kept${end}A->B;1${end}A + B -> C ; 2${end}`, options);
  expect(edits).toHaveLength(1);
  const formatted = editor.edited(edits);
  expect(formatted).toBe(`# kept${end}A     -> B ; 1${end}A + B -> C ; 2${end}`);
  expect(await editor.ask('formatting', formatted, options)).toEqual([]);
});

import { expect, test } from 'vitest';
import { useEditor } from './editor';

const editor = useEditor({ analysisSeconds: 0 });

const CHAINS = `param N = 10, kp = 2
species M = 1, P_1 = 0.01, P_total = 0, P_50 = 0
for i in 1 .. N - 1: r_{i}: P_{i} + M -> P_{i+1} ; kp
let mass = sum(i in 1 .. N: i * [P_{i}]), last = P_{N}
P_5 -> 0 ; 1
`;
const at = (marked: string, text = CHAINS) => text.replace(marked.replace('‸', ''), marked);
const hover = async (text: string) => (await editor.ask('hover', text))?.contents.value;
const renamed = async (text: string, newName: string) => editor.edited(await editor.ask('rename', text, { newName }));
const startsOf = (found) => found.map(({ range: { start } }) => `${start.line + 1}:${start.character}`);

test.each([
  [
    'f‸or',
    '**9 reactions**:\n\n```rxn\nr_1: P_1 + M -> P_2 ; kp\nr_2: P_2 + M -> P_3 ; kp\nr_3: P_3 + M -> P_4 ; kp\n…\nr_9: P_9 + M -> P_10 ; kp\n```',
  ],
  ['M -‸>', 'The first is the reaction `r_1: P_1 + M -> P_2`'],
  ['P_5 -‸>', 'reaction `P_5 -> 0`'],
  ['s‸um', '**10 terms**:\n\n```rxn\nsum = 1 * [P_1] + 2 * [P_2] + 3 * [P_3] + … + 10 * [P_10]'],
  ['P‸_{i+1}', '`P_{i+1}` stands for **9 species**:\n\n```rxn\nP_2, P_3, P_4, …, P_10'],
  ['P_{‸i+1}', 'from `1` to `N - 1`, where `N` = **10**'],
  ['P‸_{N}', 'species `P_10`'],
  ['P_{‸N}', 'parameter `N` = **10**\n\nIt sets the size of a family'],
])('hover at %s', async (marked, text) => {
  expect(await hover(at(marked))).toContain(text);
});

test('hover on an empty family and on an empty sum', async () => {
  expect(await hover('f‸or i in 2 .. 1: A_{i} -> 0 ; 1')).toContain('written out as nothing');
  expect(await hover('let x = s‸um(i in 2 .. 1: i)')).toBe('This sum has no terms, and is 0.');
});

test.each([
  ['P‸_{i+1}', 'Q'],
  ['P‸_{i+1}', 'Q_'],
  ['P‸_{i+1}', 'Q_{i + 1}'],
  ['[P‸_{i}]', 'Q_{i}'],
  ['P‸_5 ->', 'Q_5'],
])('renaming %s to %s takes the family, and not the names that it does not make', async (marked, name) => {
  expect(await renamed(at(marked), name)).toBe(CHAINS.replace(/P_(?!total|50)/g, 'Q_'));
});

test.each([
  ['P‸_5 ->', 'Pentamer', 'P_5 is made by P_{i} on line 3'],
  ['P‸_5 ->', 'P_6', 'renamed as a whole'],
  ['P‸_{i+1}', 'Q_{i}', 'keep the {i+1}'],
  ['P‸_{i+1}', 'r', 'r_1 is already in use'],
  ['P‸_{i+1}', 'a b', 'cannot be written'],
  ['‸M = 1', 'P_7', 'P_7 is already in use'],
  ['‸kp = 2', 'i', 'i is already in use'],
  ['P_{‸i+1}', 'kp', 'kp is already in use'],
  ['P_{‸i+1}', 't', 'reserved'],
])('renaming %s to %s is refused', async (marked, name, reason) => {
  await expect(renamed(at(marked), name)).rejects.toThrow(reason);
});

test('a name that only looks like a member is renamed alone, and a bound inside braces too', async () => {
  expect(await renamed(at('P‸_50'), 'X')).toBe(CHAINS.replace('P_50', 'X'));
  expect(await renamed(at('‸N = 10'), 'most')).toBe(CHAINS.replaceAll('N', 'most'));
});

test('an index is renamed within its scope', async () => {
  const sums = 'param i = 1\nlet x = i + sum(‸i in 1 .. i: i * A_{i} + [i]) + sum(j in 1 .. 2: j)';
  expect(await renamed(sums, 'j')).toBe(
    'param i = 1\nlet x = i + sum(j in 1 .. i: j * A_{j} + [i]) + sum(j in 1 .. 2: j)',
  );
  expect(await renamed('for ‸n in 1 .. 2: formula A_{n} = C{n}H{2*n}', 'm')).toBe(
    'for m in 1 .. 2: formula A_{m} = C{m}H{2*m}',
  );
  await expect(renamed('for i in 1 .. 2: for ‸j in 1 .. 2: A_{j} -> 0 ; 1', 'i')).rejects.toThrow('in use');
});

test('families that overlap are renamed together, and others are left', async () => {
  const text = 'for n in 1 .. 3: C{n}H{2*n+2} -> C{n} + CO{n} ; 1\nfor m in 5 .. 6: C2H{m} -> 0 ; 1\nspecies C1H4 = 1';
  expect(await renamed(at('C‸2H{m}', text), 'X2H{m}')).toBe(text.replace(/C(?=(\{n\}|\d)H)/g, 'X'));
});

test('a line that cannot be read, and may name a member, stops a rename', async () => {
  await expect(renamed(`${at('P‸_{i+1}')}for i in 1 .. 2: P_{i} -> 0`, 'Q')).rejects.toThrow(
    'Mend the error on line 6',
  );
  await expect(renamed('species A‸_1 = 1\nfor i in 1 .. 2: A_{i} -> 0', 'B')).rejects.toThrow(
    'Mend the error on line 2',
  );
});

test('a member that only an including file makes is renamed with its family', async () => {
  await editor.save('long.rxn', 'include "main.rxn"\nparam N = 20\nspecies P_20 = 1\n');
  const edits = await editor.ask('rename', at('P‸_{i+1}'), { newName: 'Q' });
  expect(editor.edited(edits, 'long.rxn')).toContain('Q_20 = 1');
});

test('references and definitions pass between a member and its family', async () => {
  const context = { includeDeclaration: true };
  expect(startsOf(await editor.ask('references', at('P‸_1 ='), { context }))).toEqual(['2:15', '3:28', '4:32']);
  expect(startsOf(await editor.ask('references', at('r_{‸i}'), { context }))).toEqual(['3:4', '3:24', '3:31', '3:44']);
  expect(startsOf([await editor.ask('definition', `${CHAINS}let x = r‸_3`)])).toEqual(['3:21']);
  expect(startsOf([await editor.ask('definition', at('[P_{‸i}]'))])).toEqual(['4:15']);
});

test('a name is coloured around its indices', async () => {
  const text = 'for i in 1 .. 2: A_{i+1}* -> B ; 1';
  const { data } = await editor.ask('semanticTokens/full', text);
  const { tokenTypes } = editor.offered.semanticTokensProvider!.legend;
  const found: string[] = [];
  for (let i = 0, start = 0; i < data.length; i += 5) {
    start += data[i + 1];
    found.push(`${text.slice(start, start + data[i + 2])} ${tokenTypes[data[i + 3]]}`);
  }
  expect(found).toEqual(['i parameter', 'A_ species', 'i parameter', '* species', 'B species']);
});

test('a constant has a hint only if it is the same for the whole family', async () => {
  const text = 'param k = 2\nfor i in 1 .. 3: A_{i} -> 0 ; 2 * k\nfor i in 1 .. 3: A_{i} -> B ; i * k';
  const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
  expect(await editor.ask('inlayHint', text, { range })).toMatchObject([{ position: { line: 1 }, label: '= 4' }]);
});

test('a family of scenarios counts in the lenses and the tests, and a family in the outline and the folds', async () => {
  const text =
    'A -> B ; 1\nfor i in 1 .. 2: A_{i} -> B ; 1\nfor i in 1 .. 3: simulate run_{i}: 0 .. i\nsimulate 0 .. 9';
  expect((await editor.ask('codeLens', text)).map(({ command }) => command.arguments[1])).toEqual([0, 3]);
  expect(await editor.ask('foldingRange', text)).toEqual([{ startLine: 0, endLine: 1 }]);
  expect((await editor.ask('documentSymbol', text))[1]).toMatchObject({
    name: 'A_{i} -> B',
    detail: 'for i in 1 .. 2: 1',
  });
  await editor.save('closed.rxn', text);
  const scenarios = await editor.request('rxn/scenarios', { file: editor.uri('closed.rxn') });
  expect(scenarios.map(({ title }) => title)).toEqual(['run_1', 'run_2', 'run_3', '0 .. 9']);
});

import { expect, test } from 'vitest';
import { useEditor } from './editor';

const editor = useEditor({ analysisSeconds: 0 });

function where({ uri, range: { start } }) {
  return `${uri?.split('/').at(-1) ?? ''}:${start.line + 1}:${start.character + 1}`;
}

test.each([
  ['A -> B ; ‸k\nparam j = 1, k = 2\n', 'main.rxn:2:14'],
  ['‸NO₂ -> B ; 1\nspecies NO2 = 1\n', 'main.rxn:2:9'],
  ['let x = [‸B]\nA -> B ; 1\n', 'main.rxn:2:6'],
  ['param x = 1\nfunction f(x) = ‸x\n', 'main.rxn:2:12'],
  ['include "base.rxn"\nA -> B ; ‸kb\n', 'base.rxn:2:7'],
  ['include "base.rxn"\nA -> B ; ‸kb\nparam kb = 2\n', 'main.rxn:3:7'],
  ['include "ba‸se.rxn"\n', 'base.rxn:1:1'],
  ['let x = ‸exp(1)\n', null],
])('the definition at %j', async (marked, expected) => {
  await editor.save('base.rxn', '\nparam kb = 1\n');
  const found = await editor.ask('definition', marked);
  expect(found && where(found)).toBe(expected);
});

test('references reach included files and closed files that include this one, but no others', async () => {
  await editor.save('base.rxn', 'A -> B ; k\n');
  await editor.save('runs/hot.rxn', 'include "../main.rxn"\nsimulate 0 .. 1 with k = 2\n');
  await editor.save('unrelated.rxn', 'param k = 5\n');
  const marked = 'include "base.rxn"\nparam ‸k = 1 # k\nfunction f(k) = k\n';
  const references = async (includeDeclaration: boolean) =>
    (await editor.ask('references', marked, { context: { includeDeclaration } })).map(where);
  expect(await references(true)).toEqual(['main.rxn:2:7', 'base.rxn:1:10', 'hot.rxn:2:22']);
  expect(await references(false)).toEqual(['base.rxn:1:10', 'hot.rxn:2:22']);
});

test('highlights tell the declaration from the uses', async () => {
  const found = await editor.ask('documentHighlight', 'species A = 1\n‸A -> B ; [A]\n');
  expect(found.map((each) => `${where(each)} ${each.kind}`)).toEqual([':1:9 3', ':2:1 2', ':2:10 2']);
});

const EVERYWHERE = `species @ = 1
r: 2@ + B -> C ; rate = [@] * @ # A
formula @ = C2H6
implicit @
when @ < 0.1: @ = 1
simulate 0 .. 1, atol[@] = 1e-9 with @ = 2
expect at t = 1: @ = 1
`;

test.each([
  [EVERYWHERE.replace('@', '‸A').replaceAll('@', 'A'), 'Eth', EVERYWHERE.replaceAll('@', 'Eth')],
  ['‸A -> B ; 2 * A * [A]\n', 'OH-', 'OH- -> B ; 2 * [OH-] * [OH-]\n'],
  ['‸A -> B ; 1\n', '1,3-diene', '"1,3-diene" -> B ; 1\n'],
  ['‸A+B -> C ; 1\n', 'H+', 'H++B -> C ; 1\n'],
  ['‸A -> B ; 1\nB -> A ; 1\n', 'NO₂', 'NO₂ -> B ; 1\nB -> NO₂ ; 1\n'],
  ['var ‸T = 1\ndT/dt = -T\n', 'temp', 'var temp = 1\ndtemp/dt = -temp\n'],
  ['var ‸T = 1\ndT/dt = -T\n', 'T-1', 'var T-1 = 1\nd"T-1"/dt = -"T-1"\n'],
  ['param x = 1\nfunction f(‸x) = x\nlet y = f(x)\n', 'u', 'param x = 1\nfunction f(u) = u\nlet y = f(x)\n'],
  ['function f(x) = x\nlet y = ‸f(1)\n', 'g', 'function g(x) = x\nlet y = g(1)\n'],
])('renaming in %j to %s', async (marked, newName, expected) => {
  expect(editor.edited(await editor.ask('rename', marked, { newName }))).toBe(expected);
});

test.each([
  ['‸A -> B ; 1\n', 'B', 'already in use'],
  ['‸A -> B ; 1\n', 't', 'reserved'],
  ['‸A -> B ; 1\n', 'hv', 'cannot be written'],
  ['‸A -> B ; 1\n', ' ', 'Type a new name'],
  ['‸A -> B ; 1\nA -> -> C\n', 'X', 'Mend the error on line 2'],
  ['param ‸k = 1\nfunction f(x) = k * x\n', 'x', 'already in use'],
  ['param ‸k = 1\nlet y = pi\n', 'pi', 'already in use'],
  ['let y = ‸exp(1)\n', 'e', 'not defined'],
  ['include "table.csv"\nspecies ‸A = 1\n', 'X', 'another format'],
])('renaming in %j to %j is refused', async (marked, newName, reason) => {
  await editor.save('table.csv', 'reaction,k\nA -> B,1\n');
  await expect(editor.ask('rename', marked, { newName })).rejects.toThrow(reason);
});

test('renaming edits every file that shares the name', async () => {
  await editor.save('hot.rxn', 'include "main.rxn"\nparam k = 2\n');
  const edit = await editor.ask('rename', 'param ‸k = 1\nA -> B ; k\n', { newName: 'k1' });
  expect(editor.edited(edit, 'hot.rxn')).toBe('include "main.rxn"\nparam k1 = 2\n');
});

test('a rename starts from the bare name', async () => {
  expect(await editor.ask('prepareRename', 'OH- -> B ; [O‸H-]\n')).toMatchObject({ placeholder: 'OH-' });
});

import { expect, test } from 'vitest';
import { useEditor } from './editor';

const editor = useEditor({ analysisSeconds: 0 });

const KNOWN =
  'param k1 = 1\nvar T = 300\nlet total = 2\nfunction sat(x, K) = x / (K + x)\nNO2 + OH- -> "1,3-diene" ; k1\n';

async function check(line: string, offered: string[], withheld: string[]) {
  const labels = (await editor.ask('completion', KNOWN + line)).items.map(({ label }) => label);
  expect(offered.filter((label) => !labels.includes(label))).toEqual([]);
  expect(labels.length > 0).toBe(offered.length > 0);
  expect(labels.filter((label) => withheld.includes(label))).toEqual([]);
}

test.each([
  ['‸', ['simulate', 'param', 'NO2'], ['k1', 'exp']],
  ['NO2 + ‸', ['NO2', 'OH-'], ['k1', 'simulate']],
  ['NO2 => N‸ ; 1', ['NO2'], ['N', 'k1']],
  ['Ce(IV) -> ‸', ['NO2'], ['k1']],
  ['NO2 -> B ; ‸', ['k1', 'total', 'T', 'sat', 'arrhenius', 't', 'rate'], ['simulate', 'K']],
  ['NO2 <=> B ; k1, ‸', ['k1', 'K'], ['rate']],
  ['NO2 -> B ; min(k1, ‸', ['k1'], ['K', 'rate']],
  ['NO2 -> B ; rate = 2 * [‸]', ['NO2', 'OH-'], ['k1', 'exp']],
  ['NO2 -> B ; 1e‸', [], []],
  ['NO2 -> B ; 1 {L/‸', ['mol', 'min'], ['k1']],
  ['dT/dt = ‸', ['k1', 'exp'], ['simulate']],
  ['param ‸', [], []],
  ['param k2 = 2 *\n  ‸', ['k1'], ['simulate']],
  ['function g(u) = ‸', ['u', 'k1'], ['x']],
  ['steady NO2, ‸', ['OH-'], ['k1', 'T']],
  ['units ‸', ['time', 'concentration'], ['NO2']],
  ['units time = ‸', ['min'], ['mM']],
  ['at t = 1: ‸', ['NO2', 'k1', 'T'], ['total', 'exp']],
  ['expect at t = 1: NO2 = 1, ‸', ['total'], ['exp']],
  ['simulate 0 .. ‸', ['k1'], ['rtol']],
  ['simulate 0 .. 1, ‸', ['solver', 'rtol'], ['k1']],
  ['simulate 0 .. 1,\n  solver = implicit-‸', ['implicit-euler', 'ode45'], ['rtol']],
  ['simulate 0 .. 1, axis = ‸', ['log'], ['ndf']],
  ['simulate 0 .. 1 w‸', ['with'], ['k1']],
  ['simulate 0 .. 1, rtol = 1e-3 with ‸', ['k1', 'NO2'], ['total', 'rtol']],
  ['# NO‸', [], []],
  ['param spare = 1 # allow: ‸', ['unused-parameter'], ['k1']],
])('%j', check);

test.each([
  ['2O‸', 'OH-', '2OH-'],
  ['NO2+d‸', '1,3-diene', 'NO2+"1,3-diene"'],
  ['let x = 2*O‸', 'OH-', 'let x = 2*[OH-]'],
  ['let x = [OH-‸]', 'OH-', 'let x = [OH-]'],
  ['simulate 0 .. 1, rt‸', 'rtol', 'simulate 0 .. 1, rtol = '],
])('%j takes %s as it must be written there', async (line, label, expected) => {
  const { items } = await editor.ask('completion', KNOWN + line);
  expect(editor.edited([items.find((item) => item.label === label).textEdit])).toBe(KNOWN + expected);
});

test('include offers files and folders', async () => {
  await editor.save('parts/base.rxn', '');
  const labels = async (marked: string) => (await editor.ask('completion', marked)).items.map(({ label }) => label);
  expect(await labels('include "‸"')).toEqual(['parts']);
  expect(await labels('include "parts/b‸"')).toEqual(['base.rxn']);
});

test('a long list is cut to the best matches', async () => {
  const reactions = Array.from({ length: 1000 }, (_, i) => `S${i} -> S${i + 1} ; 1\n`).join('');
  const { items, isIncomplete } = await editor.ask('completion', `${reactions}S1 + s99‸`);
  expect(isIncomplete).toBe(true);
  expect(items.map(({ label }) => label).slice(0, 2)).toEqual(['S99', 'S990']);
});

test.each([
  ['let y = sat(‸', 'sat(x, K)', 'x'],
  ['let y = sat(max(1, 2), (3 + ‸', 'sat(x, K)', 'K'],
  ['let y = sat([1,3-diene]‸', 'sat(x, K)', 'x'],
  ['let y = sat(1, max(1, 2, ‸', 'max(a, b, …)', 'b'],
  ['A -> B ; arrhenius(1,\n 2, 3, ‸', 'arrhenius(A, n, Ea, T)', 'T'],
])('the signature at %j', async (line, label, parameter) => {
  const { signatures, activeSignature, activeParameter } = await editor.ask('signatureHelp', KNOWN + line);
  const active = signatures[activeSignature];
  expect([active.label, active.label.slice(...active.parameters[activeParameter].label)]).toEqual([label, parameter]);
});

test('no signature outside a call', async () => {
  expect(await editor.ask('signatureHelp', `${KNOWN}let y = sat(1, 2) + (‸`)).toBeNull();
});

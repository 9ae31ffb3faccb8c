import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { loadText } from '../../library';
import { folderWith, rxn } from '../support/command';

const { exp, LN2 } = Math;
const DECAY = 'param k = 1\nspecies A = 1\nA -> B ; k\n';
const SWEPT = `${DECAY}measure half = time_when(A < 0.5)\nstop when A < 0.25\nsweep k = 0.1, 2\nsimulate 0 .. 10\n`;

function inFolder(files, ...args) {
  const cwd = folderWith(files);
  return { cwd, ...rxn(args, { cwd }) };
}

const near = (value) => expect.closeTo(value, 4);

test("sweep runs the file's lines, with its measures and each run's own end", () => {
  const { out, err } = inFolder({ 'm.rxn': SWEPT }, 'sweep', 'm.rxn', '--format', 'csv');
  const [header, ...rows] = out.trim().split(/\r?\n/);
  expect([header, err]).toEqual(['run,k,status,t,A,B,half', '']);
  expect(rows.map((row) => row.split(',').slice(3).map(Number))).toEqual([
    [10, exp(-1), 1 - exp(-1), 10 * LN2].map(near),
    [LN2, 0.25, 0.75, LN2 / 2].map(near),
  ]);
});

test('the option replaces the lines, and a measure that is never reached is no failure', () => {
  const { runs } = loadText(SWEPT).sweep({ vary: { A: [4, 1e6] }, columns: ['half'] });
  expect(runs).toMatchObject([
    { set: { A: 4 }, status: 'ok', reached: near(4 * LN2), final: { half: near(3 * LN2) } },
    { set: { A: 1e6 }, status: 'ok', reached: 10, final: { half: NaN } },
  ]);
});

test('a gap in a measure has its reason', () => {
  const { runs } = loadText(`${SWEPT}measure late = value_at(A, 5)`).sweep();
  expect(runs.map(({ warnings }) => warnings.map(({ code }) => code))).toEqual([[], ['undefined-measure']]);
});

test("threads run the file's lines too", () => {
  const text = SWEPT.replace('0.1, 2', '1 .. 2:200');
  const { runs } = JSON.parse(inFolder({ 'm.rxn': text }, 'sweep', 'm.rxn', '--format', 'json').out);
  expect(runs).toHaveLength(200);
  expect(runs.at(-1)).toMatchObject({ set: { k: 2 }, measures: { half: near(LN2 / 2) } });
});

test('every --data counts, and the library takes a list', () => {
  const files = { 'm.rxn': DECAY, 'a.csv': 't,A\n1,0.4\n', 'b.csv': 't,B\n1,0.4\n' };
  const flags = ['--data', 'a.csv', '--data=b.csv', '--data', 'a.csv', '--params', 'k', '--format', 'json'];
  const expected = { parameters: { k: { value: near(LN2) } }, sse: near(0.02), degreesOfFreedom: 1 };
  expect(JSON.parse(inFolder(files, 'fit', 'm.rxn', ...flags).out)).toMatchObject(expected);
  expect(loadText(DECAY).fit({ data: [files['a.csv'], files['b.csv']], params: 'k' })).toMatchObject(expected);
});

test("--write leaves a scenario's `with` alone when several are fitted", () => {
  const text = `${DECAY}fit k\nsimulate fast: 0 .. 1 with k = 2 * k\ndata "a.csv"\nsimulate slow: 0 .. 1\ndata "b.csv"\n`;
  const files = { 'm.rxn': text, 'a.csv': `t,A\n1,${exp(-1)}`, 'b.csv': `t,A\n1,${exp(-0.5)}` };
  const { cwd, out } = inFolder(files, 'fit', 'm.rxn', '--write', '--residuals', '--format', 'csv');
  expect(fs.readFileSync(path.join(cwd, 'm.rxn'), 'utf8')).toBe(text.replace('k = 1', 'k = 0.5'));
  expect(out).toMatch(/,experiment\r?\nA,1,.*,fast\r?\nA,1,.*,slow/);
});

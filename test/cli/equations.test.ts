import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, rxn } from '../support/command';

const DIMER = 'param k = 1\nspecies A = 2\n2 A -> B ; k\nsimulate base: 0 .. 1\nsimulate fast: 0 .. 1 with k = 10\n';

function rxnOn(text, [command, ...args]) {
  const cwd = folderWith({ 'a.rxn': text, 'old.py': 'kept' });
  const read = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
  return { ...rxn([command, 'a.rxn', ...args], { cwd }), read };
}

test('equations prints a line a state', () => {
  expect(rxnOn(DIMER, ['equations'])).toMatchObject({
    code: 0,
    out: 'd[A]/dt = -2 * k * [A]^2\nd[B]/dt = k * [A]^2\n',
  });
});

test('jacobian takes its values from the scenario and from --set', () => {
  const { out } = rxnOn(DIMER, ['jacobian', '--format', 'json', '--scenario', 'fast', '--set', 'A=3']);
  expect(JSON.parse(out)).toEqual({
    names: ['A', 'B'],
    entries: [
      { row: 'A', column: 'A', expression: '-4 * k * [A]', value: -120 },
      { row: 'B', column: 'A', expression: '2 * k * [A]', value: 60 },
    ],
    where: [],
  });
});

test('export names the MATLAB function after its file', () => {
  const { code, read } = rxnOn(DIMER, ['export', '--to', 'matlab', '--scenario', 'fast', '--out', 'dimer.m']);
  expect(code).toBe(0);
  expect(read('dimer.m')).toMatch(/^function \[times, states\] = dimer\(\)[^]*p\.k = 10;/);
});

test('a refused export says why, and leaves the file as it was', () => {
  const { code, err, read } = rxnOn(`${DIMER}B -> 0 ; 9\nsteady B`, ['export', '--to', 'python', '--out', 'old.py']);
  expect([code, read('old.py')]).toEqual([1, 'kept']);
  expect(err).toContain('cannot hold B steady');
});

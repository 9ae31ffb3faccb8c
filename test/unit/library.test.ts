import path from 'node:path';
import { expect, test } from 'vitest';
import { loadFile, loadText, MechanismError, RequestError } from '../../library';
import { folderWith } from '../support/command';

const DECAY = 'param k = 1\nspecies A = 1\nA -> B ; k\nsimulate 0 .. 1\nsimulate 0 .. 2';

test('a mechanism is loaded once and simulated many times', () => {
  const mechanism = loadText(DECAY);
  expect(mechanism).toMatchObject({ states: ['A', 'B'], parameters: ['k'], warnings: [] });
  expect(mechanism.simulate().series.A.at(-1)).toBeCloseTo(Math.exp(-1), 5);
  expect(mechanism.simulate({ scenario: 2, set: { k: 0.25 } }).series.A.at(-1)).toBeCloseTo(Math.exp(-0.5), 5);
  expect(() => mechanism.simulate({ solver: 'gear' })).toThrow(RequestError);
});

test('a file includes its neighbours', () => {
  const folder = folderWith({ 'a/top.rxn': 'include "../base.rxn"\nparam k = 0', 'base.rxn': DECAY });
  expect(loadFile(path.join(folder, 'a/top.rxn')).simulate({ times: [5] }).series).toEqual({ A: [1], B: [0] });
});

test('errors are thrown with their places', () => {
  expect(() => loadText('A -> B ; k', 'mine.rxn')).toThrow(/^mine\.rxn:1:10: error /);
  expect(() => loadFile('missing.rxn')).toThrow(MechanismError);
});

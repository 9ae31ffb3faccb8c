// What programs and stored files may rely on. Add to these at each release, and take nothing away.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../library';
import { restore } from '../../webview/state/saved';
import { rxn } from '../support/command';

const read = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
const released = read('test/released/interface.json');

/** Of a list, its first item stands for all. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return fieldsOf(value[0], `${path}[]`);
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...fieldsOf(inner, `${path}.${key}`)]);
}

test.each(Object.entries<string>(released.flags))('rxn %s keeps its flags', (command, flags) => {
  expect(rxn([command, '--help']).out.match(/--[\w-]+/g)).toEqual(expect.arrayContaining(flags.split(' ')));
});

test.each(Object.entries<string>(released.fields))('rxn %s keeps its JSON fields', (call, fields) => {
  const result = JSON.parse(rxn([...call.split(' '), '--format', 'json']).out);
  expect(fieldsOf(result)).toEqual(expect.arrayContaining(fields.split(' ')));
});

test('the library keeps its exports, and the editor its commands and settings', () => {
  const { commands, configuration } = read('package.json').contributes;
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released.library));
  expect(commands.map(({ command }) => command)).toEqual(expect.arrayContaining(released.editorCommands));
  expect(Object.keys(configuration.properties)).toEqual(expect.arrayContaining(released.settings));
});

test('a file of version 1 runs as it did', () => {
  const { series } = library.loadFile('test/released/version-1.rxn').simulate({ times: [10], rtol: 1e-10 });
  const ends = { 'H+': 4.71373625e-5, '1,3-diene': 2.46819608e-7, A: 1.99994337, C: 1.54501883, 'Fe+2': 8.34157948e-6 };
  for (const [name, value] of Object.entries(ends)) expect(series[name][0] / value, name).toBeCloseTo(1, 5);
});

test('later words of the language stay free as names', () => {
  const text = 'param verify = 1, on = 3\nspecies off = 1\noff -> 0 ; verify * on\nsimulate 0 .. 1 with verify = 2';
  expect(library.loadText(text).simulate({ times: [1] }).series.off[0]).toBeCloseTo(Math.exp(-6), 6);
});

test('panel state of version 1 opens whole', () => {
  const choices = {
    view: 'Sweep',
    scenario: 'long',
    solver: 'rodas4',
    end: 5,
    rtol: 1e-4,
    atol: 1e-9,
    step: 0.1,
    values: [{ name: 'k', value: 2 }],
    layout: 'separate',
    logTime: true,
    logValues: true,
    hidden: ['A'],
    added: ['total'],
    slidersOpen: true,
    sliders: ['k'],
    compared: ['ndf'],
    comparedStep: 0.5,
    focus: 'B',
    at: 1,
    sensitivityBy: 'initial',
    sweep: [{ name: 'k', values: '1, 2' }],
    fitted: ['k'],
    data: { name: 'data.csv', text: 't,A\n0,1\n' },
  };
  expect(restore({ version: 1, ...choices })).toMatchObject(choices);
});

import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, rxn } from '../support/command';

const DECAY = 'param k = 2\nspecies A = 1\nA -> "__proto__" ; k\nsimulate 0 .. 1\n';
const near = (value) => expect.closeTo(value, 5);
const { exp } = Math;

function command(name, text, args = [], files = {}) {
  const cwd = folderWith({ 'm.rxn': text, ...files });
  return { ...rxn([name, 'm.rxn', ...args], { cwd }), cwd };
}

function json(name, text, args = [], files = {}) {
  const { code, out, err } = command(name, text, [...args, '--format', 'json'], files);
  expect(code, err).toBe(0);
  return JSON.parse(out);
}

describe('JSON has the documented shape', () => {
  test('stiffness', () => {
    const text = 'species A = 1\nA -> B ; 1000\nB -> C ; 2\nsimulate 0 .. 1';
    expect(json('stiffness', text, ['--at', '0.5'])).toMatchObject({
      t: 0.5,
      ratio: near(500),
      fastest: near(1000),
      slowest: near(2),
      slowestMode: { reactions: [{ text: 'B -> C', line: 3 }] },
    });
    expect(json('stiffness', 'A + B -> C ; 1\nsimulate 0 .. 1').ratio).toBeNull();
  });

  test('sensitivity', () =>
    expect(json('sensitivity', DECAY, ['--at', '0.5'])).toMatchObject({
      t: 0.5,
      entries: [
        { output: 'A', parameter: 'k', derivative: near(-0.5 * exp(-1)), normalized: near(-1) },
        { output: '__proto__', parameter: 'k', derivative: near(0.5 * exp(-1)) },
      ],
    }));

  test('budget', () =>
    expect(json('budget', DECAY, ['--species', 'A', '--at', '0.5'])).toMatchObject({
      t: 0.5,
      terms: [
        { reaction: expect.stringContaining('A ->'), line: 3, rate: near(-2 * exp(-1)), integral: near(exp(-1) - 1) },
      ],
    }));

  test('steady', () => {
    const { values, stable } = json('steady', DECAY);
    expect(Object.entries(values)).toEqual([
      ['A', 0],
      ['__proto__', near(1)],
    ]);
    expect(stable).toBe(true);
  });

  test('sweep', () =>
    expect(json('sweep', DECAY, ['--vary', 'k=1,2,5']).runs).toMatchObject(
      [1, 2, 5].map((k) => ({ set: { k }, status: 'ok', final: { A: near(exp(-k)) } })),
    ));

  test('fit', () =>
    expect(json('fit', DECAY, ['--data', 'd.csv', '--params', 'k'], { 'd.csv': 't,A\n1,0.4\n1,0.6' })).toMatchObject({
      parameters: { k: { value: near(Math.LN2), stderr: near(0.2) } },
      sse: near(0.02),
    }));
});

test('shards on threads make up the whole sweep', () => {
  const shards = ['1/2', '2/2'].map(
    (shard) => json('sweep', DECAY, ['--vary', 'k=0.001..3:3000', '--rtol', '1e-8', '--shard', shard]).runs,
  );
  const runs = shards.flat().sort((a, b) => a.run - b.run);
  expect(runs.map(({ run }) => run)).toEqual(Array.from({ length: 3000 }, (_, i) => i + 1));
  expect(runs.filter(({ set, final }) => Math.abs(final.A - exp(-set.k)) > 1e-6)).toEqual([]);
});

test('a failed run of a sweep is marked, and the command succeeds', () => {
  const { code, out, err } = command('sweep', 'param k = 1\nspecies A = 1\n2 A -> 3 A ; k\nsimulate 0 .. 1', [
    '--vary',
    'k=2,0',
    '--format',
    'csv',
  ]);
  expect(code).toBe(0);
  expect(out).toMatch(/^run,k,status,A\n1,2,[a-z-]{3,},\n2,0,ok,1\n$/);
  expect(err).toContain('Run 1 (k = 2) failed');
});

test('of two choices the last counts, with a warning, and of two settings without one', () => {
  const { code, out, err } = command('run', DECAY, ['--times', '1', '--times', '2', '--rtol=1e-3', '--rtol=1e-8']);
  expect([code, out.split('\n')[1].split(',')[0]]).toEqual([0, '2']);
  expect(err).toMatch(/^warning repeated-option: --times is given twice, as "1" and "2"\..*\n$/);
});

test('fit --write changes only the value', () => {
  const text = '\uFEFFparam k = 2 # a guess\r\nspecies A = 1\r\nA -> B ; k\r\n';
  const { cwd, err } = command('fit', text, ['--data', 'd.csv', '--params', 'k', '--write'], {
    'd.csv': 't;A;pH\n1;0,5;7\n2;0,25;7',
  });
  expect(fs.readFileSync(path.join(cwd, 'm.rxn'), 'utf8')).toBe(text.replace('= 2', '= 0.6931472'));
  expect(err).toContain('"pH" matches nothing');
});

test.each([
  ['steady', '0 -> A ; 1', [], 1, 'without bound'],
  ['stiffness', 'species A = 1\n2 A -> 3 A ; 1', ['--at', '2'], 1, 'error'],
  ['sensitivity', 'var x = 0\nalgebraic y = 0\ndx/dt = y\nconstraint x = t', ['--at', '1'], 1, 'index 2'],
  ['fit', DECAY, ['--data', 'm.rxn', '--params', 'k'], 1, 'm.rxn: '],
  ['fit', DECAY, ['--params', 'k'], 2, 'There are no measurements'],
  ['sweep', DECAY, [], 2, 'a line such as: sweep'],
  ['budget', DECAY, ['--species', 'X'], 2, '"X"'],
  ['sweep', DECAY, ['--vary', 'k=1', '--shard', '0/4'], 2, 'from 1 to N'],
  ['sweep', DECAY, ['--vary', 'k=1..2:1e12'], 2, 'past the limit'],
])('%s on %j with %j exits %d', (name, text, args, code, words) =>
  expect(command(name, text, args)).toMatchObject({ code, out: '', err: expect.stringContaining(words) }),
);

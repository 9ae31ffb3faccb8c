import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../cli/commands';
import { folderWith, rxn } from '../support/command';

const DECAY = 'param k = 1\nspecies A = 1\nA -> B ; k\nsimulate 0 .. 1\nexpect at t = 1 within 1e-5: A = 0.36787944\n';

function rxnOn(text, [command, ...args], options = {}) {
  const cwd = folderWith({ 'my file.rxn': text, 'old.csv': 'kept' });
  const read = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
  return { ...rxn([command, 'my file.rxn', ...args], { cwd, ...options }), read };
}

test('the help names every command', () => {
  const { code, out } = rxn(['--help']);
  expect(code).toBe(0);
  for (const name of COMMANDS.keys()) expect(out).toMatch(new RegExp(`^  ${name} `, 'm'));
});

test('run gives CSV with exactly the rows and columns asked for', () => {
  const { code, out, err } = rxnOn(DECAY, ['run', '--times', '0,2', '--columns', '[B],k', '--set', 'k=0']);
  expect([code, out, err]).toEqual([0, 't,B,k\n0,0,0\n2,0,0\n', '']);
});

test('run gives the promised JSON fields', () => {
  const result = JSON.parse(rxnOn(DECAY, ['run', '--format', 'json', '--times', '1', '--repeat', '2']).out);
  expect(result).toMatchObject({
    status: 'ok',
    t: [1],
    series: { A: [expect.closeTo(Math.exp(-1), 5)] },
    warnings: [],
  });
  expect(Object.keys(result.stats).join()).toBe(
    'steps,rejected,rhs,jacobians,factorizations,newton,compileMs,solveMs,verifyMs',
  );
});

test.each([
  [[], true],
  [['--no-verify'], false],
  [['--atol', '1e-9'], false],
  [['--atol', '1e-9', '--verify'], true],
])('run with %j is checked: %s', (flags, isChecked) => {
  const { accuracy } = JSON.parse(rxnOn(DECAY, ['run', '--format', 'json', ...flags]).out);
  expect([accuracy !== null, accuracy < 1e-4]).toEqual([isChecked, true]);
});

test('names stay text in CSV, JSON and HTML', () => {
  const text = 'species "=1+1" = 1\n"=1+1" -> "</script><b>" + "__proto__" ; 1\nsimulate 0 .. 1';
  expect(rxnOn(text, ['run', '--times', '0']).out).toBe("t,'=1+1,</script><b>,__proto__\n0,1,0,0\n");
  const { series } = JSON.parse(rxnOn(text, ['run', '--times', '0', '--format', 'json']).out);
  expect(Object.keys(series)).toEqual(['=1+1', '</script><b>', '__proto__']);
  const page = rxnOn(text, ['run', '--format', 'html']).out;
  expect(page).toMatch(/^<!doctype html>/i);
  expect(page).not.toContain('</script><b>');
});

test('a failed run exits 1 with the rows that it reached', () => {
  const { code, out, err } = rxnOn('species A = 1\n2 A -> 3 A ; 1', ['run', '--times', '0,2']);
  expect([code, out]).toEqual([1, 't,A\n0,1\n']);
  expect(err).toMatch(/^my file\.rxn:\d+:\d+: error [a-z-]+: At t = .*A grows without bound/);
});

test('a file with errors does not run, and leaves --out as it was', () => {
  const { code, err, read } = rxnOn('A -> B ; k', ['run', '--out', 'old.csv']);
  expect([code, read('old.csv')]).toEqual([1, 'kept']);
  expect(err).toMatch(/^my file\.rxn:1:10: error /);
});

test.each([
  [['--rtol', 'small'], /not a number/],
  [['--step', '0'], /not above 0/],
  [['--set', 'k=0,5'], /NAME=VALUE/],
  [['--columns', 'Z'], /no species/],
  [['--format', 'pdf'], /csv, json, html/],
  [['--colour'], /unknown option/],
])('%j is wrong usage', (args, message) => {
  const { code, out, err } = rxnOn(DECAY, ['run', ...args]);
  expect([code, out]).toEqual([2, '']);
  expect(err).toMatch(message);
});

test('check counts lines and columns from 1, and goes on past a file that is not there', () => {
  const { code, out } = rxnOn('\nA -> B ; k', ['check', 'missing.rxn', '--format', 'json']);
  expect(code).toBe(1);
  expect(JSON.parse(out).filter(({ severity }) => severity === 'error')).toMatchObject([
    { file: 'my file.rxn', line: 2, column: 10 },
    { file: 'missing.rxn', code: 'unreadable-file' },
  ]);
});

test('rxn test passes what holds, and says by how much the rest is off', () => {
  expect(rxnOn(DECAY, ['test'])).toMatchObject({ code: 0, out: expect.stringMatching(/1 passed, 0 failed\n$/) });
  const { code, out } = rxnOn(DECAY, ['test', '--set', 'k=2']);
  expect(code).toBe(1);
  expect(out).toMatch(/A is 0\.13533\d*, expected 0\.36787944 \(off by 0\.63.*\n0 passed, 1 failed/);
});

test('a file with nothing to simulate says so', () => {
  expect(rxnOn('# empty', ['run'])).toMatchObject({ code: 1, out: '', err: expect.stringContaining('no species') });
});

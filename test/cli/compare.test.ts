import { expect, test } from 'vitest';
import { folderWith, rxn } from '../support/command';

const SERIES = 'var a = 3, b = 1.5\nda/dt = -0.1 * a - 49.9 * b\ndb/dt = -50 * b\nsimulate 0 .. 1\n';

function compare(args: string[], text = SERIES) {
  return rxn(['compare', 'model.rxn', ...args], { cwd: folderWith({ 'model.rxn': text }) });
}

test('compare gives the promised JSON, and succeeds although a solver is unstable', () => {
  const { code, out } = compare(['--solvers', 'ode15s,euler', '--step', '0.1', '--format', 'json']);
  expect(code).toBe(0);
  expect(JSON.parse(out)).toMatchObject([
    { solver: 'ode15s', status: 'ok', error: expect.closeTo(0, 4), stats: { steps: expect.any(Number) } },
    { solver: 'euler', status: 'unstable', stats: { steps: 10 } },
  ]);
});

test('compare leaves out of its default the solvers that cannot take the model', () => {
  const { out } = compare([], `${SERIES}algebraic z = 0\nconstraint z = a\n`);
  expect(out).toMatch(/^solver +status +error .*\nrodas4 +ok .*\nndf +ok .*\nradau5 +ok .*\n\nThe error is/);
});

test.each([
  [
    ['--solvers', 'rk4:0.5', '--history', '--format', 'csv'],
    /^solver,t,step,newton\nrk4:0.5,0.5,0.5,0\nrk4:0.5,1,0.5,0\n$/,
  ],
  [['--solvers', 'rodas4', '--work-precision'], /rodas4 +rtol = 0.01 [^]*rodas4 +rtol = 1e-9 /],
])('compare %j', (args, expected) => {
  expect(compare(args).out).toMatch(expected);
});

test.each([
  [['--solvers', 'rodas9'], SERIES, 2, /no solver called "rodas9"/],
  [['--solvers', 'rodas4'], 'var x = 1\ndx/dt = x^2\nsimulate 0 .. 2\n', 1, /reference run fell short/],
])('compare %j fails', (args, text, code, message) => {
  expect(compare(args, text)).toMatchObject({ code, err: expect.stringMatching(message) });
});

import { describe, expect, test } from 'vitest';
import { hasDelays } from '../../../engine/run/delays';
import { Simulator } from '../../../engine/run/simulator';
import { SOLVERS } from '../../../engine/solvers/catalogue';
import { modelOf } from '../../support/mechanism';
import { checkFailure, checkValues, simulate } from '../../support/simulate';

const { exp, log, sin } = Math;
const DOSE = 'species A = 0\nvar x = 0\nA -> 0 ; 1\nat t = 1: A = 1\n';
const lagging = (lag) => `param lag = ${lag}\nvar y = 1\ndy/dt = -delay(y, lag)\n`;

/** The solution of that, by the method of steps. */
function bySteps(t, lag) {
  let total = 0;
  for (let k = 0; k <= Math.min(t / lag + 1, 100); k++) {
    let term = 1;
    for (let j = 1; j <= k; j++) term *= ((k - 1) * lag - t) / j;
    total += term;
  }
  return total;
}

describe.each(SOLVERS.map(({ name, fixedStep }) => [name, fixedStep === 'required']))('%s', (solver, isFixed) => {
  const isFirstOrder = /euler|bdf1/.test(solver);
  const request = isFixed ? { solver, step: 0.003, within: isFirstOrder ? 1e-2 : 1e-4 } : { solver, within: 2e-4 };

  test.each([1, 0.05, 1e-3, 1e-10, 0])('solves a lag of %d', (lag) => {
    const run = checkValues(lagging(lag), 2.5, { y: bySteps(2.5, lag) }, request);
    expect(run.stats.steps).toBeLessThan(isFixed ? 850 : 300);
  });
});

test.each([
  ['rk4', 4],
  ['bdf3', 3],
  ['rodas4', 4],
  ['midpoint', 2],
])('%s keeps its order %d across the breaks', (solver, order) => {
  const [coarse, fine] = [1 / 16, 1 / 32].map((step) =>
    Math.abs(simulate(lagging(1), { solver, step, times: [7] }).of('y')[0] - bySteps(7, 1)),
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(order - 0.3);
});

test('the error follows the tolerance', () => {
  checkValues(lagging(1), 8.5, { y: bySteps(8.5, 1) }, { rtol: 1e-11, within: 1e-9 });
  checkValues(lagging(0.02), 3, { y: bySteps(3, 0.02) }, { rtol: 1e-11, within: 1e-9 });
});

test.each([
  ['a dose arrives', `${DOSE}dx/dt = delay(A, 2)`, 5, { x: 1 - exp(-2) }],
  ['a dose at the start is not in the past', 'var u = 1, x = 0\nat t = 0: u = 3\ndx/dt = delay(u, 2)', 3, { x: 5 }],
  ['a product that starts from nothing', 'species A = 1\nA -> B ; 1\n0 -> C ; delay(B, 2)', 5, { C: 2 + exp(-3) }],
  ['time before the start', 'var x = 0\ndx/dt = delay(t, 2)\nsimulate 1 .. 9', 5, { x: 6 }],
  [
    'a parameter that an event changes',
    'param k = 1, h = 2 * k\nvar x = 0\nat t = 1: k = 0\ndx/dt = delay(h, 2)',
    9,
    { x: 6 },
  ],
  ['a rate by its label', 'species A = 1\nr: A -> 0 ; 2\n0 -> B ; delay(r, 1)', 2, { B: 3 - exp(-2) }],
  ['through a function', `${DOSE}function late(u) = delay(u, 2)\ndx/dt = late(A^2)`, 4, { x: (1 - exp(-2)) / 2 }],
  ['a switch inside', `${DOSE}dx/dt = delay(if(A > 0.5, 1, 0), 2)`, 9, { x: log(2) }],
  ['a short pulse of time inside', 'var x = 0\ndx/dt = delay(if(t > 5 and t < 5.001, 1000, 0), 50)', 99, { x: 1 }],
  ['nested', 'var u = 0, x = 0\ndu/dt = 1\ndx/dt = delay(delay(u, 1)^2, 2)', 6, { x: 9 }],
  ['two lags', `${DOSE}dx/dt = delay(A, 0.7) - delay(A, 2.1)`, 4, { x: exp(-0.9) - exp(-2.3) }],
  ['a lag that grows from nothing', 'var y = 1\ndy/dt = delay(y, t / 2)', 1, { y: 2.2714925555 }],
  [
    'a lag that follows the state',
    'var y = 1\ndy/dt = y * delay(y, t - ln(y)) / t\nsimulate 1 .. 7',
    7,
    { y: exp(7 / Math.E) },
  ],
  [
    'a lag that grows faster than time',
    `${DOSE}dx/dt = delay(A, if(t < 3, 0, 2 * (t - 3)))`,
    9,
    { x: 2 - 2 * exp(-2) },
  ],
  ['a sample that is held', 'var y = 1\ndy/dt = -0.5 * delay(y, mod(t, 1))', 6, { y: 0.5 ** 6 }],
  [
    'a lag that an event changes',
    `${DOSE}param L = 9\nat t = 4: L = 2\ndx/dt = delay(A, L)`,
    5,
    { x: exp(-1) - exp(-2) },
  ],
  [
    'a constraint that repeats its own past',
    'algebraic z = 0\nvar u = 0\nat t = 0.5: u = 1\nconstraint z = u + delay(z, 1) / 2',
    9,
    { z: 2 - 2 ** -8 },
  ],
  ['a column alone', `${DOSE}let late = delay(A, 2)`, 3.5, { late: exp(-0.5) }],
  ['a row on the arrival is after it', 'var u = 0\nat t = 0.2: u = 1\nlet late = delay(u, 0.1)', 0.3, { late: 1 }],
  ['a condition', `${DOSE}when delay(A, 2) > 0.2 and delay(A, 2) < 0.5: x = t`, 99, { x: 3 + log(2) }],
  ['a right side', `${DOSE}at t = 4: x = delay(A, 2)`, 5, { x: exp(-1) }],
  ['no lag, within an instant', `${DOSE}param L = 0\nwhen A > 0.5: x = delay(A, L)`, 2, { x: 1 }],
  ['an initial value', 'species A = 2\nvar x = delay(A, 1)\nA -> 0 ; 1', 2, { x: 2 }],
])('%s', (_, text, t, expected) => {
  expect(checkValues(text, t, expected).notes.map(({ code }) => code)).not.toContain('sampled-condition');
});

test('Mackey and Glass, against the method of steps in SciPy', () => {
  const text = 'species X = 1.2\nlet old = delay(X, 17)\n0 -> X ; 0.2 * old / (1 + old^10)\nX -> 0 ; 0.1';
  checkValues(text, 150, { X: 1.126488575 });
});

test('a condition sees a sudden rise long after', () => {
  const text = 'var u = 10, n = 0\ndu/dt = exp(-100 * (t - 5)^2)\nwhen delay(u > 10.1 and u < 10.1001, 500): n = n + 1';
  checkValues(text, 1000, { n: 1 });
});

test.each(['rodas5', 'ndf', 'dopri5'])('%s does not step over a smooth pulse when it comes back', (solver) => {
  // u - 1 is a box from 5 to 6 with the edges of an error function, and each takes 1 / sqrt(200 pi) from its square.
  const rise = (t) => `10 / sqrt(pi) * exp(-100 * (t - ${t})^2)`;
  const text = `var u = 1, x = 1\ndu/dt = ${rise(5)} - ${rise(6)}\ndx/dt = delay((u - 1)^2, 300)`;
  checkValues(text, 1000, { x: 2 - Math.sqrt(2 / Math.PI) / 10 }, { solver, within: 1e-4 });
});

test.each([1, 1e-2, 1e-4, 1e-8].flatMap((lag) => ['rodas5', 'ndf', 'radau5'].map((solver) => [lag, solver])))(
  'a stiff model with a lag of %d takes long steps with %s',
  (lag, solver) => {
    const text = `var y = 0\ndy/dt = cos(t) - 1e6 * (y - sin(t)) + 5e5 * delay(y - sin(t), ${lag})`;
    expect(checkValues(text, 10, { y: sin(10) }, { solver }).stats.steps).toBeLessThan(1500);
  },
);

test('both sides of an arrival are rows, and the first row is the start', () => {
  const { t, of } = simulate(`${DOSE}param L = 0\nlet late = delay(A, 2) + delay(x, L)`, { end: 4, columns: ['late'] });
  const row = t.indexOf(3);
  expect([t[0], of('late')[row - 1], of('late')[row]]).toEqual([0, 0, 1]);
  expect(t[row - 1]).toBeCloseTo(3, 12);
});

test.each([
  ['that only feed forward', '0 -> B'],
  ['that feed back', '0 -> A'],
])('many lags %s do not multiply the stops', (_, reaction) => {
  const text = `${DOSE}for i in 1 .. 40: ${reaction} ; 1e-9 * delay(A, sqrt(i + 0.5))`;
  expect(checkValues(text, 9, { A: exp(-8) }, { within: 1e-3 }).stats.steps).toBeLessThan(1000);
});

test('one simulator serves runs with different lags', () => {
  const simulator = new Simulator(modelOf(lagging(1)));
  for (const value of [1, 0.3, 2, 1]) {
    const { columns } = simulator.run({ times: [4], set: [{ name: 'lag', value }] });
    expect(columns[0].values[0]).toBeCloseTo(bySteps(4, value), 5);
  }
});

test('a long run keeps only what its lag reaches', () => {
  const simulator = new Simulator(modelOf('var y = 0\ndy/dt = cos(t) - y + sin(t) + delay(y - sin(t), 1) / 2'));
  const { stats, columns } = simulator.run({ times: [1000] });
  expect(columns[0].values[0]).toBeCloseTo(sin(1000), 5);
  const [{ delayed }] = simulator['programs'].flatMap((programs) => [...programs.values()]);
  expect(delayed.pieces.kept).toBeLessThan(stats.steps / 10);
});

test.each([
  [lagging(-1), /At t = 0, the lag of delay\(y, lag\) is -1/],
  ['\nvar y = 1\ndy/dt = -delay(y, 1 - t)', /At t = 1[.\d]*, the lag of delay\(y, 1 - t\) is -/],
])('a negative lag fails', (text, message) => {
  expect(checkFailure(text, 'bad-schedule', message, { end: 5 }).failure.place).toBeDefined();
});

test('a delay in a constraint of index 2 is refused', () => {
  const text = 'var x = 0, u = 0\nalgebraic r = 0\ndu/dt = 1\ndx/dt = r\nconstraint x = delay(u, 1)';
  checkFailure(text, 'inconsistent-constraints', /through a delay/, { end: 5 });
});

test.each([
  ['A -> 0 ; late', true],
  ['when late < 0.5: A = 1', true],
  ['when A < 0.5 after late: A = 1', true],
  ['function f(u) = u * late\nat t = 1: A = f(2)', true],
  ['A -> 0 ; 1', false],
])('whether a delay drives %j', (line, drives) => {
  expect(hasDelays(modelOf(`species A = 1\nlet late = delay(A, 1)\n${line}`))).toBe(drives);
});

import { describe, expect, test } from 'vitest';
import { findSteadyStates, steadyRows } from '../../../engine/analysis/steady';
import { example, expectClose, ring, simulatorOf } from './support';

function check(text, expected, { within = 1e-9, piles = {}, request, ...flags } = {}) {
  const result = findSteadyStates(simulatorOf(text), request);
  expect(result.failure).toBeUndefined();
  expect(result).toMatchObject({ stable: true, reached: true, ...flags });
  const values = new Map(result.values.map(({ name, value }) => [name, value]));
  for (const [name, value] of Object.entries(expected))
    expectClose(values.get(name), value, value === 0 ? 0 : within, name);
  expect(result.accumulating.map(({ name }) => name)).toEqual(Object.keys(piles));
  for (const { name, rate } of result.accumulating) {
    expect(rate === null, `whether ${name} has no rate`).toBe(piles[name] === null);
    if (rate !== null) expectClose(rate, piles[name], within, `the rate of ${name}`);
    expect(values.get(name) ?? NaN).toBeNaN();
  }
  return result;
}

const BRUSSELATOR = '0 -> X ; 1\n2 X + Y -> 3 X ; 1\nX -> 0 ; 1\nsimulate 0 .. 10\nX -> Y ; ';

describe('steady states', () => {
  test('an equilibrium keeps its totals', () =>
    check('species A = 1, B = 2\nA + B <=> C ; 3, 4.5', { A: 0.5, B: 1.5, C: 0.5 }));

  test('an open system', () => check('0 -> A ; 8\n2 A -> 0 ; 1', { A: 2 }));

  test('a reaction that runs to its end', () => check('species A = 1, B = 3\nA + B -> C ; 1', { A: 0, B: 2, C: 1 }));

  test('one that only creeps there', () => {
    check('species A = 1\n2 A -> B ; 1', { A: 0, B: 0.5 });
    check(example('robertson.rxn'), { A: 0, B: 0, C: 1 });
  });

  test('the way there decides between competing reactions', () =>
    check('species A = 1\nA -> B ; 1\n2 A -> C ; 0.5', { A: 0, B: Math.LN2, C: (1 - Math.LN2) / 2 }, { within: 1e-6 }));

  test('reactions of several orders that fade together', () =>
    check(example('akzo.rxn'), { MBT: 0, O2: 0.9 / 737, MBTS: 0.218971, CBS: 0.365116 }, { within: 1e-5 }));

  test('a slow leak far past the scenario', () =>
    check('species A = 1\nA <=> B ; 1e3, 1e3\nB -> C ; 1e-8\nsimulate 0 .. 1', { A: 0, B: 0, C: 1 }));

  test('at any scale', () => {
    check('species A = 1e-15\nA <=> B ; 1, 3', { A: 0.75e-15 });
    check('species A = 1e19\nA <=> B ; 1e-20, 1', { B: 0.1 });
  });

  test('of two stable ones, the one that is reached', () => {
    check('var x = 0.1\ndx/dt = x - x^3', { x: 1 });
    check('var x = -0.1\ndx/dt = x - x^3', { x: -1 });
  });

  test('a half order that runs out', () =>
    check('species A = 1\nA -> B ; rate = A^0.5\nsimulate 0 .. 1', { A: 0, B: 1 }, { within: 1e-6 }));

  test('with constraints', () =>
    check('algebraic Z = 0\n0 -> A ; 8\nA -> 0 ; Z\nconstraint Z = 2 * A', { A: 2, Z: 4 }));

  test('a large model', () => check(`${ring(250)}simulate 0 .. 1e4`, { S0: 1 / 250, S100: 1 / 250 }, { within: 1e-7 }));
});

describe('small values', () => {
  test('H+ in a strong base', () =>
    check('species H+ = 0.5, OH- = 1.5\nH+ + OH- <=> 0 ; 1e11, 1e-3', { 'H+': 1e-14, 'OH-': 1 }));

  test.each([1e-25, 1e-60])('a trace of %d that was once 1', (trace) => {
    check(`species A = 1\n0 -> A ; ${trace}\nA -> 0 ; 1`, { A: trace });
    check(`species A = 1\n0 -> A ; ${2 * trace * trace}\n2 A -> 0 ; 1`, { A: trace });
  });

  test('a slow trace beside a bulk that has long settled', () =>
    check('species A = 1\nA <=> B ; 1, 1\nA -> A + T ; 2e-34\nT -> 0 ; 1e-9\nsimulate 0 .. 50', { T: 1e-25 }));

  test('a trace that is a difference of totals', () => {
    check('species A = 1, B = 1\nA + B -> C ; 1', { A: 0, B: 0, C: 1 });
    check('species A = 1, B = 1\nA + B <=> C ; 1, 1e-32', { A: 1e-16, B: 1e-16 });
    check('species A = 1\nA + B <=> C ; 1, 1e-32\nat t = 5: B = 1', { A: 1e-16, B: 1e-16 });
    const request = { columns: ['rest'] };
    check('species A = 1\nA <=> B ; 1, 1e-15\nlet rest = 1 - B', { rest: 1e-15 }, { request });
  });

  test('a seed of 1e-30 ignites', () => {
    check('species A = 1, B = 1e-30\nA + B -> 2 B ; 1\nsimulate 0 .. 1', { A: 0, B: 1 });
    check('species X = 1e-30\nX -> 2 X ; 1e-6\n2 X -> X ; 1e-6\nsimulate 0 .. 1', { X: 1 });
    check('species A = 1, B = 1e-8\nA + 2 B -> 3 B ; 1\nsimulate 0 .. 1', { A: 0, B: 1 + 1e-8 });
  });

  const chemostat = (dilution) =>
    `species S = 10, X = 1\nlet D = ${dilution}\n0 -> S ; 10 * D\nS -> 0 ; D\nX -> 0 ; D\n` +
    '2 S -> X ; rate = 0.5 * X * S / (0.2 + S)\nsimulate 0 .. 100\n';

  test.each([50, 500, 5000])('a chemostat that was overfed for a time of %d recovers', (time) =>
    check(chemostat(`if(t < ${time}, 2, 0.1)`), { S: 0.05, X: 4.975 }),
  );

  test('one that is washed out for good, or sterilised, does not', () => {
    check(chemostat('2'), { S: 10, X: 0 });
    check(`${chemostat('0.1')}at t = 5: X = 0`, { S: 10, X: 0 }, { stable: false });
  });

  test('a start next to an unstable state is not an arrival', () =>
    check('var x = 1 + 1e-10\ndx/dt = (x - 1) * (3 - x) * x\nsimulate 0 .. 1', { x: 3 }));

  test.each([1e9, 1e12, 1e15])('the net rate of a step that is %d times as fast', (k) => {
    const text =
      `param k = ${k}\n0 -> A ; 0.7\nfast: A <=> B ; k, 0.3 * k\nB -> 0 ; 1.1\n` +
      'let twice = 2 * fast, retyped = k * (A - 0.3 * B)';
    const expected = { fast: 0.7, twice: 1.4, retyped: 0.7 };
    check(text, expected, { request: { columns: Object.keys(expected) } });
  });

  test('the net rate at equilibrium is 0', () =>
    check('species A = 1\nr: A <=> B ; 1e9, 7e9', { r: 0 }, { request: { columns: ['r'] } }));
});

describe('inputs that settle', () => {
  const TABLE = 'table feed = (0, 0), (5, 7), (400, 2)\n';

  test.each([
    'if(t < 10, 1, 2)',
    'if(t < 1e7, 1, 2)',
    'if(t < 30, 1 + sin(t), 2)',
    'if(mod(t, 2) < 1 and t < 90, 5, 2)',
    'feed(t)',
    'min(t, 2)',
    '(max(t - 5, 0) - max(t - 105, 0)) / 50',
    '2 * (1 - exp(-t / 1e4))',
    '1 + tanh(t - 300)',
    '2 / (1 + exp(-(t - 1000)))',
    '2 + exp(-((t - 900) / 3)^2)',
    '2 + exp(-t / 5) * sin(t)',
    '2 + t^4 * exp(-t)',
    '2 + 0.5^t',
    '2 * t / (30 + t)',
    '2 * hill(t, 30, 2.5)',
    '4 / pi * atan(t)',
    'min(floor(t / 40), 2)',
  ])('%s', (feed) => check(`${TABLE}0 -> A ; ${feed}\nA -> 0 ; 0.5\nsimulate 0 .. 50`, { A: 4 }));

  test('time mixed with the states', () => check('0 -> A ; 1\nA -> 0 ; rate = A * t / (3 + 2 * t)', { A: 2 }));

  test.each([
    ['0 -> A ; if(t > 500 and t < 503, 2, 0)', 7],
    ['0 -> A ; exp(-((t - 4000) / 2)^2)', 1 + 2 * Math.sqrt(Math.PI)],
    ['0 -> A ; 1 / (1 + t)^2', 2],
    ['at t = 1: A = A + 4', 5],
    ['at t = 10: A = A + 1\nat t = 1e6: A = A + 2', 4],
    ['when t > 10: A = A + 1', 2],
    ['when B > 0.25, or at start: A = A + 1', 2],
    ['when B < 0.1, or at start: A = A + 1', 2],
    ['param next = 0\nat t = next: A = A + 1, next = if(next < 399, next + 1, inf)', 401],
  ])('the total follows the history: %j', (input, total) =>
    check(`species A = 1\nA <=> B ; 1, 1\n${input}\nsimulate 0 .. 10`, { A: total / 2 }, { within: 1e-5 }),
  );

  test('so does the branch', () => {
    const text = (push) => `var x = -1\ndx/dt = x - x^3 + if(t > 200 and t < 220, ${push}, 0)\nsimulate 0 .. 10`;
    check(text(0.3), { x: -1 });
    check(text(0.5), { x: 1 });
  });

  test('parameters that events change, and their dependants', () => {
    const text = 'param f = 1, g = 2 * f, a = 1\n0 -> A ; g + a * sin(t)\nA -> 0 ; 1\nsimulate 0 .. 5\n';
    check(`${text}at t = 70: f = 3\nat t = 200: a = 0`, { A: 6, g: 6 }, { request: { columns: ['A', 'g'] } });
  });

  test('a threshold far down the decay', () =>
    check('param f = 0\nspecies A = 1\n0 -> A ; f\nA -> 0 ; 1\nwhen A < 1e-9: f = 3\nsimulate 0 .. 19', { A: 3 }));

  test.each([
    'when mod(t, 12) == 0: A = A + 1',
    'param next = 1\nat t = next: A = A + 1, next = next + 12',
    'when A < 0.5, or at start: A = 1',
  ])('events that never end are left out, and that is told: %j', (event) => {
    const { notes } = check(`0 -> A ; 0.25\nA -> 0 ; 1\n${event}`, { A: 0.25 }, { reached: false });
    expect(notes).toMatchObject([{ code: 'events-left-out' }]);
  });

  test('a simulation that fails on the way is told of', () => {
    const { notes } = check('var x = 1\ndx/dt = if(t < 5, -1, 2) - sqrt(x)', { x: 4 }, { reached: false });
    expect(notes).toMatchObject([{ code: 'not-followed', message: expect.stringContaining('At t = 0.61') }]);
  });

  test('a column takes its limit, if it has one', () => {
    const text = 'let feed = 2 * t / (1 + t), wave = sin(t)\n0 -> A ; feed\nA -> 0 ; 1';
    const { values, notes } = check(text, { feed: 2 }, { request: { columns: ['feed', 'wave'] } });
    expect(values[1].value).toBeNaN();
    expect(notes).toMatchObject([{ code: 'no-steady-value' }]);
  });
});

describe('what piles up', () => {
  const FED = '0 -> A ; 3\nA -> P ; 2\n';

  test('an end product', () => {
    const result = check(FED, { A: 1.5 }, { piles: { P: 3 } });
    expect(result.verdict).toContain('P, which piles up');
    expect(steadyRows(result)).toEqual([
      ['name', 'value', 'accumulation rate'],
      ['A', 1.5, null],
      ['P', null, 3],
    ]);
  });

  test('beside one that ends', () =>
    check(`${FED}species B = 2\nB -> Q ; 1e-3`, { A: 1.5, B: 0, Q: 2 }, { piles: { P: 3 } }));

  test('a clock, a counter that falls, and counters of counters', () => {
    check(`${FED}var x\ndx/dt = -A`, { A: 1.5 }, { piles: { P: 3, x: -1.5 } });
    check(`${FED}var x, y\ndx/dt = P\ndy/dt = exp(-P)`, { A: 1.5 }, { piles: { P: 3, x: null } });
  });

  test.each([1, 1e10])('products in equilibrium, at %d', (k) =>
    check(`${FED}P <=> Q ; ${2 * k}, ${k}`, { A: 1.5 }, { piles: { P: 1, Q: 2 }, within: 1e-4 }),
  );

  test('a removal that is saturated, or switched off', () => {
    check(`${FED}P -> Q ; rate = P / (1 + P)`, { A: 1.5 }, { piles: { P: 2, Q: 1 }, within: 1e-4 });
    check(`${FED}param back = 0\nP -> A ; back`, { A: 1.5 }, { piles: { P: 3 } });
  });

  test('a very slow loss is still a loss', () => check(`${FED}P -> 0 ; 1e-15\nsimulate 0 .. 1`, { P: 3e15 }));

  test('a counter whose rate fades, but not its sum', () =>
    check('species A = 1\n2 A -> 0 ; 1\nvar x\ndx/dt = A', { A: 0 }, { piles: { x: null } }));

  test('lets of it', () =>
    check(
      `${FED}let total = A + 2 * P, share = P / (A + P)`,
      { share: 1 },
      { piles: { P: 3, total: 6 }, request: { columns: ['total', 'share'] } },
    ));

  test('in a large model', () =>
    check(`${ring(250)}0 -> S0 ; 2\nS0 -> P ; 4\nsimulate 0 .. 1e4`, { S100: 0.5 }, { piles: { P: 2 }, within: 1e-7 }));
});

describe('oscillators', () => {
  const expectCircles = (text, expected, options) =>
    check(text, expected, { stable: false, reached: false, oscillates: true, ...options });

  test.each([
    [2.0001, 10],
    [2.01, 1],
    [3.5, 50],
    [3.5, 7],
    [10, 3],
    [100, 1000],
  ])('the Brusselator at b = %d over %d', (b, end) =>
    expectCircles(`species X = 1, Y = 1\n${BRUSSELATOR.replace('10', end)}${b}`, { X: 1, Y: b }),
  );

  test('one that grows slowly from next to its steady state', () =>
    expectCircles(`species X = 1.00001, Y = 2.002\n${BRUSSELATOR}2.002`, { X: 1, Y: 2.002 }));

  test('with a waste product, a counter and a step', () => {
    expectCircles(`${BRUSSELATOR}3\nX -> X + Waste ; 2`, { X: 1, Y: 3 }, { piles: { Waste: 2 } });
    expectCircles(`${BRUSSELATOR}if(t < 100, 1, 3)`, { X: 1, Y: 3 });
    const { values } = findSteadyStates(simulatorOf(`${BRUSSELATOR}3\nvar n\nwhen X > 2: n = n + 1`));
    expect(Object.fromEntries(values.map(({ name, value }) => [name, value]))).toEqual({ X: 1, Y: 3, n: NaN });
  });

  test('a product with a slow loss does not pile up, and two in equilibrium do', () => {
    expectCircles(`${BRUSSELATOR}3\nX -> X + W ; 1\nW -> 0 ; 1e-7`, { X: 1, W: 1e7 });
    const { values } = findSteadyStates(simulatorOf(`${BRUSSELATOR}3\nX -> X + W ; 1\nW <=> V ; 1, 1`), { end: 1000 });
    expect(values.map(({ value }) => value)).toEqual([1, 3, NaN, NaN]);
  });

  test('the Oregonator', () => {
    const q = 8.375e-6;
    const x = (Math.sqrt(q * q + 8 * q) - q) / (2 * q);
    const text =
      `var x = 1, y = 2, z = 3\ndx/dt = 77.27 * (y + x * (1 - ${q} * x - y))\n` +
      'dy/dt = (z - (1 + x) * y) / 77.27\ndz/dt = 0.161 * (x - z)\nsimulate 0 .. 360';
    expectCircles(text, { x, y: x / (1 + x), z: x });
  });

  test.each([1.5, 10, 25])('Lotka–Volterra from %d', (X) =>
    expectCircles(`species X = ${X}, Y = 1\nX -> 2 X ; 1\nX + Y -> 2 Y ; 1\nY -> 0 ; 1\nsimulate 0 .. 30`, {
      X: 1,
      Y: 1,
    }),
  );

  test("Sel'kov", () =>
    expectCircles('0 -> Y ; 0.6\nY -> X ; 0.08\n2 X + Y -> 3 X ; 1\nX -> 0 ; 1', { X: 0.6, Y: 0.6 / 0.44 }));

  test('a repressilator', () => {
    const genes = ['AC', 'BA', 'CB'].map(([gene, by]) => `0 -> ${gene} ; 34 / (1 + ${by}^4)\n${gene} -> 0 ; 1`);
    expectCircles(`species A = 1\n${genes.join('\n')}`, { A: 2, B: 2, C: 2 });
  });

  test('an exothermic stirred tank', () => {
    const text =
      'var x, T\nlet r = exp(-2) * (1 - x) * exp(T)\ndx/dt = r - x\ndT/dt = 16 * r - 4 * T\nsimulate 0 .. 20';
    expectCircles(text, { x: 0.5, T: 2 }, { within: 1e-4 });
  });

  test('van der Pol, in relaxation', () =>
    expectCircles('var x = 2, v\ndx/dt = v\ndv/dt = 1000 * (1 - x^2) * v - x\nsimulate 0 .. 100', { x: 0, v: 0 }));

  test('chaos', () => {
    const z = (5.7 - Math.sqrt(5.7 ** 2 - 0.16)) / 0.4;
    expectCircles('var x = 1, y, z\ndx/dt = -y - z\ndy/dt = x + 0.2 * y\ndz/dt = 0.2 + z * (x - 5.7)', { y: -z, z });
  });
});

describe('stability', () => {
  test('the Brusselator on both sides of its bifurcation', () => {
    check(`${BRUSSELATOR}1.5`, { X: 1, Y: 1.5 });
    const { verdict } = check(`${BRUSSELATOR}3`, { X: 1, Y: 3 }, { stable: false, reached: false });
    expect(verdict).toContain('oscillates and grows');
  });

  test('a centre', () =>
    check(
      'species X = 1.5, Y = 1\nX -> 2 X ; 1\nX + Y -> 2 Y ; 1\nY -> 0 ; 2',
      { X: 2, Y: 1 },
      { stable: false, reached: false },
    ));

  test('autocatalysis that lacks a seed', () =>
    check('species A = 1\nA + B -> 2 B ; 1', { A: 1, B: 0 }, { stable: false }));
});

test.each([
  ['0 -> A ; 1', 'unbounded', 'A grows'],
  ['species A = 1\nA -> 2 A ; 1', 'unbounded', 'A grows'],
  ['species A = 1\n2 A -> 3 A ; 1', 'unbounded', 'A grows'],
  ['species A = 1e-30, C = 1\nA -> 2 A ; 1e-3\nC <=> D ; 1, 1', 'unbounded', 'A grows'],
  ['species A = 1\nA -> 2 B ; 1\nB -> A ; 1', 'unbounded', 'grows without bound'],
  [`${BRUSSELATOR}3\nspecies W = 1\nX + W -> X + 2 W ; 1`, 'unbounded', 'W grows'],
  ['species A = 1\n0 -> A ; 1\nA -> P ; rate = A / (1 + P)', 'unbounded', 'grows without bound'],
  ['0 -> A ; 1\n0 -> I ; 1\nA -> 0 ; 1 + I', 'unbounded', 'I grows'],
  ['species A = 1\n0 -> A ; 1e-12\nA <=> B ; 1e6, 1e6\nsimulate 0 .. 1', 'unbounded', 'grows without bound'],
  ['0 -> A ; 1 / (1 + t)', 'unbounded', 'A grows'],
  ['species B = 5\n0 -> A ; 1\nA + B -> 0 ; rate = A', 'unbounded', 'B falls'],
  ['0 -> A ; mod(t, 24)\nA -> 0 ; 1', 'time-dependent', 'does not settle'],
  ['0 -> A ; 1 + 1e-9 * t\nA -> 0 ; 1', 'time-dependent', 'does not settle'],
  ['0 -> A ; if(t < 1e6, 1, 1 + sin(t))\nA -> 0 ; 1', 'time-dependent', 'does not settle'],
  ['0 -> A ; 1\nwhen A > 2: A = 0', 'time-dependent', 'this event is not over'],
  ['species E = 1e-7\n0 -> S ; 2e-6\nE + S <=> ES ; 1e6, 100\nES -> E + P ; 10', 'unbounded', 'S grows'],
  ['var x = 0\ndx/dt = exp(-x)', 'unbounded', 'x grows'],
  ['var x = 0\ndx/dt = 1 + x^2', 'unbounded', 'x grows'],
  ['var T = 0\ndT/dt = if(T < 20, 30, 0) - T', 'not-found', 'switches on and off'],
  ['var x = 0\ndx/dt = 1 + sqrt(2 - x)', 'not-found', 'towards one failed'],
  ['species A = 1\nA -> 0 ; rate = 1 + A', 'not-found', 'negative'],
  ['let light = 1 + sin(t)\n0 -> A ; light\nA -> 0 ; 1', 'time-dependent', '0 -> A depends on time'],
])('there is none for %j', (text, status, words) => {
  const result = findSteadyStates(simulatorOf(text));
  expect(result.status).toBe(status);
  expect(result.failure.message).toContain(words);
});

test('the search can be stopped', () =>
  expect(findSteadyStates(simulatorOf(`${BRUSSELATOR}3`), {}, { shouldStop: () => true }).status).toBe('stopped'));

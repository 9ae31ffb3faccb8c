import { describe, expect, test } from 'vitest';
import { findSteadyState } from '../../../engine/analysis/steady';
import { example, expectClose, ring, simulatorOf } from './support';

function check(text, expected, { within = 1e-9, ...flags } = {}) {
  const result = findSteadyState(simulatorOf(text));
  expect(result.failure).toBeUndefined();
  expect(result).toMatchObject({ stable: true, reached: true, ...flags });
  const values = new Map(result.values.map(({ name, value }) => [name, value]));
  for (const [name, value] of Object.entries(expected))
    expectClose(values.get(name), value, value === 0 ? 0 : within, name);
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

  test('events are left out, and that is told', () => {
    const { notes } = check('species A = 1\nA <=> B ; 1, 1\nat t = 1: A = 5', { A: 0.5 });
    expect(notes[0].code).toBe('events-left-out');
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
  ['0 -> A ; 1\nA -> B ; 1e3', 'unbounded', 'B grows'],
  [`${BRUSSELATOR}3\nX -> X + Waste ; 1`, 'unbounded', 'Waste grows'],
  ['var x = 0\ndx/dt = exp(-x)', 'unbounded', 'x grows'],
  ['species A = 1\nA -> 0 ; rate = 1 + A', 'not-found', 'negative'],
  ['let light = 1 + sin(t)\n0 -> A ; light\nA -> 0 ; 1', 'time-dependent', '0 -> A depends on time'],
])('there is none for %j', (text, status, words) => {
  const result = findSteadyState(simulatorOf(text));
  expect(result.status).toBe(status);
  expect(result.failure.message).toContain(words);
});

test('the search can be stopped', () =>
  expect(findSteadyState(simulatorOf(`${BRUSSELATOR}3`), {}, { shouldStop: () => true }).status).toBe('stopped'));

import { describe, expect, test } from 'vitest';
import { analyseSensitivity, rankSensitivities } from '../../../engine/analysis/sensitivity';
import { example, expectClose, simulatorOf } from './support';

const { exp, log, sin, cos } = Math;

/** `expected` is keyed by `output/factor`. */
function check(text, at, expected, request = {}) {
  const columns = [...new Set(Object.keys(expected).map((key) => key.split('/')[0]))];
  const result = analyseSensitivity(simulatorOf(text), {
    at,
    columns,
    by: ['parameter', 'initial', 'reaction'],
    ...request,
  });
  expect(result.refusal).toBeUndefined();
  const entries = new Map(rankSensitivities(result).map((entry) => [`${entry.output}/${entry.parameter}`, entry]));
  for (const [key, value] of Object.entries(expected)) expectClose(entries.get(key)?.derivative, value, 3e-5, key);
  return entries;
}

/** Against central differences of tight runs, for every state and parameter. */
function checkByDifferences(text, at, within = 2e-4) {
  const simulator = simulatorOf(text);
  const columns = simulator.model.states.map(({ name }) => name);
  const { outputs, factors, refusal } = analyseSensitivity(simulator, { times: [at], columns, rtol: 1e-8 });
  expect(refusal).toBeUndefined();
  factors.forEach(({ name, value }, f) => {
    const [below, above] = [1 - 1e-5, 1 + 1e-5].map((by) =>
      simulator.run({ times: [at], rtol: 1e-12, set: [{ name, value: value * by }] }),
    );
    outputs.forEach((output, i) => {
      const difference = (above.columns[i].values[0] - below.columns[i].values[0]) / 2e-5;
      const error = Math.abs(output.derivatives[f][0] * value - difference);
      expect(error, `${output.name} by ${name}`).toBeLessThanOrEqual(
        within * (Math.abs(difference) + 0.01 * Math.abs(output.values[0])),
      );
    });
  });
}

describe('closed forms', () => {
  test('first-order decay, by each kind of factor', () => {
    const entries = check('param k = 0.5\nspecies A = 3\nA -> B ; k', 2, {
      'A/k': -6 * exp(-1),
      'B/k': 6 * exp(-1),
      'A/A(0)': exp(-1),
      'B/B(0)': 1,
      'A/k(A -> B)': -6 * exp(-1),
    });
    expectClose(entries.get('A/k').normalized, -1);
  });

  test('against time', () => {
    const { times, outputs } = analyseSensitivity(
      simulatorOf('param k = 2\nspecies A = 1\n2 A -> B ; k\nsimulate 0 .. 5'),
    );
    expect(times).toHaveLength(101);
    times.forEach((t, row) => expectClose(outputs[0].derivatives[0][row], (-2 * t) / (1 + 4 * t) ** 2, 1e-4));
  });

  test('through derived parameters, initial values, functions, lets and labels', () =>
    check(
      'param a = 1, k = 2 * a\nfunction half(x) = x / 2\nspecies A = 3 * a\nlet twice = 2 * r\nr: A -> 0 ; half(k)',
      2,
      {
        'A/a': -3 * exp(-2),
        'A/k': -3 * exp(-2),
        'twice/k': -3 * exp(-2),
        'twice/k(r)': -6 * exp(-2),
      },
    ));

  test('`with` cuts a formula, and brings its own', () =>
    check('param a = 1, b = 3, k = a\nspecies A = a\nA -> 0 ; k\nsimulate 0 .. 1 with k = b / 3, A = 2', 1, {
      'A/a': 0,
      'A/b': (-2 / 3) * exp(-1),
      'A/k': -2 * exp(-1),
    }));

  test('a coefficient, an order, a fixed species and a parameter at 0', () =>
    check('param f = 0.3, n = 1, z = 0\nfixed M = 2\nspecies A = 1\nA -> (f) B ; rate = M * A^n + z', 1, {
      'B/f': 1 - exp(-2),
      'A/M': -exp(-2),
      'A/n': 2 * exp(-2),
      'A/z': -(1 - exp(-2)) / 2,
    }));

  test('derivatives that move while the run rests', () =>
    check('var x = 0, v = 0\ndx/dt = v\ndv/dt = -x', 20, { 'x/x(0)': cos(20), 'x/v(0)': sin(20) }));

  test('a start that is a parameter', () =>
    check('param t0 = 1\nspecies A = 1\nA -> 0 ; 2\nsimulate t0 .. 3', 2, { 'A/t0': 2 * exp(-2) }));

  test('a very fast equilibrium', () =>
    check('param kf = 1e9, kr = 1e9\nspecies A = 1\nA <=> B ; kf, kr\nB -> C ; 2', 1, {
      'C/kf': 0.5e-9 * exp(-1),
      'C/A(0)': 1 - exp(-1),
    }));

  test('a scenario with coarse fixed steps', () =>
    check('param k = 1\nspecies A = 1\nA -> 0 ; k\nsimulate 0 .. 1, solver = euler, step = 0.5', 1, {
      'A/k': -exp(-1),
    }));
});

describe('across events, switches and constraints', () => {
  test('the time and the size of a dose', () =>
    check('param when_ = 1, dose = 2\nA -> 0 ; 3\nat t = when_: A = A + dose', 2, {
      'A/when_': 6 * exp(-3),
      'A/dose': exp(-3),
    }));

  test('a threshold that is met again and again', () =>
    check('param k = 1, low = 0.5\nspecies A = 1\nA -> 0 ; k\nwhen A < low: A = 1', 3, {
      'A/k': -3 * 16 * exp(-3),
      'A/low': -4 * 32 * exp(-3),
    }));

  test('an event that records its time', () =>
    check('param k = 2\nspecies A = 1\nvar half = 0\nA -> 0 ; k\nwhen A < 0.5: half = t', 1, {
      'half/k': -log(2) / 4,
    }));

  test('an event that changes a parameter, which another follows', () =>
    check('param k = 1, twice = 2 * k, later = 0.25, T = 1\nspecies A = 1\nA -> 0 ; twice\nat t = T: k = later', 3, {
      'A/k': -2 * exp(-3),
      'A/later': -4 * exp(-3),
      'A/T': -1.5 * exp(-3),
    }));

  test('events at one time, and at the start', () =>
    check(
      'param a = 1, b = 2\nspecies A = 0, B = 0\nat t = 0: A = a\nat t = 1: A = B + b\nat t = 1: B = A\nat t = 1: A = 3 * A',
      1,
      {
        'A/b': 3,
        'A/a': 0,
        'B/a': 1,
      },
    ));

  test('the edges of a pulse, once and periodic', () => {
    check('param on = 1, width = 0.01\n0 -> A ; if(t > on and t < on + width, 100, 0)', 5, {
      'A/on': 0,
      'A/width': 100,
    });
    check('param period = 1, width = 0.25\n0 -> A ; if(mod(t, period) < width, 1, 0)', 3.1, {
      'A/period': -3,
      'A/width': 3,
    });
  });

  test('a switch on a state', () =>
    check('param top = 1, k = 2\n0 -> A ; if(A < top, k, 1)', 2, { 'A/top': 0.5, 'A/k': 0.25 }));

  test('a steady species', () =>
    check('param k = 1, fast = 1000\nspecies A = 1\nA -> I ; k\nI -> P ; fast\nsteady I', 2, {
      'I/k': -exp(-2) / 1000,
      'I/fast': -exp(-2) / 1e6,
      'P/k': 2 * exp(-2),
    }));

  test('an event that a constraint sets off', () =>
    checkByDifferences(
      'param k = 1, c = 2\nspecies A = 1\nalgebraic Z = 0\nA -> 0 ; k\nconstraint Z = c * A^2 + t / 10\nwhen Z < 0.5: A = Z + 0.6',
      2,
    ));

  test.each([
    ['akzo-dae.rxn', 50],
    ['hires.rxn', 100],
    ['dosing.rxn', 29.3],
    ['fed-batch.rxn', 3.3],
  ])('%s agrees with differences', (file, at) => checkByDifferences(example(file), at));
});

describe('refusals', () => {
  test('only the factor that would part two events is refused', () => {
    const text = 'param T = 1, k = 1\nspecies A = 1\nA -> 0 ; k\nat t = T: A = 2 * A\nat t = 1: A = A + 1';
    const { refusal, outputs } = analyseSensitivity(simulatorOf(text), { times: [0.5, 2] });
    expect(refusal).toMatch(/no derivative by T\. At t = 1, two events/);
    expect([...outputs[0].derivatives[0]]).toEqual([0, NaN]);
    expectClose(outputs[0].derivatives[1][1], -4 * exp(-2) - exp(-1));
  });

  test('index 2', () => expect(analyseSensitivity(simulatorOf(example('index-2.rxn'))).refusal).toContain('index 2'));

  test('a derivative that is infinite', () => {
    const text = 'param p = 0\nvar x = 0\ndx/dt = sqrt(p)';
    expect(analyseSensitivity(simulatorOf(text), { at: 1 }).refusal).toContain('no finite derivative');
  });

  test('an unknown name', () =>
    expect(() =>
      analyseSensitivity(simulatorOf('param rate1 = 1\nA -> B ; rate1'), { at: 1, parameters: ['rate2'] }),
    ).toThrow('Did you mean'));
});

test('hundreds of factors: scaling every rate is scaling time', () => {
  const reactions = Array.from(
    { length: 200 },
    (_, i) => `S${i % 40} -> S${(i * 7 + 1 + Math.floor(i / 40) * 2) % 40} ; ${1 + (i % 9)}e${(i % 5) - 3}`,
  );
  const simulator = simulatorOf(`species S0 = 1\n${reactions.join('\n')}`);
  const result = analyseSensitivity(simulator, { times: [2], columns: ['S1'] });
  const [before, after] = simulator.run({ times: [1.999, 2.001], columns: ['S1'], rtol: 1e-10 }).columns[0].values;
  expect(result.factors).toHaveLength(200);
  const total = rankSensitivities(result).reduce((sum, { normalized }) => sum + normalized, 0);
  expectClose(total, (2 * log(after / before)) / 0.002, 1e-4);
});

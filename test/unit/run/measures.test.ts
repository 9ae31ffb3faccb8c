import { describe, expect, it } from 'vitest';
import { runVerified } from '../../../engine/analysis/accuracy';
import { Simulator } from '../../../engine/run/simulator';
import { modelOf } from '../../support/mechanism';
import { simulate } from '../../support/simulate';

const { exp, log, sqrt, PI } = Math;
const SERIES = 'param k1 = 0.5, k2 = 0.2\nspecies A = 2\nA -> B ; k1\nB -> C ; k2\n';
const DECAY = 'param k = 0.5\nspecies A = 1\nA -> B ; k\n';
/** Its solver takes steps as long as it likes. */
const CLOCK = 'var x = 0\ndx/dt = 1\n';
const DOSES = 'species D = 100\nD -> 0 ; 0.06\nevery 12 from 12 until 72: D = D + 100\n';
const TMAX = log(2.5) / 0.3;
const b = (t: number) => (2 * 0.5 * (exp(-0.2 * t) - exp(-0.5 * t))) / 0.3;

/** Holds each expression, as a measure, to its value: relative to it, or absolute for a 0. */
function check(text: string, expected: Record<string, number>, { within = 1e-5, checked = false, ...request } = {}) {
  const entries = Object.entries(expected);
  const simulator = new Simulator(modelOf(`${entries.map(([e], i) => `measure m${i} = ${e}\n`).join('')}${text}`));
  const run = checked ? runVerified(simulator, request) : simulator.run(request);
  expect(run.failure?.message).toBeUndefined();
  expect(run.warnings).toEqual([]);
  entries.forEach(([expression, value], i) => {
    const actual = run.measures![i].value;
    const error = Object.is(actual, value) ? 0 : Math.abs(actual - value) / (Math.abs(value) || 1);
    expect.soft(error, `${expression} is ${actual}, should be ${value}`).toBeLessThanOrEqual(within);
  });
  return run;
}

describe('measures', () => {
  it.each(['rodas4', 'ndf', 'radau5', 'dopri5'])('of every kind are right with %s', (solver) => {
    const expected = {
      'time_of_peak(B)': TMAX,
      'peak(B) / initial(A)': b(TMAX) / 2,
      'trough(-B)': -b(TMAX),
      'time_of_trough(A + C)': TMAX,
      'time_when(A < 1)': 2 * log(2),
      'time_when(A == 1)': 2 * log(2),
      'value_at(B, 1)': b(1),
      'final(B) / k2': b(20) / 0.2,
      'integral(A)': 4 * (1 - exp(-10)),
      'time_of_trough(rate(B))': 2 * TMAX,
    };
    check(`${SERIES}simulate 0 .. 20`, expected, { solver, within: 3e-5 });
  });

  it('may use other features', () => {
    const end = exp(-2);
    check(`${DECAY}simulate 0 .. 4`, {
      'time_when(A < initial(A) / 2)': 2 * log(2),
      'integral((A - final(A))^2)': 1 - end ** 2 - 4 * end * (1 - end) + 4 * end ** 2,
      'value_at(A, final(t) / 2)': exp(-1),
    });
    const run = check(`${SERIES}measure tmax = time_of_peak(B)\nsimulate 0 .. 20`, {
      'value_at(A, time_of_peak(B))': 2 * exp(-0.5 * TMAX),
      'value_at(B, time_when(t > tmax and B < peak(B) / 2))': b(TMAX) / 2,
      'value_at(t > tmax, time_when(t > tmax and B < peak(B) / 2))': 1,
    });
    expect(run.notes).toEqual([]);
  });

  it('see what is far shorter than a step', () => {
    check(`${CLOCK}simulate 0 .. 100`, {
      'peak(exp(-((t - 37) / 1e-3)^2))': 1,
      'time_of_peak(exp(-((x - 37) / 1e-3)^2))': 37,
      'integral(exp(-((x - 37) / 1e-3)^2))': 1e-3 * sqrt(PI),
      'peak((t - 37) * exp(-((t - 37) / 1e-3)^2))': 1e-3 * exp(-0.5) * sqrt(0.5),
      'integral(1 / (1 + ((x - 61) / 1e-5)^2))': 1e-5 * PI,
      'peak(x / (1 + ((x - 61) / 1e-5)^2))': 61,
      'time_when(abs(x - 61) < 1e-6) - 61': -1e-6,
      'time_when((x - 61)^2 < 1e-8) - 61': -1e-4,
      'peak(if(x > 50 and x < 50.00001, 3, 0))': 3,
      'integral(sin(200 * t)^2)': 50 - Math.sin(40000) / 800,
      'time_when(t * sin(50 * t) > 70)': (2 * PI * 557 + Math.asin(70 / 70.0254)) / 50,
      'time_of_peak(sin(50 * t))': PI / 100,
      'time_of_trough(cos(t)^2)': PI / 2,
      'time_of_trough(abs(cos(x)))': PI / 2,
    });
  });

  it('find a condition that holds only at the top of a step', () => {
    const curvature = 0.1 * b(TMAX);
    check(`${SERIES}simulate 0 .. 20`, {
      'time_when(B > (1 - 1e-8) * peak(B))': TMAX - sqrt((2e-8 * b(TMAX)) / curvature),
      'time_when(B > (1 + 1e-8) * peak(B))': NaN,
    });
  });

  it('integrate across kinks, jumps and tables', () => {
    check(`${CLOCK}table f = (0, 0), (3, 6), (3.001, 0), (10, 0)\nsimulate 0 .. 10`, {
      'integral(abs(x - 3))': 29,
      'integral(if(x < 2.5, 4, 0))': 10,
      'integral(floor(x))': 45,
      'integral(mod(t, 0.01))': 0.05,
      'integral(min(x, 2, 9 - x))': 13.5,
      'integral(f(x))': 9.003,
      'peak(f(x))': 6,
      'integral(1 / sqrt(t))': 2 * sqrt(10),
      'peak(mod(t, 3))': 3,
      'time_of_peak(mod(t, 3))': 3,
    });
  });

  it('take an extreme at either end, and on either side of a jump', () => {
    const kept = exp(-0.72);
    check(`${DECAY}simulate 1 .. 4`, { 'time_of_peak(A)': 1, 'peak(A)': 1, 'time_of_peak(B)': 4, 'trough(B)': 0 });
    check(`${DOSES}simulate 0 .. 80`, {
      'peak(D)': (100 * (1 - kept ** 7)) / (1 - kept),
      'time_of_peak(D)': 72,
      'trough(D)': 100 * kept,
      'time_of_trough(D)': 12,
      'value_at(D, time_of_trough(D))': 100 * kept,
      'value_at(D, 12)': 100 * kept + 100,
      'time_when(D > 140)': 12,
      'time_when(D == 120)': 12 + log((100 * kept + 100) / 120) / 0.06,
      'integral(D)': 9670.303,
    });
  });

  it('see the run from after the events of its start', () => {
    check(`${DECAY}at t = 0: A = 5, k = 1\nsimulate 0 .. 1`, {
      'initial(A)': 5,
      'trough(A)': 5 / exp(1),
      'k * final(t)': 1,
    });
  });

  it('give the first time of a plateau, and the first of equal peaks', () => {
    check(`${CLOCK}simulate 0 .. 10`, { 'time_of_peak(min(x, 3))': 3, 'time_of_trough(max(x, 3))': 0 });
    check('0 -> A ; if(t < 2.5, 1, 0)\nsimulate 0 .. 10', { 'time_of_peak(A)': 2.5 });
    const spring = 'var x = 0, v = 1\ndx/dt = v\ndv/dt = -x - d * v\nsimulate 0 .. 200\nparam d = ';
    for (const solver of ['rodas4', 'ndf', 'dopri5'])
      check(`${spring}0`, { 'time_of_peak(x)': PI / 2, 'time_of_trough(x)': 1.5 * PI }, { solver });
    check(`${spring}-1e-5`, { 'time_of_peak(x)': 62.5 * PI }, { checked: true });
  });

  it('locate a flat top', () => {
    const flat = (k1: number, k2: number) => ({ 'time_of_peak(B)': log(k1 / k2) / (k1 - k2) });
    for (const k1 of [50, 1e6, 1e12])
      check(`${SERIES}simulate 0 .. 20 with k1 = ${k1}`, flat(k1, 0.2), { within: 1e-4, checked: true });
    check(`${SERIES}simulate 0 .. 20 with k2 = 1e6`, flat(0.5, 1e6), { within: 1e-4, checked: true });
    check('var x = 1e6\ndx/dt = (1 - t)^3\nsimulate 0 .. 3', { 'time_of_peak(x)': 1 });
    check(`${DECAY}simulate 0 .. 100`, { 'time_of_peak(B)': 100 }, { checked: true });
  });

  it('take the limit of what is 0/0 at the start', () => {
    const expected = {
      'peak(B / (initial(A) - A))': 1,
      'time_of_peak(B / (2 - A))': 0,
      'time_when(B / (2 - A) < 0.5) > 1': 1,
      'time_when(B / (2 - A) > 0.5)': 0,
      'peak(C / B^2 * exp(-t))': 0.1,
      'integral((B + C) / (2 - A))': 20,
      'peak((1 - exp(-t)) / t)': 1,
      'time_of_trough(C / B)': 0,
    };
    for (const checked of [false, true])
      expect(
        check(`${SERIES}simulate 0 .. 20`, expected, { checked, within: 2e-5 }).notes.map(({ code }) => code),
      ).not.toContain('undefined-measure');
  });

  it('read the net rate of a fast step', () => {
    const text = 'species A = 1\nnet: A <=> B ; 1e9, 1e9\nB -> C ; 1\nsimulate 0 .. 4';
    check(
      text,
      {
        'value_at(net, 2)': exp(-1) / 4,
        'integral(net)': 1 - exp(-2) / 2,
        'trough(net)': exp(-2) / 4,
        'time_of_trough(net)': 4,
        'time_when(net < 0.1)': 2 * log(2.5),
      },
      { within: 1e-4 },
    );
  });

  it('find the turn of a rate that is a small difference', () => {
    // The time is from SciPy's DOP853 at rtol = 1e-13.
    const robertson = 'species A = 1\nA -> B ; 0.04\n2 B -> B + C ; 3e7\nB + C -> A + C ; 1e4\nsimulate 0 .. 1';
    check(robertson, { 'time_of_trough(rate(B))': 0.00832926 }, { checked: true, within: 1e-4 });
  });

  it('see what was delayed', () => {
    check(`${SERIES}simulate 0 .. 20`, {
      'time_of_peak(delay(B, 1))': TMAX + 1,
      'integral(delay(A, 3))': 10 - 4 * exp(-8.5),
    });
  });

  it('work with constraints, and with fixed steps', () => {
    check(
      `${SERIES}algebraic z = 0\nconstraint z^3 + z = B^3 + B\nsimulate 0 .. 20`,
      { 'time_of_peak(z)': TMAX, 'peak(z)': b(TMAX) },
      { within: 1e-4 },
    );
    const expected = { 'time_of_peak(B)': TMAX, 'time_when(A < 1)': 2 * log(2), 'integral(A)': 4 * (1 - exp(-10)) };
    check(`${SERIES}simulate 0 .. 20`, expected, { solver: 'rk4', step: 0.1 });
  });

  it('end where `stop when` does', () => {
    check(`${DECAY}stop when A < 0.1\nsimulate 0 .. 1e9`, {
      'final(t)': 2 * log(10),
      'final(B)': 0.9,
      'integral(A)': 1.8,
      'time_when(1 - A > 0.9)': 2 * log(10),
      'time_when(3 * A == 0.3)': 2 * log(10),
      'time_when(A < 0.0999)': NaN,
    });
    check(`${DECAY}when A < 0.1: A = 1\nsimulate 0 .. 10`, { 'value_at(A, time_when(7 * A < 0.7))': 0.1 });
  });

  it('say why they have no value', () => {
    const { notes } = check(`${DECAY}simulate 0 .. 4`, {
      'value_at(A, 5)': NaN,
      'integral(sqrt(1 - t))': NaN,
      'integral(1 / t)': NaN,
      'trough(sqrt(t - 1))': 0,
      'value_at(A, time_when(A > 2))': NaN,
    });
    expect(notes.map(({ message }) => message)).toEqual([
      'value_at(A, 5) has no value: t = 5 is outside the run, from 0 to 4.',
      'integral(sqrt(1 - t)) has no value, since its expression has none from t = 1.',
      'integral(1 / t) has no value: it does not converge.',
      'trough(sqrt(t - 1)) passes over a time of 1 in which its expression has no value.',
    ]);
  });
});

describe('the run that is measured', () => {
  const text = `${SERIES}measure tmax = time_of_peak(B), last = final(t)\nsimulate 0 .. 20`;

  it('is the whole one, wherever the rows end', () => {
    for (const times of [[1, 2], [0], [1, 30]]) {
      const run = simulate(text, { times, columns: ['A', 'last', 'tmax'] });
      expect([run.t, run.reached]).toEqual([times, times.at(-1)]);
      expect(run.of('last')).toEqual(times.map(() => 20));
      expect(run.of('tmax')[0]).toBeCloseTo(TMAX, 4);
    }
  });

  it('is named when `end` changes it', () => {
    const { measures, notes } = simulate(text, { end: 2 });
    expect(measures.map(({ value }) => value)).toEqual([2, 2]);
    expect(notes[0].message).toBe('The measures are those of a run from 0 to 2, not to 20 as in the file.');
  });

  it('is not measured for a request that wants no measure', () => {
    expect(simulate(text, { times: [1] }).measures).toBeUndefined();
    expect(simulate(text, { times: [1], columns: ['last'] }).measures).toEqual([{ name: 'last', value: 20 }]);
  });

  it('gives no value if it fails', () => {
    const blowUp = 'var x = 1\ndx/dt = x^2\nmeasure top = peak(x), first = initial(x)\nsimulate 0 .. 2';
    expect(simulate(blowUp).measures.map(({ value }) => value)).toEqual([NaN, NaN]);
    const early = simulate(blowUp, { times: [0.5], columns: ['top'] });
    expect([early.status, early.of('top'), early.warnings[0].code]).toEqual(['ok', [NaN], 'no-measures']);
  });
});

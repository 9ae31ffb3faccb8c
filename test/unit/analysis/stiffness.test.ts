import fc from 'fast-check';
import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { analyseStiffness, stiffnessDiagnostics, stiffnessSummary } from '../../../engine/analysis/stiffness';
import { qrEigenvalues } from '../../../engine/linear/qr-iteration';
import { applyEdits } from '../../../grammar/edits';
import { mechanismOf } from '../../support/mechanism';
import { example, expectClose, ring, simulatorOf } from './support';

const report = (text, request = {}) => analyseStiffness(simulatorOf(text), request);
const atStart = (text) => report(`${text}\nsimulate 0 .. 1`, { at: 0 }).point;
const names = (items) => items.map(({ name, text }) => name ?? text);

function checkRates(text, expected) {
  const { eigenvalues } = atStart(text);
  expect(eigenvalues).toHaveLength(expected.length);
  expected.forEach((rate, i) => expectClose(-eigenvalues[i].re, rate, 1e-8));
}

describe('the ratio', () => {
  test.each([
    ['robertson.rxn', 40, 158402],
    ['smog.rxn', 100, 3.32494e11],
    ['akzo.rxn', 180, 963619],
    ['hires.rxn', 100, 2.16015e6],
    ['reactor-series.rxn', 0, 1200],
    ['pollu.rxn', 60, 9.86025e15],
  ])('%s at %d is %d', (file, at, ratio) => {
    const { point } = report(example(file), { at, rtol: 1e-8 });
    expectClose(point.ratio, ratio, 1e-4);
    expect(point).toMatchObject({ t: at, estimated: false });
  });

  test('is null where nothing decays', () => {
    expect(atStart('A + B -> C ; 1').ratio).toBeNull();
    expect(atStart('species A = 1\nA -> 2 A ; 1').ratio).toBeNull();
    expect(atStart('var x = 1, v = 0\ndx/dt = v\ndv/dt = -3 * x').ratio).toBeNull();
  });

  test('is not at its worst just because the first step was short', () => {
    const { start, worst } = report(example('robertson.rxn'));
    expect(start.ratio).toBe(1);
    expect(worst.t).toBe(40);
  });

  test('follows events that change a parameter', () => {
    const text = 'param k = 1\nspecies A = 1\nA -> B ; k\nB -> 0 ; 2\nat t = 1: k = 200\nsimulate 0 .. 2';
    expectClose(report(text, { at: 0.5 }).point.ratio, 2);
    expectClose(report(text, { at: 1.5 }).point.ratio, 100);
  });

  test('a budget of no time still gives the start', () => {
    const { samples } = report(example('oregonator.rxn'), { budgetMs: 0 });
    expect(samples.length).toBeLessThanOrEqual(2);
    expect(samples[0].t).toBe(0);
  });
});

describe('zero modes are removed by structure', () => {
  test('a slow leak from a fast equilibrium stays, 24 orders down', () =>
    checkRates('species A = 1\nA <=> B ; 1e12, 1e12\nB -> C ; 4e-12', [2e12, 2e-12]));

  test('a total that only holds while a partner is absent', () =>
    checkRates('species A = 1\nA <=> B ; 0.3, 0.7\nB + X -> C ; 5', [1]));

  test('decimal yields that add up to 1', () =>
    checkRates('species A = 1\nA -> 0.1 B + 0.2 C + 0.7 D ; 3\nB -> A ; 1\nC -> A ; 1\nD -> A ; 1', [4, 1, 1]));

  test('rates that are proportional', () =>
    checkRates('species A = 0.3, B = 0.7\nA + B -> 0 ; 1.1\nA + B -> A ; 2.3', [0.7 * 1.1 + 0.3 * 3.4]));

  test('a total hidden in rate equations and derived parameters', () =>
    checkRates(
      'param a = 0.1, b = 0.2, c = a + b\nvar x = 1, y = 0, z = 0\ndx/dt = -c * x + y + z\ndy/dt = a * x - y\ndz/dt = b * x - z',
      [1.3, 1],
    ));

  test('a chain of zero modes', () => checkRates('var x = 1, y = 1\ndx/dt = 0.3 * (x - y)\ndy/dt = 0.3 * (x - y)', []));

  test('random closed networks have one zero mode, and the trace of the rest', () => {
    const rates = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 6, maxLength: 12 });
    const property = fc.property(rates, (powers) => {
      const size = powers.length >> 1;
      const lines = powers.map((power, i) => `S${i % size} -> S${(i + (i < size ? 1 : 2)) % size} ; 1.7e${power}`);
      const { eigenvalues } = atStart(lines.join('\n'));
      expect(eigenvalues.filter(({ re }) => re < 0)).toHaveLength(size - 1);
      const total = (values) => values.reduce((sum, value) => sum + value, 0);
      expectClose(-total(eigenvalues.map(({ re }) => re)), total(powers.map((power) => 1.7 * 10 ** power)), 1e-10);
    });
    fc.assert(property, { seed: 7, numRuns: 30 });
  });
});

describe('on constraints', () => {
  test('a steady species has no mode', () =>
    checkRates('species A = 1\nA <=> I ; 2, 300\nI -> P ; 100\nsteady I', [0.5]));

  test('an algebraic unknown', () => checkRates('var x = 1\nalgebraic z = 0\ndx/dt = -z\nconstraint z = 3 * x', [3]));

  test('index 2', () =>
    checkRates('var x = 1, y = 1\nalgebraic f = 0\ndx/dt = -x + f\ndy/dt = -5 * y - f\nconstraint x = y', [3]));
});

describe('large models', () => {
  test('a block of hundreds of species is a labelled estimate', () => {
    const result = report(`${ring(400)}simulate 0 .. 1`, { at: 0 });
    expectClose(result.point.fastest, 4, 0.01);
    expectClose(result.point.slowest, 4 * Math.sin(Math.PI / 400) ** 2, 1e-4);
    expect(stiffnessSummary(result)).toContain('an estimate');
  });

  test('a long chain is still exact', () => {
    const point = atStart(Array.from({ length: 1000 }, (_, i) => `S${i} -> S${i + 1} ; ${i + 1}`).join('\n'));
    expect(point).toMatchObject({ ratio: 1000, estimated: false });
  });
});

describe('what is behind it', () => {
  test('the species and reactions of each end, with their lines', () => {
    const { fastestMode, slowestMode, lifetimes } = atStart('species A = 1\nA <=> B ; 3e9, 1e9\nB -> C ; 1e-6');
    expect(names(fastestMode.species)).toEqual(['A', 'B']);
    expectClose(fastestMode.species[0].share, 0.75);
    expect(fastestMode.reactions).toMatchObject([{ text: 'A <=> B', place: { start: { line: 1 } } }]);
    expect(names(slowestMode.species)).toEqual(['B', 'A']);
    expect(names(slowestMode.reactions)).toEqual(['B -> C']);
    expectClose(lifetimes[0].lifetime, 1 / 3e9);
  });

  test('an oscillating mode, and its stable steps', () => {
    const { point, stepLimits } = report('var x = 1, y = 0\ndx/dt = -x + 10 * y\ndy/dt = -10 * x - y\nsimulate 0 .. 1');
    expectClose(Math.abs(point.fastestMode.im), 10);
    for (const { share } of point.fastestMode.species) expectClose(share, 0.5);
    expectClose(stepLimits.find(({ solver }) => solver === 'euler').step, 2 / 101);
  });

  test('a mode that rings costs by its frequency', () => {
    const result = report('var x = 1, v = 0\ndx/dt = v\ndv/dt = -1e6 * x - 200 * v\nsimulate 0 .. 33');
    expectClose(result.fastestTimesSpan, 33_000);
  });

  test('a large ratio that costs little does not call for an implicit solver', () => {
    const { advice } = report('species A = 1\nA -> B ; 1000\nB -> C ; 0.1\nsimulate 0 .. 0.1, rtol = 1e-10');
    expect(advice).toMatch(/gains little/);
  });

  test('the cost and the limits of explicit methods', () => {
    const result = report('species A = 1\nA -> B ; 1e4\nsimulate 0 .. 33');
    expectClose(result.explicitSteps, 1e5);
    expectClose(result.fastestTimesSpan, 3.3e5, 0.01);
    expect(result.implicitSteps).toBe(result.run.stats.steps);
    [2e-4, 2.785e-4, 3.307e-4].forEach((step, i) => expectClose(result.stepLimits[i].step, step, 1e-3));
    expect(result.stiff).toBe(true);
    expect(report('species A = 1\nA -> B ; 1\nsimulate 0 .. 5').stiff).toBe(false);
  });

  test('candidates for steady and implicit', () => {
    const result = report(example('robertson.rxn'));
    expect(names(result.steadyCandidates)).toEqual(['B']);
    expect(result.implicitSplit).toEqual(['B']);
    expect(report('species A = 1\nA <=> B ; 1e6, 1e6\nB -> C ; 1\nsimulate 0 .. 5').steadyCandidates).toEqual([]);
  });
});

describe('diagnostics', () => {
  const STIFF = 'species A = 1\nA -> I ; 0.01\nI -> P ; 120\n';
  const diagnose = (text) => stiffnessDiagnostics(mechanismOf(text), { budgetMs: 60_000 });
  const codes = (text) => diagnose(text).map(({ code }) => code);

  test.each([
    ['simulate 0 .. 100', ['stiff']],
    ['simulate 0 .. 100 # allow: stiff', []],
    ['simulate 0 .. 0.01', []],
    ['simulate 0 .. 100, solver = ode45', ['explicit-solver', 'stiff']],
    ['simulate 0 .. 100, solver = rk4, step = 0.02', ['explicit-solver', 'stiff']],
    ['simulate 0 .. 100, solver = euler, step = 0.02', ['unstable-step', 'stiff']],
    ['simulate 0 .. 100, solver = implicit-euler, step = 1', ['stiff']],
    ['simulate 0 .. 100\nA -> ; ;', []],
  ])('%s', (line, expected) => expect(codes(STIFF + line)).toEqual(expected));

  test('an unstable step gives its limit and two fixes', () => {
    const text = `${STIFF}simulate 0 .. 1, solver = euler, step = (0.1) with A = 2`;
    const [{ message, fixes }] = diagnose(text);
    expect(message).toContain('0.0167');
    expect(fixes.map(({ edits }) => applyEdits(text, edits).slice(STIFF.length))).toEqual([
      'simulate 0 .. 1, solver = euler, step = 0.005 with A = 2',
      'simulate 0 .. 1, solver = auto with A = 2',
    ]);
  });

  test('the steady fix removes the stiffness', () => {
    const text = `${STIFF}simulate 0 .. 100`;
    const fixed = applyEdits(text, diagnose(text)[0].fixes[0].edits);
    expect(fixed).toContain('steady I\n');
    expect(codes(fixed)).toEqual([]);
  });
});

describe('QR iteration', () => {
  const sorted = (values) => values.toSorted((a, b) => a - b);

  test('agrees with ml-matrix on random matrices', () => {
    const property = fc.property(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 1000 }), (size, seed) => {
      const rows = Array.from({ length: size }, (_, i) =>
        Array.from({ length: size }, (_, j) => Math.sin(seed * (1 + i + size * j) ** 2.5)),
      );
      const expected = sorted(new EigenvalueDecomposition(rows).realEigenvalues);
      sorted(qrEigenvalues(rows).map(({ re }) => re)).forEach((re, i) => expect(re).toBeCloseTo(expected[i], 8));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('ends on matrices of zeros and ones', () => {
    const matrices = fc.array(fc.array(fc.constantFrom(0, 0, 1, -1), { minLength: 5, maxLength: 5 }), {
      minLength: 5,
      maxLength: 5,
    });
    const property = fc.property(matrices, (rows) => {
      const trace = rows.reduce((sum, row, i) => sum + row[i], 0);
      expect(qrEigenvalues(structuredClone(rows)).reduce((sum, { re }) => sum + re, 0)).toBeCloseTo(trace, 6);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

import { describe, expect, test } from 'vitest';
import { DECLARATIONS, valuesToWrite } from '../../../engine/analysis/fit';
import { valueEdits } from '../../../engine/model/write-back';
import { finished } from '../../../engine/run/work';
import { applyEdits } from '../../../grammar/edits';
import { memoryHost } from '../../../grammar/source-host';
import { JobContext } from '../../../jobs/context';
import { diagnose } from '../../../jobs/diagnostics';
import { loadMechanism } from '../../../jobs/load';
import { DATA_JOBS } from '../../../jobs/panel/experiments';
import { fit as question } from '../../../jobs/questions/fit';
import { loadFile } from '../../../library';
import { expectClose } from './support';

const { exp, log, PI, sqrt } = Math;

const load = (text, files) => loadMechanism('m.rxn', text, memoryHost(new Map(Object.entries(files))));
const contextOf = (text, files) => new JobContext<never>(() => load(text, files));
const table = (header, xs, row) => [header, ...xs.map((x) => [x, ...[row(x)].flat()].join())].join('\n');
const decay = (k, A = 1) => table('t,A', [1, 2, 3], (t) => A * exp(-k * t));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function fit(text, files, request = {}) {
  const context = contextOf(text, files);
  expect(context.mechanism.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return question.answer(request, context);
}

function check(text, files, expected, request = {}) {
  const result = fit(text, files, request);
  expect([result.status, result.failure]).toEqual(['ok', undefined]);
  expect(result.parameters.map(({ name }) => name)).toEqual(Object.keys(expected));
  for (const { name, value } of result.parameters) expectClose(value, expected[name], 1e-5, name);
  return result;
}

function written(text, files, request = {}) {
  const result = fit(text, files, request);
  return applyEdits(text, valueEdits(load(text, files), valuesToWrite(result), result.scenario ?? DECLARATIONS));
}

const DECAY = 'param k = 1\nspecies A = 1\nA -> B ; k\n';

test("the example's three temperatures give SciPy's least squares", () => {
  const { parameters, sse, objective, experiments, residuals, warnings } = loadFile('examples/arrhenius.rxn').fit();
  expectClose(parameters.A.value, 60 * 47769225824410);
  expectClose(parameters.A.stderr, 60 * 6345533020865);
  expectClose(parameters.Ea.value, 103.467795, 1e-7);
  expectClose(parameters.Ea.stderr, 0.3506917);
  expectClose(sse, 0.24152028);
  expectClose(objective, 13.5 * (log((2 * PI * 0.24152028) / 27) + 1));
  expect(experiments).toMatchObject(['cool', 'warm', 'hot'].map((name) => ({ name, scenario: name, measurements: 9 })));
  expect(residuals[10]).toMatchObject({ experiment: 'warm', file: 'arrhenius-45C.csv', line: 4, t: 6 });
  expect(warnings).toEqual([]);
});

describe('scenarios', () => {
  const TWO = `${DECAY}param k_cold = 1
fit k, k_cold
simulate cold: 0 .. 3 with k = k_cold
data "cold.csv"
simulate warm: 0 .. 3 with A = 2
data "warm.csv"
`;
  const FILES = { 'cold.csv': decay(0.2), 'warm.csv': decay(0.7, 2) };

  test('an unknown acts through `with`, and not where that replaces it', () => {
    const result = check(TWO, FILES, { k: 0.7, k_cold: 0.2 });
    expectClose(result.correlations[0][1], 0);
    expect(codes(result)).toEqual([]);
    expect(written(TWO, FILES)).toBe(TWO.replace('k = 1', 'k = 0.7').replace('k_cold = 1', 'k_cold = 0.2'));
  });

  test('one may be chosen, and then what only others see is left alone', () => {
    const result = check(TWO, FILES, { k: 1, k_cold: 0.2 }, { scenario: 'cold' });
    expect(result.warnings[0].message).toMatch(/^k cannot be fitted/);
    expect(valuesToWrite(result)).toEqual([{ name: 'k_cold', value: 0.2 }]);
  });

  test('a formula of the unknown itself scales its standard error', () => {
    const line =
      'param v = 1\nvar x = 0\ndx/dt = v\nfit v\nsimulate 0 .. 1\ndata "a.csv"\nsimulate 0 .. 1 with v = 3 * v\ndata "b.csv"';
    const result = check(line, { 'a.csv': 't,x,sd\n1,2,1', 'b.csv': 't,x,sd\n1,9,1' }, { v: 2.9 });
    expectClose(result.parameters[0].stderr, 1 / sqrt(10));
    expectClose(result.objective, log(2 * PI) + 0.45);
    expect(result.experiments.map(({ name }) => name)).toEqual(['scenario 1', 'scenario 2']);
  });

  test('each has its own span', () => {
    const text = `${DECAY}fit k\nsimulate 0 .. 3\ndata "a.csv"\nsimulate late: 10 .. 13\ndata "b.csv"`;
    check(text, { 'a.csv': decay(0.4), 'b.csv': table('t,A', [11, 12], (t) => exp(-0.4 * (t - 10))) }, { k: 0.4 });
  });

  test('the value in the `with` of the only one is what is fitted and written', () => {
    const text = `${DECAY}fit k\nsimulate 0 .. 3 with k = 2\ndata "a.csv"\n`;
    expect(written(text, { 'a.csv': decay(0.5) })).toBe(text.replace('k = 2', 'k = 0.5'));
  });

  test('the request replaces the lines, and keeps their bounds', () => {
    const text = `${DECAY}fit k in 0.6 .. 2, A\nsimulate 0 .. 3\ndata "a.csv"`;
    const data = [{ name: 'b.csv', text: decay(0.5) }];
    check(text, { 'a.csv': decay(1.5) }, { k: 0.6 }, { data, parameters: ['k'] });
  });

  test("a slider changes its own scenario's `with`, and no other", () => {
    const text = `${DECAY}fit k\nsimulate 0 .. 3 with A = 5\ndata "a.csv"\nsimulate 0 .. 3\ndata "b.csv"`;
    const request = { set: [{ name: 'A', value: 3 }], openScenario: 0 };
    check(text, { 'a.csv': decay(0.5, 3), 'b.csv': decay(0.5) }, { k: 0.5 }, request);
  });
});

describe('bounds', () => {
  const LINE = 'param slope = 1\nvar x = 1\ndx/dt = slope\nsimulate 0 .. 3\ndata "a.csv"\n';
  // Free, the line is 3.8 - 2.2 t. Σt = 6, Σt² = 14, Σx = 2, Σtx = -8.
  const FILES = { 'a.csv': 't,x\n0,4\n1,1\n2,0\n3,-3' };

  test.each([
    ['slope in -2 .. 5, x', { slope: -2, x: 3.5 }, ['lower', undefined]],
    ['slope in 0 .. 5, x', { slope: 0, x: 0.5 }, ['lower', undefined]],
    ['slope, x in 0.5 .. 3', { slope: -26 / 14, x: 3 }, [undefined, 'upper']],
    ['slope in -0.5 .. 1, x in -5 .. 1', { slope: -0.5, x: 1 }, ['lower', 'upper']],
    ['slope in -9 .. -3, x', { slope: -3, x: 5 }, ['upper', undefined]],
    ['slope in -9 .. 1, x in 1 .. 4', { slope: -2.2, x: 3.8 }, [undefined, undefined]],
  ])('fit %s', (unknowns, expected, atBounds) => {
    const { parameters } = check(`${LINE}fit ${unknowns}`, FILES, expected);
    expect(parameters.map(({ atBound }) => atBound)).toEqual(atBounds);
    expect(parameters.map(({ stderr }) => stderr === null)).toEqual(atBounds.map(Boolean));
  });

  test('the standard errors of the others are for the value on the bound', () => {
    const result = fit(`${LINE}fit slope in -2 .. 5, x`, FILES);
    expectClose(result.parameters[1].stderr, sqrt(1 / 3 / 4));
    expect(codes(result)).toEqual(['at-bound']);
  });

  test('a start outside them moves to the nearest', () => {
    const result = check(
      `${DECAY}fit k in 0.1 .. 0.8\nsimulate 0 .. 3\ndata "a.csv"`,
      { 'a.csv': decay(0.5) },
      { k: 0.5 },
    );
    expect(result.parameters[0].start).toBe(0.8);
    expect(codes(result)).toEqual(['start-outside-bounds']);
  });
});

describe('conditions', () => {
  const MODEL = 'param k = 1, T = 298.15\nspecies A = 1\nA -> B ; k * T / 300\nfit k\nsimulate 0 .. 3\ndata "a.csv"';
  const rows = (T, A = 1) => [1, 2].map((t) => [t, T, A, A * exp((-0.5 * t * T) / 300)].join());

  test('each value of a parameter or an initial value is a run', () => {
    const csv = ['t,T,A(0),A', ...rows(298), ...rows(600), ...rows(600, 3)].join('\n');
    const { experiments } = check(MODEL, { 'a.csv': csv }, { k: 0.5 });
    expect(experiments.map(({ name }) => name)).toEqual(['T = 298, A = 1', 'T = 600, A = 1', 'T = 600, A = 3']);
  });

  test("one value sets it too, unless it is the model's own in fewer digits", () => {
    check(MODEL, { 'a.csv': ['t,T,A(0),A', ...rows(600)].join('\n') }, { k: 0.5 });
    check(MODEL, { 'a.csv': ['t,T,A(0),A', ...rows(298)].join('\n') }, { k: (0.5 * 298) / 298.15 });
  });

  test('a value that is set gives way to them, with a word', () => {
    const csv = ['t,T,A(0),A', ...rows(400), ...rows(600)].join('\n');
    const result = check(MODEL, { 'a.csv': csv }, { k: 0.5 }, { set: [{ name: 'T', value: 1 }] });
    expect(codes(result)).toEqual(['overridden-value']);
  });

  test('too many are refused', () => {
    const csv = table('T,t,A', [...Array(10_001).keys()], () => [1, 1]);
    expect(() => fit(MODEL, { 'a.csv': csv })).toThrow('past the limit of 10,000 runs');
  });

  test('a first column of any other name is the time', () =>
    check(MODEL, { 'a.csv': decay(0.5).replace('t,', 'clock,') }, { k: 150 / 298.15 }));
});

describe('measures', () => {
  const HALF =
    'param k = 1\nspecies A = 1\n2 A -> B ; k\nmeasure half = time_when(A < initial(A) / 2), left = final(A)\nfit k\nsimulate 0 .. 10\ndata "a.csv"';

  test('each row of a table without times is a run', () => {
    const csv = 'run,A,half,sd\n1,1,2.5,0.1\n2,2,1.25,0.1\n3,2,1.25,0.1';
    const result = check(HALF, { 'a.csv': csv }, { k: 0.2 });
    expectClose(result.parameters[0].stderr, (0.1 * 0.2) / Math.hypot(2.5, 1.25, 1.25), 1e-4);
    expect(result.experiments.map(({ measurements }) => measurements)).toEqual([1, 2]);
    expect(codes(result)).toEqual(['unmatched-column']);
  });

  test('beside times, one is still of the whole scenario', () => {
    const { sse } = check(HALF, { 'a.csv': `t,A,left\n1,${1 / 1.4},\n,,0.2` }, { k: 0.2 });
    expect(sse).toBeLessThan(1e-14);
  });

  test('one that the start never reaches is named, and another start is found', () => {
    const { warnings } = check(HALF, { 'a.csv': 'A,half\n1,0.005\n0.001,5' }, { k: 100 });
    expect(warnings).toMatchObject([
      { code: 'start-fails', message: expect.stringMatching(/measure half .*A = 0.001.*k = 100/) },
    ]);
  });
});

describe('schedules and vessels', () => {
  const ENDING = 'fit k\nsimulate 0 .. 3\ndata "a.csv"';

  test('measurements after a stop meet the last values, with a word', () => {
    const csv = table('t,B', [1, 2, 3], (t) => 1 - exp(-0.5 * Math.min(t, 1.5)));
    const result = check(`${DECAY}stop when t > 1.5\n${ENDING}`, { 'a.csv': csv }, { k: 0.5 });
    expect(result.residuals).toHaveLength(3);
    expect(result.warnings).toMatchObject([
      { code: 'data-after-stop', message: expect.stringMatching(/1.5.*2 measurements/) },
    ]);
  });

  test('repeated doses', () => {
    const csv = table('t,A', [0.5, 1.5, 2.5], (t) =>
      [0, 1, 2].reduce((sum, dose) => sum + Number(t > dose) * exp(-0.5 * (t - dose)), 0),
    );
    check(`${DECAY}every 1 from 1: A = A + 1\n${ENDING}`, { 'a.csv': csv }, { k: 0.5 });
  });

  test('a delayed event', () => {
    const csv = table('t,A', [2.5, 3], (t) => exp(-0.7 * (t - log(2) / 0.7 - 1)));
    check(`${DECAY}when A < 0.5 after 1: A = 1\n${ENDING}`, { 'a.csv': csv }, { k: 0.7 });
  });

  test('a delay, by differences', () => {
    const text = `param k = 1, lag = 1.2\nvar x = 1\ndx/dt = -k * delay(x, lag)\nfit lag\n${ENDING}`;
    const csv = table('t,x', [0.5, 1.5, 2], (t) => 1 - 0.5 * t + (0.5 * Math.max(t - 1, 0)) ** 2 / 2);
    expect(codes(check(text, { 'a.csv': csv }, { lag: 1, k: 0.5 }))).toEqual([]);
  });

  test('the flow of a tank', () => {
    const text = `param q = 1\n${DECAY}reactor dilution = q\nfeed A = 2\nfit q\n${ENDING}`;
    const csv = table('t,A', [0.5, 1, 3], (t) => 0.75 + 0.25 * exp(-0.8 * t));
    check(text, { 'a.csv': csv }, { q: 0.3, k: 0.5 });
  });
});

test('faults in a data file are told on its line, with their row', () => {
  const text = `${DECAY}simulate 0 .. 3\ndata "a.csv"\ndata "b.csv"\ndata "c.csv"  # allow: unmatched-column`;
  const found = diagnose(load(text, { 'a.csv': 't,A\n1,2\n2,oops', 'b.csv': 't,A,b\n1,2,3', 'c.csv': 't,A,c\n1,2,3' }));
  expect(found.map(({ place, severity, code, message }) => [place.start.line, severity, code, message])).toEqual([
    [4, 'warning', 'bad-data', 'a.csv: Line 3: "oops" is not a number.'],
    [5, 'warning', 'unmatched-column', expect.stringMatching(/^b.csv: .*Did you mean B/)],
  ]);
});

test('the panel is given each experiment with its own curve and measures', () => {
  const text = `${DECAY}measure left = final(A)\nfit k\nsimulate 0 .. 4 with A = 2\ndata "a.csv"\nsimulate 0 .. 2\ndata "b.csv"`;
  const context = contextOf(text, { 'a.csv': decay(0.5), 'b.csv': 'A,left\n3,1' });
  const { experiments, conditions } = finished(DATA_JOBS.comparison({ fitted: [{ name: 'k', value: 0.5 }] }, context));
  expect([experiments[0].curves.t.at(-1), conditions]).toEqual([3, ['A']]);
  expectClose(experiments[0].curves.columns[0].values.at(-1), 2 * exp(-1.5));
  expectClose(experiments[1].measures[0].modelled, 3 * exp(-1));
});

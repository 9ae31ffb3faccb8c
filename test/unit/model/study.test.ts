import { describe, expect, it } from 'vitest';
import { valueEdits } from '../../../engine/model/write-back';
import { applyEdits } from '../../../grammar/edits';
import { mechanismOf, modelOf } from '../../support/mechanism';
import { checkValues } from '../../support/simulate';
import { checkError, diagnosticsOf } from './support';

const DECAY = 'param k = 0.5\nspecies A = 2\nA -> B ; k\n';
const A = 2 * Math.exp(-1);

describe('rate(…)', () => {
  it.each([
    ['rate(A)', -A / 2],
    ['rate(ln(A) + t + k)', 0.5],
    ['rate(total)', -A / 2 + 2 * A * (A / 2) * (2 / A - 1)],
    ['rate(rate(B))', -A / 4],
  ])('%s', (e, value) => void checkValues(`${DECAY}let total = A + B^2, x = ${e}`, 2, { x: value }));

  it('may drive an equation or an event', () => {
    const text = `${DECAY}var T = 300, slow = 0\ndT/dt = -10 * rate(A)\nwhen rate(B) < 0.5: slow = t`;
    checkValues(text, 2, { T: 320 - 10 * A, slow: 2 * Math.LN2 });
  });

  it.each([
    ['B -> C ; rate(B)', '4 no-rate', 'depends on itself'],
    ['let x = rate(x)', '4 no-rate', 'depends on itself'],
    ['let x = rate(B)\nB -> C ; x', '4 no-rate', 'depends on itself'],
    ['B -> C ; 1\nsteady B\nlet x = rate(B)', '6 no-rate', 'B is steady'],
    ['let x = rate(delay(A, 1))', '4 no-rate', 'delay'],
    ['function f(x) = rate(x)', '4 no-rate', 'A function'],
    ['param p = rate(A)', '4 not-constant', 'a rate of change'],
    ['at t = rate(A): A = 1', '4 not-constant', 'a rate of change'],
  ])('is refused: %s', (text, expected, mentions) => checkError(DECAY + text, expected, mentions));
});

describe('a measure', () => {
  it('has the unit that follows from its parts', () => {
    const text = `units concentration = mM, time = h\n${DECAY}measure a = peak(B), b = time_when(A < 1), c = integral(A), d = peak(rate(B)), e = a / initial(A), f = k * b`;
    expect(modelOf(text).measures.map(({ unit }) => unit)).toEqual(['mM', 'h', 'mM h', 'mM/h', undefined, undefined]);
  });

  it.each([
    ['measure m = B', '4 not-constant', 'final(…)'],
    ['measure m = value_at(B, A)', '4 not-constant', 'The time of value_at'],
    ['measure m = peak(A, B)', '4 argument-count', 'peak(x)'],
    ['measure m = peek(A)', '4 unknown-function', 'Did you mean peak?'],
    ['measure m = n, n = peak(m * A)', '4 circular-definition', 'm → n → m'],
    ['measure m = integral(delay(B, time_of_peak(B)))', '4 not-known-yet', 'a lag'],
    ['measure m = max(B)', '4 argument-count', 'write peak(…)'],
    ['measure k = peak(A)', '4 duplicate-definition', 'k is already'],
    ['let x = peak(A)', '4 not-known-yet', 'only in a measure'],
    ['measure m = peak(A)\nwhen B > m: A = 0', '5 not-known-yet', 'm is a measure'],
    ['measure m = peak(A)\nat t = 1: m = 0', '5 not-settable', 'a measure'],
    ['measure m = value_at(A, 1 {K})', '4 unit-mismatch', 'A time'],
    ['every A: B = 0', '4 not-constant', 'The period'],
    ['every 1 {L}: B = 0', '4 unit-mismatch', 'A time'],
    ['B -> C ; delay(k, 1 {K})', '4 unit-mismatch', 'A delay'],
    ['param p = delay(k, 1)', '4 not-constant', 'the time'],
    ['B -> C ; gamma', '4 unknown-name', 'param gamma = 1'],
  ])('is refused, as are schedules: %s', (text, expected, mentions) => checkError(DECAY + text, expected, mentions));
});

describe('the lines of a study', () => {
  const studyOf = (text, files?) => modelOf(DECAY + text, files).study;

  it('give each curve the next unit on its line', () => {
    const [plot] = studyOf('var T = 300\nplot A, B in mM, T in °C, time in h, log').plots;
    const mM = { text: 'mM', factor: 0.001, offset: 0 };
    expect(plot).toMatchObject({ logValues: true, isOfSweep: false, timeUnit: { factor: 3600 } });
    expect(plot.curves.map(({ unit }) => unit)).toEqual([mM, mM, { text: '°C', factor: 1, offset: 273.15 }]);
  });

  it('tell a phase plot from the result of a sweep', () => {
    const { plots } = studyOf(
      'measure m = peak(B)\nsweep k = 1, 2\nplot B against A\nplot B against k\nplot m\nplot B, m\nplot B against t',
    );
    expect(plots.map(({ against, isOfSweep }) => [against?.name, isOfSweep])).toEqual([
      ['A', false],
      ['k', true],
      ['k', true],
      [undefined, false],
      [undefined, false],
    ]);
  });

  it('give data to the scenario above them', () => {
    const { data } = studyOf('data "a.csv"\nsimulate 0 .. 1\nsimulate 0 .. 2\ndata "b.csv", "a.csv"', {
      'a.csv': '1',
      'b.csv': '2',
    });
    expect(data.map(({ text, scenario }) => `${text} ${scenario}`)).toEqual(['1 0', '2 1', '1 1']);
  });

  it('work out bounds and values in the model’s units', () => {
    const { fit, sweep } = studyOf(
      'param T = 300\nfit k in k / 5 .. 0.001 {1/ms}, A(0)\nsweep T = 0 {°C} .. 20 {°C} : 3, k = 0, 1 .. 100 : 3 : log',
    );
    expect(fit).toMatchObject([{ name: 'k', bounds: [0.1, 1] }, { name: 'A' }]);
    expect(sweep.map(({ values }) => values)).toEqual([
      [273.15, 283.15, 293.15],
      [0, 1, 10, 100],
    ]);
  });

  it('stay behind when their file is included, and measures come along', () => {
    const base = `${DECAY}measure m = peak(B), n = final(A)\nplot A\nfit k\nsweep k = 1, 2\ndata "gone.csv"`;
    const { study, measures, features } = modelOf('include "base.rxn"\nmeasure n = final(B)', { 'base.rxn': base });
    expect(study).toEqual({ plots: [], data: [], fit: [], sweep: [] });
    expect([...measures, ...features].map(({ name }) => name)).toEqual(['m', 'n', 'peak(B)', 'final(B)']);
  });

  it.each([
    ['plot C', '4 unknown-name', 'C is not defined'],
    ['plot rate(A)', '4 unknown-name', 'let x = rate(A)'],
    ['plot A in h', '4 unit-mismatch', 'cannot be shown in h'],
    ['plot A, time in mM', '4 unit-mismatch', 'cannot be shown in mM'],
    ['var T = 300\nplot T, A in mM', '5 unit-mismatch', 'T is a variable'],
    ['plot A in ppb', '4 unknown-unit', 'units air'],
    ['data "gone.csv"', '4 unreadable-file', 'gone.csv'],
    ['fit kk', '4 unknown-name', 'kk'],
    ['fit k, k', '4 duplicate-definition', 'The fit of k'],
    ['fit k in 2 .. 1', '4 bad-fit', 'must rise'],
    ['fit A in 0 .. 1 {s}', '4 unit-mismatch', 'mol/L'],
    ['let x = 1\nfit x', '5 not-settable', '"param"'],
    ['sweep k = 0 .. 1 : log', '4 bad-sweep', 'above 0'],
    ['sweep k = 1 .. 2 : 2.5', '4 bad-sweep', 'whole count'],
    ['sweep k = 1 .. 2 : 2000, A = 1 .. 2 : 2000', '4 bad-sweep', 'limit'],
    ['sweep k = A', '4 not-constant', 'A swept value'],
  ])('are refused: %s', (text, expected, mentions) => checkError(DECAY + text, expected, mentions));

  it.each([
    ['plot B against k', '4 nothing-swept'],
    ['every 0: A = 1', '4 bad-schedule'],
    ['every 1 from 5 until 2: A = 1', '4 bad-schedule'],
    ['when A < 1 after -1: A = 1', '4 bad-schedule'],
  ])('are checked: %s', (text, expected) => expect(diagnosticsOf(DECAY + text)).toEqual([expected]));
});

it.each([
  ['reactor volume = 2, inflow = 1', 'volume', 'reactor volume = 7, inflow = 1'],
  [
    'species A, B\ncompartment c = (2): A\ncompartment c = (2): B',
    'c',
    'species A, B\ncompartment c = 7: A\ncompartment c = 7: B',
  ],
  [
    'param a = 1\nfor i in 1 .. 2: param k_{i} = 1',
    'k_2',
    'param a = 1\nparam k_2 = 7\nfor i in 1 .. 2: param k_{i} = 1',
  ],
  ['param N = 2\nspecies P_{N} = 1', 'P_2', 'param N = 2\nspecies P_{N} = 7'],
])('a value is written back into %s', (text, name, expected) => {
  const written = applyEdits(text, valueEdits(mechanismOf(text), [{ name, value: 7 }]));
  expect(written).toBe(expected);
  checkValues(written, 1, { [name]: 7 });
});

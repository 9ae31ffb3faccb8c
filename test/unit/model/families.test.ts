import { describe, expect, it } from 'vitest';
import { checkMechanism } from '../../../engine/checks';
import { equationsListing } from '../../../engine/model/listings';
import { ParseCache } from '../../../grammar/parse';
import { loadMechanism } from '../../../jobs/load';
import { mechanismOf, modelOf } from '../../support/mechanism';
import { checkValues, simulate } from '../../support/simulate';
import { checkError, diagnosticsOf } from './support';

const withoutPlaces = (text, files?) =>
  JSON.parse(JSON.stringify(modelOf(text, files), (key, value) => (/place$/i.test(key) ? undefined : value)));

describe('a family is the lines written out', () => {
  it.each([
    ['for i in 1 .. 2: P_{i} + M -> P_{i+1} ; 3 * i', 'P_1 + M -> P_2 ; 3 * 1\nP_2 + M -> P_3 ; 3 * 2'],
    [
      'for i in 1 .. 2: for j in i .. 2: A_{i} + A_{j} -> 0 ; 1',
      'A_1 + A_1 -> 0 ; 1\nA_1 + A_2 -> 0 ; 1\nA_2 + A_2 -> 0 ; 1',
    ],
    ['for n in 2 .. 3: C{n}H{2*n+2} -> (n) CO2 ; 1', 'C2H6 -> 2 CO2 ; 1\nC3H8 -> 3 CO2 ; 1'],
    [
      'for i in 1 .. 2: r_{i}: A -> B_{i} ; 1\nlet s = sum(i in 1 .. 2: r_{i})',
      'r_1: A -> B_1 ; 1\nr_2: A -> B_2 ; 1\nlet s = r_1 + r_2',
    ],
    [
      'for i in 1 .. 2: var x_{i} = i\nfor i in 1 .. 2: dx_{i}/dt = -x_{3-i}',
      'var x_1 = 1, x_2 = 2\ndx_1/dt = -x_2\ndx_2/dt = -x_1',
    ],
    ['species A\nfor i in 1 .. 2: at t = 8 * i: A = A + i', 'species A\nat t = 8: A = A + 1\nat t = 16: A = A + 2'],
    [
      'param k = 1\nfor i in 1 .. 2: simulate run_{i}: 0 .. 1 with k = i',
      'param k = 1\nsimulate run_1: 0 .. 1 with k = 1\nsimulate run_2: 0 .. 1 with k = 2',
    ],
    ['for i in 3 .. 2: A_{i} -> B ; 1\nlet s = sum(i in 1 .. 0: A_{i})', 'let s = 0'],
    ['for i in -1 .. 0: species X_{i} = 2^i', 'species "X_-1" = 0.5, X_0 = 1'],
    ['let s = sum(i in 1 .. 3: sum(j in 1 .. i: j))', 'let s = 10'],
    ['param i = 7\nfor i in 1 .. 1: A -> B ; i\nB -> A ; i', 'param i = 7\nA -> B ; 1\nB -> A ; i'],
    ['for i in 2 .. 2: function f_{i}(x) = i * x', 'function f_2(x) = 2 * x'],
    ['function f(x) = sum(i in 1 .. 2: x^i)', 'function f(x) = x^1 + x^2'],
    ['for i in 1 .. floor(7 / 2) - 0.3 / 0.1 + 1: species A_{i}', 'species A_1'],
    ['for i in 1 .. 2: species A_{i} = 1\nspecies A_2 = 5', 'species A_1 = 1, A_2 = 5'],
  ])('%s', (family, written) => expect(withoutPlaces(family)).toEqual(withoutPlaces(written)));

  it('takes bounds from parameters wherever they stand, and from the including file', () => {
    const base =
      'for i in 1 .. n_2: A_{i} -> 0 ; 1\nfor i in 1 .. 2: param n_{i} = half(N) + i\nparam N = 100\nfunction half(x) = x / 2';
    const model = modelOf('include "base.rxn"\nparam N = 2\nlet last = A_{N+1}', { 'base.rxn': base });
    expect(model.states.map(({ name }) => name)).toEqual(['A_1', 'A_2', 'A_3']);
    expect(model.parameters.map(({ name }) => name)).toEqual(['n_1']);
  });

  it('gives Poisson’s distribution down a chain of equal steps', () => {
    const text =
      'param N = 40, k = 80 / N\nspecies S_0 = 1\nfor i in 0 .. N - 1: S_{i} -> S_{i+1} ; k\nlet mean = sum(i in 0 .. N: i * S_{i})';
    checkValues(text, 2, { S_3: (Math.exp(-4) * 4 ** 3) / 6, mean: 4 });
    expect(() => simulate(text, { set: [{ name: 'N', value: 5 }] })).toThrow(/N .*family/);
    expect(diagnosticsOf(text)).toEqual([]);
  });

  it('follows an edit of what its bounds use', () => {
    const cache = new ParseCache();
    const sizes = [
      'param N = 2',
      'param N = 3',
      'param N = M, M = 4',
      'param N = M, M = 5',
      'var N = 5',
      'param N = 2',
    ].map((line) => {
      const { model } = loadMechanism('a.rxn', `${line}\nfor i in 1 .. N: species A_{i}`, undefined, cache);
      return [model.states.filter(({ isSpecies }) => isSpecies).length, model.parameters.length];
    });
    expect(sizes).toEqual([2, 3, 4, 5, 0, 2].map((size) => [size, 0]));
  });

  it('lists the equations of a long sum', () => {
    const model = modelOf('for i in 1 .. 20000: species P_{i} = 1\n0 -> X ; sum(i in 1 .. 20000: i * P_{i})');
    expect([...equationsListing(model, 'text')].join('')).toContain('P_20000');
  });
});

describe('a fault in a family', () => {
  it.each([
    ['for i in 1 .. 2.5: species A_{i}', '1 bad-family', 'whole number, but is 2.5'],
    ['for i in 1 .. 3: species A_{i/2}', '1 bad-family', 'An index must be a whole number, but is 0.5'],
    ['for i in 1 .. inf: species A_{i}', '1 bad-family', 'whole number'],
    ['for i in 1 .. N: species A_{i}\nlet x = A_1', '1 unknown-name', 'N is neither'],
    ['species B = 2\nfor i in 1 .. B: species A_{i}', '2 not-constant', 'B is neither'],
    ['A_{j} -> B ; 1', '1 unknown-name', 'j is neither'],
    ['param N = 2\nfunction f(N) = sum(i in 1 .. N: i)', '2 not-constant', 'N is neither'],
    ['for i in 1 .. 2: for i in 1 .. 2: species A_{i}', '1 bad-family', 'already an index'],
    ['for i in 1 .. 2: function f_{i}(i) = i', '1 bad-family', 'already an index'],
    ['for t in 1 .. 2: species A_{t}', '1 reserved-name', 'time'],
    ['for i in 1 .. 2: include "a.rxn"', '1 bad-family', 'without "for"'],
    ['for i in 1 .. 500: A_{i} -> B ; k_{i}', '1 unknown-name', '499 others'],
    ['for i in 1 .. 3: param k = i', '1 duplicate-definition', 'k is already defined'],
    ['param N = 2\nfor i in 1 .. N: species A_{i}\nsimulate 0 .. 1 with N = 3', '3 not-settable', 'family'],
    ['param N = 2\nfor i in 1 .. N: species A_{i}\nsweep N = 1, 2', '3 not-settable', 'family'],
    ['for i in 1 .. 1e15: species A_{i}', '1 too-large', '200,000 lines'],
    ['for i in 1 .. 1e5: for j in 1 .. 1e5: species A_{i}_{j}', '1 too-large', '200,000 lines'],
    ['for i in 1 .. 1e12: for j in 1 .. 0: species A_{i}', '1 too-large', 'limit'],
    ['let s = sum(i in 1 .. 1e9: i)', '1 too-large', '3,000,000'],
    ['let s = sum(i in 1 .. 2000: sum(j in 1 .. 2000: sum(k in 1 .. 2000: 1)))', '1 too-large', '3,000,000'],
    ['for i in 1 .. sum(j in 1 .. 1e15: 0): species A_{i}', '1 bad-family', 'too many steps'],
  ])('%s', (text, expected, mentions) => checkError(text, expected, mentions));

  it('is told once, at the name as written, with no fix that would change every member', () => {
    const text = 'param k_1 = 1\nspecies A_1 = 1\nfor i in 1 .. 2: A_{i} -> A_{i+1} ; k_{i}';
    const [{ place, message, fixes }, ...others] = checkMechanism(mechanismOf(text));
    expect([text.split('\n')[2].slice(place.start.character, place.end.character), fixes, others]).toEqual([
      'k_{i}',
      undefined,
      [],
    ]);
    expect(message).toContain('k_2 is not defined');
  });

  it('is found by the checks of chemistry too', () => {
    expect(diagnosticsOf('for i in 1 .. 9: A_{i} -> A_{i+1} ; 1')).toEqual(['1 never-fires']);
    expect(diagnosticsOf('species A_1 = 1\nfor i in 1 .. 9: A_{i} -> A_{i+1} ; 5 - i')).toEqual([
      '2 negative-constant',
    ]);
    expect(
      diagnosticsOf('for i in 1 .. 3: species A_{i} = 1\nfor i in 1 .. 3: for j in 1 .. 3: A_{i} + A_{j} -> 0 ; 1'),
    ).toEqual(['2 duplicate-reaction']);
    expect(
      diagnosticsOf('species A_1 = 1\nfor i in 1 .. 3: param k_{i} = 1\nfor i in 1 .. 2: A_{i} -> A_{i+1} ; k_{i}'),
    ).toEqual(['2 unused-parameter']);
    expect(
      diagnosticsOf('balance C\nfor n in 2 .. 4: species C{n}H{2*n} = 1\nfor n in 2 .. 4: C{n}H{2*n} -> 2 CO ; 1'),
    ).toEqual(['3 unbalanced-element']);
  });
});

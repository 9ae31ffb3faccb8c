import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rightHandSides } from '../../../engine/model/equations';
import { SymbolicJacobian } from '../../../engine/model/jacobian';
import { equationsListing, jacobianListing } from '../../../engine/model/listings';
import { evaluatorAtStart, startingValues } from '../../../engine/model/values';
import { modelOf } from '../../support/mechanism';

const SPECIES = ['A', 'B', 'C', 'D'];
const species = fc.constantFrom(...SPECIES);
const side = fc
  .array(fc.tuple(fc.constantFrom('', '', '2 ', '1/2 ', '(n) '), species), { maxLength: 3 })
  .map((terms) => terms.map((term) => term.join('')).join(' + ') || '0');
const factor = fc
  .tuple(species, species)
  .chain(([a, b]) =>
    fc.constantFrom(
      '0.7',
      'k',
      'pool',
      'long',
      'first',
      `hill(${a}, 0.8, n)`,
      `michaelis_menten(${a}, k, ${b})`,
      `troe(1, k, ${a}, 0.6)`,
      `own(${a}, ${b} + pool)`,
      `if(${a} > 10, 0, ${b}^n)`,
      `light(${a})`,
      `T / (1 + ${a} * ${b})`,
    ),
  );
const constant = fc.array(factor, { minLength: 1, maxLength: 2 }).map((factors) => factors.join(' * '));
const reaction = fc
  .tuple(side, side, constant, constant)
  .chain(([left, right, a, b]) =>
    fc.constantFrom(
      `${left} -> ${right} ; ${a}`,
      `${left} <=> ${right} ; ${a}, K = ${b}`,
      `${left} -> ${right} ; rate = ${a} - ${b}`,
    ),
  );
const mechanism = fc
  .tuple(
    fc.array(fc.integer({ min: 3, max: 20 }), { minLength: 4, maxLength: 4 }),
    fc.array(reaction, { minLength: 1, maxLength: 5 }),
    constant,
  )
  .map(
    ([tenths, reactions, heat]) => `
      species ${SPECIES.map((name, index) => `${name} = ${tenths[index] / 10}`).join(', ')}
      param n = 1.5
      var T = 1.2
      let k = 2 * exp(-1 / T), pool = A + B + 2 * C
      let long = sqrt(pool * k + A) / (1 + k * pool^2 + A * D / (pool + D))
      function own(x, y) = x * y / (1 + x^2) + T
      table light = (0, 1), (5, 3)
      first: A -> B ; k
      dT/dt = ${heat}
      ${reactions.join('\n')}`,
  );

function check(text: string, listing: typeof jacobianListing, expected: string[]): void {
  expect([...listing(modelOf(text), 'text')].join('').trimEnd().split('\n')).toEqual(expected);
}

describe('the symbolic Jacobian', () => {
  it('agrees with central differences on random mechanisms', () => {
    fc.assert(
      fc.property(mechanism, (text) => {
        const model = modelOf(text);
        const { y } = startingValues(model, 0);
        const sides = rightHandSides(model);
        const ratesWith = (column: number, shift: number) =>
          sides.map(evaluatorAtStart(model, 0, new Map([[model.states[column].name, y[column] + shift]])));
        const jacobian = new SymbolicJacobian(model);
        const valuesOf = jacobian.valuesAtStart(0);
        const rows = Array.from(y, (_, row) => jacobian.row(row));
        for (const column of y.keys()) {
          const [above, below] = [ratesWith(column, 1e-5), ratesWith(column, -1e-5)];
          for (const row of y.keys()) {
            const entries = rows[row].filter((entry) => entry.column === column);
            const tidied = entries.map((entry) => ({ ...entry, exact: entry.expression }));
            for (const [value = 0] of [valuesOf(entries), valuesOf(tidied)]) {
              const difference = (above[row] - below[row]) / 2e-5;
              expect(Math.abs(value - difference)).toBeLessThan(
                1e-6 * (1 + Math.abs(difference) + Math.abs(above[row])),
              );
            }
          }
        }
      }),
      { seed: 2, numRuns: 80 },
    );
  });

  it('reads as a person would write it', () => {
    check('param Vmax = 1, Km = 2\nS -> 0 ; rate = Vmax * S / (Km + S)', jacobianListing, [
      'J[S, S] = -Vmax * Km / (Km + [S])^2',
    ]);
    check('param K = 1, n = 2\nS -> 0 ; rate = hill(S, K, n)', jacobianListing, [
      'J[S, S] = -n * [S]^(n - 1) * K^n / (K^n + [S]^n)^2',
    ]);
    check('2 B -> B + C ; 3e7', jacobianListing, ['J[B, B] = -6e7 * [B]', 'J[C, B] = 6e7 * [B]']);
    check('var T\nlet k = 2 * exp(-15000 / T)\ndT/dt = k', jacobianListing, [
      'J[T, T] = 15000 * k / T^2',
      '',
      'where',
      '  k = 2 * exp(-15000 / T)',
    ]);
  });

  it('leaves out entries that cancel', () => {
    check('A -> B ; 1\n0 -> A ; rate = [A]', jacobianListing, ['J[B, A] = 1']);
  });

  it('names long derivatives, so that a chain of lets stays linear in size', () => {
    const lets = Array.from(
      { length: 300 },
      (_, index) => `let a${index + 1} = sin(a${index}) + a${index} * a${index} / 9`,
    );
    const text = [
      ...jacobianListing(modelOf(['var x = 1', 'let a0 = x', ...lets, 'dx/dt = a300'].join('\n')), 'text'),
    ].join('');
    expect(text.length).toBeLessThan(60_000);
    expect(text).toContain('(∂a300/∂x) = ');
  });
});

describe('the rate equations', () => {
  it('collect like terms, and show what they use', () => {
    const text =
      'function f(x) = x * k\nlet k = 2 * t, unused = 1\nA <=> B ; f(1), 3\nA -> B ; 0.5\nB -> A ; 1\nsteady B';
    check(text, equationsListing, [
      'd[A]/dt = -f(1) * [A] + 4 * [B] - 0.5 * [A]',
      '0 = f(1) * [A] - 4 * [B] + 0.5 * [A]',
      '',
      'where',
      '  f(x) = x * k',
      '  k = 2 * t',
    ]);
  });
});

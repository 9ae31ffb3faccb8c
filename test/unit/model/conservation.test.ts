import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { conservationLaws } from '../../../engine/model/conservation';
import { modelOf } from '../../support/mechanism';

function check(text: string, expected: string[], overrides?: Map<string, number>): void {
  const model = modelOf(text);
  const laws = conservationLaws(model, overrides).map(({ terms }) =>
    terms.map(({ state, weight }) => `${weight === 1 ? '' : `${weight} `}${model.states[state].name}`).join(' + '),
  );
  expect(laws.sort()).toEqual(expected);
}

const rankOf = (rows: number[][]) =>
  rows.length > 0 ? new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true }).rank : 0;

describe('conservation laws', () => {
  it.each([
    ['E + S <=> ES ; 1, 1\nES -> E + P ; 1', ['E + ES', 'S + ES + P']],
    ['2 H2 + O2 -> 2 H2O ; 1', ['2 O2 + H2O', 'H2 + H2O']],
    ['A -> 0.1 B + 0.2 B + 0.7 C ; 1\nB -> A ; 1\nC -> A ; 1', ['A + B + C']],
    ['A -> 1/3 B + 2/3 C ; 1\nB -> A ; 1\nC -> A ; 1', ['A + B + C']],
    ['A -> 0.333333 B + 0.666666 C ; 1\nB -> A ; 1\nC -> A ; 1', []],
    ['A -> 0.61 B ; 1', ['0.61 A + B']],
    ['A + B -> 0 ; 1', ['A + -1 B']],
    ['fixed M = 1\nA + M + K -> B + K ; 1', ['A + B', 'K']],
    ['param f = 0.2\nA -> (f) B + (1 - f) C ; 1', ['A + B + C']],
    ['A -> I ; 1\nI -> P ; 1\nsteady I', ['A + P']],
    ['var x, y\nparam k = 1\ndx/dt = k * (y - x)\ndy/dt = 2 * k * (x - y)', ['2 x + y']],
    ['var T\nburn: A -> 0 ; 1\ndT/dt = 50 * burn', ['T + 50 A']],
    ['A -> Z ; 1\nalgebraic Z\nconstraint Z = A', []],
  ])('%j', (text, expected) => check(text, expected));

  it('takes the value of a coefficient only on request', () => {
    const text = 'param f = 1\nA -> (f) B ; 1';
    check(text, []);
    check(text, ['2 A + B'], new Map([['f', 2]]));
    check(`${text}\nat t = 1: f = 3`, [], new Map());
  });

  it('span the null space of random stoichiometries', () => {
    const side = fc.array(fc.constantFrom(0, 0, 0, 1, 1, 2, 0.5), { minLength: 7, maxLength: 7 });
    const written = (counts: number[]) =>
      counts.flatMap((count, index) => (count ? `${count} S${index}` : [])).join(' + ') || '0';
    fc.assert(
      fc.property(fc.array(fc.tuple(side, side), { minLength: 1, maxLength: 7 }), (reactions) => {
        const lines = reactions.map(([left, right]) => `${written(left)} -> ${written(right)} ; 1`);
        const laws = conservationLaws(modelOf(['species S0, S1, S2, S3, S4, S5, S6', ...lines].join('\n')));
        const changes = reactions.map(([left, right]) => right.map((count, index) => count - left[index]));
        const vectors = laws.map(({ terms }) =>
          changes[0].map((_, index) => terms.find(({ state }) => state === index)?.weight ?? 0),
        );
        expect([laws.length, rankOf(vectors)]).toEqual([7 - rankOf(changes), laws.length]);
        for (const { terms } of laws) {
          for (const change of changes)
            expect(terms.reduce((total, { state, weight }) => total + weight * change[state], 0)).toBeCloseTo(0, 12);
        }
      }),
      { seed: 5, numRuns: 150 },
    );
  });

  it('are found along a chain of thousands', () => {
    const chain = Array.from({ length: 4000 }, (_, index) => `S${index} + OH -> S${index + 1} + HO2 ; 1`);
    const laws = conservationLaws(modelOf([...chain, 'HO2 -> OH ; 1'].join('\n')));
    expect(laws.map(({ terms }) => terms.length)).toEqual([4001, 2]);
  });
});

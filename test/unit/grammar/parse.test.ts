import { describe, expect, test } from 'vitest';
import { parse, ParseCache } from '../../../grammar/parse';
import { offsetIn, placeOf } from '../../../grammar/place';
import { printStatement } from '../../../grammar/print';
import type { StatementOf, Term } from '../../../grammar/syntax';
import { statementsOf } from './support';

/** The printer spaces, quotes and brackets everything in one way, so its text shows how the input was read. */
function check(input: string, expected = input) {
  const { entries, diagnostics } = parse('a.rxn', input);
  expect(diagnostics).toEqual([]);
  expect(entries.flatMap(({ statement }) => (statement ? printStatement(statement) : [])).join('\n')).toBe(expected);
}

describe('reactions', () => {
  test.each([
    ['A+B->C+2D;1', 'A + B -> C + 2 D ; 1'],
    ['2*A + 2·B + .5C => 1/2 O2 + ½O2 + 1½ X ; k', '2 A + 2 B + 0.5 C -> 1/2 O2 + 1/2 O2 + 3/2 X ; k'],
    ['A → (f/2) Y + (f)*Z - 0.11 PAR ; k', 'A -> (f / 2) Y + (f) Z - 0.11 PAR ; k'],
    ['A -> 2D2O + 2E2 + 2e- ; 2E2', 'A -> 2 D2O + 2 E2 + 2 e- ; 200'],
    ['A --> B ; 1', 'A -> B ; 1'],
    ['OH-->B;1', 'OH- -> B ; 1'],
    ['A<->B;1, 2', 'A <=> B ; 1, 2'],
    ['A ⇌ B ; kf, K=34.4', 'A <=> B ; kf, K = 34.4'],
    ['A <=> B ; K, rate', 'A <=> B ; K, rate'],
    ['A <=> B ; k1,2', 'A <=> B ; k1, 2'],
    ['-> A ; 1\nA -> ; 1\n∅ -> A ; 1\n0->0;1', '0 -> A ; 1\nA -> 0 ; 1\n0 -> A ; 1\n0 -> 0 ; 1'],
    ['12:A->B;1\nR1a : A->B;1\n3b: 2A->B;1', '12: A -> B ; 1\nR1a: A -> B ; 1\n3b: 2 A -> B ; 1'],
    ['NO₂\u00a0+ hν →\tNO + O(³P) + Br⁻ + ¹³CO2 ; 1', 'NO2 + hν -> NO + O(3P) + Br- + "13CO2" ; 1'],
    ['“1,3-butadiene” + "a""b # c" -> [A] ; 1', '"1,3-butadiene" + "a""b # c" -> A ; 1'],
    ['水 + α-пинен -> B ; κ', '水 + α-пинен -> B ; κ'],
    ['at + table -> species ; when\nat -> let ; 1\nsimulate: var -> d ; x / dt', undefined],
  ])('%s', check);

  test.each([
    ['H+ + OH-', ['H+', 'OH-']],
    ['H++OH-', ['H+', 'OH-']],
    ['Fe+3 + e-', ['Fe+3', 'e-']],
    ['Fe+3+e-', ['Fe+3', 'e-']],
    ['Ca++ + 2Cl-', ['Ca++', 'Cl-']],
    ['A+2B', ['A', 'B']],
    ['A+2 B', ['A', 'B']],
    ['A+ B', ['A', 'B']],
    ['A+1/2O2+(f/2)Y+"x y"', ['A', 'O2', 'Y', 'x y']],
    ['Na+(aq) + Cl-(aq)', ['Na+(aq)', 'Cl-(aq)']],
    ['H⁺+SO₄²⁻', ['H+', 'SO42-']],
    ["MBT.CHA + A** + Ce(IV) + O(1D) + n-C4H10 + A'", ['MBT.CHA', 'A**', 'Ce(IV)', 'O(1D)', 'n-C4H10', "A'"]],
  ])('the species of %s', (side, names) => {
    const [{ reactants, products }] = statementsOf(`${side} -> ${side};1`);
    for (const terms of [reactants, products]) expect(terms.map((term: Term) => term.species.text)).toEqual(names);
  });
});

describe('expressions', () => {
  test.each([
    ['0.04', 0.04],
    ['.5', 0.5],
    ['1.E3', 1000],
    ['2.5D-1', 0.25],
    ['1e−3', 0.001],
    ['6.7 × 10⁻³', 6.7e-3],
    ['6.7×10^-3', 6.7e-3],
    ['6.7 x 10^(−3)', 6.7e-3],
    ['6.02·10²³', 6.02e23],
    ['10⁻¹²', 1e-12],
    ['½', 0.5],
  ])('%s is one number', (text, value) => {
    expect(statementsOf(`param k = ${text}`)[0].declarators[0].value).toEqual({ kind: 'number', value });
  });

  test.each([
    ['-2^2', '-2^2'],
    ['(-2)^2', '(-2)^2'],
    ['2^3**2', '2^(3^2)'],
    ['2^-1 * 3', '2^-1 * 3'],
    ['(a * b) + c - (d - e)', 'a * b + c - (d - e)'],
    ['a·b × c ÷ d − e', 'a * b * c / d - e'],
    ['x^2 × 10³', 'x^2 * 1000'],
    ['2 × 10^x + 2 × 10^2.5 + 2 × 10^3^2', '2 * 10^x + 2 * 10^2.5 + 2 * 10^(3^2)'],
    ['[A]² * (T/300)⁻¹', '[A]^2 * (T / 300)^-1'],
    ['10^-3 {M} + 5{ L/(mol s) }', '0.001 {M} + 5 {L/(mol s)}'],
    ['(not (a ≤ b)) or (c and d)', 'not a <= b or c and d'],
    ['and and not or not not', '"and" and "not" or not "not"'],
    ['k₋₁ + [ OH⁻ ] + ["a]"] + f()', '"k-1" + [OH-] + ["a]"] + f()'],
  ])('%s', (input, expected) => check(`let x = ${input}`, `let x = ${expected}`));

  test('a sum of thousands of terms is flat', () => {
    const [{ declarators }] = statementsOf(`let s = ${Array(20_000).fill('a').join(' +\n')}`);
    expect(declarators[0].value.operands).toHaveLength(20_000);
  });
});

test.each([
  'param k1 = 18.7, k2 = max(k1, 2) / 2',
  'species A = 1, B, H+ = 1e-7, "3PG" = 2, at = 3',
  'fixed O2 = 0.21 * M\nvar T = 759.167\nalgebraic y = -1',
  'function hill(x, K, n) = x^n / (K^n + x^n)',
  'dT/dt = 1\nd[OH-]/dt = -[OH-]\ndd/dt = d',
  'constraint x = sin(t)',
  'steady O, OH-\nimplicit B, C\nbalance C, charge',
  'at t = 10: A = A + 1, H+ = 0',
  'when A < 0.1: A = 1\nwhen A < 0.1 or B > 1, or at start: A = 1',
  'table light = (0, 0), (10, -2)\ntable dark = "data\\dark ₂.csv"',
  'units concentration = molecule/cm^3, time = min',
  'formula MBT = C7H5NS2, X- = [Fe(CN)6]-3',
  'include "base.rxn"',
  'simulate 0 .. 1\nsimulate slow-run: -1 .. 2 * T, solver = implicit-euler, atol[OH-] = 1e-9, step = h with k = 5, H+ = 2',
  'expect at t = 180 within 1e-6: A* = 0.11616\nexpect at t = 1: A = 1',
])('%s', (text) => check(text));

test.each([
  ['simulate 0..10', 'simulate 0 .. 10'],
  ['simulate 0...5, with k=1', 'simulate 0 .. 5 with k = 1'],
  ['formula S = SO₄²⁻', 'formula S = SO4-2'],
  ['\ufeffspecies A = 1, # first\n\n  # second\n  B = 2', 'species A = 1, B = 2'],
  ['let x = (a\n+ b\n) *\n c', 'let x = (a + b) * c'],
  ['A +\n B ->\n C +\n D ;\n k *\n 2', 'A + B -> C + D ; k * 2'],
  ['steady OH-\nsteady A*\nsteady H+\nA -> B ; 1', undefined],
  ['species A = 1,\n table = 2 *\n at', 'species A = 1, table = 2 * at'],
  ['let v = a +\n dx / dt', 'let v = a + dx / dt'],
  ['when A > 1 and\n B > 1:\n A = 0', 'when A > 1 and B > 1: A = 0'],
  ['A -> B ; 1 # a comment, (\nB -> C ; 2', 'A -> B ; 1\nB -> C ; 2'],
])('layout: %j', check);

test.each(['\n', '\r\n', '\r'])('places with the line end %j', (end) => {
  const { entries } = parse('a.rxn', ['# top', 'species A = 1,', '  B₂ = 2 # b', 'A -> B2 ; 1', ''].join(end));
  expect(entries.map(({ line, comments }) => [line, comments])).toEqual([
    [0, [' top']],
    [1, [' b']],
    [3, []],
  ]);
  const { name } = (entries[1].statement as StatementOf<'declaration'>).declarators[1];
  expect(placeOf(entries[1], name)).toEqual({
    file: 'a.rxn',
    start: { line: 2, character: 2 },
    end: { line: 2, character: 4 },
  });
  expect(offsetIn(entries[1], { line: 2, character: 2 })).toBe(name.start);
  expect(offsetIn(entries[1], { line: 3, character: 0 })).toBeUndefined();
});

test('the cache reuses a statement that has moved, and moves its error', () => {
  const cache = new ParseCache();
  const text = 'A -> B ; 1\nB ~> C ; 2\n';
  const before = parse('a.rxn', text, cache);
  const after = parse('a.rxn', `param k = 1\n${text}`, cache);
  expect(after.entries[1].statement).toBe(before.entries[0].statement);
  expect(after).toEqual(parse('a.rxn', `param k = 1\n${text}`));
});

test('the cache does not grow with every keystroke', () => {
  const cache = new ParseCache();
  for (let i = 0; i < 1000; i++) parse('a.rxn', `param k = ${i}`, cache);
  expect(cache.readingsOf('a.rxn').size).toBeLessThan(200);
});

import { describe, expect, it } from 'vitest';
import { mechanismOf } from '../../support/mechanism';
import { applyFix } from '../grammar/support';
import { checkError } from './support';

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

describe('errors', () => {
  it.each([
    ['A -> B ; k', '1 unknown-name', 'param k = 1'],
    ['A -> B ; exp', '1 unknown-name', 'needs its argument'],
    ['A -> B ; 2 * foo(1)', '1 unknown-function', 'function foo'],
    ['param k = 1\nA -> B ; k(1 + A)', '2 unknown-function', 'k * (…)'],
    ['A -> B ; hill(A, 1)', '1 argument-count', 'hill(x, K, n)'],
    ['param k = 1 +* 2\nA -> B ; k', '1 syntax', ''],
    ['let a = b\nlet b = a\nX -> Y ; a', '1 circular-definition', 'a → b → a'],
    ['r: A -> B ; rate = 2 * r', '1 circular-definition', 'r is defined in terms of itself'],
    ['species A = x\nlet x = f(1)\nfunction f(z) = z * A', '1 circular-definition', 'A → x → A'],
    ['function f(x) = g(x)\nfunction g(x) = f(x)\nA -> B ; g(1)', '1 recursive-function', 'f → g → f'],
    ['function f(x, x) = x', '1 duplicate-definition', 'two arguments x'],
    ['param k = 1\nparam k = 2', '2 duplicate-definition', 'line 1'],
    ['species k\nparam k = 2', '2 duplicate-definition', 'line 1'],
    ['r: A -> B ; 1\nr: B -> C ; 1', '2 duplicate-definition', 'The label r'],
    ['var x\ndx/dt = 1\ndx/dt = 2', '3 duplicate-definition', 'rate equation of x'],
    ['param t = 1', '1 reserved-name', 'time'],
    ['t -> B ; 1', '1 reserved-name', 'time'],
    ['param M = 1\nA + M -> B ; 1', '2 not-a-species', 'fixed'],
    ['fixed M\nA + M -> B ; 1', '1 missing-value', 'fixed M = …'],
    ['param k = 2 * a\nlet a = A\nA -> B ; k', '1 not-constant', 'through a it depends on A, a species'],
    ['A -> B ; 1\nat t = A: B = 0', '2 not-constant', 'time of an event'],
    ['A <=> B - 0.5 C ; 1, 2', '1 negative-order', 'C'],
    ['A -> B ; 1\nd[A]/dt = 1', '2 conflicting-equations', '0 -> A'],
    ['algebraic z\ndz/dt = 1', '2 conflicting-equations', 'algebraic'],
    ['species A\nsteady A', '2 conflicting-equations', 'no reaction changes it'],
    ['param k = 1\ndk/dt = 1', '2 not-a-state', 'a parameter'],
    ['dx/dt = 1', '1 unknown-name', 'var x = 0'],
    ['let k = 1\nat t = 1: k = 2', '2 not-settable', '"param"'],
    ['A -> B ; 1\nsteady A\nwhen B > 1: A = 2', '3 not-settable', 'steady'],
    ['var x\nat t = 1: x = 1, x = 2', '2 duplicate-definition', 'twice'],
    ['table f = (0, 0), (2, 1), (1, 1)', '1 bad-table', '1 follows 2'],
    ['param k = 1\ntable f = (0, k)', '2 bad-table', 'plain'],
    ['table f = "none.csv"', '1 unreadable-file', 'no such file'],
    ['simulate 5 .. 1', '1 bad-span', 'from 5 to 1'],
    ['simulate 0 .. 1, rtol = -1', '1 bad-option', 'rtol must be'],
    ['simulate 0 .. 1, points = 2.5', '1 bad-option', 'whole number'],
    ['simulate 0 .. 1, rtol = 1e-3, rtol = 1e-4', '1 bad-option', 'twice'],
    ['param k = 1\nsimulate 0 .. 1, k = 2', '2 bad-option', 'with k'],
    ['simulate 0 .. 1, solver = magic', '1 unknown-solver', 'rodas4'],
    ['simulate a: 0 .. 1\nsimulate a: 0 .. 2', '2 duplicate-definition', 'scenario a'],
    ['species A\nexpect at t = 1: A = 0', '2 bad-expect', 'simulate'],
    ['species A\nsimulate 1 .. 2\nexpect at t = 0: A = 0', '3 bad-expect', 'start of the run'],
    ['include "none.rxn"\nA -> B ; k', '1 unreadable-file', 'no such file'],
    ['include "main.rxn"', '1 include-cycle', 'main.rxn → main.rxn'],
  ])('%j', (text, expected, mentions) => checkError(text, expected, mentions));

  it('across files', () => {
    const [a, b] = ['param k = 1\nr: A -> B ; 1', 'param k = 2\nr: B -> C ; 1'];
    const both = 'include "a"\ninclude "b"';
    checkError(both, 'b:1 duplicate-definition', 'line 1 of a', { a, b });
    checkError(`${both}\nparam k = 3\nlet x = r`, '4 duplicate-definition', 'Several files', { a, b });
    checkError('include "a"', 'b:1 include-cycle', 'a → b → a', { a: 'include "b"', b: 'include "a"' });
    checkError('table f = "f"', '1 bad-table', 'line 3', { f: 't,x\n0,1\n1,oops\n2,3' });
    const deep = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`f${index}`, `include "f${index + 1}"`]));
    checkError('include "f0"', 'f31:1 include-too-deep', '32', deep);
  });

  it('for functions that could never be written out', () => {
    const doubling = lines(40, (index) => `function f${index + 1}(x) = f${index}(x) + f${index}(x + 1)`);
    const deep = lines(2000, (index) => `function f${index + 1}(x) = f${index}(x)`);
    for (const text of [doubling, deep]) {
      const { diagnostics } = mechanismOf(`function f0(x) = x\n${text}\nA -> B ; f40(A)`);
      expect(new Set(diagnostics.map(({ code }) => code))).toEqual(new Set(['too-complex']));
    }
  });
});

describe('fixes', () => {
  it.each([
    ['param k_on = 1\nA -> B ; kon', 'param k_on = 1\nA -> B ; k_on'],
    ['NO2 -> B ; rate = [N02]', 'NO2 -> B ; rate = [NO2]'],
    ['OH- -> B ; rate = 2 * OH', 'OH- -> B ; rate = 2 * [OH-]'],
    ['A -> B ; k', 'param k = 1\nA -> B ; k'],
    ['A -> B ; Exp(1)', 'A -> B ; exp(1)'],
    ['param M = 1\nA + M -> B ; 1', 'fixed M = 1\nA + M -> B ; 1'],
    ['simulate 0 .. 1, solver = radau', 'simulate 0 .. 1, solver = radau5'],
    ['simulate 0 .. 1, maxstep = 1', 'simulate 0 .. 1, max_step = 1'],
    ['A -> B ; 1 {L/(mol s)}', 'A -> B ; 1 {1/s}'],
  ])('%j becomes %j', (text, expected) => {
    expect(applyFix(text, mechanismOf(text).diagnostics[0].fixes![0])).toBe(expected);
    expect(mechanismOf(expected).diagnostics).toEqual([]);
  });
});

import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { gradient } from '../../../engine/derivatives/differentiate';
import { builtinRange, point } from '../../../engine/switches/interval';
import { call, symbol, ZERO } from '../../../engine/symbolic/build';
import { builtinValue, evaluator } from '../../../engine/symbolic/evaluate';
import { exprLatex } from '../../../engine/symbolic/latex';
import { exprText } from '../../../engine/symbolic/text';
import { Tidier } from '../../../engine/symbolic/tidy';
import { modelOf } from '../../support/mechanism';
import { checkValues } from '../../support/simulate';

const read = (text) => modelOf(`var x, tau\nspecies X\nlet e = ${text}`).definitions[0].value;
const valueAt = (e, x = NaN) => evaluator(() => x)(e);
const slopeOf = (e) => gradient(e).get('x') ?? ZERO;

describe('erf, erfc and gamma', () => {
  // From SciPy 1.10, whose own erfc(26) is good to 6e-14.
  it.each([
    ['erf(1e-200)', 1.1283791670955125e-200],
    ['erf(-0.3)', -0.3286267594591274],
    ['erf(0.5)', 0.5204998778130465],
    ['erf(2)', 0.9953222650189527],
    ['erf(-5)', -0.9999999999984626],
    ['erfc(-3)', 1.9999779095030015],
    ['erfc(0.1)', 0.8875370839817152],
    ['erfc(0.5)', 0.4795001221869535],
    ['erfc(2.5)', 0.00040695201744495886],
    ['erfc(6.25)', 9.672204131876251e-19],
    ['erfc(6.5)', 3.842148327120647e-20],
    ['erfc(26)', 5.663192408856145e-296],
    ['gamma(1e-300)', 9.999999999999999e299],
    ['gamma(-1e-09)', -1000000000.5772154],
    ['gamma(0.5)', 1.7724538509055159],
    ['gamma(1.4616)', 0.8856031948536479],
    ['gamma(9.99)', 354802.0170198311],
    ['gamma(33.3)', 7.487577596522633e35],
    ['gamma(100)', 9.332621544394417e155],
    ['gamma(171.6)', 1.5858969096672567e308],
    ['gamma(-0.5)', -3.5449077018110318],
    ['gamma(-2.000000001)', -499999958.16842574],
    ['gamma(-150.25)', -2.2197139309494316e-263],
  ])('%s', (text, value) => {
    expect(Math.abs(valueAt(read(text)) / value - 1)).toBeLessThan(text === 'erfc(26)' ? 1e-13 : 3e-15);
  });

  it.each([
    ['gamma(0)', Infinity],
    ['gamma(-3)', NaN],
    ['gamma(171.7)', Infinity],
    ['gamma(inf)', Infinity],
    ['gamma(-200.5)', 0],
    ['gamma(19)', 6402373705728000],
    ['erf(-inf)', -1],
    ['erf(nan)', NaN],
    ['erfc(30)', 0],
    ['erfc(-inf)', 2],
  ])('%s is %d', (text, value) => {
    expect(valueAt(read(text))).toBe(value);
  });

  // scipy.special.polygamma of the orders 0 to 3.
  it.each([
    [0.01, [-100.56088545786868, 10001.621213528311, -2000002.3403986772, 600000006.2510617]],
    [3.7, [1.1671535393615113, 0.31003785767003833, -0.09539530872855405, 0.05827921795656364]],
    [10000.0, [9.21029037114285, 0.00010000500016666666, -1.0001000050000002e-8, 2.0003000200000004e-12]],
    [-2.3, [3.3173231575618236, 14.725912160961292, 68.71379252927028, 768.9350646661426]],
  ])('digamma has derivatives of any order at %d', (x, values) => {
    let e = call('digamma', [symbol('x')]);
    for (const value of values) {
      expect(valueAt(e, x) / value).toBeCloseTo(1, 13);
      e = slopeOf(e);
    }
  });

  it.each(['erf(x / 2)', 'erfc(x^2)', 'gamma(3 * x)', 'gamma(-x)'])('%s has three derivatives', (text) => {
    for (let [e, order] = [read(text), 1]; order <= 3; [e, order] = [slopeOf(e), order + 1]) {
      const difference = (valueAt(e, 0.8 + 1e-6) - valueAt(e, 0.8 - 1e-6)) / 2e-6;
      expect(valueAt(slopeOf(e), 0.8) / difference).toBeCloseTo(1, 7);
    }
  });

  it('have ranges that hold every value, and no more between poles', () => {
    const forms = [['erf'], ['erfc'], ['gamma'], ['digamma'], ['polygamma', 1], ['polygamma', 2]];
    const between = (min, max) => fc.integer({ min, max }).map((whole) => whole / 100);
    fc.assert(
      fc.property(fc.constantFrom(...forms), between(-400, 400), between(1, 150), ([name, ...order], low, width) => {
        const scalar = (args) => builtinValue(name, args);
        const range = builtinRange(name, [...order.map(point), { low, high: low + width }], scalar);
        const values = Array.from({ length: 201 }, (_, i) => scalar([...order, low + width * (i / 200)]));
        const hasPole = !name.startsWith('erf') && Math.ceil(low) <= Math.min(low + width, 0);
        expect(range.high - range.low === Infinity).toBe(hasPole);
        if (hasPole) return;
        for (const gap of [Math.min(...values) - range.low, range.high - Math.max(...values)]) {
          expect(gap).toBeGreaterThan(-1e-13);
          expect(gap).toBeLessThan(1e-2);
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it('run', () => {
    checkValues('var x\ndx/dt = erf(t)', 2, { x: 2 * 0.9953222650189527 + Math.expm1(-4) / Math.sqrt(Math.PI) });
    // Gamma is below 0.8857 only from 1.4466 to 1.4767, by SciPy.
    checkValues('var x\ndx/dt = if(gamma(t + 1) < 0.8857, 1, 0)', 50, { x: 0.03006067758632769 });
  });

  it("give way to a user's names", () => {
    checkValues('param gamma = 4\nvar x = gamma(gamma)', 0, { x: 6 });
    checkValues('function gamma(x) = 2 * x\nfunction sign(a, b) = a * b\nvar x = sign(gamma(4), 3)', 0, { x: 24 });
  });
});

describe('sign', () => {
  it('is 0 at 0, and flat', () => {
    expect([-2, 0, 1e-320].map((x) => valueAt(read('sign(x)'), x))).toEqual([-1, 0, 1]);
    expect(slopeOf(read('sign(x)'))).toBe(ZERO);
  });

  it('is a switch that no step passes over', () => {
    checkValues('var x\ndx/dt = 1 + sign(0.01 - abs(t - 500))', 1000, { x: 0.04 }, { within: 1e-9 });
    checkValues('var x = 1, y, z\ndx/dt = -1\ndy/dt = sign(x) + sign(z)', 3, { y: -1 }, { within: 1e-9 });
  });
});

describe('delay', () => {
  it('does not follow the present, and is never taken for it', () => {
    expect(exprText(slopeOf(read('x * delay(x, tau)')))).toBe('delay(x, tau)');
    const text = 'delay(t, 1) - t + delay(x, 1) / x - delay(x, 2)';
    expect(exprText(new Tidier().tidy(read(text)))).toBe(text);
  });

  it('of a concentration is one, under a root', () => {
    expect(valueAt(read('delay(X, 1)^9.65'), -1e-20)).toBe(0);
  });
});

it.each([
  ['sign(x - 1)', '\\text{sign}\\left(x - 1\\right)'],
  ['gamma(x)', '\\Gamma\\left(x\\right)'],
  ['erfc(x)', '\\operatorname{erfc}\\left(x\\right)'],
  ['delay(x, tau + 1)', 'x{\\left(t - \\left(\\tau + 1\\right)\\right)}'],
  ['delay(t, tau)', '\\left.t\\right|_{t - \\tau}'],
  ['delay(x + 1, 2)^2', '\\left(\\left.\\left(x + 1\\right)\\right|_{t - 2}\\right)^{2}'],
])('%s is printed as written, and typeset', (text, latex) => {
  expect([exprText(new Tidier().tidy(read(text))), exprLatex(read(text))]).toEqual([text, latex]);
  katex.renderToString(latex, { throwOnError: true });
});

// Forward mode over sparse gradients. Reverse mode would multiply the branch that is not taken by zero, and that
// branch may be undefined; here a branch's derivative stays inside its `if`.
import { call, difference, isZero, negate, num, ONE, power, product, quotient, sum, ZERO } from '../symbolic/build';
import type { Builtin, Expr } from '../symbolic/expr';
import { occupancySlopeBy } from '../symbolic/occupancy';
import { dependencyOrder } from '../symbolic/order';
import { memoised, symbolsIn } from '../symbolic/walk';
import { chainRule } from './chain-rule';

/** The non-zero partial derivatives, by name. */
export type Gradient = ReadonlyMap<string, Expr>;
export type Differentiate = (e: Expr) => Gradient;

/** What a reader of a Jacobian must know if the rates use `delay`. */
export const DELAYS_ARE_HELD =
  'Delayed values count as constants in this Jacobian, so it does not say whether the mechanism is stable.';

const NO_GRADIENT: Gradient = new Map();
/** Past this many factors, the products of all but one share their halves. */
const LONG_PRODUCT = 8;

const square = (x: Expr): Expr => power(x, num(2));
const root = (x: Expr): Expr => call('sqrt', [x]);
const erfSlope = (x: Expr, dx: Expr): Expr =>
  quotient(product([num(2), dx, call('exp', [negate(square(x))])]), root(num(Math.PI)));

/** The derivative of `f = name(x)`, given that of `x`. */
const UNARY_RULES: Partial<Record<Builtin, (x: Expr, dx: Expr, f: Expr) => Expr>> = {
  exp: (_x, dx, f) => product([dx, f]),
  ln: (x, dx) => quotient(dx, x),
  log10: (x, dx) => quotient(dx, product([call('ln', [num(10)]), x])),
  sqrt: (_x, dx, f) => quotient(dx, product([num(2), f])),
  abs: (x, dx) => call('if', [call('<', [x, ZERO]), negate(dx), dx]),
  sin: (x, dx) => product([dx, call('cos', [x])]),
  cos: (x, dx) => negate(product([dx, call('sin', [x])])),
  tan: (x, dx) => quotient(dx, square(call('cos', [x]))),
  asin: (x, dx) => quotient(dx, root(difference(ONE, square(x)))),
  acos: (x, dx) => negate(quotient(dx, root(difference(ONE, square(x))))),
  atan: (x, dx) => quotient(dx, sum([ONE, square(x)])),
  sinh: (x, dx) => product([dx, call('cosh', [x])]),
  cosh: (x, dx) => product([dx, call('sinh', [x])]),
  tanh: (x, dx) => quotient(dx, square(call('cosh', [x]))),
  asinh: (x, dx) => quotient(dx, root(sum([square(x), ONE]))),
  acosh: (x, dx) => quotient(dx, root(difference(square(x), ONE))),
  atanh: (x, dx) => quotient(dx, difference(ONE, square(x))),
  erf: erfSlope,
  erfc: (x, dx) => negate(erfSlope(x, dx)),
  gamma: (x, dx, f) => product([dx, f, call('digamma', [x])]),
  digamma: (x, dx) => product([dx, call('polygamma', [ONE, x])]),
};

/** Applies a rule to the operands' derivatives, for each name that any of them depends on. */
function combine(gradients: readonly Gradient[], rule: (...derivatives: Expr[]) => Expr): Gradient {
  const result = new Map<string, Expr>();
  for (const [index, gradient] of gradients.entries()) {
    for (const name of gradient.keys()) {
      if (index > 0 && result.has(name)) continue;
      const derivative = rule(...gradients.map((other) => other.get(name) ?? ZERO));
      if (!isZero(derivative)) result.set(name, derivative);
    }
  }
  return result;
}

/** Sums, name by name, what each operand contributes. */
function accumulate(operands: readonly Expr[], of: Differentiate, term: (index: number, d: Expr) => Expr): Gradient {
  const partials = chainRule({ operands: operands.map((operand) => [...of(operand)]), term }, (terms) =>
    terms.length === 1 ? terms[0] : sum(terms),
  );
  return new Map(partials.filter(([, total]) => !isZero(total)));
}

function halves(items: readonly Expr[]): [Expr[], Expr[]] {
  return [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
}

function ofProduct(factors: readonly Expr[], of: Differentiate): Gradient {
  const operands = factors.length > LONG_PRODUCT ? halves(factors).map(product) : factors;
  return accumulate(operands, of, (index, derivative) => product(operands.with(index, derivative)));
}

function ofPower(f: Expr, base: Expr, exponent: Expr, of: Differentiate): Gradient {
  const lower = difference(exponent, ONE);
  const clamped = f.kind === 'call';
  const lowered = clamped ? call('clampedPower', [base, lower]) : power(base, lower);
  return combine([of(base), of(exponent)], (dBase, dExponent) => {
    const byBase = isZero(dBase) ? ZERO : product([exponent, lowered, dBase]);
    if (isZero(dExponent)) return byBase;
    // x^p ln(x) tends to 0 with x.
    const defined = call(clamped ? '>' : '!=', [base, ZERO]);
    return sum([byBase, call('if', [defined, product([f, call('ln', [base]), dExponent]), ZERO])]);
  });
}

/** By `x` and by `K` apart, since the derivative of `x / K` has no value at `K = 0`, where that of Hill's function has. */
function byHillRatio(ratio: Expr, n: Expr, of: Differentiate): Gradient {
  const [x, half] = ratio.kind === 'quotient' ? [ratio.numerator, ratio.denominator] : [ratio, ONE];
  const [byX, byHalf] = [occupancySlopeBy(x, half, n), negate(occupancySlopeBy(half, x, n))];
  return accumulate([x, half], of, (index, derivative) => product([index === 0 ? byX : byHalf, derivative]));
}

function ofOccupancy(f: Expr, name: Builtin, ratio: Expr, n: Expr, of: Differentiate): Gradient {
  const [bound, free] = [call('occupancy', [ratio, n]), call('occupancy', [ratio, negate(n)])];
  const [logarithm, excess] = [call('ln', [ratio]), difference(free, bound)];
  const curvature = quotient(product([f, difference(product([n, excess]), ONE)]), ratio);
  const [byRatio, byN] =
    name === 'occupancy'
      ? [byHillRatio(ratio, n, of), product([bound, free, logarithm])]
      : [
          combine([of(ratio)], (dRatio) => product([curvature, dRatio])),
          product([f, sum([quotient(ONE, n), product([excess, logarithm])])]),
        ];
  // The logarithm is outweighed at both ends.
  const isInside = call('and', [call('>', [ratio, ZERO]), call('<', [ratio, num(Infinity)])]);
  const definedByN = call('if', [isInside, byN, ZERO]);
  return combine([byRatio, of(n)], (dByRatio, dN) => sum([dByRatio, product([definedByN, dN])]));
}

function ofExtreme(name: 'min' | 'max', args: readonly Expr[], of: Differentiate): Gradient {
  const [a, b] = halves(args).map((half) => (half.length > 1 ? call(name, half) : half[0]));
  const firstWins = call(name === 'min' ? '<=' : '>=', [a, b]);
  return combine([of(a), of(b)], (da, db) => call('if', [firstWins, da, db]));
}

function ofCall(f: Expr, name: Builtin, args: readonly Expr[], of: Differentiate): Gradient {
  const [a, b, c] = args;
  switch (name) {
    case 'if':
      return combine([of(b), of(c)], (db, dc) => call('if', [a, db, dc]));
    case 'clampedPower':
      return ofPower(f, a, b, of);
    case 'occupancy':
    case 'occupancySlope':
      return ofOccupancy(f, name, a, b, of);
    case 'min':
    case 'max':
      return ofExtreme(name, args, of);
    case 'mod':
      return combine([of(a), of(b)], (da, db) => difference(da, product([call('floor', [quotient(a, b)]), db])));
    case 'atan2':
      return combine([of(a), of(b)], (da, db) =>
        quotient(difference(product([b, da]), product([a, db])), sum([square(a), square(b)])),
      );
    case 'polygamma':
      return combine([of(b)], (db) => product([db, call('polygamma', [sum([a, ONE]), b])]));
    case 'delay':
      // The present does not change the past. What follows a change through the past must refuse delays.
      return NO_GRADIENT;
    default: {
      // What has no rule is constant between its jumps.
      const rule = UNARY_RULES[name];
      return rule ? combine([of(a)], (da) => rule(a, da, f)) : NO_GRADIENT;
    }
  }
}

/**
 * Differentiates any number of expressions, a shared node once. `ofName` gives the gradient of each name: one entry
 * of `ONE` for a variable, none for a constant, and for a `let` the gradient of its value.
 */
function differentiator(ofName: (name: string) => Gradient): Differentiate {
  const of: Differentiate = memoised((e) => {
    switch (e.kind) {
      case 'number':
        return NO_GRADIENT;
      case 'symbol':
        return ofName(e.name);
      case 'sum':
        return accumulate(e.terms, of, (_index, derivative) => derivative);
      case 'product':
        return ofProduct(e.factors, of);
      case 'quotient':
        // Through the quotient itself, since the square of the denominator may overflow or underflow.
        return combine([of(e.numerator), of(e.denominator)], (dAbove, dBelow) =>
          quotient(isZero(dBelow) ? dAbove : difference(dAbove, product([e, dBelow])), e.denominator),
        );
      case 'power':
        return ofPower(e, e.base, e.exponent, of);
      case 'call':
        return ofCall(e, e.name, e.args, of);
      case 'lookup':
        return e.slope ? NO_GRADIENT : combine([of(e.at)], (dAt) => product([{ ...e, slope: true }, dAt]));
      case 'apply':
        throw new Error(`The function ${e.name} must be inlined before it is differentiated.`);
    }
  });
  return of;
}

/** The partial derivative by each name that `e` uses directly, or by those of them that are `wanted`. */
export function gradient(e: Expr, wanted?: (name: string) => boolean): Map<string, Expr> {
  return new Map(differentiator((name) => (wanted?.(name) === false ? NO_GRADIENT : new Map([[name, ONE]])))(e));
}

/** The derivative of `e` when the names that it uses directly change at these rates. Any other name stands still. */
export function derivativeAlong(e: Expr, rates: ReadonlyMap<string, Expr>): Expr {
  return sum([...gradient(e)].map(([name, slope]) => product([slope, rates.get(name) ?? ZERO])));
}

/**
 * Differentiates by the `variables`, through the `named` expressions, each of those once and only if it is needed.
 * `ofNamed` gives the gradient that stands for a name from then on, and so may put names for long derivatives.
 */
export function gradientsThrough(
  variables: readonly string[],
  named: ReadonlyMap<string, Expr>,
  ofNamed: (name: string, value: Expr, differentiate: Differentiate) => Gradient,
): (expressions: readonly Expr[]) => Gradient[] {
  const gradients = new Map<string, Gradient>(variables.map((name) => [name, new Map([[name, ONE]])]));
  return (expressions) => {
    const differentiate = differentiator((name) => gradients.get(name) ?? NO_GRADIENT);
    const { order } = dependencyOrder(symbolsIn({ kind: 'sum', terms: [...expressions] }), (name) => {
      const value = gradients.has(name) ? undefined : named.get(name);
      return value && symbolsIn(value);
    });
    for (const name of order) gradients.set(name, ofNamed(name, named.get(name)!, differentiate));
    return expressions.map((e) => differentiate(e));
  };
}

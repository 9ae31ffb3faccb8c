import { call, difference, num, ONE, power, product, quotient, sum, ZERO } from './build';
import type { Expr } from './expr';

const MOST_DECADES = 100;

/** `x` and `K` of the ratio `x / K`, unless one is a number whose power would leave the range of numbers. */
function sidesOf(ratio: Expr, n: Expr): [x: Expr, half: Expr] {
  const isExtreme = (side: Expr): boolean =>
    side.kind === 'number' && n.kind === 'number' && Math.abs(n.value * Math.log10(side.value)) > MOST_DECADES;
  const isApart = ratio.kind === 'quotient' && !isExtreme(ratio.numerator) && !isExtreme(ratio.denominator);
  return isApart ? [ratio.numerator, ratio.denominator] : [ratio, ONE];
}

/** The derivative of `occupancy(x / half, n)` by `x`. Where `half` is 0 the function is flat, and that is not 0 / 0. */
export function occupancySlopeBy(x: Expr, half: Expr, n: Expr): Expr {
  const slope = call('occupancySlope', [quotient(x, half), n]);
  const scaled = quotient(slope, half);
  return half.kind === 'number' && half.value !== 0 ? scaled : call('if', [slope, scaled, ZERO]);
}

/** Hill's function or its slope as a textbook has it, if `e` is one of them. For reading only: its powers underflow. */
export function occupancyFormula(e: Expr): Expr | undefined {
  if (e.kind !== 'call') return undefined;
  // The formula needs no guard against 0 / 0.
  if (e.name === 'if' && e.args[0].kind === 'call' && e.args[0].name === 'occupancySlope') return e.args[1];
  if (e.name !== 'occupancy' && e.name !== 'occupancySlope') return undefined;
  const [ratio, n] = e.args;
  const [x, half] = sidesOf(ratio, n);
  const [raised, halfRaised] = [power(x, n), half === ONE ? ONE : power(half, n)];
  const total = sum([halfRaised, raised]);
  if (e.name === 'occupancy') return quotient(raised, total);
  return quotient(product([n, power(x, difference(n, ONE)), halfRaised, half]), power(total, num(2)));
}

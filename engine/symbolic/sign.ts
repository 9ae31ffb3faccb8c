// `sign` is two comparisons, so whatever locates, differentiates or exports a switch needs to know nothing of it.
import { call, isNumber, isZero, num, ONE, ZERO } from './build';
import type { Builtin, Expr } from './expr';

export function signOf(x: Expr): Expr {
  return call('if', [call('>', [x, ZERO]), ONE, call('if', [call('<', [x, ZERO]), num(-1), ZERO])]);
}

/** `x` and `otherwise` of `if(x comparison 0, value, otherwise)`. */
function partsOf(e: Expr, comparison: Builtin, value: number): { x: Expr; otherwise: Expr } | undefined {
  if (e.kind !== 'call' || e.name !== 'if' || !isNumber(e.args[1], value)) return undefined;
  const [test, , otherwise] = e.args;
  const isMatch = test.kind === 'call' && test.name === comparison && isZero(test.args[1]);
  return isMatch ? { x: test.args[0], otherwise } : undefined;
}

/** `x`, if `e` is what `signOf(x)` made. */
export function signArgument(e: Expr): Expr | undefined {
  const above = partsOf(e, '>', 1);
  const below = above && partsOf(above.otherwise, '<', -1);
  return below && below.x === above.x && isZero(below.otherwise) ? below.x : undefined;
}

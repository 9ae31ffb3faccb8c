import type { Expr } from '../symbolic/expr';

/** Names that multiply the whole expression, so that it is zero when any of them is. */
export function factorsOf(e: Expr): string[] {
  const factors: string[] = [];
  const seen = new Set([e]);
  for (const node of seen) {
    if (node.kind === 'symbol') factors.push(node.name);
    else if (node.kind === 'product') for (const factor of node.factors) seen.add(factor);
    else if (node.kind === 'quotient') seen.add(node.numerator);
    else if (node.kind === 'power' && isPositive(node.exponent)) seen.add(node.base);
    else if (
      node.kind === 'call' &&
      (node.name === 'clampedPower' || node.name === 'occupancy') &&
      isPositive(node.args[1])
    )
      seen.add(node.args[0]);
  }
  return factors;
}

export function isPositive(e: Expr): boolean {
  return e.kind === 'number' && e.value > 0;
}

import { call, num } from './build';
import type { Expr } from './expr';
import { orderOfUse } from './order';
import { memoised } from './walk';

interface Named {
  states: readonly { name: string; isSpecies: boolean }[];
  definitions: readonly { name: string; value: Expr }[];
}

function isSubtracted(term: Expr): boolean {
  const first = term.kind === 'product' ? term.factors[0] : term;
  return first.kind === 'number' && first.value < 0;
}

/**
 * Whether an expression is below zero only when a species has slipped there: a species, a multiple or a share of one,
 * or a sum of such. `1 - [A]` is not, and a root of it that has no value must stay a failure.
 */
function concentrationTest({ states, definitions }: Named): (e: Expr) => boolean {
  const concentrations = new Set(states.filter((state) => state.isSpecies).map((state) => state.name));
  const values = new Map(definitions.map(({ name, value }) => [name, value]));
  const decided = new Set<string>();

  function isConcentrationName(name: string): boolean {
    if (decided.has(name) || !values.has(name)) return concentrations.has(name);
    const order = orderOfUse([name], (next) => (decided.has(next) ? undefined : values.get(next)));
    for (const next of order) decided.add(next);
    for (const next of order) if (test(values.get(next)!)) concentrations.add(next);
    return concentrations.has(name);
  }
  const isDifference = (e: Expr): boolean => e.kind === 'sum' && e.terms.some(isSubtracted);
  const isScale = (e: Expr): boolean => !isSubtracted(e) && !isDifference(e);
  const test: (e: Expr) => boolean = memoised((e) => {
    switch (e.kind) {
      case 'symbol':
        return isConcentrationName(e.name);
      case 'sum':
        return e.terms.every(test);
      case 'product':
        return e.factors.every(isScale) && e.factors.some(test);
      case 'quotient':
        return isScale(e.denominator) && test(e.numerator);
      case 'power':
        return test(e.base);
      case 'call':
        if (e.name === 'occupancy' || e.name === 'delay') return test(e.args[0]);
        return e.name === 'min' && e.args.some(test);
      default:
        return false;
    }
  });
  return test;
}

/** A change for `rewriter`: a power of a concentration that may be fractional counts as zero below zero. */
export function powerClamper(model: Named): (node: Expr) => Expr {
  let test: ((e: Expr) => boolean) | undefined;
  function clamp(node: Expr, base: Expr, exponent: Expr): Expr {
    if (exponent.kind === 'number' && Number.isInteger(exponent.value)) return node;
    test ??= concentrationTest(model);
    return test(base) ? call('clampedPower', [base, exponent]) : node;
  }
  return (node) => {
    if (node.kind === 'power') return clamp(node, node.base, node.exponent);
    return node.kind === 'call' && node.name === 'sqrt' ? clamp(node, node.args[0], num(0.5)) : node;
  };
}

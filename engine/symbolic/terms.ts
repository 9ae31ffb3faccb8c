// Sums of products in a normal form, in which like terms and like factors meet.
import { addDecimals, isShortDecimal } from './decimals';
import type { Expr } from './expr';

/** `above / below` times each base to its power. Equal bases are one object. */
export interface Term {
  above: number;
  /** Positive. Kept apart so that `T / 300` does not become `0.00333 T`. */
  below: number;
  factors: ReadonlyMap<Expr, number>;
}

const NO_FACTORS: Term['factors'] = new Map();

export function constantTerm(value: number): Term {
  return { above: value, below: 1, factors: NO_FACTORS };
}

export function baseTerm(base: Expr, power = 1): Term {
  return { above: 1, below: 1, factors: new Map([[base, power]]) };
}

function reduced(above: number, below: number, factors: Term['factors']): Term {
  if (below === 1 || isShortDecimal(above / below)) return { above: above / below, below: 1, factors };
  return { above: above * Math.sign(below), below: Math.abs(below), factors };
}

/** Of terms to whole powers. */
export function productOfTerms(terms: readonly Term[], powers: readonly number[] = []): Term {
  let [above, below] = [1, 1];
  const factors = new Map<Expr, number>();
  terms.forEach((term, index) => {
    const outer = powers[index] ?? 1;
    above *= (outer > 0 ? term.above : term.below) ** Math.abs(outer);
    below *= (outer > 0 ? term.below : term.above) ** Math.abs(outer);
    for (const [base, power] of term.factors) {
      const total = addDecimals(factors.get(base) ?? 0, power * outer);
      if (total === 0) factors.delete(base);
      else factors.set(base, total);
    }
  });
  return reduced(above, below, factors);
}

/** Whether multiplying out its numbers kept their digits. */
export function isInRange({ above, below }: Term): boolean {
  return [above, below].every((value) => Math.abs(value) > 1e-300 && Math.abs(value) < 1e300);
}

/** Adds the terms that `keyOf` finds alike, and keeps the order of first appearance. */
export function collected(terms: Iterable<Term>, keyOf: (term: Term) => string): Term[] {
  const byKey = new Map<string, Term>();
  for (const term of terms) {
    const key = keyOf(term);
    const earlier = byKey.get(key);
    if (!earlier) byKey.set(key, term);
    else if (earlier.below === term.below) {
      byKey.set(key, reduced(addDecimals(earlier.above, term.above), term.below, earlier.factors));
    } else {
      const above = addDecimals(earlier.above * term.below, term.above * earlier.below);
      byKey.set(key, reduced(above, earlier.below * term.below, earlier.factors));
    }
  }
  return [...byKey.values()].filter(({ above }) => above !== 0);
}

/** Each base to the least power that any term has: the common factors over the common denominator. */
export function commonFactor(terms: readonly Term[]): Term {
  const factors = new Map<Expr, number>();
  for (const base of new Set(terms.flatMap((term) => [...term.factors.keys()]))) {
    const least = terms.reduce((power, term) => Math.min(power, term.factors.get(base) ?? 0), Infinity);
    if (least !== 0) factors.set(base, least);
  }
  return { above: 1, below: 1, factors };
}

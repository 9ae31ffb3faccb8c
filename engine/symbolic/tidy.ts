// Algebra as a person would do it: like terms collected, powers merged, fractions cancelled. It may change round-off,
// and define what was undefined (x / x), so its results are for reading and for structure, never for solving.
import { literalValue, num, power, product, quotient, sum } from './build';
import type { Expr } from './expr';
import { occupancyFormula } from './occupancy';
import { baseTerm, collected, commonFactor, constantTerm, isInRange, productOfTerms, type Term } from './terms';
import { childrenOf, memoised, withChildren } from './walk';

/** Brackets are multiplied out only where that stays small. */
const MOST_EXPANDED_TERMS = 64;
const LONGEST_FACTORED_SUM = 8;
const MINUS = constantTerm(-1);

export class Tidier {
  private readonly ids = new Map<Expr, number>();
  private readonly byKey = new Map<string, Expr>();
  /** The terms of each base that is a sum. */
  private readonly sums = new Map<Expr, readonly Term[]>();

  /** Equal results are one object. */
  readonly tidy: (e: Expr) => Expr = memoised((e) => this.sumOf(this.termsOf(e)));

  /** `e` as numbers times distinct products, with brackets multiplied out. A plain number's product is 1. */
  linearParts(e: Expr): { coefficient: number; part: Expr }[] {
    const terms = this.termsOf(e).flatMap((term) => this.expanded(term) ?? term);
    return this.collect(terms).map(({ above, below, factors }) => ({
      coefficient: above / below,
      part: this.sumOf([{ above: 1, below: 1, factors }]),
    }));
  }

  private readonly intern: (e: Expr) => Expr = memoised((e) => {
    const children = childrenOf(e).map((child) => this.ids.get(this.intern(child))!);
    if (e.kind === 'sum' || e.kind === 'product') children.sort((a, b) => a - b);
    const own =
      e.kind === 'number' ? e.value : e.kind === 'lookup' ? `${e.slope} ${e.table}` : 'name' in e ? e.name : '';
    const key = `${e.kind} ${children.join()} ${own}`;
    const known = this.byKey.get(key);
    if (known) return known;
    this.byKey.set(key, e);
    this.ids.set(e, this.ids.size);
    return e;
  });

  private collect(terms: Iterable<Term>): Term[] {
    return collected(terms, ({ factors }) =>
      Array.from(factors, ([base, exponent]) => `${this.ids.get(base)}^${exponent}`)
        .sort()
        .join(),
    );
  }

  private sumOf(terms: readonly Term[]): Expr {
    return this.intern(
      sum(
        terms.map(({ above, below, factors }) => {
          const side = (sign: number): Expr[] =>
            [...factors].flatMap(([base, exponent]) => (exponent * sign > 0 ? power(base, num(exponent * sign)) : []));
          return quotient(product([num(above), ...side(1)]), product([num(below), ...side(-1)]));
        }),
      ),
    );
  }

  private opaque(e: Expr): readonly Term[] {
    return e.kind === 'number' ? this.termsOf(e) : [baseTerm(this.intern(e))];
  }

  private readonly termsOf: (e: Expr) => readonly Term[] = memoised((e) => {
    switch (e.kind) {
      case 'number':
        return e.value === 0 ? [] : [constantTerm(e.value)];
      case 'sum':
        return this.cancelled(this.collect(e.terms.flatMap(this.termsOf)));
      case 'product':
        return this.multiplied(e, e.factors, []);
      case 'quotient':
        return literalValue(e) === undefined ? this.multiplied(e, childrenOf(e), [1, -1]) : this.opaque(e);
      case 'power':
        return this.raised(e, e.base, e.exponent);
      default: {
        if (e.kind === 'call' && e.name === 'clampedPower') return this.raised(e, e.args[0], e.args[1]);
        const formula = occupancyFormula(e);
        return formula ? this.termsOf(formula) : this.opaque(withChildren(e, childrenOf(e).map(this.tidy)));
      }
    }
  });

  private raised(e: Expr, base: Expr, written: Expr): readonly Term[] {
    const exponent = this.tidy(written);
    if (exponent.kind === 'number' && Number.isInteger(exponent.value) && exponent.value !== 0) {
      return this.multiplied(e, [base], [exponent.value]);
    }
    const tidied = this.tidy(base);
    // The root of a square is not its base.
    const isSimple =
      exponent.kind === 'number' && exponent.value !== 0 && (tidied.kind === 'symbol' || tidied.kind === 'sum');
    return isSimple ? [baseTerm(tidied, exponent.value)] : this.opaque(power(tidied, exponent));
  }

  private asTerm(terms: readonly Term[]): Term {
    if (terms.length < 2) return terms[0] ?? constantTerm(0);
    if (terms.every(({ above }) => above < 0)) {
      return productOfTerms([MINUS, this.asTerm(terms.map((term) => productOfTerms([MINUS, term])))]);
    }
    const base = this.sumOf(terms);
    if (!this.sums.has(base)) this.sums.set(base, terms);
    return baseTerm(base);
  }

  private multiplied(e: Expr, operands: readonly Expr[], powers: readonly number[]): readonly Term[] {
    const factors = operands.map((operand) => this.asTerm(this.termsOf(operand)));
    if (factors.some(({ above }, index) => above === 0 && (powers[index] ?? 1) > 0)) return [];
    const term = this.overOneDenominator(productOfTerms(factors, powers));
    if (!isInRange(term)) return this.opaque(withChildren(e, childrenOf(e).map(this.tidy)));
    const [[base, exponent] = []] = term.factors;
    const inner = term.factors.size === 1 && exponent === 1 ? this.sums.get(base!) : undefined;
    const distributed = inner?.map((part) => productOfTerms([{ ...term, factors: new Map() }, part]));
    return distributed?.every(isInRange) ? distributed : [term];
  }

  /** `(a - b / d) / d` becomes `(a d - b) / d^2`. */
  private overOneDenominator(term: Term): Term {
    for (const [base, exponent] of term.factors) {
      const inner = exponent === 1 ? this.sums.get(base) : undefined;
      const sharesDenominator = inner?.some(({ factors }) =>
        [...factors].some(([other, inside]) => inside < 0 && (term.factors.get(other) ?? 0) < 0),
      );
      const factored = sharesDenominator ? this.factored(inner!) : undefined;
      if (factored) return productOfTerms([term, baseTerm(base, -1), factored.common, this.asTerm(factored.rest)]);
    }
    return term;
  }

  /** The sum over one denominator, if terms cancel there: `1 - x / (K + x)` is `K / (K + x)`. */
  private cancelled(terms: readonly Term[]): readonly Term[] {
    const hasFraction = terms.some(({ factors }) =>
      [...factors].some(([base, exponent]) => exponent < 0 && this.sums.has(base)),
    );
    const factored = hasFraction ? this.factored(terms) : undefined;
    if (!factored || factored.rest.length >= terms.length) return terms;
    return factored.rest.length === 0 ? [] : [productOfTerms([factored.common, this.asTerm(factored.rest)])];
  }

  private factored(terms: readonly Term[]): { common: Term; rest: Term[] } | undefined {
    if (terms.length > LONGEST_FACTORED_SUM) return undefined;
    const common = commonFactor(terms);
    const parts = terms.map((term) => productOfTerms([term, common], [1, -1]));
    const rest = this.collect(parts.flatMap((part) => this.expanded(part) ?? part));
    return { common, rest: rest.length <= parts.length + 1 && rest.every(isInRange) ? rest : parts };
  }

  private expanded(term: Term): Term[] | undefined {
    let terms = [term];
    for (const [base, exponent] of term.factors) {
      const inner = exponent === 1 ? this.sums.get(base) : undefined;
      if (!inner) continue;
      if (terms.length * inner.length > MOST_EXPANDED_TERMS) return undefined;
      terms = terms.flatMap((outer) => inner.map((part) => productOfTerms([outer, baseTerm(base, -1), part])));
    }
    return terms;
  }
}

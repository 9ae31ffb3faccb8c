import type { Expr } from './expr';
import { symbolsIn } from './walk';

/** Every name that the roots use, directly or through the named expressions. */
export function symbolsReached(named: ReadonlyMap<string, Expr>, roots: Iterable<Expr>): Set<string> {
  const reached = symbolsIn({ kind: 'sum', terms: [...roots] });
  for (const name of reached) {
    const value = named.get(name);
    if (value) for (const symbol of symbolsIn(value)) reached.add(symbol);
  }
  return reached;
}

/** The same, with the named expressions among them in their given order. */
export function reachedFrom(
  named: ReadonlyMap<string, Expr>,
  roots: Iterable<Expr>,
): { symbols: Set<string>; named: [string, Expr][] } {
  const symbols = symbolsReached(named, roots);
  return { symbols, named: [...named].filter(([name]) => symbols.has(name)) };
}

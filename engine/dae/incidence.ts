import type { Place } from '../../grammar/diagnostic';
import type { Model } from '../model/model';
import { symbolsReached } from '../symbolic/reach';
import type { Expr } from '../symbolic/expr';

/** An equation without a derivative: a constraint, or the balance of a `steady` species. */
export interface AlgebraicEquation {
  residual: Expr;
  /** As a message names it: `the constraint x = sin(t)`. */
  description: string;
  place: Place;
  /** Its row in the compiled system. */
  row: number;
}

export function isAlgebraic({ role }: Model['states'][number]): boolean {
  return role === 'algebraic' || role === 'steady';
}

export function isDae(model: Model): boolean {
  return model.constraints.length > 0 || model.states.some(isAlgebraic);
}

/** `rows` are the model's right-hand sides. A constraint for which there is no `algebraic` state gets row -1. */
export function algebraicEquations(model: Model, rows: readonly Expr[]): AlgebraicEquation[] {
  const constraintRows = model.states.flatMap(({ role }, row) => (role === 'algebraic' ? [row] : []));
  const balances = model.states.flatMap(({ role, name, place }, row) =>
    role === 'steady' ? [{ residual: rows[row], description: `the steady state of ${name}`, place, row }] : [],
  );
  const constraints = model.constraints.map(({ residual, text, place }, index) => ({
    residual,
    description: `the constraint ${text}`,
    place,
    row: constraintRows[index] ?? -1,
  }));
  return [...balances, ...constraints];
}

/** The names among `candidates` that an expression depends on, looking through `named`. */
export function namesAmong(
  candidates: { has(name: string): boolean },
  named: ReadonlyMap<string, Expr>,
  expression: Expr,
): string[] {
  return [...symbolsReached(named, [expression])].filter((name) => candidates.has(name));
}

import type { Expr } from '../symbolic/expr';

/** A function of one number that changes while a run goes on. */
export interface LiveTable {
  value: (at: number) => number;
  slope: (at: number) => number;
  /** Of its values between two arguments. Without this, it is taken to be constant. */
  range?: (from: number, to: number) => { low: number; high: number };
}

/** Tables that a model looks up beside its own. Their arguments must hold `t`, or they would be read only once. */
export interface LiveTables {
  tables: ReadonlyMap<string, LiveTable>;
  /** Brings a further expression into the form that the model has. */
  rewrite: (e: Expr) => Expr;
}

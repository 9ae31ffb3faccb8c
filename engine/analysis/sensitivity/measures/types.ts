import type { Signal } from '../../../run/measures/signal';
import type { Finding } from '../../../run/measures/types';
import type { Expr } from '../../../symbolic/expr';
import type { Changes, Variations } from './changes';

/** A time within a step to which the derivatives are taken, to be looked at there. */
export interface Station {
  t: number;
  /** `slopes` gives the rate of each state. */
  visit(slopes: () => Float64Array): void;
}

/** A feature that a run has found, on a second solve of that run. */
export interface Subject {
  finding: Finding;
  signal: Signal;
  variations: Variations;
  /** Its expression, and the gap of each of its levels. */
  value: Expr;
  gaps: Expr[];
}

/** Finds the derivatives of one feature. */
export interface FeatureDerivatives {
  /** At the start and after each jump, whose time moves by `shifts`. The linearisation stands there. */
  arrived(shifts: Changes, slopes: () => Float64Array): void;
  /** For the step that the run has just made. */
  stations(): Station[];
  /** At the end, whose time moves by `shifts`. */
  changes(shifts: Changes): Changes;
}

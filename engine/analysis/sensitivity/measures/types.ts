import type { Changes } from './changes';

/** A time within a step to which the derivatives are taken, to be looked at there. */
export interface Station {
  t: number;
  /** `slopes` gives the rate of each state. */
  visit(slopes: () => Float64Array): void;
}

/** Finds the derivatives of one feature. */
export interface FeatureDerivatives {
  /** At the start and after each jump, whose time moves by `shifts`. The linearisation stands there. */
  arrived(shifts: Changes, slopes: () => Float64Array): void;
  /** For the step that the run has just made. */
  stations(): Station[];
  /** At the end, whose time moves by `shifts`. `chained` folds the earlier features into the directions. */
  changes(shifts: Changes, chained: (changes: Changes) => Changes): Changes;
}

import type { RunMessage, RunRequest, RunStatus } from '../../run/types';

/** A parameter or an initial value, and the values that it takes. */
export interface SweepAxis {
  name: string;
  values: number[];
}

/** Every combination is run; the last axis changes fastest. `times` or `points` also keep each run's curves. */
export interface SweepRequest extends RunRequest {
  vary: SweepAxis[];
}

export interface SweepRun {
  /** Its position among all the combinations, from 0. */
  index: number;
  set: { name: string; value: number }[];
  /** `invalid`: these values cannot be run at all, as when they make the span empty. */
  status: RunStatus | 'invalid';
  failure?: RunMessage;
  /** As of a single run. */
  accuracy: number | null;
  warnings: RunMessage[];
  /** The value of each of the sweep's columns at the end. Empty unless the status is `ok`. */
  final: number[];
  /** One array a column. A failed run has the rows that it reached. */
  curves?: { t: Float64Array; values: Float64Array[] };
}

export interface Sweep {
  vary: SweepAxis[];
  columns: string[];
  /** In order of `index`. A shard or a stopped sweep has only some. */
  runs: SweepRun[];
}

import type { RunMessage, RunRequest, RunStatus } from '../../run/types';

/** A parameter or an initial value, and the values that it takes. */
export interface SweepAxis {
  name: string;
  values: number[];
}

/** Every combination is run; the last axis changes fastest. `times`, `points` or `maxRows` also keep the curves. */
export interface SweepRequest extends RunRequest {
  /** The default is the file's `sweep` lines. */
  vary?: SweepAxis[];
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
  /** The time it got to: the end, unless it failed or `stop when` ended it. Null if it is `invalid`. */
  reached: number | null;
  /** Those among the columns, at least. */
  measures?: { name: string; value: number }[];
  /** The value of each of the sweep's columns at the end. Empty unless the status is `ok`. */
  final: number[];
  /** One array a column. A failed run has the rows that it reached. */
  curves?: { t: Float64Array; values: Float64Array[] };
}

/** What a request comes to. */
export interface SweepPlan {
  vary: SweepAxis[];
  columns: string[];
  /** Whether the model has a `stop when`, so that each run may end at a time of its own. */
  endsVary: boolean;
}

export interface Sweep extends SweepPlan {
  /** In order of `index`. A shard or a stopped sweep has only some. */
  runs: SweepRun[];
}

import type { RunMessage, RunRequest } from '../../../run/types';

/** A parameter, or a state for its initial value. `from` is below `to`. */
export interface VariedRange {
  name: string;
  from: number;
  to: number;
  log: boolean;
}

export interface ContinuationRequest extends RunRequest {
  /** The default is the file's first `sweep` line. */
  vary?: VariedRange;
}

export type BifurcationKind = 'fold' | 'hopf' | 'branch-point';

export interface BranchPoint {
  /** The value of what is varied. */
  at: number;
  /** Of each column. NaN for one that has no steady value. */
  values: number[];
  /** Null at a bifurcation, and where it is neutral or not known. */
  stable: boolean | null;
  bifurcation?: BifurcationKind;
}

/**
 * `range`: it leaves the range. `zero`: a species would turn negative. `unbounded`: a value grows without bound.
 * `closed`: it is a loop. `joins`: another branch goes on from there. `lost` and `cut-short`: it may go on.
 */
export type BranchEnd = 'range' | 'zero' | 'unbounded' | 'closed' | 'joins' | 'lost' | 'cut-short';

export interface Branch {
  /** In order along it. */
  points: BranchPoint[];
  ends: [BranchEnd, BranchEnd];
}

export interface Bifurcation {
  kind: BifurcationKind;
  at: number;
  values: number[];
  /** A position in `Continuation.branches`. */
  branch: number;
  /** Of a Hopf point: of the oscillation that is born there, in radians in unit time. */
  frequency?: number;
}

export interface Continuation {
  status: 'ok' | 'not-found' | 'time-dependent' | 'too-large' | 'stopped';
  failure?: RunMessage;
  /** With the value that it has in the scenario. */
  vary: VariedRange & { value: number; isInitial: boolean };
  columns: string[];
  branches: Branch[];
  /** In order of `at`. */
  bifurcations: Bifurcation[];
  warnings: RunMessage[];
  notes: RunMessage[];
}

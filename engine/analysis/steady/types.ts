import type { RunMessage } from '../../run/types';
import type { Eigenvalue } from '../stiffness/types';

export interface SteadyValues {
  /** Each state, or the request's `columns`. NaN for one that has no steady value. */
  values: { name: string; value: number }[];
  /** The products and counters that pile up while the rest is steady, with their change in unit time if it is constant. */
  accumulating: { name: string; rate: number | null }[];
}

/** The one that the run leads to. */
export interface SteadyState extends SteadyValues {
  status: 'ok';
  /** Whether small disturbances that keep the conserved totals die away. Null where it depends on delays. */
  stable: boolean | null;
  /** Whether the mechanism goes there from its initial values. It does not, for one, if it oscillates. */
  reached: boolean;
  oscillates: boolean;
  /** A few sentences that say all this, and what piles up. */
  verdict: string;
  /** All but the zero ones, largest first. */
  eigenvalues: Eigenvalue[];
  /** As of a run: the estimated largest relative error, or null if it was not checked. */
  accuracy: number | null;
  warnings: RunMessage[];
  notes: RunMessage[];
}

export interface NoSteadyState {
  status: 'time-dependent' | 'unbounded' | 'not-found' | 'stopped';
  /** Why there is none, in whole sentences. */
  failure: RunMessage;
  notes: RunMessage[];
}

export type SteadyResult = SteadyState | NoSteadyState;

export interface Stability {
  /** Null where it depends on delays, or on a mode that the Jacobian shows as neither growing nor decaying. */
  stable: boolean | null;
  /** By the mode that grows fastest or decays last. Null with delays. */
  kind: 'node' | 'focus' | 'saddle' | 'centre' | 'degenerate' | null;
  eigenvalues: Eigenvalue[];
}

export interface ListedState extends SteadyValues, Stability {
  reached: boolean;
  /** Whether it is the one that the run leads to, or circles, or would lead to without its events. */
  ofRun: boolean;
  /** False for one of a continuum, which is listed only if the run leads to it. */
  isolated: boolean;
}

/** What the run leads to, and all that a search found. */
export type SteadyStates = SteadyResult & {
  states: ListedState[];
  /** It is `exhaustive` only for linear equations. It is `skipped` on a model that is too large or never settles. */
  search: 'exhaustive' | 'finished' | 'cut-short' | 'skipped';
  /** Whether it came upon a continuum of steady states. */
  continuum: boolean;
};

import type { RunMessage } from '../../run/types';
import type { Eigenvalue } from '../stiffness/types';

export interface SteadyState {
  status: 'ok';
  /** Each state, or the request's `columns`. NaN for one that has no steady value. */
  values: { name: string; value: number }[];
  /** The products and counters that pile up while the rest is steady, with their change in unit time if it is constant. */
  accumulating: { name: string; rate: number | null }[];
  /** Whether small disturbances that keep the conserved totals die away. */
  stable: boolean;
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

import type { RunMessage } from '../../run/types';
import type { Eigenvalue } from '../stiffness/types';

export interface SteadyState {
  status: 'ok';
  /** Each state, or the request's `columns`. */
  values: { name: string; value: number }[];
  /** Whether small disturbances that keep the conserved totals die away. */
  stable: boolean;
  /** Whether the mechanism goes there from its initial values. It does not, for one, if it oscillates. */
  reached: boolean;
  /** One or two sentences that say both. */
  verdict: string;
  /** All but the zero ones, largest first. */
  eigenvalues: Eigenvalue[];
  notes: RunMessage[];
}

export interface NoSteadyState {
  status: 'time-dependent' | 'unbounded' | 'not-found' | 'stopped';
  /** Why there is none, in whole sentences. */
  failure: RunMessage;
  notes: RunMessage[];
}

export type SteadyResult = SteadyState | NoSteadyState;

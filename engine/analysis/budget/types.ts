import type { Place } from '../../../grammar/diagnostic';
import type { RunRequest, RunSummary } from '../../run/types';

export interface BudgetRequest extends RunRequest {
  /** A state, or a `let` that is a weighted sum of states. */
  species: string;
  /** Where the budget ends. The default is the end of the run. */
  at?: number;
}

export interface BudgetTerm {
  /** `equation`: a term of a rate equation. `constraint`: the change of a `steady` or `algebraic` species. */
  kind: 'reaction' | 'equation' | 'event' | 'constraint';
  text: string;
  label?: string;
  place: Place;
  /** At `Budget.t`. Positive makes the species, negative removes it. An event has no rate: 0. */
  rate: number;
  /** From the start to `Budget.t`. */
  integral: number;
  /** The same two at each of `Budget.times`. */
  rates: Float64Array;
  integrals: Float64Array;
}

export interface Budget {
  species: string;
  t: number;
  times: Float64Array;
  /** The largest `|integral|` first. */
  terms: BudgetTerm[];
  initial: number;
  final: number;
  /** `final - initial` less the integrals: the solver's own error, which only coarse fixed steps make visible. */
  unexplained: number;
  run: RunSummary;
}

export interface NetworkRequest extends RunRequest {
  /** The default is the end of the run. */
  at?: number;
  /** Follow the main paths to and from this species. The default is the strongest arrows anywhere. */
  species?: string;
  /** The most arrows to keep. The default is 30. */
  arrows?: number;
}

export interface FluxArrow {
  /** Species. Null is the outside: a source or a sink. */
  from: string | null;
  to: string | null;
  /** Positive: the net rate at which `from` turns into `to`, each reaction counted with the smaller of the two coefficients. */
  flux: number;
  /** The largest first. One that runs against the arrow has a negative flux. */
  reactions: { text: string; label?: string; flux: number; place: Place }[];
}

export interface FluxNetwork {
  t: number;
  /** Those that the arrows touch. */
  species: { name: string; value: number; place: Place }[];
  /** The strongest first. */
  arrows: FluxArrow[];
  /** How many weaker arrows were cut. */
  omitted: number;
  run: RunSummary;
}

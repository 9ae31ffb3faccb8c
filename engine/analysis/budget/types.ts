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

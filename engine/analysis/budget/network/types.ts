import type { Place } from '../../../../grammar/diagnostic';
import type { Reaction } from '../../../model/model';
import type { RunRequest, RunSummary } from '../../../run/types';

/** In place of an element: the arrows count molecules. */
export const NO_ELEMENT = 'none';

export interface NetworkRequest extends RunRequest {
  /** The default is the end of the run. */
  at?: number;
  /** Follow the main paths to and from this species. The default is the strongest arrows anywhere. */
  species?: string;
  /** The most arrows to keep. The default is 30. */
  arrows?: number;
  /** A symbol, or `NO_ELEMENT`. The default is the first that can be followed through most of the mechanism. */
  element?: string;
  /** Count molecules, and join every reactant to every product. */
  allPairs?: boolean;
}

export interface FluxArrow {
  /** Species. Null is the outside: a source, a sink, or what a reaction does not name. */
  from: string | null;
  to: string | null;
  /**
   * Positive: the net rate at which atoms of the element pass from one to the other. With no element it is that of
   * molecules, each reaction counted with the smaller of the two coefficients.
   */
  flux: number;
  /** Set where it is a vessel's flow, and no chemistry. */
  flow?: Reaction['flow'];
  /** The largest first. One that runs against the arrow has a negative flux. */
  reactions: { text: string; label?: string; flux: number; place: Place }[];
}

/** Of one element in a species. */
export interface AtomCount {
  atoms: number;
  /** A `formula` line, the species' name, or an estimate from the reactions that it takes part in. */
  atomsFrom: 'formula' | 'name' | 'balance';
}

export interface NetworkSpecies extends Partial<AtomCount> {
  name: string;
  value: number;
  fixed?: true;
  place: Place;
}

export interface FluxNetwork {
  t: number;
  /** What the arrows carry. Without one they count molecules. */
  element?: string;
  /** Those that can be followed, the most telling first. */
  elements: string[];
  /** The species whose atoms of the element nothing tells. They count as the outside. */
  unknown: string[];
  /** Whether some pairs of molecules were left unjoined, on no better ground than their names. */
  pairedByName: boolean;
  /** Whether fluxes are amounts per time, because species lie in compartments. */
  inAmounts: boolean;
  /** Those that the arrows touch. */
  species: NetworkSpecies[];
  /** The strongest first. */
  arrows: FluxArrow[];
  /** How many weaker arrows were cut. */
  omitted: number;
  run: RunSummary;
}

/** A species that a reaction makes (+) or uses up (−), and how many molecules of it. */
export interface Change {
  name: string;
  molecules: number;
}

/** A reaction as written, less what stands on both of its sides. */
export interface NetReaction {
  reaction: Reaction;
  changes: Change[];
}

/** What one turn of a reaction hands from one species to another. */
export interface Transfer {
  from: string | null;
  to: string | null;
  size: number;
}

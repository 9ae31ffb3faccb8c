import type { Place } from '../../../grammar/diagnostic';
import type { Eigenvalue } from '../../linear/qr-iteration';
import type { RunRequest, RunSummary } from '../../run/types';

export interface StiffnessRequest extends RunRequest {
  /** Report this time. The default is where the ratio is at its worst. */
  at?: number;
  /** Roughly how long to spend. Less time means fewer points along the trajectory. The default is 10 s. */
  budgetMs?: number;
}

export type { Eigenvalue };

/** A decaying mode of the Jacobian. */
export interface Mode extends Eigenvalue {
  /** `1 / |re|`. */
  timeScale: number;
  /** What is behind it, most important first. A share is a fraction of 1. */
  species: { name: string; share: number; place: Place }[];
  /** `text` is a reaction's equation, or a term of a rate equation. */
  reactions: { text: string; label?: string; share: number; place: Place }[];
}

export interface StiffnessSample {
  t: number;
  /** `fastest / slowest`. All three are null where no mode decays. */
  ratio: number | null;
  /** The largest and the smallest `|Re λ|` of the decaying modes. Their inverses are the time scales. */
  fastest: number | null;
  slowest: number | null;
  /** Whether they come from an iteration, as on large models. Say "estimate" wherever they are shown. */
  estimated: boolean;
}

export interface StiffnessPoint extends StiffnessSample {
  fastestMode?: Mode;
  slowestMode?: Mode;
  /** All but the zero ones, growing ones too, largest first. Of an estimate, only some from each end. */
  eigenvalues: Eigenvalue[];
  /** `-1 / J[i][i]` of each species that has a loss. */
  lifetimes: { name: string; lifetime: number }[];
}

/** The largest step at which an explicit method is stable all along the trajectory, and when it is tightest. */
export interface StepLimit {
  solver: string;
  step: number;
  t: number;
}

export interface StiffnessReport {
  /** At the time that was asked for, or else the same as `worst`. */
  point: StiffnessPoint;
  start: StiffnessPoint;
  worst: StiffnessPoint;
  /** In order of time. */
  samples: StiffnessSample[];
  /** Whether stability, not accuracy, would set an explicit solver's steps. */
  stiff: boolean;
  /** One sentence: which kind of solver the model calls for. */
  advice: string;
  /** The same without the cost, for where that is shown already. */
  verdict: string;
  /** The largest modulus of a decaying mode, integrated over the same span as `explicitSteps`. */
  fastestTimesSpan: number;
  /** About how many steps `dopri5` needs for stability alone: over the whole span, or up to where the run failed. */
  explicitSteps: number;
  /** How many the stiff solver took over that span. Null where time ran out first. */
  implicitSteps: number | null;
  /** For each explicit method that has a limit here. */
  stepLimits: StepLimit[];
  /** Species that stay short-lived and scarce: what `steady` could name. `lifetime` is the longest seen. */
  steadyCandidates: { name: string; lifetime: number }[];
  /** The fast states: what `implicit` could name. Empty when the time scales have no clear gap. */
  implicitSplit: string[];
  /** The run that was looked along, always with a stiff solver. It may have failed or run out of time. */
  run: RunSummary;
}

import type { RunMessage, RunRequest } from '../../run/types';

export interface NamedValue {
  name: string;
  value: number;
}

/** One measured number, in the model's units. */
export interface Observation {
  /** A state, `let`, label or measure. */
  name: string;
  /** A measure has none: it is of the whole run. */
  t?: number;
  measured: number;
  /** Its standard deviation, if the file gives one. */
  error?: number;
  file: string;
  /** From 1. */
  line: number;
}

/** One run, and all that was measured of it. */
export interface Experiment {
  /** For the user: its scenario and its conditions, or else its files. */
  name: string;
  /** A position in `Model.scenarios`, if the model has any. */
  scenario?: number;
  /** The values of parameters and initial values that the data give. */
  conditions: NamedValue[];
  observations: Observation[];
}

export interface Data {
  experiments: Experiment[];
  /** What was left out, such as a column that matches nothing. */
  warnings: RunMessage[];
}

/** The measurements of one state, `let` or label, in the order of the file and in the model's units. */
export interface MeasuredSeries {
  name: string;
  t: number[];
  values: number[];
  /** Standard deviations, if the file gives them. */
  errors?: number[];
}

/** What can be drawn over one run of a scenario. */
export interface Measurements {
  series: MeasuredSeries[];
  /** How many more measurements at times the scenario has, under other conditions. */
  others: number;
  /** The measured values of measures, under any conditions. */
  timeless: { name: string; conditions: NamedValue[]; value: number; error?: number }[];
  warnings: RunMessage[];
}

/** Each experiment has its own scenario. The other fields hold for them all. */
export interface FitRequest extends Omit<RunRequest, 'scenario'> {
  data: Data;
  /** Parameters, and states for their initial values. The default is the file's `fit` lines. */
  parameters?: string[];
  /** The scenario that `set` and `end` were chosen for, as by sliders. Without it they replace every scenario's own. */
  openScenario?: number;
}

export interface FittedParameter {
  name: string;
  start: number;
  value: number;
  /** Null when the data cannot determine it, or are too few to tell, or it is on a bound. */
  stderr: number | null;
  bounds?: [number, number];
  /** The bound that it has ended on. */
  atBound?: 'lower' | 'upper';
}

export interface Residual extends Observation {
  /** The name of its experiment. */
  experiment: string;
  fitted: number;
  /** `measured - fitted`. */
  residual: number;
}

export interface Fit {
  /** Unless `ok`, the values are the best so far, and `failure` says why. */
  status: 'ok' | 'not-converged' | 'stopped' | 'failed';
  failure?: RunMessage;
  parameters: FittedParameter[];
  /** In the order of `parameters`. Null where either is undetermined. */
  correlations: (number | null)[][];
  /** The sum of squared residuals, each divided by its error if `weighted`. */
  sse: number;
  weighted: boolean;
  /** The negative log-likelihood for normal errors. Unless `weighted`, their one size is estimated too. */
  objective: number;
  degreesOfFreedom: number;
  residuals: Residual[];
  experiments: (Omit<Experiment, 'observations'> & { measurements: number; sse: number })[];
  /** The scenario whose `with` the fitted values belong in, where that sets them. Without it, they are the declared ones. */
  scenario?: number;
  iterations: number;
  /** The worst of the runs at the fitted values. */
  accuracy: number | null;
  /** The data's own, and one for each parameter that the data cannot determine. */
  warnings: RunMessage[];
}

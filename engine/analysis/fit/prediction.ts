import type { Simulator } from '../../run/simulator';
import type { Monitor, Refinement, RunMessage, RunRequest } from '../../run/types';
import { countOf, shortNumber } from '../../text/wording';
import { withStiffSolver } from '../runs';
import { analyseSensitivity } from '../sensitivity';
import { DataError } from './data-error';
import type { Experiment, Observation } from './types';
import type { Unknowns } from './unknowns';

/** The runs must be far more exact than the data, or their own error would make the sum of squares rough. */
const FIT_RTOL = 1e-9;

export type Tolerances = Partial<Pick<RunRequest, 'rtol' | 'maxSteps'>> & { refinement?: Refinement };

export interface Predicted {
  /** One for each observation, unless the run failed. */
  fitted: number[];
  failure?: RunMessage;
  /** Of measurements that lie after a `stop when`. */
  warning?: RunMessage;
}

/**
 * What the model gives for some observations of one experiment, from one run: either those at times, with a run up
 * to the last of them, or the measures, with a run of the whole scenario.
 */
export class Prediction {
  readonly rtol: number;
  private readonly base: RunRequest;
  /** Empty for measures. */
  private readonly times: number[];
  private readonly cells: { row: number; column: number }[];

  constructor(
    private readonly simulator: Simulator,
    private readonly unknowns: Unknowns,
    readonly experiment: Experiment,
    readonly observations: Observation[],
  ) {
    const request = unknowns.requestAt(unknowns.start, experiment);
    const times = (this.times = [...new Set(observations.flatMap(({ t }) => t ?? []))].sort((a, b) => a - b));
    const { start, rtol } = simulator.settings({ ...request, times: undefined });
    const early = observations.find(({ t }) => t === times[0] && t < start);
    if (early) {
      throw new DataError(
        `${early.file}: Line ${early.line}: The data begin at t = ${shortNumber(times[0], 6)}, before the run does at ${shortNumber(start, 6)}.`,
      );
    }
    const columns = [...new Set(observations.map(({ name }) => name))];
    const rowOf = new Map<number | undefined, number>(times.map((t, row) => [t, row]));
    this.cells = observations.map(({ name, t }) => ({ row: rowOf.get(t) ?? 0, column: columns.indexOf(name) }));
    this.rtol = request.rtol ?? Math.min(rtol, FIT_RTOL);
    this.base = withStiffSolver(simulator, { ...request, times, columns, rtol: this.rtol });
  }

  requestAt(values: readonly number[]): RunRequest {
    return { ...this.base, set: this.unknowns.settingsAt(values, this.experiment) };
  }

  at(values: readonly number[], tolerances: Tolerances, monitor: Monitor): Predicted {
    const { observations, times } = this;
    const run = this.simulator.run({ ...this.requestAt(values), ...tolerances }, { monitor });
    const { failure, endedBy, reached } = run;
    if (failure) return { fitted: [], failure };
    if (times.length === 0)
      return { fitted: observations.map(({ name }) => run.measures!.find((each) => each.name === name)!.value) };
    // A run that has stopped stays as it is. Leaving later measurements out would reward values that stop it early.
    const fitted = this.cells.map(({ row, column }) => run.columns[column].values[Math.min(row, run.t.length - 1)]);
    const late = endedBy ? observations.filter(({ t }) => t! > reached).length : 0;
    if (late === 0) return { fitted };
    const message = `The run of ${this.experiment.name} stops at t = ${shortNumber(reached, 6)}. Its last values stand for the model at the ${countOf(late, 'measurement')} after that.`;
    return { fitted, warning: { code: 'data-after-stop', message, place: endedBy } };
  }

  /** For each unknown, the derivative of each fitted value. NaN where the sensitivities have none. */
  derivativesAt(
    values: readonly number[],
    tolerances: Tolerances,
    monitor: Monitor,
  ): { columns: number[][]; refusal?: string } {
    const { cells, times } = this;
    const moving = this.unknowns.slopesAt(values, this.experiment);
    if (moving.length === 0) return { columns: values.map(() => cells.map(() => 0)) };
    const parameters = moving.map(({ name }) => name);
    const request = { ...this.requestAt(values), ...tolerances, parameters, verify: 'off' as const };
    // A measure is the same in every row, and every run has one at its start.
    if (times.length === 0) request.times = [this.simulator.settings(request).start];
    const { outputs, refusal, run } = analyseSensitivity(this.simulator, request, monitor);
    const columns = values.map((_, j) =>
      cells.map(({ row, column }) =>
        moving.reduce((sum, { slopes }, factor) => {
          const derivative =
            run.endedBy && times[row] > run.reached ? NaN : outputs[column].derivatives[factor].at(row);
          return slopes[j] === 0 ? sum : sum + slopes[j] * (derivative ?? NaN);
        }, 0),
      ),
    );
    return { columns, refusal };
  }
}

export function predictionsOf(simulator: Simulator, unknowns: Unknowns, experiments: Experiment[]): Prediction[] {
  return experiments.flatMap((experiment) =>
    [true, false]
      .map((isTimed) => experiment.observations.filter(({ t }) => (t !== undefined) === isTimed))
      .filter((observations) => observations.length > 0)
      .map((observations) => new Prediction(simulator, unknowns, experiment, observations)),
  );
}

import { evaluatorAtStart } from '../../model/values';
import { setupOf } from '../../run/settings';
import type { Simulator } from '../../run/simulator';
import { RequestError } from '../../request/errors';
import type { Monitor, Refinement, RunMessage } from '../../run/types';
import { symbol } from '../../symbolic/build';
import { shortNumber } from '../../text/wording';
import { verify } from '../accuracy';
import type { Verdict } from '../accuracy/verdict';
import { DataError } from './data-error';
import { type Predicted, type Prediction, predictionsOf, type Tolerances } from './prediction';
import type { FitRequest, Observation } from './types';
import type { Unknowns } from './unknowns';

const DIFFERENCE = 1e-4;

/** The model at some values of the fitted parameters. */
export interface Trial {
  values: number[];
  /** One for each observation. */
  fitted: number[];
  /** `measured - fitted`, divided by the error if there is one. */
  residuals: number[];
  sse: number;
  warnings: RunMessage[];
}

type Loosening = Omit<Tolerances, 'refinement'>;

function ensureWeighable(observations: readonly Observation[]): void {
  const [given, lacking] = [true, false].map((has) => observations.find(({ error }) => (error !== undefined) === has));
  if (given && lacking) {
    const other = given.file === lacking.file ? '' : ` in ${lacking.file}`;
    throw new DataError(
      `${given.file}: The data give errors for ${given.name} but not for ${lacking.name}${other}. Give them for all or for none.`,
    );
  }
  const weightless = observations.find(({ error }) => error !== undefined && !(error > 0));
  if (weightless)
    throw new DataError(
      `${weightless.file}: Line ${weightless.line}: The error of ${weightless.name} must be above 0.`,
    );
}

function tightest(a: Refinement | undefined, b: Refinement | undefined): Refinement | undefined {
  if (!a || !b) return a ?? b;
  return {
    rtol: Math.min(a.rtol, b.rtol),
    depth: Math.min(a.depth, b.depth),
    maxSteps: Math.max(a.maxSteps, b.maxSteps),
  };
}

/** How far the model is from the data of all experiments, and how that changes with the unknowns. */
export class Objective {
  readonly observations: (Observation & { experiment: string })[];
  /** The length of the weighted data. */
  readonly dataSize: number;
  /** The same of the error that the runs may have. */
  readonly noise: number;
  /** Of the last trial. */
  failure?: RunMessage;
  /** Why differences stand in for sensitivities, if they do. */
  refusal?: string;
  /** Of every run, once a check has found that one needs it. */
  refinement?: Refinement;

  private readonly predictions: Prediction[];
  private readonly stopOnly: Monitor = { shouldStop: () => this.isStopped };

  constructor(
    private readonly simulator: Simulator,
    private readonly request: FitRequest,
    readonly unknowns: Unknowns,
    private readonly monitor: Monitor,
  ) {
    this.predictions = predictionsOf(simulator, unknowns, request.data.experiments);
    this.observations = this.predictions.flatMap(({ observations, experiment }) =>
      observations.map((each) => ({ ...each, experiment: experiment.name })),
    );
    ensureWeighable(this.observations);
    this.dataSize = Math.sqrt(
      this.observations.reduce((sum, { measured, error = 1 }) => sum + (measured / error) ** 2, 0),
    );
    this.noise = 10 * Math.max(...this.predictions.map(({ rtol }) => rtol)) * this.dataSize;
  }

  get isStopped(): boolean {
    return this.monitor.shouldStop?.() ?? false;
  }

  /** At the nearest values within the bounds. Nothing if a run fails. `options` may loosen or limit the runs. */
  trial(wanted: readonly number[], options: Loosening = {}): Trial | undefined {
    const values = this.unknowns.clamped(wanted);
    const parts: Predicted[] = [];
    for (const prediction of this.predictions) {
      const part = this.predicted(prediction, values, options);
      this.failure = part.failure && this.told(part.failure, prediction);
      if (part.failure) return undefined;
      parts.push(part);
    }
    const fitted = parts.flatMap((part) => part.fitted);
    const residuals = this.observations.map(({ measured, error = 1 }, i) => (measured - fitted[i]) / error);
    const sse = residuals.reduce((sum, residual) => sum + residual * residual, 0);
    if (Number.isFinite(sse))
      return { values, fitted, residuals, sse, warnings: parts.flatMap((part) => part.warning ?? []) };
    this.failure = { code: 'not-finite', message: 'The sum of squares is too large to be a number.' };
    return undefined;
  }

  /** The derivative of each weighted fitted value, a row, by each unknown. Nothing if there is none. */
  derivatives({ values, fitted }: Trial, leastRtol = 0): number[][] | undefined {
    const rows: number[][] = [];
    for (const prediction of this.predictions) {
      const { observations } = prediction;
      const tolerances = this.tolerancesWith({ rtol: Math.max(prediction.rtol, leastRtol) });
      const exact = prediction.derivativesAt(values, tolerances, this.stopOnly);
      const own = fitted.slice(rows.length, rows.length + observations.length);
      const columns = exact.columns.map((column, j) => {
        if (column.every(Number.isFinite)) return column;
        this.refusal ??= exact.refusal;
        return this.isStopped ? undefined : this.difference(prediction, values, own, j);
      });
      if (columns.includes(undefined)) return undefined;
      observations.forEach(({ error = 1 }, row) => rows.push(columns.map((column) => column![row] / error)));
    }
    return rows;
  }

  /** Checks the runs at these values, those that are to be checked. */
  verify(values: number[]): Omit<Verdict, 'notes'> {
    const { predictions } = this;
    const verdicts = predictions.map((each) => verify(this.simulator, each.requestAt(values), this.stopOnly));
    const errors = verdicts.map(({ accuracy }) => accuracy ?? NaN);
    return {
      refinement: verdicts.map(({ refinement }) => refinement).reduce(tightest),
      accuracy: errors.includes(NaN) ? null : Math.max(...errors),
      warnings: verdicts.flatMap(({ warnings }, i) => warnings.map((warning) => this.told(warning, predictions[i]))),
    };
  }

  /** Whether these values make no rate coefficient and no initial concentration negative that was not so at the start. */
  isPhysical(values: number[]): boolean {
    const { model } = this.simulator;
    const amounts = [
      ...[...model.states, ...model.parameters].flatMap(({ name, isSpecies }) => (isSpecies ? [symbol(name)] : [])),
      ...model.reactions.flatMap(({ massAction }) =>
        massAction ? [massAction.forward, massAction.reverse ?? massAction.forward] : [],
      ),
    ];
    return this.predictions.every((prediction) => {
      const [before, after] = [this.unknowns.start, values].map((each) => {
        const { start, overrides } = setupOf(model, {
          ...prediction.requestAt(each),
          times: [],
          end: Number.MAX_VALUE,
        });
        return evaluatorAtStart(model, start, overrides);
      });
      return amounts.every((amount) => !(after(amount) < 0) || before(amount) < 0);
    });
  }

  private tolerancesWith(options: Loosening): Tolerances {
    return { ...options, refinement: this.refinement && { ...this.refinement, ...options } };
  }

  private predicted(prediction: Prediction, values: readonly number[], options: Loosening = {}): Predicted {
    try {
      const part = prediction.at(values, this.tolerancesWith(options), this.stopOnly);
      const lost = prediction.observations[part.fitted.findIndex((value) => !Number.isFinite(value))];
      if (!lost) return part;
      const subject = lost.t === undefined ? 'The measure' : `At t = ${shortNumber(lost.t, 6)},`;
      return { ...part, failure: { code: 'not-finite', message: `${subject} ${lost.name} is not a finite number.` } };
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { fitted: [], failure: { code: 'invalid', message: error.message } };
    }
  }

  /** Central, but one-sided at a bound or where a run fails. */
  private difference(prediction: Prediction, values: number[], fitted: number[], j: number): number[] | undefined {
    const step = DIFFERENCE * (Math.abs(values[j]) || 1);
    const [below, above] = [-step, step].map((by) => {
      const moved = this.unknowns.clamped(values.with(j, values[j] + by));
      const part = this.predicted(prediction, moved);
      return part.failure ? { value: values[j], fitted } : { value: moved[j], fitted: part.fitted };
    });
    const width = above.value - below.value;
    return width > 0 ? above.fitted.map((value, i) => (value - below.fitted[i]) / width) : undefined;
  }

  /** Says which experiment it is of, where there are several. */
  private told(remark: RunMessage, { experiment }: Prediction): RunMessage {
    if (this.request.data.experiments.length === 1) return remark;
    return { ...remark, message: `${remark.message} (Experiment: ${experiment.name})` };
  }
}

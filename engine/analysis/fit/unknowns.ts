import { isAlgebraic } from '../../dae/incidence';
import { inliner } from '../../model/inline';
import type { Assignment, Model } from '../../model/model';
import { evaluatorAtStart } from '../../model/values';
import { RequestError } from '../../request/errors';
import { setupOf } from '../../run/settings';
import type { RunMessage, RunRequest } from '../../run/types';
import { literalValue, symbol } from '../../symbolic/build';
import { symbolsIn } from '../../symbolic/walk';
import { shortNumber } from '../../text/wording';
import { ensureSettable } from '../names';
import type { Experiment, FitRequest, FittedParameter, NamedValue } from './types';

/** Of a formula of `with`, which costs no run. */
const DIFFERENCE = 1e-6;

export function unknownNames({ study }: Model, { parameters }: Pick<FitRequest, 'parameters'>): string[] {
  return parameters ?? study.fit.map(({ name }) => name);
}

/** What is fitted, where it may lie, and how it reaches each experiment. */
export class Unknowns {
  readonly names: string[];
  readonly bounds: ([number, number] | undefined)[];
  /** Within the bounds. */
  readonly start: number[];
  /** The scenario whose `with` the unknowns take over, if they do. Otherwise they are the declared values. */
  readonly scenario?: number;
  readonly warnings: RunMessage[] = [];

  private readonly guesses: Set<string>;

  constructor(
    private readonly model: Model,
    private readonly request: FitRequest,
  ) {
    const names = (this.names = unknownNames(model, request));
    ensureSettable(model, names);
    this.guesses = new Set(model.states.filter(isAlgebraic).map(({ name }) => name));
    const guess = names.find((name) => this.guesses.has(name));
    if (guess !== undefined)
      throw new RequestError(`The initial value of ${guess} is only a first guess: a constraint determines it.`);
    this.scenario = this.scenarioTakenOver();
    const lines = names.map((name) => model.study.fit.find((line) => line.name === name));
    this.bounds = lines.map((line) => line?.bounds);
    const written = names.map((name) => this.writtenValue(name));
    this.start = this.clamped(written);
    written.forEach((value, j) => {
      if (Object.is(value, this.start[j])) return;
      const [was, lower, upper, now] = [value, ...this.bounds[j]!, this.start[j]].map((x) => shortNumber(x, 7));
      const message = `${names[j]} is ${was}, outside its bounds ${lower} .. ${upper}, so the fit starts from ${now}.`;
      this.warnings.push({ code: 'start-outside-bounds', message, place: lines[j]!.place });
    });
  }

  clamped(values: readonly number[]): number[] {
    return values.map((value, j) => {
      const [lower, upper] = this.bounds[j] ?? [-Infinity, Infinity];
      return value < lower ? lower : value > upper ? upper : value;
    });
  }

  boundAt(values: readonly number[], j: number): FittedParameter['atBound'] {
    const [lower, upper] = this.bounds[j] ?? [];
    return values[j] === lower ? 'lower' : values[j] === upper ? 'upper' : undefined;
  }

  /** Whether the experiment gives this name a value of its own. */
  isOverridden(name: string, experiment: Experiment): boolean {
    return [...experiment.conditions, ...this.formulasOf(experiment)].some((each) => each.name === name);
  }

  /** The run of an experiment at these values of the unknowns. */
  requestAt(values: readonly number[], experiment: Experiment): RunRequest {
    const { data: _data, parameters: _parameters, openScenario, end, ...options } = this.request;
    const { scenario } = experiment;
    const set = this.settingsAt(values, experiment);
    return { ...options, scenario, set, end: (openScenario ?? scenario) === scenario ? end : undefined };
  }

  /**
   * All that an experiment's run is to be given. The scenario's `with` is worked out here, since to a run a given
   * value would replace `with k = k_cold` or `with k = 2 * k`, where an unknown must go through it.
   */
  settingsAt(values: readonly number[], experiment: Experiment): NamedValue[] {
    const given = [
      ...this.setIn(experiment.scenario),
      ...this.names.map((name, j) => ({ name, value: values[j] })),
      ...experiment.conditions,
    ];
    const settings = new Map(given.map(({ name, value }) => [name, value]));
    const left = new Set<string>();
    for (const { name, value } of this.formulasOf(experiment)) {
      settings.set(name, literalValue(value) ?? evaluatorAtStart(this.model, NaN, settings)(value));
      // Only a scenario may set what is not finite.
      if (!Number.isFinite(settings.get(name))) left.add(name);
    }
    return [...settings].flatMap(([name, value]) => (left.has(name) ? [] : [{ name, value }]));
  }

  /** Those settings that move with the unknowns, each with its derivative by each unknown. */
  slopesAt(values: readonly number[], experiment: Experiment): { name: string; slopes: number[] }[] {
    const byName = (at: readonly number[]): Map<string, number> =>
      new Map(this.settingsAt(at, experiment).map(({ name, value }) => [name, value]));
    const sides = values.map((value, j) => {
      const [from, to] = [-1, 1].map((sign) => value + sign * DIFFERENCE * (Math.abs(value) || 1));
      return { below: byName(values.with(j, from)), above: byName(values.with(j, to)), width: to - from };
    });
    return [...byName(values).keys()]
      .filter((name) => !this.guesses.has(name))
      .map((name) => ({
        name,
        slopes: sides.map(({ below, above, width }) => (above.get(name)! - below.get(name)!) / width),
      }))
      .filter(({ slopes }) => slopes.some((slope) => slope !== 0));
  }

  /** A slider stands for the open scenario's `with` if that has the name, and otherwise for the declared value. */
  private setIn(scenario: number | undefined): NamedValue[] {
    const { set = [], openScenario } = this.request;
    if (openScenario === undefined || scenario === undefined || scenario === openScenario) return set;
    const own = [scenario, openScenario].flatMap((index) => this.model.scenarios[index].overrides);
    return set.filter(({ name }) => !own.some((each) => each.name === name));
  }

  /** Those of the scenario's `with` that nothing from outside replaces. */
  private formulasOf({ scenario, conditions }: Experiment): Assignment[] {
    if (scenario === undefined) return [];
    const set = this.setIn(scenario).filter(({ name }) => !this.names.includes(name));
    const held = new Set([...set, ...conditions].map(({ name }) => name));
    const isTakenOver = (name: string): boolean => scenario === this.scenario && this.names.includes(name);
    return this.model.scenarios[scenario].overrides.filter(({ name }) => !held.has(name) && !isTakenOver(name));
  }

  /** Whoever fits `k` to one scenario that says `with k = 2` means that value, unless it follows another unknown. */
  private scenarioTakenOver(): number | undefined {
    const { model, names, request } = this;
    const { experiments } = request.data;
    const { scenario } = experiments[0];
    if (scenario === undefined || experiments.some((each) => each.scenario !== scenario)) return undefined;
    // The `fit` lines are for all scenarios, and mean the same when one is chosen.
    if (!request.parameters && model.study.data.some((line) => line.scenario !== scenario)) return undefined;
    const followsAnother = ({ name, value }: Assignment): boolean =>
      names.includes(name) &&
      [...symbolsIn(inliner(model)(value))].some((used) => used !== name && names.includes(used));
    return model.scenarios[scenario].overrides.some(followsAnother) ? undefined : scenario;
  }

  /** As the first experiment that leaves it alone has it, or else as it is declared. */
  private writtenValue(name: string): number {
    const { model } = this;
    const { data } = this.request;
    const free = data.experiments.find((experiment) => !this.isOverridden(name, experiment));
    const { scenario, conditions } = free ?? data.experiments[0];
    const set = this.setIn(scenario);
    const { start, overrides } = setupOf(model, { scenario, set: [...set, ...conditions], end: Number.MAX_VALUE });
    const known = free ? overrides : new Map(set.map((each) => [each.name, each.value]));
    return evaluatorAtStart(model, start, known)(symbol(name));
  }
}

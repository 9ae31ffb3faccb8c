import { reduceIndex } from '../dae/reduce';
import { compileSystem } from '../kernels/compile';
import type { System, Vector } from '../kernels/system';
import { conservationLaws } from '../model/conservation';
import type { Model, State } from '../model/model';
import { evaluatorAtStart } from '../model/values';
import { AUTO, findSolver } from '../solvers/catalogue';
import { chooseSolver, unsuitability } from './auto';
import { columnsOf } from './columns';
import { defaultSpanNote, SpanFinder, TRIAL_END } from './default-span';
import type { Law } from './doubts';
import { RunFailure } from './failure';
import { DEFAULT_RTOL } from './options';
import { compileProgram, firstRates, type Program } from './program';
import { planRows } from './rows';
import { Run } from './run';
import { type RunSettings, type Setup, setupOf, stepBudget } from './settings';
import { absoluteTolerances, defaultAtol, dosesOf, scaleOf } from './tolerances';
import type { Monitor, RunObserver, RunPoint, RunRequest, RunView, Trajectory } from './types';

export type { Run } from './run';

/** How long a run works before its monitor is asked again. */
const SLICE_MS = 10;
/** All methods but `imex-euler` keep linear totals to rounding, so on a larger model finding them is not worth its cost. */
const MOST_STATES_WITH_LAWS = 300;
/** A larger model has so many trace species that holding each to its own size would slow every run. */
const MOST_STATES_TRIED = 50;
const TRIAL = { solver: AUTO, step: 0, rtol: 1e-3, maxSteps: 2000, times: [] };

/** Runs one model any number of times, one run at a time. It compiles the model when it is first needed. */
export class Simulator {
  private readonly programs = new Map<Model, Program>();
  private asWritten?: System;
  private laws?: Law[];
  private current?: Run;

  constructor(readonly model: Model) {}

  /** A failed or stopped run gives the rows that it reached. Only a bad request throws. */
  run(request: RunRequest = {}, { monitor, observer }: { monitor?: Monitor; observer?: RunObserver } = {}): Trajectory {
    const run = this.begin(request, { observer });
    while (!run.advance(monitor ? SLICE_MS : Infinity) && !monitor?.shouldStop?.()) monitor?.progress?.(run.progress);
    return run.result();
  }

  /** Starts a run for the caller to advance. One that is still under way is stopped. */
  begin(request: RunRequest = {}, { observer = {} }: { observer?: RunObserver } = {}): Run {
    const { model } = this;
    const columns = columnsOf(model, request.columns);
    const settings = this.settings(request);
    const rows = planRows(request, settings, columns);
    const unsuitable = unsuitability(settings.solver, reduceIndex(model).index);
    const refusal = unsuitable && new RunFailure('unsuitable-solver', unsuitable.message);
    const program = this.programFor(settings.solver);
    this.current = new Run({ model, program, settings, rows, laws: this.lawsFor(settings.solver), observer, refusal });
    return this.current;
  }

  /** What a request comes to, with every default chosen. Not during a run. */
  settings(request: RunRequest = {}): RunSettings {
    const { model } = this;
    this.current?.stop();
    const setup = setupOf(model, request);
    const { start, options, y0, parameters } = setup;
    const { rtol = DEFAULT_RTOL, step, axis } = options;
    const end = setup.end ?? this.naturalSpan(request, setup);
    const task = { size: y0.length, index: reduceIndex(model).index, hasFixedStep: step !== undefined };
    const { solver, solverReason } =
      options.solver === AUTO ? chooseSolver(task) : { solver: options.solver!, solverReason: undefined };
    const maxSteps = stepBudget(setup, end, request);
    const atol = absoluteTolerances(model, options, () => ({
      y0,
      reach: firstRates(this.programFor(solver), start, y0, parameters).map((rate) => Math.abs(rate) * (end - start)),
      doses: dosesOf(model, evaluatorAtStart(model, start, setup.overrides)),
      peaks: (scale) => this.trialPeaks(request, end, scale),
      mayTry: step === undefined && y0.length <= MOST_STATES_TRIED,
    }));
    const notes = setup.end === undefined ? [defaultSpanNote(end)] : [];
    const { scenario, overrides } = setup;
    return {
      scenario,
      start,
      end,
      options,
      overrides,
      parameters,
      y0,
      solver,
      solverReason,
      rtol,
      atol,
      step,
      axis,
      maxSteps,
      notes,
    };
  }

  /** Looks at a point with the model as it is written: switches live, constraints not reduced. Not during a run. */
  visit<T>({ y, parameters }: RunPoint, look: (system: System, y: Vector) => T): T {
    const program = this.programs.get(this.model);
    const system = (this.asWritten ??= program?.model === this.model ? program.system : compileSystem(this.model));
    const mark = system.mark();
    try {
      system.setParameters(parameters);
      const state = system.vector();
      for (let row = 0; row < state.length; row++) state[row] = y[row];
      return look(system, state);
    } finally {
      system.release(mark);
    }
  }

  /** Fixed-step methods take a DAE as it is written, so that a user can see what its index does to them. */
  private programFor(solver: string): Program {
    const asWritten = findSolver(solver)?.fixedStep === 'required';
    const { model, invariants } = asWritten ? { model: this.model, invariants: [] } : reduceIndex(this.model);
    if (!this.programs.has(model)) this.programs.set(model, compileProgram(model, invariants));
    return this.programs.get(model)!;
  }

  private lawsFor(solver: string): readonly Law[] {
    const { model } = this;
    if (model.states.length > MOST_STATES_WITH_LAWS && findSolver(solver)?.kind !== 'imex') return [];
    // A steady species still has its balance, so the totals that it is in should nearly hold.
    const balanced = (state: State): State => (state.role === 'steady' ? { ...state, role: 'reactions' } : state);
    return (this.laws ??= conservationLaws({ ...model, states: model.states.map(balanced) }));
  }

  private naturalSpan({ set }: RunRequest, setup: Setup): number {
    const finder = new SpanFinder(this.model, setup);
    const atol = defaultAtol(scaleOf(setup.y0) ?? 1e-9, TRIAL.rtol);
    const run = this.begin({ ...TRIAL, set, end: TRIAL_END, atol }, { observer: finder });
    while (!run.advance(0)) if (finder.hasSettled) run.stop();
    return finder.span();
  }

  private trialPeaks({ scenario, set }: RunRequest, end: number, scale: number): Float64Array {
    const peaks = new Float64Array(this.model.states.length);
    const stepped = ({ y }: RunView): void =>
      peaks.forEach((peak, row) => (peaks[row] = Math.max(peak, Math.abs(y[row]))));
    this.run({ ...TRIAL, scenario, set, end, atol: defaultAtol(scale, TRIAL.rtol) }, { observer: { stepped } });
    return peaks;
  }
}

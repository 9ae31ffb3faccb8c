import { partOf, stoppingWhen } from '../monitors';
import { MAX_STEPS } from '../../request/limits';
import { mayStopEarly } from '../../run/schedule';
import type { RunSettings } from '../../run/settings';
import type { Simulator } from '../../run/simulator';
import { RequestError } from '../../request/errors';
import type { Monitor, RunObserver, RunRequest, Trajectory } from '../../run/types';
import { AUTO } from '../../solvers/catalogue';
import { TIME } from '../../symbolic/expr';
import { shortNumber } from '../../text/wording';
import { type SolverChoice, solverChoices } from './solver-choices';
import { HistoryRecorder } from './history';
import type { CompareRequest, ComparisonRow, Reference } from './types';

const DEFAULT_BUDGET_MS = 10_000;
/** The reference may take this many budgets, since without it there are no errors at all. */
const REFERENCE_BUDGETS = 6;
const EVEN_TIMES = 200;
const PILOT_RTOL = 1e-4;
const TIGHTEST_RTOL = 1e-13;
const REFERENCE_DEPTH = 1e-8;
/** Where rounding defeats the reference, it is tried again with its tolerances times these. */
const LOOSENINGS = [1, 100];
/** A first run is mostly the warming up of its code, so it is repeated for this long and the best time counts. */
const RETIMING_MS = 300;
const MOST_TIMINGS = 8;

/** What the runs of one comparison share: the model, the times at which they are judged, and the reference. */
export class Benchmark {
  readonly settings: RunSettings;
  readonly choices: SolverChoice[];
  readonly budgetMs: number;
  /** The end, or about where a `stop when` line comes before it. */
  readonly expectedEnd: number;

  private readonly request: RunRequest;
  private times: number[] = [];
  private reference: Reference | undefined;
  /** Where a `stop when` line ended the reference, if one did. */
  private referenceStop: number | undefined;
  /** For each column, what its errors are a share of. */
  private scales: number[] = [];

  constructor(
    private readonly simulator: Simulator,
    { solvers, budgetMs = DEFAULT_BUDGET_MS, step, solver: _solver, ...request }: CompareRequest,
  ) {
    if (!(budgetMs > 0)) throw new RequestError('The time allowed must be above 0.');
    this.settings = simulator.settings(request);
    if (!(this.settings.end > this.settings.start))
      throw new RequestError('A comparison needs an end after the start.');
    this.request = { ...request, end: this.settings.end, maxRows: undefined };
    this.budgetMs = budgetMs;
    const pilot = mayStopEarly(simulator.model) ? this.pilot({}) : undefined;
    this.expectedEnd = pilot?.endedBy ? pilot.reached : this.settings.end;
    if (this.expectedEnd === this.settings.start)
      throw new RequestError('A stop condition holds at the start, so there is nothing to compare.');
    this.choices = solverChoices(solvers, { ...this.settings, end: this.expectedEnd }, step);
  }

  /** Call first. */
  runReference(rtol: number, monitor: Monitor): Reference {
    const { settings } = this;
    this.times = this.request.times?.length ? this.request.times : this.chooseTimes(partOf(monitor, 0, 0.1));
    const tightest = Math.max(rtol, TIGHTEST_RTOL);
    let reference!: Reference;
    for (const loosening of LOOSENINGS) {
      const refinement = { rtol: tightest * loosening, depth: REFERENCE_DEPTH * loosening, maxSteps: MAX_STEPS };
      const { t, columns, solver, status, failure, endedBy, reached } = this.run(
        { ...this.adaptive(), refinement },
        REFERENCE_BUDGETS * this.budgetMs,
        partOf(monitor, 0.1, 1),
      );
      const problem = failure && `The reference run fell short, so no error can be given. ${failure.message}`;
      reference = { t, columns, solver, rtol: refinement.rtol, ...(problem && { problem }) };
      this.referenceStop = endedBy && reached;
      if (status === 'ok' || status === 'stopped') break;
    }
    // A trace species is held to `atol` alone, and its relative error would drown all others.
    const floors = this.simulator.fixedAtol(this.request).map((each) => each / (settings.rtol || 1));
    const floorOf = new Map(this.simulator.model.states.map(({ name }, row) => [name, floors[row]]));
    this.scales = reference.columns.map(({ name, values }) =>
      values.reduce((peak, value) => (Math.abs(value) > peak ? Math.abs(value) : peak), floorOf.get(name) ?? 0),
    );
    return (this.reference = reference);
  }

  run(changes: RunRequest, budgetMs: number, monitor: Monitor, observer?: RunObserver): Trajectory {
    const deadline = performance.now() + budgetMs;
    const bounded = stoppingWhen(monitor, () => performance.now() > deadline);
    return this.simulator.run({ ...this.request, times: this.times, ...changes }, { monitor: bounded, observer });
  }

  /** Runs a solver for its result, and if it is quick, again for its time. */
  timedRun(changes: RunRequest, budgetMs: number, monitor: Monitor, observer?: RunObserver): Trajectory {
    const trajectory = this.run(changes, budgetMs, monitor, observer);
    const { stats } = trajectory;
    const deadline = performance.now() + Math.min(RETIMING_MS, budgetMs - stats.solveMs);
    for (let timings = 1; timings < MOST_TIMINGS && trajectory.status === 'ok'; timings++) {
      if (performance.now() + stats.solveMs > deadline) break;
      const again = this.simulator.run({ ...this.request, times: this.times, ...changes });
      stats.solveMs = Math.min(stats.solveMs, again.stats.solveMs);
    }
    return trajectory;
  }

  /** How a run ended, as a comparison tells it. */
  verdictOf(run: Trajectory, monitor: Monitor): Pick<ComparisonRow, 'status' | 'message'> {
    if (run.status === 'stopped' && !monitor.shouldStop?.()) {
      const message = `${run.solver} had reached only t = ${shortNumber(run.reached)} when its ${shortNumber(this.budgetMs / 1000)} s ran out.`;
      return { status: 'out-of-time', message };
    }
    const unstable = run.warnings.find(({ code }) => code === 'unstable-step');
    if (run.failure) return { status: run.status, message: [run.failure.message, unstable?.message].join(' ').trim() };
    return unstable ? { status: 'unstable', message: unstable.message } : { status: 'ok' };
  }

  /**
   * A fixed step does not claim to follow what happens within the first one, so it is judged from there on. Runs that a
   * condition ends are judged at the times that both reach, by their last rows, and by the time at which they end.
   */
  errorOf({ status, t, columns, endedBy, reached }: Trajectory, step = 0): Pick<ComparisonRow, 'error' | 'worst'> {
    const { reference, settings } = this;
    if (!reference || reference.problem || status !== 'ok') return { error: null };
    const from = Math.min(settings.start + step, settings.end);
    const result: Pick<ComparisonRow, 'worst'> & { error: number } = { error: 0 };
    const judge = (name: string, time: number, error: number): void => {
      if (time < from || !(error > result.error)) return;
      result.error = Math.min(error, Number.MAX_VALUE);
      result.worst = { name, t: time };
    };
    const haveStopped = endedBy !== undefined && this.referenceStop !== undefined;
    columns.forEach(({ name, values }, column) => {
      const exact = reference.columns[column].values;
      const scale = this.scales[column] || 1;
      for (let row = 0; row < t.length && t[row] === reference.t[row]; row++)
        judge(name, t[row], Math.abs(values[row] - exact[row]) / scale);
      if (haveStopped) judge(name, reached, Math.abs(values.at(-1)! - exact.at(-1)!) / scale);
    });
    const exactEnd = this.referenceStop ?? settings.end;
    judge(TIME, Math.max(reached, from), Math.abs(reached - exactEnd) / (exactEnd - settings.start));
    return result;
  }

  private pilot(monitor: Monitor, observer?: RunObserver): Trajectory {
    return this.run({ ...this.adaptive(), rtol: PILOT_RTOL, times: [] }, this.budgetMs, monitor, observer);
  }

  private adaptive(): RunRequest {
    return { solver: AUTO, step: 0, jacobian: 'symbolic', maxSteps: Math.max(this.settings.maxSteps, 1_000_000) };
  }

  /**
   * Even times, and the steps of a loose run, which crowd where the solution is sharp. Steps near a jump are left out:
   * each solver puts the jump at a slightly different time, and would seem wrong by its whole height.
   */
  private chooseTimes(monitor: Monitor): number[] {
    const { start } = this.settings;
    const end = this.expectedEnd;
    const recorder = new HistoryRecorder();
    this.pilot(monitor, recorder);
    const smoothUntil = Math.min(start + 0.9 * (recorder.firstJump - start), end);
    const sharp = recorder.history().t.filter((t) => t < smoothUntil);
    const even = Array.from({ length: EVEN_TIMES }, (_, index) => start + ((end - start) * index) / EVEN_TIMES);
    return [...new Set([...even, ...sharp, this.settings.end])].sort((a, b) => a - b);
  }
}

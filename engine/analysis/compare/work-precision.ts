import { nthPartOf } from '../monitors';
import { DEFAULT_RTOL } from '../../run/options';
import type { RunSettings } from '../../run/settings';
import type { Simulator } from '../../run/simulator';
import { RequestError } from '../../request/errors';
import type { Monitor, RunRequest } from '../../run/types';
import { Benchmark } from './benchmark';
import type { SolverChoice } from './solver-choices';
import type { CompareRequest, WorkPrecision } from './types';

type Series = WorkPrecision['series'][number];

const TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];
const REFERENCE_RTOL = 1e-12;
/** Times the solver's own step. */
const STEP_FACTORS = [16, 4, 1, 1 / 4, 1 / 16, 1 / 64];

/** An `atol` that the user gave moves with `rtol`, or it would soon decide the error alone. */
function atTolerance({ options, rtol: given }: RunSettings, rtol: number): RunRequest {
  const factor = rtol / (given || DEFAULT_RTOL);
  const atolFor = options.atolFor?.map(({ name, value }) => ({ name, value: value * factor }));
  return { step: 0, rtol, atol: options.atol && options.atol * factor, atolFor };
}

function levelsOf(settings: RunSettings, step: number | undefined): RunRequest[] {
  if (step === undefined) return TOLERANCES.map((rtol) => atTolerance(settings, rtol));
  const steps = STEP_FACTORS.map((factor) => factor * step);
  return steps.filter((each) => each <= settings.end - settings.start).map((each) => ({ step: each }));
}

function seriesOf(benchmark: Benchmark, { label, solver, step }: SolverChoice, monitor: Monitor): Series {
  const series: Series = { solver: label, points: [] };
  const deadline = performance.now() + benchmark.budgetMs;
  const levels = levelsOf({ ...benchmark.settings, end: benchmark.expectedEnd }, step);
  try {
    for (const [index, level] of levels.entries()) {
      if (monitor.shouldStop?.()) break;
      const part = nthPartOf(monitor, index, levels.length);
      part.progress?.(0);
      const run = benchmark.timedRun({ ...level, solver }, deadline - performance.now(), part);
      const { status, message } = benchmark.verdictOf(run, monitor);
      // All steps are judged from the same time on, so that their errors can be compared.
      const { error } = benchmark.errorOf(run, levels[0].step);
      const varied = step === undefined ? { rtol: level.rtol } : { step: level.step };
      if (status === 'ok' && error !== null) series.points.push({ ...varied, error, stats: run.stats });
      else series.message = message;
      if (['out-of-time', 'max-steps', 'unsuitable-solver'].includes(status)) break;
    }
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    series.message = error.message;
  }
  return series;
}

/** Each solver's error against its cost, as its tolerance or its fixed step is tightened. `budgetMs` is for each series. */
export function workPrecision(simulator: Simulator, request: CompareRequest, monitor: Monitor = {}): WorkPrecision {
  const benchmark = new Benchmark(simulator, request);
  const part = (index: number): Monitor => nthPartOf(monitor, index, benchmark.choices.length + 1);
  const { problem } = benchmark.runReference(REFERENCE_RTOL, part(0));
  if (problem) return { series: [], problem };
  return { series: benchmark.choices.map((choice, index) => seriesOf(benchmark, choice, part(index + 1))) };
}

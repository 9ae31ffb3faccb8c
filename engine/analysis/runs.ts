import type { Vector } from '../kernels/system';
import type { Simulator } from '../run/simulator';
import { RequestError } from '../request/errors';
import type { RunPoint, RunRequest, RunSummary, RunView, Trajectory } from '../run/types';
import { AUTO, findSolver } from '../solvers/catalogue';
import { shortNumber } from '../text/wording';

export function summaryOf(trajectory: Trajectory): RunSummary {
  const {
    t: _t,
    columns: _columns,
    thinned: _thinned,
    measures: _measures,
    findings: _findings,
    ...summary
  } = trajectory;
  return summary;
}

export function pointOf({ t, y, parameters }: RunView): RunPoint & { y: Float64Array } {
  return { t, y: y.slice(), parameters };
}

/** The right-hand sides where a run stands. */
export function ratesOf({ system, t, y }: RunView): Float64Array {
  const mark = system.mark();
  const vector = system.vector();
  system.rates(t, y, vector);
  const rates = vector.slice();
  system.release(mark);
  return rates;
}

/** The slope of a run's interpolant within its last step, by a difference of order 2 towards the middle of that. */
export function slopeAt(run: RunView, t: number, scratch: Vector): Float64Array {
  const interval = (t - run.from < run.t - t ? -1e-3 : 1e-3) * (run.t - run.from);
  const [far, near, here] = [2, 1, 0].map((back) => {
    run.interpolate(t - back * interval, scratch);
    return scratch.slice();
  });
  return near.map((value, i) => (3 * (here[i] - value) - (value - far[i])) / (2 * interval));
}

export function slopeAtEnd(run: RunView, scratch: Vector): Float64Array {
  return slopeAt(run, run.t, scratch);
}

/** The same request with an adaptive stiff solver in place of a fixed step or an explicit method. */
export function withStiffSolver<Request extends RunRequest>(simulator: Simulator, request: Request): Request {
  const { solver, step } = simulator.settings(request);
  const isSuited = !step && findSolver(solver)?.kind === 'implicit';
  return isSuited ? request : { ...request, solver: AUTO, step: 0 };
}

/** A request for a run that keeps no rows and ends at `at`, if that is given. It may be the start. */
export function endingAt(simulator: Simulator, request: RunRequest, at: number | undefined): RunRequest {
  const rowless = { ...request, times: [], points: undefined, columns: undefined };
  if (at === undefined) return rowless;
  const { start } = simulator.settings(rowless);
  if (at >= start) return { ...rowless, times: [at], columns: [] };
  throw new RequestError(`The time ${shortNumber(at, 6)} is before the start of the run, ${shortNumber(start, 6)}.`);
}

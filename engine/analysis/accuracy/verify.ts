import { wantedMeasures } from '../../run/measures';
import { hasGivenAtol } from '../../run/options';
import { evenTimes } from '../../run/rows';
import { optionsOf, type RunSettings } from '../../run/settings';
import type { Simulator } from '../../run/simulator';
import { MANY_STATES } from '../../run/tolerances';
import type { Monitor, RunObserver, RunRequest, RunSummary, Trajectory } from '../../run/types';
import { finished, type Work } from '../../run/work';
import { AUTO } from '../../solvers/catalogue';
import { partOf } from '../monitors';
import { summaryOf } from '../runs';
import { RefinementSequence } from './sequence';
import { type AlsoShown, type ComparedQuantities, quantitiesOf } from './quantities';
import { type SampleTime, Sampler } from './sampler';
import { UNCHECKED, type Verification, withVerdict } from './verdict';

/** How many samples lie evenly in time, and at most in the middles of steps, and at times that were asked for. */
const SAMPLES = { few: { even: 128, ofSteps: 128, asked: 2048 }, many: { even: 32, ofSteps: 32, asked: 128 } };
/** The share of the progress that the first solve stands for. Each check takes most of what is left. */
const SHARE = { first: 0.35, check: 0.8 };

export function isVerified(simulator: Simulator, request: RunRequest): boolean {
  const options = optionsOf(simulator.model, request);
  return options.verify ? options.verify === 'on' : options.step === undefined && !hasGivenAtol(options);
}

function atMost(most: number, times: ArrayLike<number>): number[] {
  const stride = Math.ceil(times.length / most);
  return Array.from(times).filter((_, index) => (times.length - 1 - index) % stride === 0);
}

function firstSampler(
  quantities: ComparedQuantities,
  settings: RunSettings,
  times: RunRequest['times'],
): { sampler: Sampler; bins: ArrayLike<number> } {
  const size = settings.y0.length < MANY_STATES ? 'few' : 'many';
  const { even, ofSteps, asked } = SAMPLES[size];
  const role = times?.length ? 'unshown' : 'shown';
  const grid = evenTimes(settings, even + 1);
  const roles = new Map<number, SampleTime['role']>(Array.from(grid, (t) => [t, role]));
  for (const t of atMost(asked, times ?? [])) roles.set(t, 'asked');
  const moments = Array.from(roles, ([t, role]) => ({ t, role }))
    .filter(({ t }) => t > settings.start)
    .sort((a, b) => a.t - b.t);
  const bins = role === 'shown' && size === 'few' ? grid.subarray(0, -1) : [];
  return { sampler: new Sampler(quantities, moments, bins, { most: ofSteps, role }), bins };
}

/** How long a run lasted, if `stop when` ended it in the first half of its span. */
function shortenedSpan({ endedBy, start, end, reached }: RunSummary): number | undefined {
  return endedBy && reached > start && reached - start < (end - start) / 2 ? reached - start : undefined;
}

/** Solves `firstRequest`, which is `request` with the rows that are wanted, and checks that solve. */
function* checking(
  simulator: Simulator,
  request: RunRequest,
  firstRequest: RunRequest,
  also: AlsoShown,
  monitor: Monitor,
): Work<{ first: Trajectory; verification: Verification }> {
  const settings = simulator.settings(request);
  const quantities = quantitiesOf(simulator.model, request.columns, also);
  let { sampler, bins } = firstSampler(quantities, settings, request.times);
  const first = yield* simulator.running(firstRequest, {
    monitor: partOf(monitor, 0, SHARE.first),
    observer: sampler,
  });
  const began = performance.now();
  const span = shortenedSpan(first);
  if (span) {
    // Only now is it known where the samples belong.
    ({ sampler, bins } = firstSampler(quantities, { ...settings, end: first.reached }, request.times));
    yield* simulator.solving(
      { ...request, times: [], columns: [], end: settings.end },
      { monitor: partOf(monitor, SHARE.first, SHARE.first), observer: sampler },
    );
  }
  const sequence = new RefinementSequence(simulator.model, quantities, { run: first, sampler }, { ...settings, span });
  const reached = sampler.samples.at(-1)?.t ?? -Infinity;
  const moments = [...sampler.samples, ...sampler.moments.filter(({ t }) => t > reached)];
  const rowless = {
    ...request,
    // With `times`, the measures may be of a longer run than the rows.
    ...(request.times?.length ? { times: request.times.slice(-1) } : { times: [], end: settings.end }),
    measures: wantedMeasures(simulator.model, request),
    columns: [],
    ...(settings.step && { step: 0, solver: AUTO }),
  };
  for (let done = SHARE.first; !sequence.verdict;) {
    const refinement = sequence.next;
    const observer = new Sampler(quantities, moments, bins);
    const part = partOf(monitor, done, (done += SHARE.check * (1 - done)));
    const run = yield* simulator.running({ ...rowless, refinement }, { monitor: part, observer });
    sequence.add({ refinement, run, sampler: observer });
  }
  return { first, verification: { ...sequence.verdict, verifyMs: performance.now() - began } };
}

/**
 * Finds the tolerances at which all that is shown is right, for work that then runs the request with the verdict's
 * `refinement`. It does nothing if the request is not to be verified.
 */
export function* verifying(
  simulator: Simulator,
  request: RunRequest,
  monitor: Monitor = {},
  also: AlsoShown = {},
): Work<Verification> {
  if (!isVerified(simulator, request)) return { ...UNCHECKED, verifyMs: 0 };
  const measures = wantedMeasures(simulator.model, request);
  const rowless = { ...request, times: request.times?.slice(-1) ?? [], columns: [], measures };
  const { first, verification } = yield* checking(simulator, request, rowless, also, monitor);
  return { ...verification, verifyMs: verification.verifyMs + first.stats.solveMs };
}

export function verify(...args: Parameters<typeof verifying>): Verification {
  return finished(verifying(...args));
}

/** Lets an observer watch the run at the tolerances at which these columns and rates are right at its end. */
export function observeVerified(
  simulator: Simulator,
  rowless: RunRequest,
  { columns, ...also }: AlsoShown & { columns?: string[] },
  observer: RunObserver,
  monitor: Monitor = {},
): RunSummary {
  const times = [simulator.settings(rowless).end];
  const verification = verify(simulator, { ...rowless, times, columns }, partOf(monitor, 0, 0.5), also);
  const { refinement } = verification;
  const run = simulator.run({ ...rowless, refinement }, { monitor: partOf(monitor, 0.5, 1), observer });
  return withVerdict(summaryOf(run), verification);
}

/** `Simulator.running`, with a result that is right or says that it may not be. */
export function* runningVerified(
  simulator: Simulator,
  request: RunRequest = {},
  monitor: Monitor = {},
): Work<Trajectory> {
  if (!isVerified(simulator, request)) return yield* simulator.running(request, { monitor });
  const { first, verification } = yield* checking(simulator, request, request, {}, monitor);
  const { refinement, verifyMs } = verification;
  if (!refinement) return withVerdict(first, verification);
  const refined = yield* simulator.running({ ...request, refinement }, { monitor: partOf(monitor, 0.99, 1) });
  return withVerdict(refined, { ...verification, verifyMs: verifyMs + first.stats.solveMs });
}

export function runVerified(simulator: Simulator, request?: RunRequest, monitor?: Monitor): Trajectory {
  return finished(runningVerified(simulator, request, monitor));
}

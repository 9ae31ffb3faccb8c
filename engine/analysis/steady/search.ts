// Where a mechanism ends up may depend on the way there, as with competing reactions, so it is simulated over ever
// longer spans, and Newton's method only finishes what the simulation has all but done.
import { reduceIndex } from '../../dae/reduce';
import type { Simulator } from '../../run/simulator';
import type { Monitor, RunPoint, RunRequest, RunSummary } from '../../run/types';
import { shortNumber } from '../../wording';
import { stageOf } from '../monitors';
import { pointOf, summaryOf } from '../runs';
import { Thinned } from '../thinned';
import { rootFrom, type RootSearch, unbalancedState } from './newton';
import type { NoSteadyState } from './types';

const MOST_STAGES = 36;
const STAGE_GROWTH = 10;
/** An oscillation never ends, so the search does after this many steps in one stage. */
const STEPS_A_STAGE = 20_000;
/** How near the simulation must come to a root, as a share of each state's size. */
const ARRIVED = 1e-7;
const UNBOUNDED = 1e12;

export type SearchResult = { root: RunPoint; reached: boolean } | Omit<NoSteadyState, 'notes'>;

interface Stage {
  run: RunSummary;
  /** From its start to as far as it got. None if it could not start. */
  points: RunPoint[];
}

function runStage(simulator: Simulator, request: RunRequest, scale: Float64Array, monitor: Monitor): Stage {
  const kept = new Thinned<RunPoint>(8);
  const last: RunPoint[] = [];
  const trajectory = simulator.run(request, {
    monitor,
    observer: {
      started: (run) => kept.offer(() => pointOf(run)),
      stepped(run) {
        kept.offer(() => pointOf(run));
        scale.forEach((size, i) => (scale[i] = Math.max(size, Math.abs(run.y[i]))));
      },
      finished: (run) => void last.push(pointOf(run)),
    },
  });
  return { run: summaryOf(trajectory), points: [...kept.items, ...last] };
}

/** Whether a state has grown through each of the last stages, and does not slow down. */
function keepsGrowing(sizes: readonly number[]): boolean {
  const gains = sizes.slice(-4).flatMap((size, i, last) => (i > 0 ? [size - last[i - 1]] : []));
  return (
    gains.length === 3 && gains[0] > 1e-4 * sizes.at(-1)! && gains[1] > 0.9 * gains[0] && gains[2] > 0.9 * gains[1]
  );
}

function unbounded({ model }: Simulator, state: number, value: number, time: number): SearchResult {
  const { name, place } = model.states[state];
  const message =
    `There is no steady state: ${name} ${value > 0 ? 'grows' : 'falls'} without bound, and is ${shortNumber(value)} ` +
    `after a time of ${shortNumber(time)}. If ${name} is a product that only piles up, leave it out or give it a loss.`;
  return { status: 'unbounded', failure: { code: 'unbounded', message, place } };
}

function notFound(simulator: Simulator, { run, points }: Stage, elapsed: number): SearchResult {
  const last = points.at(-1);
  const state = last && simulator.model.states.at(unbalancedState(simulator, last) ?? Infinity);
  const changing = state ? ` After a time of ${shortNumber(elapsed)}, ${state.name} is still changing.` : '';
  const cause =
    run.failure && run.status !== 'max-steps' ? ` The simulation towards one failed. ${run.failure.message}` : '';
  const message = `No steady state was found that keeps the conserved totals and has no negative species.${changing}${cause}`;
  return { status: 'not-found', failure: { code: 'no-steady-state', message, place: state?.place } };
}

/** The model must have no events, and no rates that depend on time. */
export function searchSteadyState(simulator: Simulator, request: RunRequest, monitor: Monitor): SearchResult {
  const { states } = simulator.model;
  const settings = simulator.settings(request);
  const { start, y0 } = settings;
  const others = [...settings.overrides].filter(([name]) => !states.some((state) => state.name === name));
  const common: RunRequest = {
    ...request,
    times: [],
    rtol: Math.min(settings.rtol, 1e-8),
    // The default would follow each stage's own initial values down to nothing.
    atol: settings.options.atol ?? settings.atol.reduce((least, value) => Math.min(least, value), 1),
    maxSteps: request.maxSteps ?? STEPS_A_STAGE,
    maxStep: Number.MAX_VALUE,
  };
  const scale = Float64Array.from(y0, (value, i) => Math.max(Math.abs(value), settings.atol[i]));
  const shouldStop = (): boolean => monitor.shouldStop?.() ?? false;
  // Above index 1 a step from a point that is off the constraints has no meaning, so only near ones are tried.
  const mayLeap = reduceIndex(simulator.model).index <= 1;

  const ends: RunPoint[] = [];
  let stage: Stage;
  let search: RootSearch;
  let elapsed = 0;
  let firstScale = 0;
  for (let span = settings.end - start; ; span *= STAGE_GROWTH) {
    const from = ends.at(-1)?.y ?? y0;
    const set = [
      ...others.map(([name, value]) => ({ name, value })),
      ...states.map(({ name }, i) => ({ name, value: from[i] })),
    ];
    const progress = stageOf(monitor, ends.length / MOST_STAGES, (ends.length + 1) / MOST_STAGES);
    stage = runStage(simulator, { ...common, set, end: start + span }, scale, progress);
    elapsed += stage.run.reached - start;
    search = { scale, longTime: 100 * elapsed, shouldStop };
    const end = stage.points.at(-1);
    if (!end || shouldStop()) break;
    ends.push(end);
    firstScale ||= (stage.run.status === 'ok' ? scale : y0).reduce((most, size) => Math.max(most, Math.abs(size)), 0);
    const root = rootFrom(simulator, end, search);
    if (root?.every((value, i) => Math.abs(value - end.y[i]) <= ARRIVED * scale[i] + settings.atol[i])) {
      return { root: { ...end, y: root }, reached: true };
    }
    if (stage.run.status !== 'ok' || ends.length === MOST_STAGES) break;
  }
  if (shouldStop()) return { status: 'stopped', failure: { code: 'stopped', message: 'The search was stopped.' } };

  const last = ends.at(-1);
  if (!last) return notFound(simulator, stage, elapsed);
  const sizeOf = (state: number, point = last): number => Math.abs(point.y[state]);
  const largest = states.reduce((found, _, i) => (sizeOf(i) > sizeOf(found) ? i : found), 0);
  // A run that fails at its peak, far above where it began, has blown up.
  const blewUp =
    !['ok', 'max-steps'].includes(stage.run.status) &&
    sizeOf(largest) > 1e3 * Math.max(...y0.subarray(largest, largest + 1).map(Math.abs), settings.atol[largest]) &&
    sizeOf(largest) >= scale[largest] &&
    unbalancedState(simulator, last) !== undefined;
  if (blewUp || sizeOf(largest) > UNBOUNDED * firstScale)
    return unbounded(simulator, largest, last.y[largest], elapsed);

  // An oscillation circles a steady state that it never reaches.
  for (const point of mayLeap ? [meanOf(stage.points), ...stage.points] : []) {
    const root = rootFrom(simulator, point, search);
    if (root) return { root: { ...point, y: root }, reached: false };
  }
  const growing = states.findIndex((_, i) => keepsGrowing(ends.slice(0, -1).map((end) => sizeOf(i, end))));
  return growing < 0 ? notFound(simulator, stage, elapsed) : unbounded(simulator, growing, last.y[growing], elapsed);
}

function meanOf(points: readonly RunPoint[]): RunPoint {
  const y = Float64Array.from(
    points[0].y,
    (_, i) => points.reduce((sum, point) => sum + point.y[i], 0) / points.length,
  );
  return { ...points[0], y };
}

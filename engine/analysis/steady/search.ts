// Where a mechanism ends up may depend on the way there, as with competing reactions, so it is simulated over ever
// longer spans, and Newton's method only finishes what the simulation has all but done.
import { reduceIndex } from '../../dae/reduce';
import type { RunSettings } from '../../run/settings';
import type { Simulator } from '../../run/simulator';
import type { Monitor, RunPoint, RunRequest, RunSummary } from '../../run/types';
import { stageOf } from '../monitors';
import { pointOf, summaryOf } from '../runs';
import { spectrumFinder } from '../stiffness/spectrum';
import { Thinned } from '../thinned';
import { rootFrom } from './newton';

const MOST_STAGES = 36;
const STAGE_GROWTH = 10;
/** An oscillation never ends, so the search does after this many steps in one stage. */
const STEPS_A_STAGE = 20_000;
/** How near the simulation must come to a root, as a share of each state's size. */
const ARRIVED = 1e-7;
/** The same for a state that fades as a power of time, which takes many decades for each digit. */
const FADED = 1e-6;

/** Simulates a model that has no events and no rates that depend on time, and looks for its steady state. */
export class Search {
  readonly settings: RunSettings;
  /** Where each stage ended. */
  readonly ends: RunPoint[] = [];
  /** The largest size that each state has had. */
  readonly scale: Float64Array;
  elapsed = 0;
  /** Of the last stage. */
  run?: RunSummary;
  private points: RunPoint[] = [];

  constructor(
    readonly simulator: Simulator,
    private readonly request: RunRequest,
    private readonly monitor: Monitor,
  ) {
    const { y0, atol } = (this.settings = simulator.settings(request));
    this.scale = y0.map((value, i) => Math.max(Math.abs(value), atol[i]));
  }

  get isStopped(): boolean {
    return this.monitor.shouldStop?.() ?? false;
  }

  /** The steady state that the simulation arrives at, if it does. */
  follow(): RunPoint | undefined {
    const { start, end } = this.settings;
    for (let span = end - start; this.ends.length < MOST_STAGES; span *= STAGE_GROWTH) {
      const last = this.runStage(span);
      if (!last || this.isStopped) break;
      const root = this.rootNear(last, ARRIVED) ?? this.rootPastFading();
      if (root || this.run!.status !== 'ok') return root;
    }
    return undefined;
  }

  /**
   * One that the simulation circles or misses. It must stand alone: where steady states form a family, Newton's method
   * would land on any of them. In a family a mode is lost, so the modes are counted.
   */
  leap(): RunPoint | undefined {
    const { points, simulator } = this;
    // Above index 1 a step from a point that is off the constraints has no meaning.
    if (points.length === 0 || reduceIndex(simulator.model).index > 1) return undefined;
    const mean = Float64Array.from(points[0].y, (_, i) => points.reduce((sum, { y }) => sum + y[i], 0) / points.length);
    const spectrumAt = spectrumFinder(simulator);
    for (const point of [{ ...points[0], y: mean }, ...points]) {
      const root = this.rootFrom(point);
      if (!root) continue;
      const [before, after] = [point, root].map(spectrumAt);
      if (!after.estimated && after.eigenvalues.length >= before.eigenvalues.length) return root;
    }
    return undefined;
  }

  private rootFrom(point: RunPoint): RunPoint | undefined {
    const search = { scale: this.scale, longTime: 100 * this.elapsed, shouldStop: () => this.isStopped };
    const y = rootFrom(this.simulator, point, search);
    return y && { ...point, y };
  }

  private isNear(a: RunPoint, b: RunPoint, share: number): boolean {
    return this.scale.every((size, i) => Math.abs(a.y[i] - b.y[i]) <= share * size + this.settings.atol[i]);
  }

  private rootNear(point: RunPoint, share: number): RunPoint | undefined {
    const root = this.rootFrom(point);
    return root && this.isNear(root, point, share) ? root : undefined;
  }

  /** Newton's method loses its way where reactions of several orders fade together, so it may start from their end. */
  private rootPastFading(): RunPoint | undefined {
    if (this.ends.length < 3) return undefined;
    const [before, last] = this.ends.slice(-2);
    if (!this.isNear(before, last, 5 * FADED)) return undefined;
    const y = this.scale.map((size, i) => {
      const isFading = Math.abs(last.y[i]) < Math.min(FADED * size, 0.8 * Math.abs(before.y[i]));
      return isFading ? 0 : last.y[i];
    });
    return this.rootNear(last, FADED) ?? this.rootNear({ ...last, y }, FADED);
  }

  /** Goes on from the last end. The model does not depend on time, so each stage starts the clock anew. */
  private runStage(span: number): RunPoint | undefined {
    const { simulator, settings, scale, ends } = this;
    const from = ends.at(-1)?.y ?? settings.y0;
    const values = new Map(settings.overrides);
    simulator.model.states.forEach(({ name }, i) => values.set(name, from[i]));
    const request = {
      ...this.request,
      set: Array.from(values, ([name, value]) => ({ name, value })).filter(({ value }) => Number.isFinite(value)),
      end: settings.start + span,
      times: [],
      rtol: Math.min(settings.rtol, 1e-8),
      // The default would follow each stage's own initial values down to nothing.
      atol: settings.options.atol ?? settings.atol.reduce((least, value) => Math.min(least, value), 1),
      maxSteps: this.request.maxSteps ?? STEPS_A_STAGE,
      maxStep: Number.MAX_VALUE,
    };
    const kept = new Thinned<RunPoint>(8);
    const last: RunPoint[] = [];
    const trajectory = simulator.run(request, {
      monitor: stageOf(this.monitor, ends.length / MOST_STAGES, (ends.length + 1) / MOST_STAGES),
      observer: {
        started: (run) => kept.offer(() => pointOf(run)),
        stepped(run) {
          kept.offer(() => pointOf(run));
          scale.forEach((size, i) => (scale[i] = Math.max(size, Math.abs(run.y[i]))));
        },
        finished: (run) => void last.push(pointOf(run)),
      },
    });
    this.run = summaryOf(trajectory);
    this.points = [...kept.items, ...last];
    this.elapsed += trajectory.reached - settings.start;
    ends.push(...last);
    return last.at(0);
  }
}

// Which states of a simulation that did not settle grow without bound, and how.
import type { Course } from './course';
import type { Stage } from './stage';

/** How far above its start a state must be, when a run fails at its peak, to have blown up. */
const BLOWN_UP = 1e3;
/** And how far above its mean, since any value is far above a start of 0. */
const ABOVE_MEAN = 100;
/** A stage lasts ten times as long as the last, so no modest power of time grows by this much in one. */
const EXPLOSIVE = 1e6;
/** How well the slopes of two stages must agree to be one rate. */
const SAME_SLOPE = 1e-3;

/** The state that made the run fail by its size, or that multiplied ever faster until the search gave up. */
export function explodingState(course: Course): number | undefined {
  const { stages, peaks, last, settings } = course;
  if (stages.length === 0 || course.run!.status === 'ok') return undefined;
  const sizes = Array.from(peaks, (_, state) => Math.abs(last.y[state]));
  const state = sizes.reduce((found, size, each) => (size > sizes[found] ? each : found), 0);
  if (peaks[state] > 1e200) return state;
  const stage = stages.at(-1)!;
  const before = Math.abs((stages.at(-2)?.end ?? { y: settings.y0 }).y[state]);
  const [mean] = stage.points;
  const least = course.failure ? Math.max(BLOWN_UP * before, ABOVE_MEAN * Math.abs(mean.y[state])) : EXPLOSIVE * before;
  return sizes[state] >= peaks[state] && !stage.oscillates && sizes[state] > least ? state : undefined;
}

/** Those that have grown through the last stages, never fell back, and do not slow down. The largest first. */
export function growingStates(all: readonly Stage[]): number[] {
  const stages = all.slice(-3);
  if (stages.length < 3) return [];
  const latest = stages[2];
  const [early, late] = [1, 2].map((i) => Math.log(stages[i].elapsed / stages[i - 1].elapsed));
  const size = (stage: Stage, state: number): number => Math.abs(stage.end!.y[state]);
  const keepsGrowing = (state: number): boolean => {
    const [first, second, third] = stages.map((stage) => size(stage, state));
    const trough = Math.max(latest.low[state], -latest.high[state]);
    return (
      second > first &&
      third - second > Math.max((0.9 * (second - first) * late) / early, 1e-3 * third) &&
      trough > stages[0].peak(state)
    );
  };
  return [...latest.low.keys()].filter(keepsGrowing).sort((a, b) => size(latest, b) - size(latest, a));
}

/** The constant rate that a growing state has come to, if it has. */
export function finalSlope(course: Course, state: number): number | null {
  const { stages } = course;
  const slopes = stages.slice(1).map(({ end, duration }, i) => (end!.y[state] - stages[i].end!.y[state]) / duration);
  const [before, last] = slopes.slice(-2);
  return Math.abs(last - before) <= SAME_SLOPE * Math.abs(last) ? last : null;
}

// Pseudo-arclength continuation (Keller 1977) of a curve that has one unknown more than it has independent equations.
import { DenseLu } from '../../../linear/dense-lu';
import { dot } from './equations';
import { largestOf } from './solve';

const MOST_CORRECTIONS = 12;
const CONVERGED = 1e-11;
/** Where rounding keeps the corrections above that, as it does near a branch point. */
const NEARLY = 1e-6;
const BALANCED = 1e-10;
/** How far the tangent may turn in one step, in radians. */
const MOST_TURN = 0.2;
const FIRST_STEP = 1e-3;
/** A turn that steps this short do not resolve is a corner, as of `min`. */
const CORNER = 1e-6;
const SHORTEST = 1e-9;

/** In coordinates in which a change of 1 is a large one. Nothing where it is not defined. */
export type Curve = (at: readonly number[]) => { residuals: number[]; jacobian: number[][] } | undefined;

export interface PathPoint {
  at: number[];
  /** Of length 1. */
  tangent: number[];
}

function moved(from: readonly number[], along: readonly number[], length: number): number[] {
  return from.map((value, i) => value + length * along[i]);
}

export function distance(a: readonly number[], b: readonly number[]): number {
  return Math.hypot(...moved(a, b, -1));
}

function normalised(vector: readonly number[]): number[] {
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}

export function reversed({ at, tangent }: PathPoint): PathPoint {
  return { at, tangent: tangent.map((value) => -value) };
}

/** Where the curve crosses the plane through `guess` that is square to `normal`. The tangent is on the normal's side. */
export function corrected(curve: Curve, guess: readonly number[], normal: readonly number[]): PathPoint | undefined {
  let at = [...guess];
  for (let iteration = 0, previous = Infinity; iteration < MOST_CORRECTIONS; iteration++) {
    const here = curve(at);
    if (!here) return undefined;
    const lu = new DenseLu([...here.jacobian, [...normal]], at.length);
    if (lu.rank() < at.length) return undefined;
    const step = lu.solve([...here.residuals, 0]);
    const length = largestOf(step);
    const hasStalled = length > 0.7 * previous;
    if (length < CONVERGED || (hasStalled && length < NEARLY)) {
      if (lu.misfit([...here.residuals, 0]) > BALANCED) return undefined;
      const tangent = normalised(lu.solve([...here.residuals.map(() => 0), 1]));
      return { at: hasStalled ? at : moved(at, step, -1), tangent };
    }
    if (hasStalled || !(length < 10)) return undefined;
    at = moved(at, step, -1);
    previous = length;
  }
  return undefined;
}

/** A point of the curve, with its tangent. */
export function startAt(curve: Curve, at: readonly number[]): PathPoint | undefined {
  const here = curve(at);
  const lu = here && new DenseLu(here.jacobian, at.length);
  if (!lu || lu.rank() < at.length - 1) return undefined;
  return corrected(curve, at, normalised(lu.nullVector(at.length - 1)));
}

/** The point of the curve at a share of the way from one of its points to the next. */
export function between(curve: Curve, a: PathPoint, b: PathPoint, share: number): PathPoint | undefined {
  const chord = moved(b.at, a.at, -1);
  const length = Math.hypot(...chord);
  // Hermite's cubic, which near a branch point keeps to this branch.
  const bend = a.tangent.map(
    (slope, i) => (1 - share) * (length * slope - chord[i]) - share * (length * b.tangent[i] - chord[i]),
  );
  const point = corrected(curve, moved(moved(a.at, chord, share), bend, share * (1 - share)), normalised(chord));
  return point && dot(point.tangent, chord) > 0.5 * length ? point : undefined;
}

/** Whether the curve goes through `at` from one of its points to the next. */
export function passes(curve: Curve, a: PathPoint, b: PathPoint, at: readonly number[]): boolean {
  const length = distance(a.at, b.at);
  if (distance(a.at, at) + distance(at, b.at) > 1.1 * length) return false;
  const normal = normalised(moved(b.at, a.at, -1));
  const near = corrected(curve, moved(a.at, normal, dot(moved(at, a.at, -1), normal)), normal);
  return near !== undefined && distance(near.at, at) < 1e-5;
}

export interface Course {
  longestStep(from: PathPoint): number;
  /** Of the last coordinate. */
  bounds?: readonly [number, number];
}

/** Gives one point after another, and then why there are no more. */
export function* followed(
  curve: Curve,
  start: PathPoint,
  course: Course,
): Generator<PathPoint, 'closed' | 'bound' | 'lost'> {
  const last = start.at.length - 1;
  const [low, high] = course.bounds ?? [-Infinity, Infinity];
  for (let from = start, step = FIRST_STEP; step > SHORTEST;) {
    const { at, tangent } = from;
    const bound = tangent[last] > 0 ? high : low;
    const toBound = Math.abs((bound - at[last]) / tangent[last]);
    if (toBound < NEARLY && step < CORNER) return 'bound';
    step = Math.min(step, course.longestStep(from), toBound);
    const lands = step === toBound;
    const guess = lands ? moved(at, tangent, step).with(last, bound) : moved(at, tangent, step);
    const next = corrected(curve, guess, lands ? at.map((_, i) => (i === last ? Math.sign(tangent[i]) : 0)) : tangent);
    const drift = next ? distance(next.at, guess) / step : Infinity;
    const turn = next ? Math.max(distance(next.tangent, tangent), 2 * drift) : Infinity;
    const isWithin = next && (lands || (next.at[last] > low && next.at[last] < high));
    if (!isWithin || !(turn <= MOST_TURN || (step < CORNER && drift < 100))) {
      step /= 2;
      continue;
    }
    if (from !== start && dot(tangent, start.tangent) > 0 && passes(curve, from, next, start.at)) {
      yield start;
      return 'closed';
    }
    yield lands ? { ...next, at: next.at.with(last, bound) } : next;
    if (lands) return 'bound';
    from = next;
    step *= Math.max(0.7, Math.min(3, (0.6 * MOST_TURN) / turn));
  }
  return 'lost';
}

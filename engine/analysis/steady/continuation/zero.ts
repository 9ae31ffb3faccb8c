import { between, type Curve, distance, type PathPoint } from '../roots/path';

/** Across a bracket this short, a straight line is exact to rounding. */
const NARROW = 1e-8;
const MOST_ITERATIONS = 60;

/** A point of a step, with its share of the way. */
export interface Sample {
  share: number;
  point: PathPoint;
}

function mixed(a: readonly number[], b: readonly number[], part: number): number[] {
  return a.map((value, i) => value + part * (b[i] - value));
}

/**
 * Where a function of the points of a curve changes its sign. At a branch point the corrector is singular, so each
 * trial falls a little short of the secant's zero, on the side of the farther end, and the last is only interpolated.
 */
export function zeroOf(curve: Curve, ends: readonly Sample[], of: (point: PathPoint) => number): Sample {
  let [a, b] = ends.map((sample) => ({ ...sample, value: of(sample.point) }));
  const secant = (): number => a.value / (a.value - b.value) || 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS && distance(a.point.at, b.point.at) > NARROW; iteration++) {
    const trial =
      secant() + (iteration % 4 === 3 ? 0.5 : 0.02) * Math.sign(0.5 - secant() || 1) * Math.max(secant(), 1 - secant());
    const found = firstPoint(curve, a.point, b.point, [trial, 0.3, 0.7]);
    if (!found) break;
    const [part, point] = found;
    const next = { share: a.share + part * (b.share - a.share), point, value: of(point) };
    // A real part that is all but 0 is given as 0, and the ends of a short bracket say more.
    if (next.value === 0 && distance(a.point.at, b.point.at) > 1e-5) return next;
    if (next.value === 0) break;
    if (next.value * a.value > 0) a = next;
    else b = next;
  }
  const part = secant();
  const point = { at: mixed(a.point.at, b.point.at, part), tangent: mixed(a.point.tangent, b.point.tangent, part) };
  return { share: a.share + part * (b.share - a.share), point };
}

function firstPoint(curve: Curve, a: PathPoint, b: PathPoint, parts: number[]): [number, PathPoint] | undefined {
  for (const part of parts) {
    const point = between(curve, a, b, part);
    if (point) return [part, point];
  }
  return undefined;
}

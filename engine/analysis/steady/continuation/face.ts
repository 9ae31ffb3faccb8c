import { Coordinates } from '../roots/coordinates';
import { type Curve, followed, passes, type PathPoint, reversed, startAt } from '../roots/path';
import { largestOf } from '../roots/solve';
import type { Family } from './family';
import { LEAST_SPAN } from './range';
import type { BranchEnd } from './types';

/** The most that a step takes of the axis and of a state's range, so that it is drawn smooth and passes nothing by. */
const SHARE_OF_AXIS = 1 / 80;
const SHARE_OF_RANGE = 1 / 40;
/** The bounds of that limit, in the coordinates of the path. */
const FINEST = 0.1;
const COARSEST = 1.5;
const MOST_STRETCH = 1e4;
const MOST_POINTS = 3000;
/** If all else moves this little while a state changes by a factor of e, that state is on its way to 0 or infinity. */
const STALLED = 1e-9;
const VAST = 1e9;
const UNDERFLOWING = 1e-200;

/** A steady state that a search has found. */
export interface Seed {
  value: number;
  y: number[];
}

export interface Path {
  face: Face;
  points: PathPoint[];
  ends: [BranchEnd, BranchEnd];
}

/** Follows the branches on which the same states are 0. */
export class Face {
  readonly curve: Curve;
  readonly coordinates: Coordinates;
  private readonly paths: Path[] = [];
  /** By free state, over the seeds. */
  private readonly ranges: number[];
  private readonly largest: number[];
  private readonly middle: number[];

  constructor(
    readonly family: Family,
    free: readonly number[],
    seeds: readonly Seed[],
  ) {
    const samples = seeds.map(({ y }) => y);
    const coordinates = (this.coordinates = new Coordinates(family.network, free, samples));
    const spread = (values: number[]): number => Math.max(...values) - Math.min(...values);
    const places = samples.map((y) => coordinates.of(y));
    coordinates.weights = free.map((_, i) => {
      const span = spread(places.map((at) => at[i]));
      return span > 1e-7 ? Math.min(Math.max(1, LEAST_SPAN / span), MOST_STRETCH) : 1;
    });
    this.ranges = free.map((state) => spread(samples.map((y) => y[state])));
    this.largest = free.map((state) => largestOf(samples.map((y) => y[state])));
    this.middle = coordinates.of(samples[0]);
    this.curve = family.curveIn(coordinates);
  }

  /** The branch through a seed, unless it has been followed. */
  trace({ value, y }: Seed, shouldEnd: () => boolean): Path | undefined {
    const at = [...this.coordinates.of(y), this.family.axis.coordinateOf(value)];
    const found = this.isTraced(at) ? undefined : startAt(this.curve, at);
    if (!found) return undefined;
    const start = found.tangent.at(-1)! < 0 ? reversed(found) : found;
    const ahead = this.half(start, shouldEnd);
    const behind = ahead.end === 'closed' ? { points: [], end: ahead.end } : this.half(reversed(start), shouldEnd);
    const points = [...behind.points.map(reversed).reverse(), start, ...ahead.points];
    const falls = points[0].at.at(-1)! > points.at(-1)!.at.at(-1)!;
    const path: Path = falls
      ? { face: this, points: points.map(reversed).reverse(), ends: [ahead.end, behind.end] }
      : { face: this, points, ends: [behind.end, ahead.end] };
    this.paths.push(path);
    return path;
  }

  /** The states that change, for their size, about as fast as any, if all else has stalled. */
  running({ tangent }: PathPoint): { state: number; rate: number }[] {
    const { free, weights } = this.coordinates;
    const rates = free.map((state, i) => ({ state, rate: tangent[i] / weights[i] }));
    const fastest = largestOf(rates.map(({ rate }) => rate));
    const others = [
      ...rates.map(({ rate }) => rate).filter((rate) => Math.abs(rate) < 0.01 * fastest),
      tangent.at(-1)!,
    ];
    return largestOf(others) < STALLED * fastest ? rates.filter(({ rate }) => Math.abs(rate) >= 0.01 * fastest) : [];
  }

  private isTraced(at: readonly number[]): boolean {
    const here = at.at(-1)!;
    const isNear = (point: PathPoint): boolean => Math.abs(point.at.at(-1)! - here) <= 2 * COARSEST;
    return this.paths.some(({ points }) =>
      points.some((point, i) => i > 0 && isNear(point) && passes(this.curve, points[i - 1], point, at)),
    );
  }

  private half(start: PathPoint, shouldEnd: () => boolean): { points: PathPoint[]; end: BranchEnd } {
    const points: PathPoint[] = [];
    const course = { bounds: this.family.axis.bounds, longestStep: (from: PathPoint) => this.longestStep(from) };
    const path = followed(this.curve, start, course);
    while (points.length < MOST_POINTS && !shouldEnd()) {
      const { done, value } = path.next();
      if (done) return { points, end: value === 'bound' ? 'range' : value };
      points.push(value);
      const end = this.endAt(value);
      if (end) return { points, end };
    }
    return { points, end: 'cut-short' };
  }

  private longestStep({ at, tangent }: PathPoint): number {
    const { coordinates, ranges, middle } = this;
    const ofStates = coordinates.slopes(coordinates.statesAt(at)).map((slope, i) => {
      // Far from the seeds, a coordinate that they have stretched would take for ever.
      const limit = Math.max(
        FINEST,
        (SHARE_OF_RANGE * ranges[i]) / slope,
        SHARE_OF_RANGE * Math.abs(at[i] - middle[i]),
      );
      return Math.min(limit, COARSEST * coordinates.weights[i]);
    });
    const limits = [...ofStates, Math.min(COARSEST, this.family.axis.stepFor(SHARE_OF_AXIS, at.at(-1)!))];
    return Math.min(...limits.map((limit, i) => limit / Math.abs(tangent[i])));
  }

  private endAt(point: PathPoint): BranchEnd | undefined {
    const { coordinates, largest } = this;
    const { isPositive } = this.family.network;
    const y = coordinates.statesAt(point.at);
    const running = this.running(point);
    const isFalling = ({ state, rate }: (typeof running)[number]): boolean => isPositive[state] && rate < 0;
    if (running.length > 0 && running.every(isFalling)) return 'zero';
    if (coordinates.free.some((state) => isPositive[state] && y[state] < UNDERFLOWING)) return 'zero';
    const isVast = (state: number, i: number): boolean =>
      Math.abs(y[state]) > (running.length > 0 ? VAST : 1e100) * (largest[i] || 1);
    if (coordinates.free.some(isVast)) return 'unbounded';
    return this.isTraced(point.at) ? 'joins' : undefined;
  }
}

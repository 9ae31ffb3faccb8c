import type { Model } from '../../../model/model';
import { RequestError } from '../../../request/errors';
import type { VariedRange } from './types';

/** The least length of the whole range, in the coordinate of the path. */
export const LEAST_SPAN = 5;
/** A range from 0 is followed in logarithms down to this share of its end. */
const NEAR_ZERO = 1e-12;
/** Keeps the samples off round values, where bifurcations often lie. */
const OFF_ROUND = 0.3819660112501051;

/** The range that the values of a sweep cover. It is logarithmic if they are. */
export function rangeOver(name: string, values: readonly number[]): VariedRange {
  const sorted = values.toSorted((a, b) => a - b);
  const [from, to] = [sorted[0], sorted.at(-1)!];
  if (!(from < to && Number.isFinite(to - from)))
    throw new RequestError(`Give two different, finite ends for ${name}, as in ${name}=1..10.`);
  const middle = (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
  return { name, from, to, log: from > 0 && middle < (Math.sqrt(from) * Math.sqrt(to) + (from + to) / 2) / 2 };
}

export function rangeOfStudy({ study }: Model): VariedRange {
  const [swept] = study.sweep;
  if (swept) return rangeOver(swept.name, swept.values);
  throw new RequestError('Say what to vary, as in --vary k=1..10, or add a line such as "sweep k = 1 .. 10".');
}

/**
 * The varied value as a coordinate of the path. Where it keeps its sign that is its logarithm, also on a linear axis:
 * a fold may lie many decades below the end of the range.
 */
export class Axis {
  readonly bounds: [number, number];
  private readonly isLog: boolean;
  private readonly least: number;
  private readonly stretch: number;

  constructor(readonly range: VariedRange) {
    const { from, to } = range;
    this.isLog = from >= 0;
    this.least = from === 0 ? NEAR_ZERO * to : from;
    const span = this.isLog ? Math.log(to) - Math.log(this.least) : to - from;
    this.stretch = this.isLog ? Math.max(1, LEAST_SPAN / span) : LEAST_SPAN / span;
    this.bounds = [0, this.stretch * span];
  }

  coordinateOf(value: number): number {
    return this.stretch * (this.isLog ? Math.log(value / this.least) : value - this.least);
  }

  valueAt(coordinate: number): number {
    if (coordinate === this.bounds[1]) return this.range.to;
    return this.isLog ? this.least * Math.exp(coordinate / this.stretch) : this.least + coordinate / this.stretch;
  }

  /** The change of the coordinate that is a share of the axis as it is drawn. */
  stepFor(share: number, coordinate: number): number {
    const { from, to, log } = this.range;
    if (log || !this.isLog) return share * this.bounds[1];
    return this.stretch * Math.log1p((share * (to - from)) / this.valueAt(coordinate));
  }

  /** Values across the axis as it is drawn, in an order that leaves no wide gap wherever it is broken off. */
  scattered(count: number): number[] {
    return Array.from({ length: count }, (_, index) => this.drawnAt(((index + 1) * OFF_ROUND) % 1));
  }

  /** Values across the range, and across the decades that a linear one would hide. The middle ones come first. */
  samples(count: number): number[] {
    const { from, to, log } = this.range;
    const shares = Array.from({ length: count }, (_, index) => (index + OFF_ROUND) / count);
    shares.sort((a, b) => Math.abs(a - 0.5) - Math.abs(b - 0.5)).push(1e-3 * OFF_ROUND, 1 - 1e-3 * OFF_ROUND);
    const decades = this.isLog && !log ? [1e-2, 1e-3, 1e-5].map((share) => share * 2 * OFF_ROUND * to) : [];
    return [...shares.map((share) => this.drawnAt(share)), ...decades.filter((value) => value > from)];
  }

  private drawnAt(share: number): number {
    const { from, to, log } = this.range;
    return log ? this.valueAt(share * this.bounds[1]) : from + share * (to - from);
  }
}

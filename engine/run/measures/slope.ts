import { oncePer } from '../../../grammar/collections';
import { gradientsThrough } from '../../derivatives/differentiate';
import type { Differential, Evaluator, Vector } from '../../kernels/system';
import { firstChange } from '../../switches/search';
import { ZERO } from '../../symbolic/build';
import { type Expr, TIME } from '../../symbolic/expr';
import type { Landmarks } from './landmarks';
import { shareOf, type Signal, withFeatures } from './signal';

/** The rates may magnify the error of the states this much more than the slope of the interpolant does. */
const MOST_MAGNIFIED = 10;
const NUDGE = 1e-7;

const partsOf = oncePer(({ expressions: [value], named, symbols }: Landmarks) => {
  const through = gradientsThrough([TIME], named, (_name, e, differentiate) => differentiate(e));
  const byTime: Expr = (symbols.has(TIME) && through([value])[0].get(TIME)) || ZERO;
  return { value: [value], byTime: [byTime] };
});

/** How fast a feature's expression changes, from the model's rates. NaN if it uses a state that has none. */
export class Slope {
  private readonly changes: Differential;
  private readonly byTime: Evaluator;

  constructor(
    private readonly signal: Signal,
    known: ReadonlyMap<string, number>,
  ) {
    const { landmarks, course } = signal;
    const { value, byTime } = partsOf(landmarks);
    this.changes = course.run.system.differential(withFeatures(value, landmarks, known));
    this.byTime = course.run.system.evaluator(withFeatures(byTime, landmarks, known));
  }

  at(t: number, y: Vector = this.signal.course.stateAt(t)): number {
    const { run, scratch } = this.signal.course;
    const [rates] = scratch;
    run.system.rates(t, y, rates);
    for (let row = 0; row < rates.length; row++) if (run.system.mass[row] === 0) rates[row] = NaN;
    return this.changes.along(t, y, rates)[0] + this.byTime(t, y)[0];
  }

  /** Where it first no longer has this sign, which it has at `from` and not at `to`. */
  root(sign: number, from: number, to: number): number {
    const hasChanged = (t: number): boolean => !(sign * this.at(t) > 0);
    const subject = {
      mayChange: (_: number, end: number) => hasChanged(end),
      hasChanged,
      gapBetween: () => (t: number) => this.at(t),
    };
    return firstChange(subject, from, to, this.signal.course.resolution, 0).change?.after ?? to;
  }

  /** False where fast reactions leave only the error of the states in it. */
  isSoundAt(t: number): boolean {
    const { course, plain } = this.signal;
    const [y, nudged] = [course.stateAt(t), course.scratch[1]];
    y.forEach((value, row) => (nudged[row] = value * (1 + NUDGE * shareOf(row))));
    const value = plain(t, y)[0];
    const ofValue = Math.abs(plain(t, nudged)[0] - value) + NUDGE * Math.abs(value);
    const ofSlope = Math.abs(this.at(t, nudged) - this.at(t, y));
    return ofSlope * (course.run.t - course.run.from) <= MOST_MAGNIFIED * ofValue;
  }
}

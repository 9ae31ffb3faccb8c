import { oncePer } from '../../../grammar/collections';
import { gradientsThrough } from '../../derivatives/differentiate';
import type { Differential, Evaluator, Vector } from '../../kernels/system';
import { ZERO } from '../../symbolic/build';
import { type Expr, TIME } from '../../symbolic/expr';
import type { Landmarks } from './landmarks';
import { NUDGE, type Signal, withFeatures } from './signal';

/** The rates may magnify the error of the states this much more than the slope of the interpolant does. */
const MOST_MAGNIFIED = 10;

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
    const hasEnded = (t: number): boolean => !(sign * this.at(t) > 0);
    return this.signal.course.locate(from, to, hasEnded, (t) => this.at(t)).after;
  }

  /** False where fast reactions leave only the error of the states in it. */
  isSoundAt(t: number): boolean {
    const { signal } = this;
    const { from, t: end } = signal.course.run;
    const ofSlope = Math.abs(this.at(t, signal.nudgedStateAt(t)) - this.at(t)) / NUDGE;
    return ofSlope * (end - from) <= MOST_MAGNIFIED * signal.spreadAt(t);
  }
}

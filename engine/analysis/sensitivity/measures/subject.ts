import { gapIn, type Signal } from '../../../run/measures/signal';
import type { Finding } from '../../../run/measures/types';
import { difference } from '../../../symbolic/build';
import type { Expr } from '../../../symbolic/expr';
import type { Changes, Variations } from './changes';

/** The share of a step over which a value is followed to see how fast it changes. */
const REACH = 0.02;

/** A feature that a run has found, on a second solve of that run. It is looked at where the linearisation stands. */
export class Subject {
  private readonly gaps: Expr[];

  constructor(
    readonly finding: Finding,
    readonly signal: Signal,
    readonly variations: Variations,
  ) {
    this.gaps = signal.landmarks.levels.map(({ left, right }) => difference(left, right));
  }

  get value(): Expr {
    return this.signal.landmarks.expressions[0];
  }

  /** How fast its value changes, or the gap of a level, when the states do at these rates. */
  speedAt(t: number, slopes: Float64Array, level?: number): number {
    const read = (sample: Float64Array): number => (level === undefined ? sample[0] : gapIn(sample, level));
    const expression = level === undefined ? this.value : this.gaps[level];
    return this.speedOfNetRate(t, read, level) ?? this.variations.here(expression).along({ states: slopes }, 1)[0];
  }

  /** How the time moves at which these levels are crossed. NaN where they would move apart, or there is none. */
  shiftsAt(t: number, slopes: Float64Array, crossed: readonly number[]): Changes {
    const { variations } = this;
    const each = crossed.map((level): Changes => {
      const speed = this.speedAt(t, slopes, level);
      return variations.changesOf(this.gaps[level]).map((change) => (change === 0 ? 0 : -change / speed));
    });
    const elapsed = t - this.signal.course.start;
    return each.length > 0 ? each.reduce((a, b) => variations.agreed(a, b, elapsed)) : variations.unknown();
  }

  /** The net rate of a fast step cannot be had from the states, nor its speed from theirs. So it is followed a little way. */
  private speedOfNetRate(t: number, read: (sample: Float64Array) => number, level?: number): number | undefined {
    const { signal } = this;
    const { run } = signal.course;
    const here = signal.at(t);
    if (run.from === run.t || read(here) === read(signal.plain(t, signal.course.stateAt(t)))) return undefined;
    const isSmoothTo = (end: number): boolean =>
      end >= run.from &&
      end <= run.t &&
      (level !== undefined ||
        signal.landmarks.levels.every(
          ({ modeOf }, one) => modeOf(gapIn(here, one)) === modeOf(gapIn(signal.at(end), one)),
        ));
    const reach = [REACH, -REACH].map((share) => share * (run.t - run.from)).find((by) => isSmoothTo(t + 2 * by));
    return reach && (4 * read(signal.at(t + reach)) - read(signal.at(t + 2 * reach)) - 3 * read(here)) / (2 * reach);
  }
}

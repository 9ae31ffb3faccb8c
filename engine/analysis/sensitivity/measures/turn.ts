// At a smooth peak `g' = 0`, so its time moves by `-δg' / g''`. Both are differences over time, which hold for stiff
// and algebraic states too, whose rates say nothing.
import type { Slope } from '../../../run/measures/slope';
import type { Moment } from '../../../run/measures/types';
import type { Changes } from './changes';
import type { Station } from './types';
import type { Subject } from './subject';

/** Nothing tells the width of the peak, so it tries ever narrower differences until two agree. */
const WIDTHS = 13;
/** In steps: over several, the ripple of their interpolants evens out. */
const WIDEST = 8;
const NARROWING = 4;
/** The derivatives are not taken over a shorter share of the time than this. */
const CLOCK = 1e-12;
const AGREEMENT = { enough: 1e-4, least: 1e-3 };
/** A factor that moves the time by less than this share of the time so far is not followed more closely. */
const NEGLIGIBLE = 1e-3;

interface Sample {
  t: number;
  value: number;
  slope?: number;
  changes: Changes;
}

interface Estimate {
  curvature: number;
  shifts: Changes;
}

/** Nothing where the slopes on both sides do not account for the top, as for a spike on a hill. `blur` is its error. */
function estimateOf(before: Sample, top: Sample, after: Sample, blur: number): Estimate | undefined {
  const width = after.t - before.t;
  const [rise, fall] = [(top.value - before.value) / (top.t - before.t), (after.value - top.value) / (after.t - top.t)];
  const curvature = (top.slope === undefined ? 2 * (fall - rise) : after.slope! - before.slope!) / width;
  const unexplained = Math.abs(fall - rise - (curvature * width) / 2);
  if (unexplained > 0.1 * Math.abs(fall - rise) + (4 * blur) / width) return undefined;
  const shifts = top.changes.map((_, column) => (before.changes[column] - after.changes[column]) / (width * curvature));
  return { curvature, shifts };
}

/** How the time of a smooth peak moves. */
export class Turn {
  private readonly times: number[];
  private readonly samples = new Map<number, Sample>();

  constructor(
    private readonly subject: Subject,
    private readonly moment: Moment,
    private readonly slope?: Slope,
  ) {
    const reaches = Array.from({ length: WIDTHS }, (_, index) => (WIDEST * moment.turn!.width) / NARROWING ** index);
    const resolved = reaches.filter((reach) => reach > CLOCK * Math.abs(moment.t));
    this.times = [moment.t, ...resolved.flatMap((reach) => [moment.t - reach, moment.t + reach])];
  }

  stations(): Station[] {
    const { signal, variations, value } = this.subject;
    const { run } = signal.course;
    const sample = (t: number): Sample => ({
      t,
      value: signal.valueAt(t),
      slope: this.slope?.at(t),
      changes: variations.changesOf(value),
    });
    return this.times.flatMap((t, index) =>
      t > run.from && t <= run.t ? [{ t, visit: () => this.samples.set(index, sample(t)) }] : [],
    );
  }

  /** NaN where the peak is too flat to tell. */
  shifts(): Changes {
    const { samples, subject } = this;
    const { start, rtol } = subject.signal.course;
    const top = samples.get(0);
    const estimates = Array.from({ length: WIDTHS }, (_, index) => {
      const [before, after] = [samples.get(2 * index + 1), samples.get(2 * index + 2)];
      return top && before && after && estimateOf(before, top, after, 10 * rtol * Math.abs(top.value));
    });
    const elapsed = this.moment.t - start;
    return Float64Array.from(subject.variations.sizes, (size, column) => {
      let best = { difference: AGREEMENT.least, shift: NaN };
      for (let index = 1; index < estimates.length && best.difference > AGREEMENT.enough; index++) {
        const [wide, narrow] = [estimates[index - 1], estimates[index]];
        if (!wide || !narrow) continue;
        const [shift, change] = [narrow.shifts[column], narrow.shifts[column] - wide.shifts[column]];
        const difference = Math.max(
          Math.abs(wide.curvature / narrow.curvature - 1),
          Math.abs(change) / Math.max(Math.abs(shift), (NEGLIGIBLE * elapsed) / size),
        );
        if (difference < best.difference) best = { difference, shift: shift + change / (NARROWING ** 2 - 1) };
      }
      return best.shift;
    });
  }
}

// Every feature but an integral is a value `g` at some time τ, or that time. The value changes by `δg + g' δτ`, where δτ
// is that of whatever fixes the time: a threshold, a jump, an end of the run, the top of a peak, or the user.
import { roundingAt } from '../../../events/instant';
import type { RunFeature } from '../../../model/model';
import { isTime } from '../../../run/measures/values';
import type { Moment } from '../../../run/measures/types';
import { type Changes, plusTimes } from './changes';
import type { Turn } from './turn';
import type { FeatureDerivatives, Station } from './types';
import type { Subject } from './subject';

export class AtMoment implements FeatureDerivatives {
  /** `δg` and `g'`. */
  private seen?: { changes: Changes; speed: number };
  /** `δτ`, once something is known to fix the time. */
  private shifts?: Changes;
  private lastShifts!: Changes;

  constructor(
    private readonly feature: RunFeature,
    private readonly subject: Subject,
    private readonly moment: Moment,
    private readonly turn?: Turn,
  ) {}

  arrived(shifts: Changes, slopes: () => Float64Array): void {
    const { moment } = this;
    const { run, jumps } = this.subject.signal.course;
    this.lastShifts = shifts;
    if (jumps === 0 && this.feature.at) this.shifts = this.subject.variations.changesOf(this.feature.at);
    if (moment.jumps === jumps && moment.inside <= run.t) this.look(slopes);
    if (this.seen && this.isNow()) this.shifts ??= shifts;
  }

  stations(): Station[] {
    const { moment } = this;
    const { run, jumps } = this.subject.signal.course;
    const isDue = !this.seen && moment.jumps === jumps && moment.inside <= run.t;
    const own: Station[] = isDue ? [{ t: moment.inside, visit: (slopes) => this.look(slopes) }] : [];
    return [...own, ...(this.turn?.stations() ?? [])];
  }

  changes(endShifts: Changes): Changes {
    const { seen, feature } = this;
    const { variations } = this.subject;
    if (!seen) return variations.unknown();
    const shifts = feature.kind === 'final' ? endShifts : (this.shifts ?? (this.isNow() ? endShifts : undefined));
    if (isTime(feature)) return shifts ?? this.turn?.shifts() ?? variations.unknown();
    // At the top of a smooth peak, `g'` is 0.
    return shifts ? plusTimes(seen.changes, seen.speed, shifts) : seen.changes;
  }

  private isNow(): boolean {
    const { t } = this.subject.signal.course.run;
    return Math.abs(this.moment.t - t) <= roundingAt(t);
  }

  private look(slopes: () => Float64Array): void {
    const { subject } = this;
    const { crossed, isLimit, inside } = this.moment;
    const rates = slopes();
    this.seen = { changes: subject.variations.changesOf(subject.value), speed: subject.speedAt(inside, rates) };
    if (isLimit) this.shifts ??= this.lastShifts;
    if (crossed) this.shifts ??= subject.shiftsAt(inside, rates, crossed);
  }
}

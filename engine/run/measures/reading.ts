import { roundingAt } from '../../events/instant';
import { shortNumber } from '../../text/wording';
import type { Signal } from './signal';
import type { Finding, Moment, Tracker } from './types';

function findingAt(signal: Signal, moment: Moment): Finding {
  return { value: signal.valueAt(moment.t), size: signal.size, noise: signal.noiseAt(moment.t), moment };
}

/** `initial` and `final`: the value where the run stands when it is asked for. */
export class Latest implements Tracker {
  constructor(private readonly signal: Signal) {}

  arrived(): void {}

  stepped(): void {}

  finding(): Finding {
    const { course } = this.signal;
    return findingAt(this.signal, course.momentAt(course.run.t));
  }
}

/** `value_at`. At the time of a jump it is the value after it, as in a row, unless a moment names the side. */
export class Reading implements Tracker {
  private found?: Finding;

  constructor(
    private readonly signal: Signal,
    private readonly time: number,
    private readonly moment?: Moment,
  ) {}

  arrived(): void {
    this.stepped();
  }

  stepped(): void {
    const { signal, moment, time } = this;
    const { course } = signal;
    const { from, t } = course.run;
    if (moment) {
      if (!this.found && moment.jumps === course.jumps && moment.t <= t) this.found = findingAt(signal, moment);
    } else if (Math.abs(time - t) <= roundingAt(t)) this.found = findingAt(signal, course.momentAt(t));
    else if (!this.found && time >= from && time < t) this.found = findingAt(signal, course.momentAt(time));
  }

  finding(): Finding {
    const { found, signal, time } = this;
    if (found) return { ...found, size: signal.size };
    const span = `${shortNumber(signal.course.start, 6)} to ${shortNumber(signal.course.run.t, 6)}`;
    const remark = `has no value: t = ${shortNumber(time, 6)} is outside the run, from ${span}`;
    return { value: NaN, size: 0, noise: 0, remark: Number.isNaN(time) ? undefined : remark };
  }
}

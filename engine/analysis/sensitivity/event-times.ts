import type { Trigger } from '../../events/event';
import { roundingAt } from '../../events/instant';
import type { Turn } from '../../events/repeater';
import { ZERO } from '../../symbolic/build';
import { shortNumber } from '../../text/wording';
import { DirectionalDerivatives } from './directional-derivatives';
import { type Direction, refuse } from './factors';
import type { Linearisation } from './linearisation';

/** The derivative of a time, by direction. One that is not listed has 0. */
export type Shifts = ReadonlyMap<Direction, number>;

/** How the times of one `every` line move. */
export class RepeatedTimes {
  /** Of its last firing. */
  last: Shifts = new Map();

  /** The period, then `from` and `until`. */
  private readonly parts: DirectionalDerivatives;
  private readonly hasFrom: boolean;
  private readonly hasUntil: boolean;

  constructor(
    private readonly linearisation: Linearisation,
    { period, from, until }: Trigger & { kind: 'every' },
    private readonly start: Shifts,
  ) {
    [this.hasFrom, this.hasUntil] = [from !== undefined, until !== undefined];
    this.parts = new DirectionalDerivatives(linearisation, [period, from ?? ZERO, until ?? ZERO]);
  }

  /** Of a firing, where the linearisation stands. */
  shiftsOf({ periods, sinceLastFiring }: Turn, directions: readonly Direction[]): Shifts {
    const { parts } = this;
    const { t } = this.linearisation;
    parts.update();
    const isOnUntil = this.hasUntil && Math.abs(parts.values[2] - t) <= roundingAt(t);
    const shiftOf = (direction: Direction): number => {
      const [period, from, until] = parts.along(direction);
      const origin = sinceLastFiring ? this.last.get(direction) : this.hasFrom ? from : this.start.get(direction);
      const shift = (origin ?? 0) + periods * period;
      if (isOnUntil && Math.abs(shift - until) > 1e-6 * Math.abs(shift)) {
        const reason = `At t = ${shortNumber(t, 6)}, an event falls on its own "until", and a change would drop it. Put "until" between two firings.`;
        refuse(direction, reason);
      }
      return shift;
    };
    return new Map(directions.map((direction) => [direction, shiftOf(direction)]));
  }
}

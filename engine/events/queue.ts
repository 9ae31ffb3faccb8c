import { type ModelEvent, simultaneousGroups } from './event';
import { roundingAt } from './instant';

/** How often events may set each other off at one instant. */
export const MOST_EVENT_ROUNDS = 1000;

/** One of `Model.events` about to take effect, with the value of each of its assignments. */
export interface Firing {
  event: number;
  values: Float64Array;
}

/** What events act on, as it stands now. */
export interface EventHost {
  /** The value of each event's `triggerExpression`. */
  triggers(): ArrayLike<number>;
  /** In an array that lasts until that event's next firing. */
  rightSides(event: number): Float64Array;
  /** No two of a group set the same name. */
  apply(group: readonly Firing[]): void;
}

/** Decides which events fire at an instant, in which order, and what their right sides see. Serves one run. */
export class EventQueue {
  /** The earliest time of an `at` event that is still to come. */
  nextTime = Infinity;

  /** Of each event: the time at which it last fired, or whether its condition held when last looked at. */
  private readonly memory: Float64Array;

  constructor(
    private readonly events: readonly ModelEvent[],
    private readonly host: EventHost,
  ) {
    this.memory = Float64Array.from(events, ({ trigger }) =>
      trigger.kind === 'when' ? Number(!trigger.alsoAtStart) : NaN,
    );
  }

  isDue(t: number): boolean {
    return this.nextTime <= t + roundingAt(t);
  }

  /** Fires what is due, but not what that sets off. Gives the events that fired. */
  fireDue(t: number): number[] {
    const { events, host } = this;
    const due = this.poll(t);
    for (const group of simultaneousGroups(events, due))
      host.apply(group.map((event) => ({ event, values: host.rightSides(event) })));
    return due;
  }

  /** Fires round after round until nothing is due, with `settle` after each. If that has no end, gives an event to blame. */
  cascade(t: number, settle: () => void): ModelEvent | undefined {
    for (let round = 0, fired; (fired = this.fireDue(t)).length > 0; round++) {
      if (round === MOST_EVENT_ROUNDS) return this.events[fired[0]];
      settle();
    }
    return undefined;
  }

  /** A condition is due when it has turned true, and a time once for each value that it takes. */
  private poll(t: number): number[] {
    const values = this.host.triggers();
    this.nextTime = Infinity;
    return this.events.flatMap(({ trigger }, event) => {
      const [was, value] = [this.memory[event], values[event]];
      if (trigger.kind === 'when') {
        this.memory[event] = Number(value !== 0);
        return was === 0 && value !== 0 ? [event] : [];
      }
      if (value > t + roundingAt(t)) this.nextTime = Math.min(this.nextTime, value);
      if (value === was || !(Math.abs(value - t) <= roundingAt(t))) return [];
      this.memory[event] = value;
      return [event];
    });
  }
}

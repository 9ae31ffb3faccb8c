import { countLeading } from '../../grammar/collections';
import { type ModelEvent, simultaneousGroups, type Trigger, triggerExpressions } from './event';
import { roundingAt, tidyTime } from './instant';
import { Repeater, type Turn } from './repeater';
import type { Span } from './timetable';

/** How often events may set each other off at one instant. */
export const MOST_EVENT_ROUNDS = 1000;

/** One of `Model.events` about to take effect, with the value of each of its assignments. */
export interface Firing {
  event: number;
  values: Float64Array;
  /** Of an `every` event. */
  turn?: Turn;
}

/** Its values were taken when its condition turned true. The same object takes effect at `time`. */
export interface DeferredFiring extends Firing {
  time: number;
}

/** What events act on, as it stands now. */
export interface EventHost {
  /** The values of all events' `triggerExpressions`, end to end. */
  triggers(): ArrayLike<number>;
  /** In an array that lasts until that event's next firing. */
  rightSides(event: number): Float64Array;
  defer(firing: DeferredFiring): void;
  /** No two of a group set the same name. */
  apply(group: readonly Firing[]): void;
  /** `fault` ends a sentence about the event. */
  fail(event: number, fault: string): never;
}

/** Unless it was deferred, it has no values until its group's turn comes. */
type Due = Omit<Firing, 'values'> | DeferredFiring;

/** Decides which events fire at an instant, in which order, and what their right sides see. Serves one run. */
export class EventQueue {
  /** The earliest time that is known to be due: of an `at`, an `every` or a deferred firing. */
  nextTime = Infinity;
  /** The first `stop when` line that has fired. */
  ending?: ModelEvent;

  /** Of each event: the time at which it last fired, or whether its condition held when last looked at. */
  private readonly memory: Float64Array;
  /** Where each event's values start among the triggers. */
  private readonly offsets: number[];
  private readonly repeaters: Repeater[] = [];
  /** The earliest first. */
  private readonly deferred: DeferredFiring[] = [];

  constructor(
    private readonly events: readonly ModelEvent[],
    private readonly host: EventHost,
    private readonly span: Span,
  ) {
    this.memory = Float64Array.from(events, ({ trigger }) =>
      trigger.kind === 'when' ? Number(!trigger.alsoAtStart) : NaN,
    );
    let count = 0;
    this.offsets = events.map((event) => {
      const offset = count;
      count += triggerExpressions(event).length;
      return offset;
    });
  }

  isDue(t: number): boolean {
    return this.nextTime <= t + roundingAt(t);
  }

  /** Fires what is due, but not what that sets off. Gives the events that fired. */
  fireDue(t: number): number[] {
    const { events, host } = this;
    const due = this.poll(t);
    const fired = due.map(({ event }) => event);
    const withValues = (one: Due): Firing => ('values' in one ? one : { ...one, values: host.rightSides(one.event) });
    for (const { length } of simultaneousGroups(events, fired)) host.apply(due.splice(0, length).map(withValues));
    for (const event of fired) if (events[event].endsRun) this.ending ??= events[event];
    return fired;
  }

  /** Fires round after round until nothing is due, with `settle` after each. If that has no end, gives an event to blame. */
  cascade(t: number, settle: () => void): ModelEvent | undefined {
    for (let round = 0, fired; (fired = this.fireDue(t)).length > 0; round++) {
      if (round === MOST_EVENT_ROUNDS) return this.events[fired[0]];
      settle();
    }
    return undefined;
  }

  /** In the order of the lines, and for one line the oldest first. */
  private poll(t: number): Due[] {
    const { events, deferred, offsets } = this;
    const values = this.host.triggers();
    const due: Due[] = deferred.splice(
      0,
      countLeading(deferred, ({ time }) => time <= t + roundingAt(t)),
    );
    this.nextTime = Infinity;
    events.forEach(({ trigger }, event) => {
      const at = offsets[event];
      if (trigger.kind === 'every') {
        const turn = this.turnDue(t, event, trigger, values);
        if (turn) due.push({ event, turn });
      } else if (trigger.kind === 'at') {
        if (this.hasCome(t, event, values[at])) due.push({ event });
      } else if (this.hasTurnedTrue(event, values[at])) {
        if (!trigger.delay || !this.defer(t, event, values[at + 1])) due.push({ event });
      }
    });
    this.nextTime = Math.min(this.nextTime, deferred.at(0)?.time ?? Infinity);
    return due.sort((a, b) => a.event - b.event);
  }

  private hasTurnedTrue(event: number, condition: number): boolean {
    const was = this.memory[event];
    this.memory[event] = Number(condition !== 0);
    return was === 0 && condition !== 0;
  }

  /** A time is due once for each value that it takes. */
  private hasCome(t: number, event: number, time: number): boolean {
    if (time > t + roundingAt(t)) this.nextTime = Math.min(this.nextTime, time);
    if (time === this.memory[event] || !(Math.abs(time - t) <= roundingAt(t))) return false;
    this.memory[event] = time;
    return true;
  }

  private turnDue(
    t: number,
    event: number,
    trigger: Trigger & { kind: 'every' },
    values: ArrayLike<number>,
  ): Turn | undefined {
    let at = this.offsets[event];
    const period = values[at++];
    const from = trigger.from ? values[at++] : this.span.start;
    const until = trigger.until ? values[at] : Infinity;
    const repeater = (this.repeaters[event] ??= new Repeater(this.span.end));
    const fault = repeater.follow(t, { from, period, until });
    if (fault) this.host.fail(event, fault);
    const turn = repeater.take(t);
    this.nextTime = Math.min(this.nextTime, repeater.nextTime);
    return turn;
  }

  /** False if the delay is none. */
  private defer(t: number, event: number, delay: number): boolean {
    const { host, deferred, span } = this;
    if (!(delay >= -roundingAt(t))) host.fail(event, `its delay is ${delay}, and must be 0 or more`);
    const time = tidyTime(t + delay, Math.abs(t));
    if (time <= t + roundingAt(t)) return false;
    const firing = { event, values: host.rightSides(event).slice(), time };
    host.defer(firing);
    const place = countLeading(deferred, (other) => other.time <= time);
    if (time <= span.end + roundingAt(span.end)) deferred.splice(place, 0, firing);
    return true;
  }
}

import { assignedNames, scheduledTimes } from '../../../engine/events/event';
import { roundingAt } from '../../../engine/events/instant';
import { namedValues } from '../../../engine/model/equations';
import type { Model } from '../../../engine/model/model';
import { evaluatorAtStart, parameterValues } from '../../../engine/model/values';
import type { RunSettings } from '../../../engine/run/settings';
import { type LockedModel, lockSwitches } from '../../../engine/switches/locked-model';
import type { Switch } from '../../../engine/switches/locker';
import { SwitchTracker } from '../../../engine/switches/tracker';
import { TIME } from '../../../engine/symbolic/expr';
import { symbolsReached } from '../../../engine/symbolic/reach';
import { countOf } from '../../../engine/text/wording';
import { onLine, InexpressibleError } from '../inexpressible';
import { MOST_STOPS } from '../repeats';

/** The last time before something jumps, and the first after. A program integrates between such pairs. */
export type Stop = [before: number, after: number];

/** Each switch, with the names that it follows, through other switches too. */
function switchesOf(model: Model, { model: lifted, switches }: LockedModel): (Switch & { follows: Set<string> })[] {
  const named = namedValues(lifted);
  for (const { name, value } of model.parameters) named.set(name, value);
  for (const { firstParameter, parametersOf, expression } of switches) {
    parametersOf(0).forEach((_, offset) => named.set(lifted.parameters[firstParameter + offset].name, expression));
  }
  return switches.map((each) => ({ ...each, follows: symbolsReached(named, [each.expression]) }));
}

/** What a program could step over without noticing. */
function refuseUnfindable(model: Model, locked: LockedModel): void {
  const ofRates = model.events.length > 0 ? lockSwitches({ ...model, events: [] }) : locked;
  const problems = new Set<string>();
  const assigned = [...assignedNames(model.events)];
  const moving = [...assigned, ...model.states.map(({ name }) => name)];
  for (const { follows, timed, place } of switchesOf(model, ofRates)) {
    const other = follows.has(TIME) ? (timed ? assigned : moving).find((name) => follows.has(name)) : undefined;
    if (other === undefined) continue;
    problems.add(
      `The switch ${onLine(place)} depends on both the time and ${other}, so its times cannot be listed ahead, and a solver could step over it.`,
    );
  }
  const eventPlaces = new Set(model.events.map(({ place }) => place));
  for (const { isEquality, timed, follows, place } of model.events.length > 0 ? switchesOf(model, locked) : []) {
    if (!isEquality || !eventPlaces.has(place) || (timed && !follows.has(TIME))) continue;
    problems.add(
      `The event ${onLine(place)} waits for an exact equality, which a solver would miss. Write it with >= or <=.`,
    );
  }
  if (problems.size > 0) throw new InexpressibleError([...problems]);
}

/** In order, with those that overlap as one. */
function merged(stops: Stop[]): Stop[] {
  const kept: Stop[] = [];
  for (const [before, after] of stops.sort((a, b) => a[0] - b[0])) {
    const last = kept.at(-1);
    if (last && (before < last[1] || after === last[1])) last[1] = Math.max(last[1], after);
    else kept.push([before, after]);
  }
  return kept;
}

/**
 * The timed events and switches of a run, and the peaks of its smooth pulses, found as our own driver finds them.
 * `repeated` are the times of the events that move their own.
 */
export function stopsOf(model: Model, { start, end, y0, overrides }: RunSettings, repeated: readonly number[]): Stop[] {
  const locked = lockSwitches(model);
  refuseUnfindable(model, locked);
  const scheduled = scheduledTimes(model.events, evaluatorAtStart(model, start, overrides));
  const beforeByAfter = new Map<number, number>();
  for (const time of [...scheduled, ...repeated]) {
    // Wide enough for the other events and the rows that rounding has scattered about that instant.
    const before = time - Math.max(roundingAt(time), Number.MIN_VALUE);
    if (time > start && before < end) beforeByAfter.set(time, before);
  }
  const tracker = new SwitchTracker(locked);
  tracker.reset(end - start, parameterValues(model, overrides));
  for (let t = start; t < end;) {
    tracker.update(t, y0);
    const { stop, switchAt = stop } = tracker.subintervalFrom(t, y0, end, true);
    if (!beforeByAfter.has(switchAt)) beforeByAfter.set(switchAt, stop);
    if (beforeByAfter.size > MOST_STOPS) {
      throw new InexpressibleError([
        `The run has an event, a switch or a turn of its rates more than ${countOf(MOST_STOPS, 'time')}, which is too many to list. End the run earlier.`,
      ]);
    }
    t = switchAt;
  }
  if (!beforeByAfter.has(end)) beforeByAfter.set(end, end);
  return merged(Array.from(beforeByAfter, ([after, before]): Stop => [before, after]));
}

import type { Place } from '../../grammar/diagnostic';
import type { LiveTable } from '../kernels/live-table';
import type { LockedModel } from './locked-model';
import type { Switch, SwitchingFunction } from './locker';
import { bisect, type SearchResult, firstChange, firstSampledChange } from './search';
import { type ModeChange, type StateRanges, statesAt, SwitchGroup } from './group';

/** How far the stepper may go before something is due. */
export interface Subinterval {
  stop: number;
  /** If a switch ends the subinterval: the first time with the new mode, a hair after `stop`. */
  switchAt?: number;
}

// Splits allowed in one search. Finding a switch to the last bit takes about a hundred.
const SPLITS_AHEAD = 4000;
const SPLITS_WITHIN_STEP = 300;
/** Where bounds are too loose to search the whole span, it is searched in windows; if need be, at even samples. */
const WINDOWS = 100;
const SAMPLES_IN_WINDOW = 200;
/** Just after a switch, rounding may seem to flip it back. This share of the next step is judged by its end alone. */
const SETTLING_SHARE = 1e-6;

/** Holds the modes of a locked model's switches, and finds where they end. Serves one run at a time. */
export class SwitchTracker {
  /** The locked model's: the original's parameters, then the modes. */
  readonly parameters: Float64Array;
  /** Where the last switch that changed is written. */
  lastPlace?: Place;
  /** Set once a stretch could only be sampled: a pulse shorter than this may have been missed. */
  samplingInterval?: number;

  private readonly timed: SwitchGroup<Switch>;
  private readonly moving: SwitchGroup<Switch>;
  private readonly turningPoints: SwitchGroup<SwitchingFunction>;
  private span = 0;
  private resolution = 0;
  private searchesInWindows = false;

  constructor({ model, switches, turningPoints }: LockedModel, live?: ReadonlyMap<string, LiveTable>) {
    this.parameters = new Float64Array(model.parameters.length);
    const group = (timed: boolean): SwitchGroup<Switch> =>
      new SwitchGroup(
        model,
        switches.filter((each) => each.timed === timed),
        live,
      );
    this.timed = group(true);
    this.moving = group(false);
    this.turningPoints = new SwitchGroup(model, turningPoints, live);
  }

  /** The states that switches follow. */
  get watchedStates(): readonly number[] {
    return this.moving.states;
  }

  get followsStates(): boolean {
    return this.moving.items.length > 0;
  }

  get hasTurningPoints(): boolean {
    return this.turningPoints.items.length > 0;
  }

  reset(span: number, parameters: Float64Array): void {
    this.span = span;
    this.resolution = 1e-30 * span;
    this.searchesInWindows = false;
    this.samplingInterval = undefined;
    this.parameters.fill(NaN).set(parameters);
    for (const group of [this.timed, this.moving]) group.items.forEach((_, index) => this.setMode(group, index, NaN));
  }

  /** Takes the modes at a point, and says whether any changed. */
  update(t: number, y: ArrayLike<number>): boolean {
    let passes = 0;
    // A switch may follow other switches, but never itself, so this settles.
    while (this.updateOnce(t, y).length > 0) passes++;
    return passes > 0;
  }

  /**
   * The same at a point that was reached without a jump. A difference that has changed its sign was 0 on the way,
   * and is left at 0 until the next update. Says whether there is one.
   */
  arrive(t: number, y: ArrayLike<number>): boolean {
    const crossed = this.updateOnce(t, y).filter(
      ({ group, index, was }) => group.items[index].isEquality && was * group.modes[index] < 0,
    );
    this.update(t, y);
    for (const { group, index } of crossed) this.setMode(group, index, 0);
    return crossed.length > 0;
  }

  /** The way from `t` to the first timed switch or turning point, or else to `limit`. */
  subintervalFrom(t: number, y: ArrayLike<number>, limit: number, stopAtTurningPoints: boolean): Subinterval {
    const subinterval = this.toTimedSwitch(t, y, limit);
    if (!stopAtTurningPoints || this.turningPoints.items.length === 0) return subinterval;
    // A turning point next to a stop would only force a tiny step.
    const margin = (time: number): number => 1e-10 * Math.abs(time) + 1e-20 * this.span;
    const [from, to] = [t + margin(t), subinterval.stop - margin(subinterval.stop)];
    if (from >= to) return subinterval;
    this.turningPoints.update(from, y, this.parameters);
    const modes = this.turningPoints.along(statesAt(y), this.parameters);
    const { change } = firstChange(modes, from, to, this.resolution, SPLITS_WITHIN_STEP);
    return change ? { stop: change.after } : subinterval;
  }

  /** The first time within a step at which a switch that follows the states has changed. */
  switchWithin(from: number, to: number, states: StateRanges, afterJump: boolean): number | undefined {
    const modes = this.moving.along(states, this.parameters);
    const settled = afterJump ? from + SETTLING_SHARE * (to - from) : from;
    if (afterJump && modes.hasChanged(settled)) return bisect(modes, from, settled, this.resolution)?.after;
    return firstChange(modes, settled, to, this.resolution, SPLITS_WITHIN_STEP).change?.after;
  }

  private updateOnce(t: number, y: ArrayLike<number>): ModeChange<Switch>[] {
    const changes = this.timed.update(t, y, this.parameters).concat(this.moving.update(t, y, this.parameters));
    for (const { group, index } of changes) {
      this.setMode(group, index, group.modes[index]);
      this.lastPlace = group.items[index].place;
    }
    return changes;
  }

  private toTimedSwitch(t: number, y: ArrayLike<number>, limit: number): Subinterval {
    if (this.timed.items.length === 0) return { stop: limit };
    const modes = this.timed.along(statesAt(y), this.parameters);
    const subintervalTo = (stop: number, { change }: SearchResult): Subinterval =>
      change ? { stop: change.before, switchAt: change.after } : { stop };
    if (!this.searchesInWindows) {
      const whole = firstChange(modes, t, limit, this.resolution, SPLITS_AHEAD);
      if (whole.certain) return subintervalTo(limit, whole);
      this.searchesInWindows = true;
    }
    const stop = Math.min(limit, t + this.span / WINDOWS);
    const inWindow = firstChange(modes, t, stop, this.resolution, SPLITS_WITHIN_STEP);
    if (inWindow.certain) return subintervalTo(stop, inWindow);
    this.samplingInterval = this.span / WINDOWS / SAMPLES_IN_WINDOW;
    return subintervalTo(stop, firstSampledChange(modes, t, stop, this.resolution, SAMPLES_IN_WINDOW));
  }

  private setMode(group: SwitchGroup<Switch>, index: number, mode: number): void {
    const { parametersOf, firstParameter } = group.items[index];
    group.modes[index] = mode;
    this.parameters.set(parametersOf(mode), firstParameter);
  }
}

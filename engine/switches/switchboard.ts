import type { Place } from '../../grammar/diagnostic';
import type { LiftedModel } from './lift';
import type { Switch, Watched } from './lifter';
import { bisect, type Finding, firstChange, firstSampledChange } from './search';
import { type ModeChange, type StateRanges, statesAt, Watch } from './watch';

/** How far the stepper may go before something is due. */
export interface Leg {
  stop: number;
  /** If a switch ends the leg: the first time with the new mode, a hair after `stop`. */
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

/** Holds the modes of a lifted model's switches, and finds where they end. Serves one run at a time. */
export class Switchboard {
  /** The lifted model's: the original's parameters, then the modes. */
  readonly parameters: Float64Array;
  /** Where the last switch that changed is written. */
  lastPlace?: Place;
  /** Set once a stretch could only be sampled: a pulse shorter than this may have been missed. */
  samplingInterval?: number;

  private readonly timed: Watch<Switch>;
  private readonly moving: Watch<Switch>;
  private readonly landmarks: Watch<Watched>;
  private span = 0;
  private resolution = 0;
  private searchesInWindows = false;

  constructor({ model, switches, landmarks }: LiftedModel) {
    this.parameters = new Float64Array(model.parameters.length);
    const watch = (timed: boolean): Watch<Switch> =>
      new Watch(
        model,
        switches.filter((each) => each.timed === timed),
      );
    this.timed = watch(true);
    this.moving = watch(false);
    this.landmarks = new Watch(model, landmarks);
  }

  /** The states that switches follow. */
  get watchedStates(): readonly number[] {
    return this.moving.states;
  }

  get followsStates(): boolean {
    return this.moving.items.length > 0;
  }

  get hasLandmarks(): boolean {
    return this.landmarks.items.length > 0;
  }

  reset(span: number, parameters: Float64Array): void {
    this.span = span;
    this.resolution = 1e-30 * span;
    this.searchesInWindows = false;
    this.samplingInterval = undefined;
    this.parameters.fill(NaN).set(parameters);
    for (const watch of [this.timed, this.moving]) watch.items.forEach((_, index) => this.setMode(watch, index, NaN));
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
      ({ watch, index, was }) => watch.items[index].isEquality && was * watch.modes[index] < 0,
    );
    this.update(t, y);
    for (const { watch, index } of crossed) this.setMode(watch, index, 0);
    return crossed.length > 0;
  }

  /** The way from `t` to the first timed switch or landmark, or else to `limit`. */
  legFrom(t: number, y: ArrayLike<number>, limit: number, stopAtLandmarks: boolean): Leg {
    const leg = this.toTimedSwitch(t, y, limit);
    if (!stopAtLandmarks || this.landmarks.items.length === 0) return leg;
    // A landmark next to a stop would only force a tiny step.
    const margin = (time: number): number => 1e-10 * Math.abs(time) + 1e-20 * this.span;
    const [from, to] = [t + margin(t), leg.stop - margin(leg.stop)];
    if (from >= to) return leg;
    this.landmarks.update(from, y, this.parameters);
    const subject = this.landmarks.along(statesAt(y), this.parameters);
    const { change } = firstChange(subject, from, to, this.resolution, SPLITS_WITHIN_STEP);
    return change ? { stop: change.after } : leg;
  }

  /** The first time within a step at which a switch that follows the states has changed. */
  switchWithin(from: number, to: number, states: StateRanges, afterJump: boolean): number | undefined {
    const subject = this.moving.along(states, this.parameters);
    const settled = afterJump ? from + SETTLING_SHARE * (to - from) : from;
    if (afterJump && subject.hasChanged(settled)) return bisect(subject, from, settled, this.resolution)?.after;
    return firstChange(subject, settled, to, this.resolution, SPLITS_WITHIN_STEP).change?.after;
  }

  private updateOnce(t: number, y: ArrayLike<number>): ModeChange<Switch>[] {
    const changes = this.timed.update(t, y, this.parameters).concat(this.moving.update(t, y, this.parameters));
    for (const { watch, index } of changes) {
      this.setMode(watch, index, watch.modes[index]);
      this.lastPlace = watch.items[index].place;
    }
    return changes;
  }

  private toTimedSwitch(t: number, y: ArrayLike<number>, limit: number): Leg {
    if (this.timed.items.length === 0) return { stop: limit };
    const subject = this.timed.along(statesAt(y), this.parameters);
    const legTo = (stop: number, { change }: Finding): Leg =>
      change ? { stop: change.before, switchAt: change.after } : { stop };
    if (!this.searchesInWindows) {
      const whole = firstChange(subject, t, limit, this.resolution, SPLITS_AHEAD);
      if (whole.certain) return legTo(limit, whole);
      this.searchesInWindows = true;
    }
    const stop = Math.min(limit, t + this.span / WINDOWS);
    const inWindow = firstChange(subject, t, stop, this.resolution, SPLITS_WITHIN_STEP);
    if (inWindow.certain) return legTo(stop, inWindow);
    this.samplingInterval = this.span / WINDOWS / SAMPLES_IN_WINDOW;
    return legTo(stop, firstSampledChange(subject, t, stop, this.resolution, SAMPLES_IN_WINDOW));
  }

  private setMode(watch: Watch<Switch>, index: number, mode: number): void {
    const { parametersOf, firstParameter } = watch.items[index];
    watch.modes[index] = mode;
    this.parameters.set(parametersOf(mode), firstParameter);
  }
}

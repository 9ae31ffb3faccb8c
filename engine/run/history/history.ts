import { roundingAt } from '../../events/instant';
import type { Evaluator, Vector } from '../../kernels/system';
import { MAX_HISTORY_VALUES } from '../../request/limits';
import { areEqual } from '../../solvers/vectors';
import { symbol } from '../../symbolic/build';
import { countOf, shortNumber } from '../../text/wording';
import { usesDelay } from '../delays';
import { atTime, RunFailure } from '../failure';
import type { PreparedModel } from '../prepared-model';
import type { RunState } from '../run-state';
import type { RunSettings } from '../settings';
import { Bends } from './bends';
import type { DelayedModel } from './delayed-model';
import type { Sampler } from './pieces';

/** A jump in a higher derivative of the past does no harm to a method of order 5. */
const HIGHEST_ORDER = 4;
/** Each lag hands each break on, so many lags multiply them. Past this many from one jump, step control must cope. */
const MOST_ECHOES = 500;
/** In roundings of the time. A shorter step has no shape to be sampled. */
const SLIVER = 64;
/** As a share of the time. */
const LEAST_STEP_LIMIT = 1e-10;
/** As a share of the last step: a lag that follows the states may be this far below zero by the solver's error. */
const LAG_SLACK = 1e-6;

/** How many orders smoother a break counts as, each time that one of these lags hands it on. */
function smoothingAmong(lags: number): number {
  let echoes = lags;
  for (let generations = 1; generations < HIGHEST_ORDER; generations++) {
    echoes *= (lags + generations) / (generations + 1);
    if (echoes > MOST_ECHOES) return Math.ceil((HIGHEST_ORDER + 1) / generations);
  }
  return 1;
}

/** Keeps the past of one run for its `delay`s, with the breaks in it. */
export class History {
  /** The delayed time of each lag, and then the length of each. */
  readonly timesAt: Evaluator;
  /** Those where the run stands. */
  times = new Float64Array();
  /** The length of the last step. */
  lastStep = 0;

  /** The position of each signal among the states, or else -1, and among the parameters. */
  private readonly rows: number[];
  private readonly parameterIndices: number[];
  private readonly values: Float64Array;
  private readonly state: Vector;
  private readonly bends: Bends;
  private readonly smoothing: number;
  /** How fast each delayed time moved over the last step. */
  private readonly speeds: Float64Array;
  private beforeJump?: { y: Float64Array; values: Float64Array; parameters: Float64Array; segments: number[] };

  constructor(
    private readonly delayed: DelayedModel,
    private readonly prepared: PreparedModel,
    private readonly settings: RunSettings,
    private readonly current: RunState,
  ) {
    const { system, model, names } = prepared;
    const { signals, lags, pieces } = delayed;
    this.rows = signals.map((name) => names.indexOf(name));
    this.parameterIndices = signals.map((signal) => model.parameters.findIndex(({ name }) => name === signal));
    this.timesAt = system.evaluator(delayed.times);
    this.values = new Float64Array(signals.length);
    this.state = system.vector();
    this.bends = new Bends(signals.length, settings.start);
    this.smoothing = smoothingAmong(lags.filter(({ feedsBack }) => feedsBack).length);
    this.speeds = new Float64Array(lags.length).fill(1);
    pieces.reset(this.values);
    for (const { lag } of lags) lag.reset();
    system.forgetTime();
  }

  get longestStep(): number {
    const { times, speeds } = this;
    const steps = speeds.map((speed, k) => this.bends.longestStep(times[k], speed));
    // Steps near t = 0 can be far shorter than any that a later time resolves.
    return Math.max(Math.min(...steps), LEAST_STEP_LIMIT * Math.abs(this.current.t));
  }

  /** Once the switches are reset. */
  prepare(): void {
    const { switches, invariants } = this.prepared;
    const { written } = this.delayed;
    switches.parameters[written.parameters.length] = this.settings.start;
    const differentiated = invariants.find(({ name }) => usesDelay(written, [symbol(name)]));
    if (!differentiated) return;
    const message =
      'A constraint of index 2 or 3 has to be differentiated, which cannot be done through a delay. Write it so that it holds its algebraic unknown.';
    throw new RunFailure('inconsistent-constraints', message, this.delayed.lags[0].written.place);
  }

  /** With consistent values, before the events of the start. They hold for all earlier times. */
  begin(): void {
    const { pieces, lags } = this.delayed;
    pieces.hold(this.signalsOf(this.current.y));
    pieces.close(this.current.t);
    for (const { lag } of lags) lag.leansOnPresent = false;
    this.prepared.system.forgetTime();
    this.willJump();
  }

  willJump(): void {
    const { y } = this.current;
    this.beforeJump = {
      y: y.slice(),
      values: this.signalsOf(y).slice(),
      parameters: this.prepared.switches.parameters.slice(),
      segments: this.delayed.lags.map(({ lag }) => lag.segment()),
    };
  }

  /** Once all has happened at an instant. */
  jumped(): void {
    const { pieces, lags } = this.delayed;
    const { t, y } = this.current;
    this.readTimes();
    const order = this.orderOfJump();
    if (order > HIGHEST_ORDER) return;
    // Breaks that only rounding parts are one.
    if (!this.isSliver(t)) this.closePiece();
    pieces.hold(this.signalsOf(y));
    lags.forEach(({ lag }, k) => lag.addBreak(t, order, lags[k].written.isConstant ? this.reachOf(k) : 0));
    this.prepared.system.forgetTime();
  }

  /** Takes a step as the tentative piece. */
  propose(from: number, to: number, interpolate: (t: number, out: Vector) => void): void {
    const sample: Sampler = (t) => {
      interpolate(t, this.state);
      return this.signalsOf(this.state);
    };
    if (this.isSliver(to)) return;
    if (to - from > SLIVER * roundingAt(to)) this.delayed.pieces.fit(from, to, sample);
    else this.delayed.pieces.hold(sample(to));
    this.prepared.system.forgetTime();
  }

  /** After a step that is to be forgotten. */
  withdraw(): void {
    this.delayed.pieces.hold(this.signalsOf(this.current.y));
    this.prepared.system.forgetTime();
  }

  /** The step stands, as far as the run has got. */
  stepped(): void {
    const { from, t } = this.current;
    const before = this.times;
    if (!this.isSliver(t)) {
      this.lookForBend();
      this.closePiece();
    }
    this.lastStep = t - from;
    this.readTimes();
    if (this.lastStep > SLIVER * roundingAt(t))
      this.speeds.forEach((_, k) => (this.speeds[k] = (this.times[k] - before[k]) / this.lastStep));
  }

  /** A parameter has no error. */
  toleranceOf(signal: number, y: Vector): number {
    const row = this.rows[signal];
    return row < 0 ? Infinity : this.current.atol[row] + this.settings.rtol * Math.abs(y[row]);
  }

  /** The lag as it is written, where that is all of it: a difference of times has lost its digits. */
  private reachOf(k: number): number {
    const { times, delayed, current } = this;
    const length = times[delayed.lags.length + k];
    return current.t - length === times[k] ? length : current.t - times[k];
  }

  private isSliver(t: number): boolean {
    const { pieces } = this.delayed;
    return t - pieces.beginOf(pieces.newest) <= SLIVER * roundingAt(t);
  }

  private signalsOf(y: Float64Array): Float64Array {
    const { rows, values, parameterIndices } = this;
    const { parameters } = this.current;
    for (let k = 0; k < rows.length; k++) values[k] = rows[k] < 0 ? parameters[parameterIndices[k]] : y[rows[k]];
    return values;
  }

  /** An event or a switch makes a jump or a kink. A break that arrives from the past is smoother. */
  private orderOfJump(): number {
    const { lags } = this.delayed;
    const { y, values, parameters, segments } = this.beforeJump!;
    if (!areEqual(values, this.signalsOf(this.current.y))) return 0;
    const changed = this.prepared.switches.parameters.filter((value, index) => !Object.is(value, parameters[index]));
    const crossed = lags.filter(({ lag }, k) => lag.segment() !== segments[k]);
    if (crossed.length === 0 || changed.length > crossed.length || !areEqual(y, this.current.y)) return 1;
    const orders = lags.map(({ lag, feedsBack }, k) => (feedsBack ? lag.orderCrossedSince(segments[k]) : Infinity));
    return Math.min(...orders) + this.smoothing;
  }

  private readTimes(): void {
    const { lags, pieces } = this.delayed;
    const { t, y } = this.current;
    const times = (this.times = this.timesAt(t, y).slice());
    lags.forEach(({ written }, k) => {
      const length = times[lags.length + k];
      const slack = roundingAt(t) + (written.isConstant ? 0 : LAG_SLACK * this.lastStep);
      if (!(length >= -slack && length < Infinity)) {
        const message = `${atTime(t)}, the lag of ${written.text} is ${shortNumber(length)}. It must be finite and not negative, also in a branch that is not taken: max(0, …) keeps it so.`;
        throw new RunFailure('bad-schedule', message, written.place);
      }
      if (times[k] < pieces.beginOf(pieces.oldest) - roundingAt(t) && pieces.oldest > 0) throw this.tooLong(k);
    });
  }

  private lookForBend(): void {
    const { pieces } = this.delayed;
    const { t, y } = this.current;
    const slopeOf = (signal: number): number => pieces.slope(pieces.newest, signal, t);
    this.bends.look(t, slopeOf, (signal) => this.toleranceOf(signal, y));
  }

  private closePiece(): void {
    const { pieces, lags } = this.delayed;
    if (pieces.isFull) {
      const earliest = lags.reduce((least, _, k) => Math.min(least, this.times[k]), Infinity);
      const needed = Math.max(pieces.oldest, pieces.find(earliest, pieces.oldest, pieces.newest) - 1);
      // A lag that varies may yet reach further back, so nothing is given up until it must be.
      if (lags.every(({ written }) => written.isConstant)) pieces.dropBefore(needed);
      if (!pieces.reserve()) pieces.dropBefore(Math.min(needed, pieces.oldest + (pieces.kept >> 1)));
      for (const { lag } of lags) lag.dropBreaks();
      this.bends.dropBefore(pieces.beginOf(pieces.oldest));
      if (pieces.isFull) throw this.tooLong(this.times.indexOf(earliest));
    }
    pieces.close(this.current.t);
  }

  private tooLong(k: number): RunFailure {
    const { written } = this.delayed.lags[k];
    const message = `${atTime(this.current.t)}, ${written.text} looks back over more steps than the limit of ${countOf(MAX_HISTORY_VALUES, 'value')} holds. Delay fewer species, or loosen rtol.`;
    return new RunFailure('bad-schedule', message, written.place);
  }
}

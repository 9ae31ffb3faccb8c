import { momentIn, type Piece, Pieces } from './pieces';
import { gapIn, type Signal } from './signal';
import type { Finding, Moment, Tracker } from './types';

/** How far past the end of a step, as a share of it, the states are carried to see what they were about to reach. */
const BEYOND = 1e-10;

/** `time_when`. */
export class FirstTime implements Tracker {
  private readonly pieces: Pieces;
  private found?: { moment: Moment; time: number };

  constructor(private readonly signal: Signal) {
    this.pieces = new Pieces(signal);
  }

  arrived(): void {
    const { t } = this.signal.course.run;
    if (!this.found) this.test({ from: t, to: t }, t);
  }

  stepped(): void {
    if (this.found) return;
    this.pieces.ofStep((piece) => this.test(piece, piece.from) || this.test(piece, piece.to));
    if (!this.found && this.signal.course.model.events.length > 0) this.testTouch();
  }

  finding(): Finding {
    const { found } = this;
    return { value: found?.time ?? NaN, size: 0, noise: 0, moment: found?.moment, remark: this.pieces.remark };
  }

  private test(piece: Piece, t: number): boolean {
    const { signal } = this;
    const { course, landmarks } = signal;
    const sample = signal.at(t);
    const holds = (met?: number): boolean => landmarks.truth!((level) => (level === met ? 0 : gapIn(sample, level)));
    // Two sides that have passed each other were equal on the way, unless one of them jumped.
    const isPassed = (): boolean => t === piece.from && this.isAlmostMet(sample, piece.opening);
    if (!holds() && !(isPassed() && holds(piece.opening))) return false;
    const moment = momentIn(signal, piece, t);
    this.found = { moment, time: moment.isLimit ? course.lastInstant : course.timeOf(moment) };
    return true;
  }

  private isAlmostMet(sample: Float64Array, level: number | undefined): boolean {
    if (level === undefined) return false;
    const { signal } = this;
    const { from, t } = signal.course.run;
    const reach = Math.abs(gapIn(signal.at(from), level)) + Math.abs(gapIn(signal.at(t), level));
    return Math.abs(gapIn(sample, level)) <= 1e-6 * reach + 1e-12 * Math.abs(sample[1 + 2 * level]);
  }

  /**
   * An event may end the step at the very threshold, and take the states away from it. Rounding must not decide whether
   * `time_when(1 - A > 0.9)` sees what `stop when A < 0.1` does.
   */
  private testTouch(): void {
    const { course, plain, landmarks } = this.signal;
    const { from, t, y } = course.run;
    const earlier = course.stateAt(Math.max(from, t - BEYOND * (t - from) - 1e-14 * Math.abs(t)));
    const [beyond] = course.scratch;
    for (let row = 0; row < y.length; row++) beyond[row] = 2 * y[row] - earlier[row];
    const last = this.signal.at(t);
    const sample = plain(t, beyond);
    const crossed = landmarks.levels.findIndex(
      ({ modeOf }, level) =>
        modeOf(gapIn(sample, level)) !== modeOf(gapIn(last, level)) && this.isAlmostMet(sample, level),
    );
    if (crossed < 0) return;
    const holds = (gap: number): boolean =>
      landmarks.truth!((level) => (level === crossed ? gap : gapIn(sample, level) + 0 * gapIn(last, level)));
    if (!holds(gapIn(sample, crossed)) && !holds(0)) return;
    const moment = { ...course.momentAt(t), level: crossed };
    this.found = { moment, time: course.timeOf(moment) };
  }
}

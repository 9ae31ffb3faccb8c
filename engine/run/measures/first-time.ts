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
    if (!this.found) this.test({ from: t, to: t, opening: this.signal.crossed }, t);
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
    if (!this.holds(signal.at(t), t === piece.from ? piece.opening : undefined)) return false;
    const moment = momentIn(signal, piece, t);
    this.found = { moment, time: moment.isLimit ? signal.course.lastInstant : signal.course.timeOf(moment) };
    return true;
  }

  /** Two sides that have just passed each other were equal on the way. */
  private holds(sample: Float64Array, crossed: readonly number[] = []): boolean {
    const truth = this.signal.landmarks.truth!;
    return (
      truth((level) => gapIn(sample, level)) ||
      (crossed.length > 0 && truth((level) => (crossed.includes(level) ? 0 : gapIn(sample, level))))
    );
  }

  /**
   * An event may end the step at the very threshold, and take the states away from it. Rounding must not decide whether
   * `time_when(1 - A > 0.9)` sees what `stop when A < 0.1` does.
   */
  private testTouch(): void {
    const { course, plain } = this.signal;
    const { from, t, y } = course.run;
    const earlier = course.stateAt(Math.max(from, t - BEYOND * (t - from) - 1e-14 * Math.abs(t)));
    const [beyond] = course.scratch;
    for (let row = 0; row < y.length; row++) beyond[row] = 2 * y[row] - earlier[row];
    const sample = plain(this.signal.clockAt(t), beyond);
    const crossed = this.signal.crossedBetween(t, this.signal.at(t), sample);
    if (crossed.length === 0 || !this.holds(sample, crossed)) return;
    const moment = { ...course.momentAt(t), crossed };
    this.found = { moment, time: course.timeOf(moment) };
  }
}

import { countLeading } from '../../../grammar/collections';

/** A signal has bent once its slope has changed by this share. */
const BENT = 0.5;
/** A smooth pulse has more bends than this, so a step that reads no more cannot pass over one. */
const MOST_BENDS_A_STEP = 3;

/** The times at which the past changed its course. What a run has once resolved must not be stepped over when it returns. */
export class Bends {
  private readonly times: number[];
  /** Of each signal, at the last bend. */
  private readonly slopes: Float64Array;

  constructor(signals: number, start: number) {
    this.times = [start];
    this.slopes = new Float64Array(signals);
  }

  /** At the end of a step. */
  look(t: number, slopeOf: (signal: number) => number, toleranceOf: (signal: number) => number): void {
    const { times, slopes } = this;
    const elapsed = t - times.at(-1)!;
    const hasBent = slopes.some((before, signal) => {
      const slope = slopeOf(signal);
      const change = Math.abs(slope - before);
      return change > BENT * Math.max(Math.abs(slope), Math.abs(before)) && change * elapsed > toleranceOf(signal);
    });
    if (!hasBent) return;
    times.push(t);
    for (let signal = 0; signal < slopes.length; signal++) slopes[signal] = slopeOf(signal);
  }

  /** From a delayed time that moves at this speed, which may be backwards. */
  longestStep(at: number, speed: number): number {
    const passed = countLeading(this.times, (time) => time <= at);
    const step = (this.times[speed > 0 ? passed + MOST_BENDS_A_STEP - 1 : passed - MOST_BENDS_A_STEP] - at) / speed;
    return step > 0 ? step : Infinity;
  }

  dropBefore(t: number): void {
    this.times.splice(0, countLeading(this.times, (time) => time < t) - 1);
  }
}

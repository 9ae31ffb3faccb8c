/** Its reciprocal, times a rate, must not overflow. */
export const SHORTEST_STEP = 1e-200;
/** A step is stretched by this much rather than leave a sliver before a stop. */
const STRETCH = 1.05;
/** Times this near, in fixed steps, are one point of the grid. */
const GRID_SLACK = 1e-9;

/**
 * Where a stepper is and where its next step ends. Time is counted from the last restart, so that the nanosecond
 * transient after an event in the second week is resolved like one at the start.
 */
export class Clock {
  t = 0;
  /** Where the last accepted step began. */
  from = 0;
  /** The length and the end of the step being tried. */
  h = 0;
  next = 0;

  private origin = 0;
  private elapsed = 0;
  private elapsedBefore = 0;
  private landing = false;

  /** Rounding swallows any shorter step. */
  get leastStep(): number {
    return Math.max(4 * Number.EPSILON * this.elapsed, SHORTEST_STEP);
  }

  reset(t: number): void {
    this.t = this.from = this.next = this.origin = t;
    this.elapsed = 0;
  }

  /** Plans a step of about `h`, or a shorter one that lands on `stop`. */
  plan(h: number, stop: number, maxStep: number): void {
    const wanted = Math.min(h, maxStep);
    const left = stop - this.origin - this.elapsed;
    const remaining = left > 0 ? left : stop - this.t;
    this.landing = remaining <= Math.min(STRETCH * wanted, maxStep * (1 + GRID_SLACK));
    this.h = this.landing ? remaining : wanted;
    this.next = this.landing ? stop : Math.min(stop, this.origin + (this.elapsed + wanted));
  }

  /** Plans a step to the next point of the grid `start + k · step`, or to `stop` if that comes first. */
  planOnGrid(start: number, step: number, stop: number): void {
    const slack = GRID_SLACK * step + 4 * Number.EPSILON * Math.max(Math.abs(this.t), Math.abs(start));
    const point = start + (Math.floor((this.t + slack - start) / step) + 1) * step;
    this.landing = true;
    this.next = point < stop - slack ? point : stop;
    const length = this.next - this.t;
    // Equal steps must be equal to the bit, for methods that reuse work while the step stays.
    this.h = Math.abs(length - step) <= slack ? step : length;
  }

  /** The time at a fraction of the planned step, never past its end. */
  at(fraction: number): number {
    return fraction === 1 ? this.next : Math.min(this.t + fraction * this.h, this.next);
  }

  advance(): void {
    this.from = this.t;
    this.t = this.next;
    this.elapsedBefore = this.elapsed;
    this.elapsed = this.landing ? this.next - this.origin : this.elapsed + this.h;
  }

  /** Undoes `advance`. */
  turnBack(): void {
    this.t = this.from;
    this.elapsed = this.elapsedBefore;
  }

  /** Moves on without a step. */
  skipTo(t: number): void {
    this.t = this.from = t;
    this.elapsed = t - this.origin;
  }

  /** How far through the last accepted step `t` is. */
  fractionAt(t: number): number {
    return this.t > this.from ? (t - this.from) / (this.t - this.from) : 1;
  }
}

import type { Vector } from '../kernels/system';
import { FixedStepper } from './fixed-step';
import { slopeWeights, valueWeights } from './lagrange';
import { LongStepWatch } from './long-step-watch';
import { Newton } from './newton';
import { bdfAmplification } from './stability';
import { StabilityWatch } from './stability-watch';
import { StartingStep } from './starting-step';
import type { Notice, StepOutcome, StepperContext } from './stepper';
import { combine, vectorsOf } from './vectors';

/** Two points of the history nearer than this, in steps, would magnify rounding; the later replaces the earlier. */
const LEAST_SPACING = 0.01;

/**
 * The backward differentiation formula of order 2 to 6, with a fixed step. Its coefficients come from the times of its
 * history, so a step cut short by a stop keeps the order. Starting steps are of one order less, which keeps it too.
 */
export class Bdf extends FixedStepper {
  private readonly order: number;
  private readonly newton = new Newton(this.problem);
  private readonly starter: StartingStep;
  private readonly watch: StabilityWatch | undefined;
  private readonly longSteps = new LongStepWatch(this.context);
  private readonly base = this.system.vector();
  /** The newest first. The formula uses `order` of them, and the curve one more. */
  private readonly history: Vector[];
  /** For each, its time from `t`, in steps. */
  private readonly offsets: Float64Array;
  private readonly formula: Float64Array;
  private readonly curve: Float64Array;
  private known = 0;
  private wasStarting = true;

  constructor(context: StepperContext, order: number) {
    super(context);
    this.order = order;
    this.starter = new StartingStep(this.problem, this.newton, order - 1);
    // Only orders 1 and 2 are stable for every decaying oscillation.
    const mayBeUnstable = order > 2 && !this.problem.hasConstraints;
    const formula = { label: `bdf${order}`, amplification: bdfAmplification(order) };
    this.watch = mayBeUnstable ? new StabilityWatch(context, formula, this.gridStep) : undefined;
    this.history = vectorsOf(this.system, order + 1);
    this.offsets = new Float64Array(order + 1);
    this.formula = new Float64Array(order);
    this.curve = new Float64Array(order + 1);
  }

  notices(): Notice[] {
    return [...this.longSteps.notices(), ...(this.watch?.notices() ?? [])].slice(0, 1);
  }

  protected override forget(): void {
    this.history[0].set(this.y);
    this.known = 1;
    this.watch?.reset();
  }

  protected override rewind(): void {
    const { history, offsets } = this;
    const length = this.clock.h / this.gridStep;
    for (let j = 1; j <= this.order; j++) offsets[j] += length;
    if (length < LEAST_SPACING) return history[0].set(this.y);
    history.push(history.shift()!);
    offsets.copyWithin(1, 2);
    this.known--;
  }

  protected attempt(): StepOutcome {
    const { clock, base, next } = this;
    this.watch?.look(this.t, this.y, this.previous);
    this.wasStarting = this.known < this.order;
    if (this.wasStarting) return this.starter.take(clock, this.y, next);
    const own = slopeWeights(this.offsets, clock.h / this.gridStep, this.formula);
    combine(base, this.problem.zero, -1 / own, this.formula, this.history);
    next.set(this.y);
    return this.newton.solve(clock.next, own / this.gridStep, base, next);
  }

  protected override accept(): void {
    const { history, offsets, order } = this;
    this.longSteps.look(this.t, this.clock.next, this.y, this.next);
    const length = this.clock.h / this.gridStep;
    const replacesNewest = length < LEAST_SPACING;
    const dropped = replacesNewest ? 0 : order;
    const newest = history[dropped];
    for (let j = dropped; j > 0; j--) {
      history[j] = history[j - 1];
      offsets[j] = offsets[j - 1];
    }
    for (let j = 1; j <= order; j++) offsets[j] -= length;
    history[0] = newest;
    newest.set(this.next);
    if (!replacesNewest) this.known++;
  }

  protected override stateWithin(fraction: number, out: Vector): void {
    if (this.wasStarting) return this.starter.stateWithin(fraction, out);
    if (this.known === this.order) return super.stateWithin(fraction, out);
    const offset = ((fraction - 1) * (this.t - this.clock.from)) / this.gridStep;
    combine(out, this.problem.zero, 1, valueWeights(this.offsets, offset, this.curve), this.history);
  }
}

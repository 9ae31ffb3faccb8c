import type { LinearSolver, System, Vector } from '../kernels/system';
import { fastestGrowth } from '../kernels/growing-modes';
import { accuracyWarning } from './sanity-checks';
import type { PreparedModel } from './prepared-model';
import { expectedSpan, type RunSettings } from './settings';
import { LARGE_MECHANISM, LEAST_ATOL, type RunTolerances } from './tolerances';
import type { RunMessage, RunView } from './types';

/** Looks over the span, and the most steps between two. */
const LOOKS = { few: { inSpan: 32, steps: 32 }, many: { inSpan: 8, steps: 256 } };
const STEPS_WHILE_LIMITING = 8;
/** A step of more than this, over the modulus of a mode, damps it though it grows. */
const STEP_IN_MODE = 0.5;
/** Within this many of its `atol`, a state is spent: its value is unknown but for its smallness. */
export const SPENT = 100;
/** What is unknown matters once it may have grown to this share: of a spent state's peak, and of any other's value. */
const MATTERS = { ofPeak: 1e-12, ofValue: 1e-3 };
const LEAST_GROWTH_EXPONENT = 2;
/** The modes of larger blocks cost too much to find. */
const LARGEST_BLOCK = 60;

/**
 * A stiff solver damps a growing mode that is too small for it to see, and a tighter one may do just the same. This
 * finds such modes from the Jacobian, holds the step to them, and says when the tolerance is too coarse for their start.
 */
export class GrowthWatch {
  longestStep = Infinity;

  private readonly system: System;
  private readonly start: number;
  private readonly span: number;
  private readonly looks: { inSpan: number; steps: number };
  /** Bit 1: the state has been clearly positive. Bit 2: clearly negative. */
  private readonly signs: Uint8Array;
  /** Zero since the start or a jump, and so not merely small. */
  private readonly isAbsent: Uint8Array;
  private readonly isSpent: Uint8Array;
  /** What has never had a rate rests exactly, even where it is unstable. */
  private readonly hasMoved: Uint8Array;
  private readonly spentSolver: LinearSolver;
  /** The states as the last step left them. */
  private readonly before: Vector;
  private readonly work: Vector;
  /** Of each spent state: its rate of growth at the last look, and the exponent by which it may have grown. */
  private readonly spentRates: Float64Array;
  private readonly spentGrowth: Float64Array;
  private mode?: { rate: number; rows: readonly number[] };
  private unseenGrowth = 0;
  private lastLook: number;
  private lastJump: number;
  private stepsSinceLook = 0;
  private warning?: RunMessage;

  constructor(
    private readonly prepared: PreparedModel,
    settings: RunSettings,
    private readonly tolerances: RunTolerances,
  ) {
    const { system } = prepared;
    const { size } = system;
    this.system = system;
    this.span = expectedSpan(settings);
    this.start = this.lastLook = this.lastJump = settings.start;
    this.looks = size < LARGE_MECHANISM ? LOOKS.few : LOOKS.many;
    [this.signs, this.isAbsent, this.isSpent] = [new Uint8Array(size), new Uint8Array(size), new Uint8Array(size)];
    this.hasMoved = new Uint8Array(size);
    [this.spentRates, this.spentGrowth] = [new Float64Array(size), new Float64Array(size)];
    this.spentSolver = system.linearSolver(this.isSpent);
    [this.before, this.work] = [system.vector(), system.vector()];
  }

  resumed(run: RunView): void {
    this.lastJump = run.t;
    run.y.forEach((value, row) => {
      if (value === 0 && (run.counters.steps === 0 || this.before[row] !== 0)) this.isAbsent[row] = 1;
    });
    this.record(run);
    // Thousands of knots of a table need no look each.
    this.stepsSinceLook += this.looks.steps / 4;
    if (run.counters.steps === 0 || this.isDue(run.t)) this.look(run);
    this.before.set(run.y);
  }

  stepped(run: RunView): void {
    const step = run.t - run.from;
    this.record(run);
    this.noteEmerging(run);
    this.stepsSinceLook++;
    const isLimiting = step > 0.9 * this.longestStep;
    if (isLimiting) this.addUnseenGrowth(run.t, step);
    if (this.isDue(run.t) || (isLimiting && this.stepsSinceLook >= STEPS_WHILE_LIMITING)) this.look(run);
    this.before.set(run.y);
  }

  warnings(): RunMessage[] {
    return this.warning ? [this.warning] : [];
  }

  private isDue(t: number): boolean {
    return (
      this.stepsSinceLook >= this.looks.steps ||
      t - this.lastLook >= (0.99 * Math.max(this.span, t - this.start)) / this.looks.inSpan
    );
  }

  private record({ y, atol }: RunView): void {
    const { signs, isAbsent } = this;
    for (let row = 0; row < y.length; row++) {
      if (y[row] === 0) continue;
      isAbsent[row] = 0;
      if (Math.abs(y[row]) > SPENT * atol[row]) signs[row] |= y[row] > 0 ? 1 : 2;
    }
  }

  /** What multiplies itself up from the smallest numbers there are has had a start that they cannot hold. */
  private noteEmerging({ t, y, atol }: RunView): void {
    const { system, before, work: rates } = this;
    const least = SPENT * LEAST_ATOL;
    for (let row = 0; row < y.length; row++) {
      if (atol[row] > LEAST_ATOL || Math.abs(before[row]) > least || y[row] <= least) continue;
      const [own] = system.withJacobianAt(t, y, () => system.jacobianBlock([row], [row]));
      system.rates(t, y, rates);
      if (rates[row] > 0 && own * y[row] > rates[row] / 2) {
        this.warn([row], this.lastJump, 'It grows from a trace that is too small to follow.');
      }
    }
  }

  private addUnseenGrowth(t: number, step: number): void {
    const { rate, rows } = this.mode!;
    this.unseenGrowth += rate * step;
    if (this.tolerances.rtol * Math.exp(this.unseenGrowth) < MATTERS.ofValue) return;
    this.warn(rows, t, 'The state is unstable there, and what grows from it starts below any tolerance.');
  }

  private look({ t, y, atol }: RunView): void {
    const { system, isSpent, isAbsent, hasMoved, signs, work: rates } = this;
    // The constraints of a higher index bring modes that are not the model's.
    if (this.prepared.invariants.length > 0) return;
    for (let row = 0; row < y.length; row++) {
      const isSmall = signs[row] !== 3 && Math.abs(y[row]) <= SPENT * atol[row];
      isSpent[row] = Number(isSmall && !isAbsent[row] && system.mass[row] === 1);
    }
    system.rates(t, y, rates);
    for (let row = 0; row < y.length; row++) if (system.mass[row] * rates[row] !== 0) hasMoved[row] = 1;
    const blocks = system
      .coupledStates()
      .map((rows) => rows.filter((row) => !system.mass[row] || !(isSpent[row] || (isAbsent[row] && rates[row] === 0))))
      .filter((rows) => rows.length <= LARGEST_BLOCK && rows.some((row) => hasMoved[row]));
    system.withJacobianAt(t, y, () => {
      const mode = fastestGrowth(system, blocks, 1 / this.span);
      this.mode = mode && { rate: mode.re, rows: mode.rows };
      this.longestStep = mode ? STEP_IN_MODE / Math.hypot(mode.re, mode.im) : Infinity;
      this.followSpentStates(t);
    });
    this.lastLook = t;
    this.stepsSinceLook = 0;
  }

  private followSpentStates(t: number): void {
    const { spentRates, spentGrowth, isSpent, tolerances } = this;
    const rates = this.ratesOfSpentStates();
    const doubtful: number[] = [];
    for (let row = 0; row < rates.length; row++) {
      const grown = spentGrowth[row] + Math.min(rates[row], spentRates[row]) * (t - this.lastLook);
      spentGrowth[row] = isSpent[row] ? grown : 0;
      if (spentGrowth[row] < LEAST_GROWTH_EXPONENT) continue;
      const room = (MATTERS.ofPeak * tolerances.scaleOf(row)) / (SPENT * tolerances.atol[row]);
      if (spentGrowth[row] > Math.log(room)) doubtful.push(row);
    }
    spentRates.set(rates);
    if (doubtful.length > 0) this.warn(doubtful, t, 'It may grow back from a trace that is too small to follow.');
  }

  /**
   * Near zero, states can only help each other grow, so `σ - J` is an M-matrix, with a positive inverse, just if `σ`
   * is above their rate of growth. A few sparse solves so bound that rate from above, at any size.
   */
  private ratesOfSpentStates(): Float64Array {
    const { system, spentSolver, isSpent, work } = this;
    const rates = new Float64Array(system.size);
    if (!isSpent.includes(1)) return rates;
    system.jacobianDiagonal(work);
    const loops = system.coupledStates().map((rows) => rows.filter((row) => isSpent[row]));
    let growing = loops.flatMap((rows) => (rows.length > 1 || work[rows[0]] > 0 ? rows : []));
    for (let rate = 1 / this.span; growing.length > 0 && rate < 1e30 / this.span; rate *= Math.SQRT2) {
      if (!spentSolver.factor(rate)) continue;
      spentSolver.solve(work.fill(1));
      growing = growing.filter((row) => work[row] < 0);
      for (const row of growing) rates[row] = Math.SQRT2 * rate;
    }
    return rates;
  }

  private warn(rows: readonly number[], from: number, cause: string): void {
    const names = rows.map((row) => this.prepared.names[row]);
    this.warning ??= accuracyWarning(names, from, cause);
  }
}

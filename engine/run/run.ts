import type { Tolerances } from '../dae/consistent';
import { MAX_JUMPS } from '../limits';
import type { Model } from '../model/model';
import { createStepper } from '../solvers/create';
import type { Stepper } from '../solvers/stepper';
import { rangesWithinStep } from '../switches/step-ranges';
import type { Leg } from '../switches/switchboard';
import type { StateRanges } from '../switches/watch';
import { shortNumber } from '../wording';
import { Doubts, type Law } from './doubts';
import { atTime, outOfJumps, outOfSteps, RunFailure, stepFailure } from './failure';
import { Jumps } from './jumps';
import type { Program } from './program';
import { type RowPlan, Rows } from './rows';
import type { RunSettings } from './settings';
import type { RunMessage, RunObserver, Trajectory } from './types';
import { Position } from './position';

export interface RunPlan {
  /** As it was written. */
  model: Model;
  program: Program;
  settings: RunSettings;
  rows: RowPlan;
  /** The conservation laws to hold the run to. */
  laws: readonly Law[];
  observer: RunObserver;
  /** Why it cannot even start. */
  refusal?: RunFailure;
}

/** A step of a small model takes less time than a look at the clock, so it takes this many steps times states between looks. */
const WORK_BETWEEN_LOOKS = 200;
const STEPS_BETWEEN_WEIGHINGS = 16;

function samplingNotes(interval: number | undefined): RunMessage[] {
  if (interval === undefined) return [];
  const message = `A condition stays so near its threshold that it was only sampled: a pulse shorter than ${shortNumber(interval)} may be missed.`;
  return [{ code: 'sampled-condition', message }];
}

/** Drives a stepper from the start to the end, in slices of time. It alone knows of stops, jumps and budgets. */
export class Run {
  private readonly mark: number;
  private readonly position: Position;
  private readonly tolerances: Tolerances;
  private readonly rows: Rows;
  private readonly doubts: Doubts;
  private readonly jumps: Jumps;
  private readonly rangesInStep: StateRanges;
  private stepper?: Stepper;
  private leg: Leg = { stop: NaN };
  private jumpCount = 0;
  private solveMs = 0;
  private outcome?: Trajectory;

  constructor(private readonly plan: RunPlan) {
    const began = performance.now();
    const { model, program, settings, observer } = plan;
    const { system } = program;
    this.mark = system.mark();
    this.position = new Position(system, settings.start, settings.y0, settings.parameters);
    // Index reduction may have added states, which have no tolerance of their own.
    const atol = system.vector();
    if (atol.length > settings.atol.length) atol.fill(settings.atol.reduce((a, b) => Math.max(a, b), 0));
    atol.set(settings.atol);
    this.tolerances = { rtol: settings.rtol, atol };
    this.rows = new Rows(plan.rows, system);
    this.doubts = new Doubts(model, system, this.tolerances, plan.laws);
    this.jumps = new Jumps(model, program, settings, this.tolerances, this.position, observer);
    this.rangesInStep = rangesWithinStep((t, out) => this.position.interpolate(t, out), system.vector());
    this.solveMs = performance.now() - began;
  }

  /** The share of the span that is done. */
  get progress(): number {
    const { start, end } = this.plan.settings;
    return end > start ? (this.position.t - start) / (end - start) : 1;
  }

  /** Works for about this long. True once the run has ended. */
  advance(milliseconds: number): boolean {
    if (this.outcome) return true;
    const began = performance.now();
    try {
      if (this.work(began + milliseconds)) this.finish();
    } catch (error) {
      if (!(error instanceof RunFailure)) throw error;
      this.finish(error);
    }
    this.solveMs += performance.now() - began;
    return this.recordTime();
  }

  /** Ends the run where it stands. */
  stop(): void {
    if (this.outcome) return;
    this.finish(new RunFailure('stopped', `The run was stopped at t = ${shortNumber(this.position.t, 6)}.`));
    this.recordTime();
  }

  /** Stops the run if it has not ended. */
  result(): Trajectory {
    this.stop();
    return this.outcome!;
  }

  private recordTime(): boolean {
    if (this.outcome) this.outcome.stats.solveMs = this.solveMs;
    return this.outcome !== undefined;
  }

  private work(deadline: number): boolean {
    const { position, rows } = this;
    const { settings } = this.plan;
    const stepper = this.stepper ?? this.start();
    const stepsBetweenLooks = Math.ceil(WORK_BETWEEN_LOOKS / (position.y.length + 4));
    const hasDeadline = deadline < Infinity;
    for (let count = 1; position.t < settings.end; count++) {
      if (Math.max(position.counters.steps, this.jumpCount) >= settings.maxSteps)
        throw outOfSteps(settings, position.t);
      if (this.jumpCount >= MAX_JUMPS && settings.options.maxSteps === undefined) throw outOfJumps(position.t);
      if (position.t < this.leg.stop) this.step(stepper);
      else if (this.leg.switchAt === undefined) this.planLeg();
      else this.jump(stepper, this.leg.switchAt, false);
      rows.settled(position);
      if (hasDeadline && count % stepsBetweenLooks === 0 && performance.now() >= deadline) break;
    }
    return position.t >= settings.end;
  }

  private start(): Stepper {
    const { position } = this;
    const { model, settings, observer, refusal } = this.plan;
    if (refusal) throw refusal;
    const undefinedState = model.states.find((_, row) => !Number.isFinite(settings.y0[row]));
    if (undefinedState) {
      const message = `${atTime(position.t)}, the initial value of ${undefinedState.name} is not a finite number. Look for a division by zero.`;
      throw new RunFailure('not-finite', message, undefinedState.place);
    }
    this.jumps.start();
    const stepper = (this.stepper = position.stepper = this.createStepper());
    this.resume(stepper);
    observer.started?.(position);
    this.rows.settled(position);
    return stepper;
  }

  private createStepper(): Stepper {
    const { program, settings } = this.plan;
    const { solver, step, start, end, options } = settings;
    return createStepper(solver, {
      system: program.system,
      counters: this.position.counters,
      rtol: this.tolerances.rtol,
      atol: this.tolerances.atol,
      step,
      start,
      end,
      firstStep: options.firstStep,
      maxStep: options.maxStep ?? Infinity,
      numericJacobian: options.jacobian === 'numeric',
      names: program.names,
      approachesZero: program.approachesZero,
      implicit: program.implicit,
    });
  }

  private step(stepper: Stepper): void {
    const { position } = this;
    const { program, settings, observer } = this.plan;
    const afterJump = position.from === position.t;
    const outcome = stepper.step(this.leg.stop);
    if (outcome !== 'ok') {
      const failure = stepFailure(outcome, stepper.culprit(), program.model, settings, position);
      if (!this.jumps.mend((row) => this.doubts.sizeOf(row))) throw failure;
      return this.resume(stepper);
    }
    position.counters.steps++;
    position.follow(stepper);
    const switchAt = program.switchboard.followsStates
      ? program.switchboard.switchWithin(position.from, position.t, this.rangesInStep, afterJump)
      : undefined;
    if (switchAt !== undefined) position.cutAt(switchAt);
    this.rows.stepped(position);
    this.doubts.see(position, true);
    const { steps } = position.counters;
    if (settings.step !== undefined && (steps < STEPS_BETWEEN_WEIGHINGS || steps % STEPS_BETWEEN_WEIGHINGS === 0))
      this.doubts.weighTotals();
    observer.stepped?.(position);
    if (switchAt !== undefined || this.jumps.isDue) this.jump(stepper, position.t, switchAt !== undefined);
  }

  private jump(stepper: Stepper, t: number, located: boolean): void {
    this.jumpCount++;
    this.position.detachAt(t);
    this.jumps.jump(located);
    this.resume(stepper);
    this.plan.observer.jumped?.(this.position);
  }

  private resume(stepper: Stepper): void {
    const { position } = this;
    stepper.restart(position.t, position.y);
    this.planLeg();
    this.rows.jumped(position);
    this.doubts.see(position, false);
  }

  private planLeg(): void {
    const { t, y } = this.position;
    const { program, settings } = this.plan;
    const limit = Math.min(settings.end, this.jumps.nextTime);
    this.leg = program.switchboard.legFrom(t, y, limit, settings.step === undefined);
  }

  private finish(failure?: RunFailure): void {
    const { position, stepper, doubts } = this;
    const { program, settings, observer } = this.plan;
    const { start, end, solver, solverReason, step } = settings;
    if (stepper) observer.finished?.(position);
    const notices: RunMessage[] = stepper?.notices?.() ?? [];
    const isNote = ({ code }: RunMessage): boolean => code.startsWith('note-');
    // Spreading objects would cost a small model as much as ten steps do.
    const { steps, rejected, rhs, jacobians, factorizations, newton } = position.counters;
    const { t, columns, thinned } = this.rows.finish();
    this.outcome = {
      status: failure?.status ?? 'ok',
      start,
      end,
      reached: position.t,
      solver,
      solverReason,
      stats: { steps, rejected, rhs, jacobians, factorizations, newton, compileMs: program.compileMs, solveMs: 0 },
      warnings: [
        ...notices.filter((notice) => !isNote(notice)),
        ...doubts.negativeSpecies(step !== undefined),
        ...doubts.driftingTotal(solver),
        ...(step === undefined && !failure ? doubts.hiddenByTolerance() : []),
      ],
      notes: [
        ...settings.notes,
        ...this.jumps.notes,
        ...samplingNotes(program.switchboard.samplingInterval),
        ...notices.filter(isNote).map((note) => ({ ...note, code: note.code.replace('note-', '') })),
      ],
      t,
      columns,
    };
    if (thinned) this.outcome.thinned = true;
    if (failure) this.outcome.failure = { code: failure.status, message: failure.message, place: failure.place };
    program.system.release(this.mark);
  }
}

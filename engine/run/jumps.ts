import type { Place } from '../../grammar/diagnostic';
import { EventQueue } from '../events/queue';
import type { Model } from '../model/model';
import { findSolver } from '../solvers/catalogue';
import { listOf, shortNumber } from '../text/wording';
import { Constraints } from './constraints';
import { ChatterGuard } from './zeno';
import { RunEvents } from './events';
import { atTime, RunFailure } from './failure';
import type { History } from './history/history';
import type { PreparedModel } from './prepared-model';
import { checkFirings } from './schedule';
import type { RunSettings } from './settings';
import type { RunTolerances } from './tolerances';
import type { RunMessage, RunObserver } from './types';
import type { RunState } from './run-state';

/** Switches and constraints that undo each other at one instant. */
const MOST_ROUNDS = 1000;
/** By then `atol` is as loose as it may get. */
const MOST_REINITIALISATIONS = 12;

/** What happens at an instant: switches change their modes, events fire, and the constraints are met again. */
export class Jumps {
  readonly notes: RunMessage[] = [];

  private readonly events?: EventQueue;
  private readonly constraints?: Constraints;
  private readonly chatter: ChatterGuard;
  private reinitialisations = 0;

  constructor(
    private readonly model: Model,
    private readonly prepared: PreparedModel,
    private readonly settings: RunSettings,
    private readonly tolerances: RunTolerances,
    private readonly current: RunState,
    observer: RunObserver,
    private readonly history?: History,
  ) {
    const { solver, overrides, start, end } = settings;
    if (model.events.length > 0) {
      const host = new RunEvents(model, prepared, overrides, current, observer);
      this.events = new EventQueue(model.events, host, settings);
    }
    this.chatter = new ChatterGuard(prepared.switches.watchedStates, tolerances, end - start);
    if (!prepared.system.mass.includes(0)) return;
    if (findSolver(solver)?.fixedStep !== 'required') {
      this.constraints = new Constraints(prepared, tolerances);
      return;
    }
    const message = `${solver} takes the starting values as they are given, whether or not they meet the constraints.`;
    this.notes.push({ code: 'start-as-given', message });
  }

  /** The time of the next event that is known ahead. */
  get nextTime(): number {
    return this.events?.nextTime ?? Infinity;
  }

  /** The `stop when` line that has fired, if one has. */
  get endedBy(): Place | undefined {
    return this.events?.ending?.place;
  }

  /** Whether a step that found no switch must still be followed by a jump. */
  get isDue(): boolean {
    const { t, y } = this.current;
    return (this.events?.isDue(t) ?? false) || (this.constraints?.hasDrifted(t, y) ?? false);
  }

  start(): void {
    const { settings, current, constraints } = this;
    if (this.events && settings.options.maxSteps === undefined) checkFirings(this.model, settings);
    this.prepared.switches.reset(settings.end - settings.start, settings.parameters);
    this.history?.prepare();
    this.settle(false);
    if (constraints) {
      this.noteChanges(settings.y0, 'consistent-start', 'To meet the constraints at the start');
      this.tolerances.startFrom(current.y);
    }
    this.history?.begin();
    this.cascade();
    this.passOn();
  }

  /** `located` says that the time was found on a step's interpolant. */
  jump(located: boolean): void {
    const { switches, system } = this.prepared;
    const { t, y } = this.current;
    this.history?.willJump();
    if (located) {
      this.chatter.reached(t, y, switches.lastPlace);
      // Only consistent values show whether the threshold is really crossed. If not, the next step finds it again.
      this.constraints?.enforce(t, y, true);
    }
    if (switches.arrive(t, y)) {
      system.setParameters(switches.parameters);
      this.events?.fireDue(t);
    }
    this.settle(true);
    this.cascade();
    this.passOn();
    if (located) this.chatter.left(t, y);
  }

  /** After a step has failed: whether the constraints were in its way, and are met again. */
  reinitialise(sizeOf: (row: number) => number): boolean {
    const { current, constraints } = this;
    if (!constraints || ++this.reinitialisations > MOST_REINITIALISATIONS) return false;
    return constraints.reinitialise(current.t, current.y, sizeOf);
  }

  /** Modes follow the algebraic states, and those follow the modes. */
  private settle(leaveIfClose: boolean): void {
    const { switches, system } = this.prepared;
    const { t, y } = this.current;
    switches.update(t, y);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      system.setParameters(switches.parameters);
      if (!this.constraints) return;
      this.constraints.enforce(t, y, leaveIfClose);
      if (!switches.update(t, y)) return;
    }
    const message = `${atTime(t)}, the constraints cannot be met on either side of this condition. Give it a branch that has a solution.`;
    throw new RunFailure('inconsistent-constraints', message, switches.lastPlace);
  }

  private cascade(): void {
    const { t, y } = this.current;
    const endless = this.events?.cascade(t, () => {
      const assigned = this.constraints && y.slice();
      this.settle(true);
      if (!assigned) return;
      const opening = `To meet the constraints after the event at t = ${shortNumber(t, 6)}`;
      this.noteChanges(assigned, 'consistent-event', opening);
    });
    if (!endless) return;
    const message = `${atTime(t)}, events set each other off without end. Let one of them leave the other's condition false.`;
    throw new RunFailure('endless-events', message, endless.place);
  }

  /** Hands the jump to the history. A lag that is 0 just now is across it at once. */
  private passOn(): void {
    const { history, current } = this;
    history?.jumped();
    if (!history || !this.prepared.switches.update(current.t, current.y)) return;
    history.willJump();
    this.settle(true);
    this.cascade();
    history.jumped();
  }

  /** Once for each code, since an event may fire thousands of times. */
  private noteChanges(before: Float64Array, code: string, opening: string): void {
    if (this.notes.some((note) => note.code === code)) return;
    const { y } = this.current;
    const { rtol, atol } = this.tolerances;
    const changes = this.model.states.flatMap(({ name }, row) =>
      Math.abs(y[row] - before[row]) > atol[row] + rtol * Math.abs(y[row])
        ? [`${name} from ${shortNumber(before[row], 6)} to ${shortNumber(y[row], 6)}`]
        : [],
    );
    if (changes.length > 0) this.notes.push({ code, message: `${opening}, the run changed ${listOf(changes)}.` });
  }
}

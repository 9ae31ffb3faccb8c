import { triggerExpressions } from '../events/event';
import type { DeferredFiring, EventHost, Firing } from '../events/queue';
import type { Evaluator } from '../kernels/system';
import type { Model } from '../model/model';
import { parameterValues } from '../model/values';
import { shortNumber } from '../text/wording';
import { atTime, RunFailure } from './failure';
import type { PreparedModel } from './prepared-model';
import type { RunState } from './run-state';
import type { RunObserver } from './types';
import { ZenoGuard } from './zeno';

/** Lets events read and change one run. Their conditions change only where a switch does. */
export class RunEvents implements EventHost {
  private readonly readTriggers: Evaluator;
  private readonly readRightSides: Evaluator[] = [];
  private readonly overrides: Map<string, number>;
  private readonly zeno: ZenoGuard[] = [];
  private stateRows?: Map<string, number>;

  /** `model` is the one that was written, whose parameters the events change. */
  constructor(
    private readonly model: Model,
    private readonly prepared: PreparedModel,
    overrides: ReadonlyMap<string, number>,
    private readonly current: RunState,
    private readonly observer: RunObserver,
  ) {
    this.readTriggers = prepared.system.evaluator(prepared.model.events.flatMap(triggerExpressions));
    this.overrides = new Map(overrides);
  }

  triggers(): Float64Array {
    return this.readTriggers(this.current.t, this.current.y);
  }

  rightSides(event: number): Float64Array {
    const { system, model } = this.prepared;
    this.readRightSides[event] ??= system.evaluator(model.events[event].assignments.map(({ value }) => value));
    return this.readRightSides[event](this.current.t, this.current.y);
  }

  defer(firing: DeferredFiring): void {
    this.observer.deferring?.(this.current, firing);
  }

  fail(event: number, fault: string): never {
    const message = `${atTime(this.current.t)}, this event cannot be timed: ${fault}.`;
    throw new RunFailure('bad-schedule', message, this.model.events[event].place);
  }

  apply(group: readonly Firing[]): void {
    const { current, model } = this;
    const rows = (this.stateRows ??= new Map(model.states.map(({ name }, row) => [name, row])));
    for (const { event } of group) {
      const { trigger, place } = model.events[event];
      if (trigger.kind === 'when') (this.zeno[event] ??= new ZenoGuard(place)).fired(current.t);
    }
    this.observer.firing?.(current, group);
    const changes = group.flatMap(({ event, values }) => {
      const { assignments, place } = model.events[event];
      return assignments.map(({ name }, index) => ({ name, row: rows.get(name), value: values[index], place }));
    });
    for (const { name, row, value, place } of changes) {
      if (row === undefined || Number.isFinite(value)) continue;
      const message = `${atTime(current.t)}, an event makes ${name} ${shortNumber(value)}. Look for a division by zero.`;
      throw new RunFailure('not-finite', message, place);
    }
    for (const { name, row, value } of changes) {
      if (row === undefined) this.overrides.set(name, value);
      else current.y[row] = value;
    }
    if (changes.every(({ row }) => row !== undefined)) return;
    const { system, switches } = this.prepared;
    current.parameters = parameterValues(model, this.overrides);
    switches.parameters.set(current.parameters);
    system.setParameters(switches.parameters);
  }
}

import { assignedNames, isDelayed, resumedEvents, timetableOf } from '../../events/event';
import type { Model, ModelEvent } from '../../model/model';
import { hasDelays } from '../../run/delays';
import { ACCURACY } from '../../run/sanity-checks';
import type { RunSettings } from '../../run/settings';
import { Simulator } from '../../run/simulator';
import type { Monitor, RunMessage, RunPoint, RunRequest, RunSummary } from '../../run/types';
import { symbol, ZERO } from '../../symbolic/build';
import { hiddenName } from '../../symbolic/naming';
import { evaluatorAt } from '../rate-graph';
import { summaryOf } from '../runs';
import { isDriven } from './final-model';
import { TimeWindow } from './time-window';

/** An oscillation never ends, so a window does after this many steps. */
export const STEPS_A_WINDOW = 20_000;
export const WINDOW_RTOL = 1e-8;
const RESUMED_AT = hiddenName('resumed at');

/** The same model, with one scenario that takes up a run at any time. */
function resumable(model: Model, { options }: RunSettings): Model {
  const { place } = model.states[0] ?? model.events[0];
  const start = symbol(RESUMED_AT);
  return {
    ...model,
    parameters: [...model.parameters, { name: RESUMED_AT, value: ZERO, isSpecies: false, place }],
    events: resumedEvents(model.events),
    scenarios: [{ start, end: start, options, overrides: [], expectations: [], place }],
  };
}

/** A simulation, with all its inputs and events, that goes on window by window. */
export class Transient {
  readonly settings: RunSettings;
  readonly isDriven: boolean;
  readonly windows: TimeWindow[] = [];
  /** The largest size that each state has had. */
  readonly peaks: Float64Array;
  /** Flags the states that have been other than 0, since any event that cleared them. */
  readonly present: Uint8Array;
  elapsed = 0;
  /** Of the last window. */
  run?: RunSummary;
  /** What a window that checks another has found to grow unseen. */
  doubt?: RunMessage;

  private readonly overrides: Map<string, number>;
  private resumed?: Simulator;

  constructor(
    readonly simulator: Simulator,
    private readonly request: RunRequest,
  ) {
    this.settings = simulator.settings(request);
    this.isDriven = isDriven(simulator.model);
    this.overrides = new Map(this.settings.overrides);
    this.peaks = new Float64Array(this.settings.y0.length);
    this.present = new Uint8Array(this.peaks.length);
  }

  get last(): RunPoint {
    const { start, y0, parameters } = this.settings;
    return this.windows.at(-1)?.end ?? { t: start, y: y0, parameters };
  }

  /** Why the simulation cannot go on. Running out of steps is no such reason. */
  get failure(): RunMessage | undefined {
    return this.run?.status === 'max-steps' ? undefined : this.run?.failure;
  }

  /** The latest window in which a state kept swinging, if the simulation ran out of steps. */
  get oscillation(): TimeWindow | undefined {
    return this.run?.status === 'max-steps'
      ? this.windows.slice(-2).findLast(({ oscillates }) => oscillates)
      : undefined;
  }

  /** The last time at which an `every` line may fire, as the parameters now stand. */
  lastTurnOf(event: ModelEvent): number {
    const table = timetableOf(event, this.settings.start, evaluatorAt(this.simulator.model, this.last));
    return table && table.from < Infinity ? table.until : -Infinity;
  }

  /** Whether the values alone do not say how the run goes on. Each window then repeats it from the start. */
  get hasMemory(): boolean {
    const { model } = this.simulator;
    const isPending = (event: ModelEvent): boolean =>
      event.trigger.kind === 'every' && this.lastTurnOf(event) >= this.last.t;
    return hasDelays(model) || model.events.some((event) => isDelayed(event) || isPending(event));
  }

  /** Goes on from `y`, unless it `hasMemory`. Gives nothing if the run cannot start. */
  advance(y: ArrayLike<number>, span: number, monitor: Monitor, maxStep?: number): TimeWindow | undefined {
    const { settings, windows, peaks, present } = this;
    const { model } = this.simulator;
    const isFirst = windows.length === 0;
    const isRepeated = !isFirst && this.hasMemory;
    const isResumed = this.isDriven && !isFirst && !isRepeated;
    // A model that never looks at the clock starts it anew.
    const start = this.isDriven ? this.last.t : settings.start;
    const simulator = isResumed ? (this.resumed ??= new Simulator(resumable(model, settings))) : this.simulator;
    const values = new Map(isRepeated ? settings.overrides : this.overrides);
    if (!isFirst && !isRepeated) model.states.forEach(({ name }, i) => values.set(name, y[i]));
    if (isResumed) values.set(RESUMED_AT, start);
    const { refinement } = this.request;
    const stepsSoFar = isRepeated ? this.run!.stats.steps + this.run!.stats.rejected : 0;
    const request: RunRequest = {
      ...this.request,
      scenario: isResumed ? 0 : this.request.scenario,
      set: Array.from(values, ([name, value]) => ({ name, value })).filter(({ value }) => !Number.isNaN(value)),
      end: start + span,
      times: [],
      rtol: Math.min(settings.rtol, WINDOW_RTOL),
      maxSteps: (this.request.maxSteps ?? STEPS_A_WINDOW) + stepsSoFar,
      refinement: refinement && { ...refinement, maxSteps: refinement.maxSteps + stepsSoFar },
      // The user's limit is for the inputs within the scenario. No longer span could afford it.
      maxStep: maxStep ?? (isFirst && this.isDriven ? this.request.maxStep : Number.MAX_VALUE),
    };
    // `set` takes no infinity, which is how a model says that an event will not come again.
    for (const each of request.set!) each.value = Math.max(-Number.MAX_VALUE, Math.min(each.value, Number.MAX_VALUE));
    const timeWindow = new TimeWindow(peaks.length, isRepeated ? start : undefined);
    this.run = summaryOf(simulator.run(request, { monitor, observer: timeWindow }));
    this.doubt ??= this.run.warnings.find(({ code }) => code === ACCURACY);
    const { end } = timeWindow;
    if (!end) return undefined;
    // The next window takes the event that this one ended on for done.
    if (this.run.status === 'max-steps' && timeWindow.fired.size > 0) end.t += 1e-13 * Math.abs(end.t);

    // Noise below zero is no value for the next window to follow.
    if (!this.run.warnings.some(({ code }) => code === 'negative-species'))
      model.states.forEach(({ isSpecies }, i) => isSpecies && (end.y[i] = Math.max(end.y[i], 0)));

    timeWindow.isWhole = this.run.status === 'ok';
    windows.push(timeWindow);
    timeWindow.elapsed = this.elapsed += timeWindow.duration;
    peaks.forEach((peak, i) => {
      peaks[i] = Math.max(peak, timeWindow.peak(i));
      present[i] = timeWindow.cleared.has(i) ? 0 : present[i] || Number(timeWindow.peak(i) > 0);
    });
    const assigned = assignedNames(model.events.filter((_, event) => timeWindow.fired.has(event)));
    model.parameters.forEach(
      ({ name }, index) => assigned.has(name) && this.overrides.set(name, end.parameters[index]),
    );
    return timeWindow;
  }
}

import { withVerdict } from '../../engine/analysis/accuracy/verdict';
import type { RunRequest } from '../../engine/run/types';
import type { Host } from '../host/host';
import { delayed } from '../jobs/delayed';
import { type JobName, Lane, type ParamsOf, type ResultOf } from '../../jobs/workers/lane';
import type { Spawn } from '../../jobs/workers/protocol';
import { type Start, Task, type TaskState } from '../jobs/task';
import type { MechanismMessage } from '../messages';
import { derivedToRun } from '../../jobs/figures/plotted-names';
import type { Outline } from '../../jobs/panel/outline';
import type { Simulation } from '../../jobs/panel/simulate';
import { afterEdit, NO_OVERRIDES, requestOf } from './overrides';
import { restore, type Saved, storable } from './saved';

export interface Source {
  sources: string;
  revision: number;
}

/** The last text that had no errors, as one of its scenarios sees it. */
export interface Session extends Source {
  outline: Outline;
}

/** What a job was asked. A result is labelled from this, never from the present choices. */
export interface JobInput<Params> {
  session: Session;
  params: Params;
}

export type Answer<Params, Result> = TaskState<JobInput<Params>, Result>;

const CHECK = 'verify';
/** A check shares the plot's worker, so it waits until a slider has paused. */
const CHECK_DELAY_MS = 100;

/** All that the panel knows, without its looks. */
export class Store {
  saved: Saved;
  mechanism?: MechanismMessage;
  session?: Session;
  pinned?: { simulation: Simulation; question: JobInput<ParamsOf<'simulate'>> };
  /** Why the last export, write-back or opening of a file failed. */
  problem?: string;
  /** Separate workers, so that a long analysis holds up neither the plot nor the reading of an edit. */
  readonly lanes: Record<'text' | 'plot' | 'analysis', Lane>;
  readonly reading: Task<Source & { scenario: Saved['scenario'] }, Outline>;
  private readonly tasks = new Map<string, Task<JobInput<unknown>, unknown>>();
  private source?: Source;
  /** What the check has made of `checking`, the first solve that it is about. */
  private checked?: { by: ResultOf<'verify'>; result: Simulation };
  private checking?: Simulation;

  constructor(
    readonly host: Host,
    readonly spawn: Spawn,
    private readonly changed: () => void,
    request?: RunRequest,
  ) {
    this.saved = restore(host.loadState(), request);
    this.lanes = { text: new Lane(spawn), plot: new Lane(spawn), analysis: new Lane(spawn) };
    this.lanes.plot.warmUp();
    this.reading = new Task(
      ({ sources, scenario }, listener) => {
        // The plot's worker will need the same model next, and a large one takes a second to load.
        const lane = this.lanes.plot.idle ? this.lanes.plot : this.lanes.text;
        return lane.submit(sources, 'outline', { scenario }, { ...listener, part: undefined });
      },
      () => this.read(),
    );
  }

  connect(): void {
    this.host.connect({
      mechanism: (message) => this.receive(message),
      scenario: (index) => {
        this.update({ view: 'Plot' });
        this.chooseScenario(index);
      },
    });
  }

  update(change: Partial<Saved>): void {
    this.saved = { ...this.saved, ...change };
    this.host.saveState(storable(this.saved));
    this.simulate();
    this.changed();
  }

  chooseScenario(index: number): void {
    if (index === (this.session?.outline.scenario ?? this.saved.scenario)) {
      if (this.reading.state.status !== 'running') return;
    } else this.saved = { ...this.saved, ...NO_OVERRIDES, logTime: undefined, at: undefined, comparedStep: undefined };
    this.saved = { ...this.saved, scenario: index };
    this.reread();
  }

  pin(on: boolean): void {
    const { output } = this.simulation;
    this.pinned = on && output ? { simulation: output.result, question: output.input } : undefined;
    this.changed();
  }

  /** Does something that the user asked for, and shows why if it fails. */
  attempt(action: () => Promise<unknown>): void {
    this.report(undefined);
    action().catch((error: unknown) => this.report(error instanceof Error ? error.message : String(error)));
  }

  report(problem: string | undefined): void {
    this.problem = problem;
    this.changed();
  }

  /** The first solve, until its check has come. */
  get simulation(): Answer<ParamsOf<'simulate'>, Simulation> {
    const answer = this.answer<ParamsOf<'simulate'>, Simulation>('simulate');
    const { output } = answer;
    const by = this.checkAnswer.output?.result;
    if (!output || !by || this.checking !== output.result) return answer;
    if (this.checked?.by !== by)
      this.checked = { by, result: withVerdict(by.refined ?? output.result, by.verification) };
    return { ...answer, output: { ...output, result: this.checked.result } };
  }

  get checkAnswer(): Answer<ParamsOf<'verify'>, ResultOf<'verify'>> {
    return this.answer(CHECK);
  }

  /** Has the simulation checked, once it is done. In a large mechanism, traces count only if they are `plotted`. */
  check(plotted: string[]): void {
    const { status, output } = this.answer<ParamsOf<'simulate'>, Simulation>('simulate');
    if (status !== 'done' || !output || output.input.session !== this.session) return;
    if (['stopped', 'max-steps'].includes(output.result.status)) return;
    if (this.checking !== output.result) this.forget(CHECK);
    this.checking = output.result;
    this.ask(CHECK, delayed(CHECK_DELAY_MS, this.job('plot', CHECK)), { ...output.input.params, plotted });
  }

  get stale(): boolean {
    return this.mechanism !== undefined && this.mechanism.sources === undefined;
  }

  /** What is being computed now, but for a check, which goes on quietly. */
  get running(): TaskState<unknown, unknown>[] {
    return [...this.tasks].flatMap(([id, { state }]) => (id !== CHECK && state.status === 'running' ? [state] : []));
  }

  /** A job of one worker, as `ask` takes it. */
  job<Name extends JobName>(lane: keyof Store['lanes'], name: Name): Start<JobInput<ParamsOf<Name>>, ResultOf<Name>> {
    return ({ session, params }, listener) =>
      this.lanes[lane].submit(session.sources, name, params, { ...listener, part: undefined });
  }

  /** Computes an answer for the present session, unless that is already done or under way. */
  ask<Params, Result>(id: string, start: Start<JobInput<Params>, Result>, params: Params): void {
    const { session } = this;
    if (!session) return;
    const task = this.tasks.get(id) ?? new Task(start as Start<JobInput<unknown>, unknown>, this.changed);
    this.tasks.set(id, task);
    const { asked, status } = task.state;
    const same = asked?.session === session && JSON.stringify(asked.params) === JSON.stringify(params);
    if (!same || status === 'idle') task.request({ session, params });
  }

  /** Work that is done once, with the progress bar and Stop of any other. */
  once(id: string, start: Start<unknown, void>): void {
    const task: Task<JobInput<unknown>, unknown> = new Task<JobInput<unknown>, unknown>(start, () =>
      task.state.error === undefined ? this.changed() : this.report(task.state.error),
    );
    this.forget(id);
    this.tasks.set(id, task);
    this.ask(id, start, null);
  }

  answer<Params, Result>(id: string): Answer<Params, Result> {
    return (this.tasks.get(id)?.state ?? { status: 'idle' }) as Answer<Params, Result>;
  }

  askAgain(id: string): void {
    const task = this.tasks.get(id);
    if (task?.state.asked && this.session) task.request({ ...task.state.asked, session: this.session });
  }

  /** Gives up unfinished work that nobody is looking at. A finished answer is kept for the user's return. */
  leave(id: string): void {
    const task = this.tasks.get(id);
    if (task?.state.status === 'running') task.cancel();
  }

  forget(id: string): void {
    this.tasks.get(id)?.cancel();
    this.tasks.delete(id);
  }

  stop(): void {
    for (const task of this.tasks.values()) if (task.state.status === 'running') task.stop();
  }

  private receive(message: MechanismMessage): void {
    if (this.mechanism && message.revision < this.mechanism.revision) return;
    const { sources, revision, file } = (this.mechanism = message);
    if (sources !== undefined && sources === this.source?.sources) {
      // An error has been taken back: all that was computed still holds.
      this.source.revision = revision;
      if (this.session?.sources === sources) this.session.revision = revision;
    } else if (sources !== undefined) {
      this.source = { sources, revision };
      this.reread();
    }
    this.update({ file });
  }

  private reread(): void {
    if (this.source) this.reading.request({ ...this.source, scenario: this.saved.scenario });
  }

  private read(): void {
    const { output, status } = this.reading.state;
    // While a newer text or another scenario is being read, the choices already belong to that one.
    if (status !== 'done' || !output || !this.source) return this.changed();
    const outline = output.result;
    const sameScenario = this.session?.outline.scenario === outline.scenario;
    this.saved = afterEdit(this.saved, sameScenario ? this.session?.outline : undefined, outline);
    // If only a comment has changed, all that was computed still holds.
    if (sameScenario && this.session?.outline.fingerprint === outline.fingerprint)
      Object.assign(this.session, this.source);
    else this.session = { ...this.source, outline };
    this.update({ scenario: outline.scenarios[outline.scenario] ?? outline.scenario });
  }

  private simulate(): void {
    if (!this.session || this.reading.state.status === 'running') return;
    const { outline } = this.session;
    const derived = derivedToRun(outline, [...this.saved.added, this.saved.against]);
    this.ask('simulate', this.job('plot', 'simulate'), { request: requestOf(this.saved, outline), derived });
    if (this.answer('simulate').status === 'running') this.leave(CHECK);
  }
}

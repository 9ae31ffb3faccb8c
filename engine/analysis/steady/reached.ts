// The steady state that the run leads to.
import { Simulator } from '../../run/simulator';
import type { Monitor, RunMessage, RunRequest } from '../../run/types';
import { listOf, shortNumber } from '../../text/wording';
import { withStiffSolver } from '../runs';
import { spectrumFinder } from '../stiffness/spectrum';
import type { Eigenvalue } from '../stiffness/types';
import { endlessDriving, notFound, unbounded } from './no-steady-state';
import { confirmed, type SearchOutcome } from './confirmation';
import { steadyColumns } from './columns';
import { explodingState, growingStates } from './growth';
import { outputsAt } from './outputs';
import { stalledByRounding } from './saturation';
import { type Root, SteadyStateSearch } from './search';
import type { NoSteadyState, SteadyState } from './types';

function judge(
  eigenvalues: readonly Eigenvalue[] | undefined,
  reached: boolean,
  oscillates: boolean,
): Pick<SteadyState, 'stable' | 'verdict'> {
  const missed = reached
    ? ''
    : ` The simulation from the initial values ${oscillates ? 'keeps oscillating, and ' : ''}did not settle there.`;
  if (!eigenvalues) {
    const arrives = reached ? ' The simulation from the initial values settles there.' : missed;
    return {
      stable: null,
      verdict: `The stability of the steady state is not known, since it depends on the delays.${arrives}`,
    };
  }
  const growth = eigenvalues.reduce((most, { re }) => Math.max(most, re), -Infinity);
  if (growth < 0) return { stable: true, verdict: `The steady state is stable.${missed}` };
  const manner = eigenvalues.some(({ re, im }) => re === growth && im !== 0) ? 'oscillates and grows' : 'grows';
  const reason =
    growth === 0
      ? 'only neutrally stable: a disturbance oscillates, and does not die away'
      : `unstable: a disturbance ${manner} with a time scale of ${shortNumber(1 / growth)}`;
  return { stable: false, verdict: `The steady state is ${reason}.${missed}` };
}

function rootOf(search: SteadyStateSearch): Root | Omit<NoSteadyState, 'notes'> {
  const { transient } = search;
  const grows = (state: number): ReturnType<typeof unbounded> =>
    unbounded(search, { state, value: transient.last.y[state], elapsed: transient.elapsed });
  const unlessStalled = (root: Root): ReturnType<typeof rootOf> => {
    const stalled = stalledByRounding(search, root);
    return stalled ? unbounded(search, stalled) : root;
  };
  const arrival = search.follow();
  if (arrival) return unlessStalled(arrival);
  const exploding = explodingState(transient);
  const refusal = endlessDriving(search) ?? (exploding === undefined ? undefined : grows(exploding));
  if (refusal) return refusal;
  const root = search.leap();
  if (root) return unlessStalled(root);
  const growing = growingStates(transient.windows.filter(({ isWhole }) => isWhole));
  // An end product is no reason for there to be none.
  const cause = growing.find((state) => !search.dependence.sinks.includes(state)) ?? growing.at(0);
  return cause === undefined ? notFound(search) : grows(cause);
}

function describe(search: SteadyStateSearch, root: Root, columns: string[]): SteadyState {
  const spectrum = search.final.hasDelays ? undefined : spectrumFinder(search.final.simulator)(root.point);
  const { values, accumulating } = outputsAt(search, root, columns);
  const piling = new Set(accumulating.map(({ name }) => name));
  const valueless = values.filter(({ name, value }) => !Number.isFinite(value) && !piling.has(name));
  const notes: RunMessage[] = [];
  if (spectrum?.estimated)
    notes.push({ code: 'estimate', message: 'On a model this large, stability is an estimate.' });
  if (valueless.length > 0) {
    const message = `No steady value can be given for ${listOf(valueless.map(({ name }) => name))}.`;
    notes.push({ code: 'no-steady-value', message });
  }
  if (root.unsure?.length) {
    const names = root.unsure.map((state) => search.transient.simulator.model.states[state].name);
    const message = `The steady value of ${listOf(names, 'and', 5)} is in doubt: a longer simulation did not confirm it.`;
    notes.push({ code: 'unconfirmed', message });
  }
  const { failure } = search.transient;
  if (failure && !root.reached) {
    const message = `The simulation towards this steady state failed, so the way there may lead to another. ${failure.message}`;
    notes.push({ code: 'not-followed', message, place: failure.place });
  } else if (!search.isPastInputs) {
    const message =
      `The simulation ran out of steps at t = ${shortNumber(search.transient.last.t)}, before the inputs had settled. ` +
      'This steady state is for their final values, but the way there may lead to another. Raise max_steps to follow it.';
    notes.push({ code: 'inputs-not-followed', message });
  }
  const { reached } = root;
  const oscillates = !reached && search.transient.oscillation !== undefined;
  const { stable, verdict } = judge(spectrum?.eigenvalues, reached, oscillates);
  const piles =
    piling.size > 0 ? ` It leaves out ${listOf([...piling])}, which ${piling.size > 1 ? 'pile' : 'piles'} up.` : '';
  return {
    status: 'ok',
    values,
    accumulating,
    stable,
    verdict: verdict + piles,
    reached,
    oscillates,
    eigenvalues: spectrum?.eigenvalues ?? [],
    accuracy: null,
    warnings: [],
    notes,
  };
}

function searched(simulator: Simulator, request: RunRequest, monitor: Monitor): SearchOutcome {
  const columns = steadyColumns(simulator.model, request.columns);
  const rowless = { ...request, times: undefined, points: undefined, columns: undefined };
  const search = new SteadyStateSearch(simulator, withStiffSolver(simulator, rowless), monitor);
  const found = rootOf(search);
  if (search.isStopped)
    return {
      result: { status: 'stopped', failure: { code: 'stopped', message: 'The search was stopped.' }, notes: [] },
      search,
    };
  const result = 'failure' in found ? { ...found, notes: [] } : describe(search, found, columns);
  return { result, doubt: search.transient.doubt, search, root: 'failure' in found ? undefined : found };
}

function withNote(outcome: SearchOutcome, note: RunMessage): SearchOutcome {
  return { ...outcome, result: { ...outcome.result, notes: [...outcome.result.notes, note] } };
}

/** The steady state that the initial values, the inputs and the events lead to, or that the mechanism circles. */
export function reachedState(simulator: Simulator, request: RunRequest, monitor: Monitor): SearchOutcome {
  const { model } = simulator;
  const stop = model.events.find(({ endsRun }) => endsRun);
  if (stop) {
    const unstopped = new Simulator({ ...model, events: model.events.filter(({ endsRun }) => !endsRun) });
    const message = 'This is where the mechanism goes if it is not stopped: "stop when" is left out.';
    return withNote(reachedState(unstopped, request, monitor), { code: 'stop-left-out', message, place: stop.place });
  }
  const outcome = confirmed(simulator, request, monitor, searched);
  const found = outcome.result;
  // The rate equations may have a steady state that an endless event keeps the mechanism from.
  const endless = found.status === 'time-dependent' && model.events.find(({ place }) => place === found.failure.place);
  const bare = endless && reachedState(new Simulator({ ...model, events: [] }), request, monitor);
  if (!bare || bare.result.status !== 'ok') return outcome;
  const verdict = `The events keep the mechanism from settling, so what follows holds only without them. ${bare.result.verdict}`;
  const message = 'This event goes on, so the steady state is of the rate equations alone: all events are left out.';
  const note = { code: 'events-left-out', message, place: endless.place };
  return withNote({ ...bare, result: { ...bare.result, reached: false, verdict } }, note);
}

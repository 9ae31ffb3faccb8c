import type { Place } from '../../../grammar/diagnostic';
import type { Cell } from '../../csv';
import type { Model } from '../../model/model';
import { Simulator } from '../../run/simulator';
import type { Monitor, RunMessage, RunRequest } from '../../run/types';
import { symbol } from '../../symbolic/build';
import { TIME } from '../../symbolic/expr';
import { shortNumber } from '../../wording';
import { dependenceOn, evaluatorAt, rateGraphOf } from '../linearise/rate-graph';
import { ensureColumns } from '../names';
import { withStiffSolver } from '../runs';
import { spectrumFinder } from '../stiffness/spectrum';
import type { Eigenvalue } from '../stiffness/types';
import { notFound, unboundedGrowth } from './absence';
import { Search } from './search';
import type { SteadyResult, SteadyState } from './types';

export type * from './types';

/** The first reaction or equation that depends on time, if only through a condition. */
function timeDependence(model: Model): { text: string; place: Place } | undefined {
  const graph = rateGraphOf(model);
  const varies = dependenceOn(graph, [TIME]);
  const term = graph.terms.find(({ rate, effects }) => effects.length > 0 && varies(rate));
  return term && graph.processes[term.process];
}

function judge(eigenvalues: readonly Eigenvalue[], reached: boolean): Pick<SteadyState, 'stable' | 'verdict'> {
  const growth = eigenvalues.reduce((most, { re }) => Math.max(most, re), -Infinity);
  const missed = reached ? '' : ' The simulation from the initial values did not settle there.';
  if (growth < 0) return { stable: true, verdict: `The steady state is stable.${missed}` };
  const manner = eigenvalues.some(({ re, im }) => re === growth && im !== 0) ? 'oscillates and grows' : 'grows';
  const reason =
    growth === 0
      ? 'only neutrally stable: a disturbance oscillates, and does not die away'
      : `unstable: a disturbance ${manner} with a time scale of ${shortNumber(1 / growth)}`;
  return { stable: false, verdict: `The steady state is ${reason}.${missed}` };
}

/** The steady state that has the conserved totals of the initial values. Events are left out. */
export function findSteadyState(given: Simulator, request: RunRequest = {}, monitor: Monitor = {}): SteadyResult {
  const columns = ensureColumns(given.model, request.columns);
  const [event] = given.model.events;
  const notes: RunMessage[] = event
    ? [
        {
          code: 'events-left-out',
          message: 'A steady state is of the rate equations alone: events are left out.',
          place: event.place,
        },
      ]
    : [];
  const varying = timeDependence(given.model);
  if (varying) {
    const message = `There is no steady state: ${varying.text} depends on time. Put a constant in place of t to find one.`;
    return { status: 'time-dependent', failure: { code: 'time-dependent', message, place: varying.place }, notes };
  }

  const simulator = event ? new Simulator({ ...given.model, events: [] }) : given;
  const rowless = { ...request, times: undefined, points: undefined, columns: undefined };
  const search = new Search(simulator, withStiffSolver(simulator, rowless), monitor);
  const arrival = search.follow();
  const unbounded = arrival || search.isStopped ? undefined : unboundedGrowth(search);
  if (unbounded) return { ...unbounded, notes };
  const root = arrival ?? search.leap();
  if (search.isStopped)
    return { status: 'stopped', failure: { code: 'stopped', message: 'The search was stopped.' }, notes };
  if (!root) return { ...notFound(search), notes };

  const { eigenvalues, estimated } = spectrumFinder(simulator)(root);
  if (estimated) notes.push({ code: 'estimate', message: 'On a model this large, stability is an estimate.' });
  const valueOf = evaluatorAt(simulator.model, root);
  const values = columns.map((name) => ({ name, value: valueOf(symbol(name)) }));
  const reached = arrival !== undefined;
  return { status: 'ok', values, ...judge(eigenvalues, reached), reached, eigenvalues, notes };
}

export function steadyRows({ values }: SteadyState): Cell[][] {
  return [['name', 'value'], ...values.map(({ name, value }) => [name, value])];
}

import { reduceIndex } from '../../dae/reduce';
import { MAX_OUTPUT_VALUES } from '../../limits';
import { columnsOf } from '../../run/columns';
import { planRows } from '../../run/rows';
import type { Simulator } from '../../run/simulator';
import { type Monitor, RequestError } from '../../run/types';
import { countOf, listOf } from '../../wording';
import { linearisationOf } from '../linearise/linearisation';
import { stoppingWhen } from '../monitors';
import { summaryOf, withStiffSolver } from '../runs';
import { type Direction, live, refuse } from './direction';
import { factorsOf } from './factors';
import { Follower } from './follower';
import { SettingsChain } from './settings-chain';
import type { Sensitivities, SensitivityRequest } from './types';

/** States times factors: 280 MB of working memory. */
const MAX_DERIVATIVES = 5_000_000;
const DEFAULT_POINTS = 101;
const DEFAULT_VALUES = 10_000_000;
const TIGHTEST_RTOL = 1e-10;

function refusalText(directions: readonly Direction[]): string | undefined {
  const names = new Map<string, string[]>();
  for (const { refusal, factor } of directions) {
    if (refusal !== undefined) (names.get(refusal) ?? names.set(refusal, []).get(refusal)!).push(factor.name);
  }
  const sentences = [...names]
    .slice(0, 3)
    .map(([reason, refused]) => `There is no derivative by ${listOf(refused, 'or', 5)}. ${reason}`);
  return sentences.join(' ') || undefined;
}

function ensureSize(count: number, limit: number, advice: string): void {
  if (count <= limit) return;
  throw new RequestError(
    `That is ${countOf(count, 'derivative')}, past the limit of ${countOf(limit, 'derivative')}. ${advice}`,
  );
}

/** The derivatives of outputs by parameters, initial values and rate coefficients, from the forward equations. */
export function analyseSensitivity(
  simulator: Simulator,
  given: SensitivityRequest = {},
  monitor: Monitor = {},
): Sensitivities {
  const { model } = simulator;
  const request = withStiffSolver(simulator, { ...given, end: given.at ?? given.end });
  const settings = simulator.settings(request);
  const columns = columnsOf(model, request.columns);
  const factors = factorsOf(model, settings, request);
  ensureSize(factors.length * model.states.length, MAX_DERIVATIVES, 'Name fewer parameters or reactions.');
  const inRow = factors.length * columns.names.length;
  const points = request.points ?? Math.max(2, Math.min(DEFAULT_POINTS, Math.floor(DEFAULT_VALUES / inRow)));
  const times = Float64Array.from(
    planRows(
      { ...request, times: request.times?.length ? request.times : undefined },
      { ...settings, options: { points } },
      columns,
    ).times,
  );
  ensureSize(inRow * times.length, MAX_OUTPUT_VALUES, 'Ask for fewer columns or times.');
  // One buffer an output, since a million small ones would cost more than the numbers in them.
  const rowsOf = (buffer: Float64Array, rows: number): Float64Array[] =>
    factors.map((_, index) => buffer.subarray(index * times.length, index * times.length + rows));
  const buffers = columns.names.map(() => new Float64Array(factors.length * times.length));
  const outputs = columns.names.map((name, i) => ({
    name,
    values: new Float64Array(times.length),
    derivatives: rowsOf(buffers[i], times.length),
  }));

  const chain = new SettingsChain(model, settings, request, factors);
  const { index } = reduceIndex(model);
  const tooDeep = `The constraints have index ${index}, and sensitivities need index 1: let each determine an algebraic unknown directly.`;
  if (index > 1) for (const direction of chain.directions) refuse(direction, tooDeep);
  const rtol = Math.max(settings.rtol, TIGHTEST_RTOL);
  const follower = new Follower({
    linearisation: linearisationOf(model),
    settings: chain,
    tolerances: { rtol, maxSteps: 2 * settings.maxSteps },
    times,
    outputs,
    shouldStop: () => monitor.shouldStop?.() ?? false,
  });
  const isHopeless = (): boolean => factors.length > 0 && live(chain.directions).length === 0;
  const rowless = { ...request, end: settings.end, times: [], columns: [] };
  const run = summaryOf(simulator.run(rowless, { monitor: stoppingWhen(monitor, isHopeless), observer: follower }));

  const { rows } = follower;
  return {
    times: times.subarray(0, rows),
    factors: factors.map(({ kind, name, value, place }) => ({ kind, name, value, place })),
    outputs:
      rows === times.length
        ? outputs
        : outputs.map(({ name, values }, i) => ({
            name,
            values: values.subarray(0, rows),
            derivatives: rowsOf(buffers[i], rows),
          })),
    refusal: monitor.shouldStop?.() ? undefined : refusalText(chain.directions),
    run,
  };
}

import { setupOf } from '../../engine/run/settings';
import type { RunRequest, Trajectory } from '../../engine/run/types';
import type { JobContext } from './protocol';

/** How long the solver works between looks for a request to stop. */
export const SLICE_MS = 25;

/** Past these, 96 MB in all, a result is thinned. */
const MOST_VALUES = 12_000_000;
const MOST_ROWS = 100_000;

export interface Column {
  name: string;
  values: Float64Array;
  /** The largest size that it reaches. */
  peak: number;
  /** How far it moves, up and down together. */
  activity: number;
}

export interface Simulation extends Trajectory {
  columns: Column[];
  /** The parameters and initial values that it ran with. */
  inputs: Map<string, number>;
}

export function measured({ name, values }: Trajectory['columns'][number]): Column {
  let peak = 0;
  let activity = 0;
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) continue;
    peak = Math.max(peak, Math.abs(values[row]));
    if (row > 0) activity += Math.abs(values[row] - values[row - 1]) || 0;
  }
  return { name, values, peak, activity };
}

/** A run of bounded size that can be stopped between slices, and then gives the rows that it reached. */
export async function solve(request: RunRequest & { columns: string[] }, context: JobContext): Promise<Trajectory> {
  const { simulator, monitor } = context;
  const maxRows = Math.min(Math.ceil(MOST_VALUES / (request.columns.length + 1)), MOST_ROWS);
  const run = simulator.begin({ ...request, maxRows });
  while (!run.advance(SLICE_MS)) {
    monitor.progress(run.progress);
    await context.breathe();
    if (monitor.shouldStop()) run.stop();
  }
  return run.result();
}

/** Every state, and the `derived` names. */
export async function simulate(
  { request, derived }: { request: RunRequest; derived: string[] },
  context: JobContext,
): Promise<Simulation> {
  const { model } = context;
  const trajectory = await solve(
    { ...request, columns: [...model.states.map(({ name }) => name), ...derived] },
    context,
  );
  const { parameters, y0 } = setupOf(model, request);
  const inputs = new Map([
    ...model.parameters.map(({ name }, index) => [name, parameters[index]] as const),
    ...model.states.map(({ name }, index) => [name, y0[index]] as const),
  ]);
  return { ...trajectory, columns: trajectory.columns.map(measured), inputs };
}

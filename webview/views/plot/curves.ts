import type { Measurements } from '../../../engine/analysis/fit/types';
import type { Series } from '../../../jobs/figures/series';
import { FIRST_SHOWN } from '../../state/selection';
import type { Outline } from '../../../jobs/panel/outline';
import type { Column, Simulation } from '../../../jobs/panel/simulate';

/** The states as the list shows them: in the file's order if all are plotted, or else the most active first. */
export function rankedStates(simulation: Simulation, outline: Outline): string[] {
  const states = simulation.columns.slice(0, outline.outputs.filter(({ isState }) => isState).length);
  if (states.length > FIRST_SHOWN) states.sort((a, b) => b.activity - a.activity || 0);
  return states.map(({ name }) => name);
}

export interface Curve {
  column: Column;
  /** The run, then what it is compared with. */
  series: Series[];
  /** The time from which its accuracy is in doubt. */
  doubtFrom?: number;
}

export function measuredSeries(data: Measurements | undefined, name: string, color: number): Series[] {
  return (data?.series ?? [])
    .filter((series) => series.name === name)
    .map(({ t, values }) => {
      const order = t.map((_, row) => row).sort((a, b) => t[a] - t[b]);
      const [x, y] = [order.map((row) => t[row]), order.map((row) => values[row])];
      return { name: `${name}, measured`, x, y, color, style: 'points' };
    });
}

export function curvesOf(
  simulation: Simulation,
  colors: ReadonlyMap<string, number>,
  pinned?: Simulation,
  data?: Measurements,
): Curve[] {
  return [...colors].flatMap(([name, color]) => {
    const column = simulation.columns.find((one) => one.name === name);
    if (!column) return [];
    const series: Series[] = [{ name, x: simulation.t, y: column.values, color }];
    const earlier = pinned?.columns.find((one) => one.name === name);
    if (pinned && earlier) {
      series.push({ name: `${name}, pinned`, x: pinned.t, y: earlier.values, color, style: 'dashed' });
    }
    const doubtFrom = simulation.warnings.find(({ names }) => names?.includes(name))?.from;
    return [{ column, series: [...series, ...measuredSeries(data, name, color)], doubtFrom }];
  });
}

import type { Fit, Measurements } from '../../../engine/analysis/fit/types';
import type { Trajectory } from '../../../engine/run/types';
import type { Series } from '../../../jobs/figures/series';
import { measuredSeries } from '../plot/curves';

/** For each measured name, its points and the model's curve. */
export function comparisonOf(data: Measurements, curves: Trajectory | undefined): { name: string; series: Series[] }[] {
  return [...new Set(data.series.map(({ name }) => name))].map((name, color) => {
    const y = curves?.columns.find((column) => column.name === name)?.values;
    return {
      name,
      series: [...(curves && y ? [{ name, x: curves.t, y, color }] : []), ...measuredSeries(data, name, color)],
    };
  });
}

/** In units of each point's error if the fit was weighted. `names` gives the colours. */
export function residualsOf({ residuals, weighted }: Fit, names: readonly string[]): Series[] {
  return names.map((name, color) => {
    const own = residuals.filter((one) => one.name === name).sort((a, b) => a.t! - b.t!);
    const y = own.map(({ residual, error = 1 }) => (weighted ? residual / error : residual));
    return { name, x: own.map(({ t }) => t!), y, color, style: 'points' };
  });
}

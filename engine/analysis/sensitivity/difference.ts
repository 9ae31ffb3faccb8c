import { PROMISED } from '../accuracy';
import type { Sensitivities } from './types';

/** A derivative is judged against no less than this share of its own peak, or than this normalized size. */
const LEAST = { ofPeak: 1e-3, normalized: 1e-3 };

/** How far the derivatives of two solves are apart, where neither has refused them or lost the output. */
export function differenceOf(earlier: Sensitivities, later: Sensitivities): { error: number; names: string[] } {
  let error = 0;
  const names: string[] = [];
  later.outputs.forEach(({ name, values, isSpent, derivatives }, output) => {
    const other = earlier.outputs[output];
    later.factors.forEach((factor, index) => {
      const series = derivatives[index];
      const peak = series.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
      let worst = 0;
      series.forEach((value, row) => {
        if (isSpent[row] || other.isSpent[row]) return;
        const least = Math.max(
          (LEAST.normalized * Math.abs(values[row])) / (Math.abs(factor.value) || 1),
          LEAST.ofPeak * peak,
        );
        worst = Math.max(
          worst,
          Math.abs(value - other.derivatives[index][row]) / Math.max(Math.abs(value), least) || 0,
        );
      });
      error = Math.max(error, Math.min(worst, 1));
      if (worst > PROMISED) names.push(`the derivative of ${name} by ${factor.name}`);
    });
  });
  return { error, names };
}

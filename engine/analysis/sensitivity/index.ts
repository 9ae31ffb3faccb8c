import type { Cell } from '../../csv';
import type { Sensitivities, SensitivityEntry } from './types';

export { analyseSensitivity } from './analyse';
export type * from './types';

/** `∂ ln output / ∂ ln factor` at each time. NaN where the output is 0. */
export function normalizedSeries({ outputs, factors }: Sensitivities, output: number, factor: number): Float64Array {
  const { values, derivatives } = outputs[output];
  return derivatives[factor].map((derivative, row) => normalize(derivative, factors[factor].value, values[row]) ?? NaN);
}

function normalize(derivative: number, factor: number, output: number): number | null {
  const normalized = (derivative * factor) / output;
  return Number.isFinite(normalized) ? normalized : null;
}

/** All the derivatives at one time, the largest normalized one first. */
export function rankSensitivities(
  { times, outputs, factors }: Sensitivities,
  row = times.length - 1,
): SensitivityEntry[] {
  if (row < 0) return [];
  const entries = outputs.flatMap(({ name: output, values, derivatives }) =>
    factors.map(({ name: parameter, kind, value, place }, index) => {
      const derivative = derivatives[index][row];
      return { output, parameter, kind, derivative, normalized: normalize(derivative, value, values[row]), place };
    }),
  );
  return entries.sort((a, b) => Math.abs(b.normalized ?? 0) - Math.abs(a.normalized ?? 0));
}

export function sensitivityRows(result: Sensitivities, rows = [result.times.length - 1]): Cell[][] {
  const body = rows.flatMap((row) =>
    rankSensitivities(result, row).map(({ output, parameter, derivative, normalized }) => [
      result.times[row],
      output,
      parameter,
      Number.isNaN(derivative) ? null : derivative,
      normalized,
    ]),
  );
  return [['t', 'output', 'parameter', 'derivative', 'normalized'], ...body];
}

export function sensitivitySeriesRows(result: Sensitivities): Cell[][] {
  return sensitivityRows(result, [...result.times.keys()]);
}

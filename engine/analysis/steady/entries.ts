import type { SteadyState } from './types';

/** A line of a table. Only what piles up has a `rate`, which is null if it is not constant. */
export interface SteadyEntry {
  name: string;
  value: number;
  rate?: number | null;
}

export function steadyEntries({ values, accumulating }: SteadyState): SteadyEntry[] {
  const rates = new Map(accumulating.map(({ name, rate }) => [name, rate]));
  return values.map((entry) => ({ ...entry, rate: rates.get(entry.name) }));
}

export function pilingText(rate: number | null, printed: (value: number) => string): string {
  if (rate === null) return 'piles up, at no constant rate';
  return `${rate < 0 ? 'falls' : 'piles up'} at a rate of ${printed(Math.abs(rate))}`;
}

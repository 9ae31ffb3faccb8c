/**
 * Energy and pressure count as bases of their own, because users choose their units freely. A length is a third of a
 * volume, since kinetics has more of the latter.
 */
const BASES = ['amount', 'mass', 'volume', 'time', 'temperature', 'energy', 'pressure'] as const;
export type Base = (typeof BASES)[number];

/** The power of each base. */
export type Dimension = Readonly<Partial<Record<Base, number>>>;

export const DIMENSIONLESS: Dimension = {};
const ROUND_OFF = 1e-9;

/** That of `a b^power`. */
export function combined(a: Dimension, b: Dimension, power = 1): Dimension {
  const result: Partial<Record<Base, number>> = {};
  for (const base of BASES) {
    const total = (a[base] ?? 0) + power * (b[base] ?? 0);
    if (Math.abs(total) > ROUND_OFF) result[base] = total;
  }
  return result;
}

export function basesOf(dimension: Dimension): Base[] {
  return BASES.filter((base) => dimension[base] !== undefined);
}

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return basesOf(combined(a, b, -1)).length === 0;
}

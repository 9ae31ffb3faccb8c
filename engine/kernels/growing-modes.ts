import { balancedEigenvalues, type Eigenvalue } from '../linear/qr-iteration';
import type { System } from './system';

/** A real part below this share of the fastest mode is the rounding of a conserved total. */
const ROUNDING = 1e-12;

/** Gaussian elimination of the unknowns that `isAlgebraic` flags. Nothing if they are not determined. */
function withoutAlgebraic(matrix: number[][], isAlgebraic: readonly boolean[]): number[][] | undefined {
  const constraints = matrix.filter((_, i) => isAlgebraic[i]);
  const rates = matrix.filter((_, i) => !isAlgebraic[i]);
  for (let column = 0; column < matrix.length; column++) {
    if (!isAlgebraic[column]) continue;
    const pivot = constraints.sort((a, b) => Math.abs(a[column]) - Math.abs(b[column])).pop()!;
    if (!pivot[column]) return undefined;
    for (const row of [...constraints, ...rates]) {
      const factor = row[column] / pivot[column];
      if (factor !== 0) pivot.forEach((entry, j) => (row[j] -= factor * entry));
    }
  }
  return rates.map((row) => row.filter((_, j) => !isAlgebraic[j]));
}

/** Of the current Jacobian: the mode within these blocks of states that grows fastest, if one beats `leastRate`. */
export function fastestGrowth(
  system: System,
  blocks: readonly (readonly number[])[],
  leastRate: number,
): (Eigenvalue & { rows: readonly number[] }) | undefined {
  let fastest: ReturnType<typeof fastestGrowth>;
  for (const rows of blocks) {
    const entries = system.jacobianBlock(rows, rows);
    const matrix = withoutAlgebraic(
      rows.map((_, i) => [...entries.subarray(i * rows.length, (i + 1) * rows.length)]),
      rows.map((row) => system.mass[row] === 0),
    );
    if (!matrix?.every((row) => row.every(Number.isFinite))) continue;
    const modes = matrix.length === 1 ? [{ re: matrix[0][0], im: 0 }] : (balancedEigenvalues(matrix) ?? []);
    const largest = modes.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
    for (const mode of modes) {
      if (mode.re > Math.max(leastRate + ROUNDING * largest, fastest?.re ?? 0)) fastest = { ...mode, rows };
    }
  }
  return fastest;
}

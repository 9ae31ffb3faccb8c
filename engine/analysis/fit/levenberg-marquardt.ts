// Levenberg–Marquardt in its trust-region form (Moré 1978), solved by a singular value decomposition. A parameter
// moves by factors unless it must change sign, so rate constants that are orders of magnitude apart look alike.
import { SingularValueDecomposition } from 'ml-matrix';
import type { Objective, Trial } from './objective';

const MOST_ITERATIONS = 200;
/** No parameter changes by much more than a factor of 20 in one step, which could carry it onto a plateau. */
const LARGEST_RADIUS = 3;
const SMALLEST_RADIUS = 1e-10;
/** Steps so small that only the derivatives, not the sum of squares, can tell that they are good. */
const MOST_BLIND_STEPS = 6;

export interface Descent {
  best: Trial;
  converged: boolean;
  iterations: number;
}

export interface Decomposition {
  /** The largest first. */
  singularValues: number[];
  /** One of each for every singular value. */
  left: number[][];
  right: number[][];
}

export function decompose(rows: readonly number[][]): Decomposition {
  const width = rows[0].length;
  const padding = Array.from({ length: Math.max(0, width - rows.length) }, () => rows[0].map(() => 0));
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition([...rows, ...padding]);
  return {
    singularValues: diagonal,
    left: leftSingularVectors.transpose().to2DArray(),
    right: rightSingularVectors.transpose().to2DArray(),
  };
}

/** Gives the best step within any radius, and the fall in the sum of squares that the linear model expects of it. */
function stepFinder(rows: number[][], residuals: number[]): (radius: number) => { step: number[]; expected: number } {
  const { singularValues, left, right } = decompose(rows);
  const modes = singularValues
    .map((size, k) => ({ size, direction: right[k], target: residuals.reduce((sum, r, i) => sum + r * left[k][i], 0) }))
    .filter(({ size }) => size > 1e-9 * singularValues[0]);
  const amountsAt = (damping: number): number[] => modes.map(({ size, target }) => target / (size + damping / size));
  return (radius) => {
    let amounts = amountsAt(0);
    for (
      let damping = Math.max(1e-20 * singularValues[0] ** 2, 1e-300);
      Math.hypot(...amounts) > radius;
      damping *= 1.5
    ) {
      amounts = amountsAt(damping);
    }
    return {
      step: rows[0].map((_, j) => modes.reduce((sum, { direction }, k) => sum + amounts[k] * direction[j], 0)),
      expected: modes.reduce(
        (sum, { size, target }, k) => sum + size * amounts[k] * (2 * target - size * amounts[k]),
        0,
      ),
    };
  };
}

/** `linearScales` has a size for each parameter that moves by amounts, and nothing for the others. */
export function descend(
  objective: Objective,
  from: Trial,
  linearScales: readonly (number | undefined)[],
  onIteration: () => void,
): Descent {
  let best = from;
  let radius = 1;
  let blindSteps = 0;
  for (let iterations = 0; ; iterations++) {
    const derivatives = iterations < MOST_ITERATIONS && !objective.isStopped ? objective.derivatives(best) : undefined;
    if (!derivatives) return { best, converged: false, iterations };
    onIteration();
    const { values, residuals, sse } = best;
    const scales = values.map((value, j) => (linearScales[j] ? Math.max(linearScales[j], Math.abs(value)) : value));
    const stepWithin = stepFinder(
      derivatives.map((row) => row.map((derivative, j) => derivative * scales[j])),
      residuals,
    );
    const full = stepWithin(LARGEST_RADIUS);
    const isDone = full.expected <= 1e-14 * sse || Math.hypot(...full.step) < SMALLEST_RADIUS;
    if (isDone || blindSteps === MOST_BLIND_STEPS) return { best, converged: true, iterations };

    const roughness = objective.noise * (2 * Math.sqrt(sse) + objective.noise);
    while (best.values === values) {
      if (radius < SMALLEST_RADIUS || objective.isStopped) {
        return { best, converged: full.expected < 1e-4 * sse + 100 * roughness, iterations };
      }
      const { step, expected } = stepWithin(radius);
      const trial = objective.trial(
        values.map((value, j) => (linearScales[j] ? value + scales[j] * step[j] : value * Math.exp(step[j]))),
      );
      const gain = sse - (trial?.sse ?? Infinity);
      if (full.expected < roughness && gain > -roughness) {
        blindSteps++;
        best = trial!;
      } else {
        const length = Math.hypot(...step);
        if (!(gain > 0.25 * expected)) radius = Math.min(radius, length) / 3;
        else if (gain > 0.6 * expected) radius = Math.min(Math.max(radius, 2.5 * length), LARGEST_RADIUS);
        if (gain > 0) best = trial!;
      }
    }
  }
}

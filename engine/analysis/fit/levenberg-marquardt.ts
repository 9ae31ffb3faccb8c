// Levenberg–Marquardt in its trust-region form (Moré 1978), solved by a singular value decomposition. A parameter
// moves by factors unless it must change sign, so rate constants that are orders of magnitude apart look alike.
// A step ends at the first bound in its way, and a parameter stays on its bound for as long as the data press it there.
import { SingularValueDecomposition } from 'ml-matrix';
import type { Objective, Trial } from './objective';

const MOST_ITERATIONS = 200;
/** No parameter changes by much more than a factor of 20 in one step, which could carry it onto a plateau. */
const LARGEST_RADIUS = 3;
const SMALLEST_RADIUS = 1e-10;
/** Steps so small that only the derivatives, not the sum of squares, can tell that they are good. */
const MOST_BLIND_STEPS = 6;
/** Here the derivatives only steer, and on a stiff model each further digit of them costs dearly. */
const STEERING_RTOL = 1e-6;
const MOST_CORRECTIONS = 8;
/** Of what was expected: a step that gains this much may be followed by a longer one. */
const GOOD_GAIN = 0.6;
/** Of the mean squared residual: a gain that no data could tell from none. */
const INSIGNIFICANT = 1e-3;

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

interface Step {
  change: number[];
  length: number;
  /** The fall in the sum of squares that the linear model expects of it. */
  expected: number;
  /** Whether the radius cut it short. */
  isCut: boolean;
  /** The parameter whose bound cut it short, and that bound. */
  blocked?: { parameter: number; bound: number };
  /** What to add to it so that the residuals that it led to become those that were expected. */
  correction(found: readonly number[]): number[];
}

/** How far a parameter may move down and up, in the measure of the step, and the bounds that it then reaches. */
interface Room {
  changes: [number, number];
  bounds: [number, number];
}

function roomOf(
  value: number,
  linearScale: number | undefined,
  bounds: [number, number] = [-Infinity, Infinity],
): Room {
  const changeTo = (bound: number, side: number): number => {
    if (linearScale) return (bound - value) / linearScale;
    // By factors it reaches neither 0 nor what lies beyond.
    return bound / value > 0 ? Math.log(bound / value) : side === (value < 0 ? 1 : 0) ? -Infinity : Infinity;
  };
  const [lower, upper] = bounds.map(changeTo);
  const isMirrored = !linearScale && value < 0;
  return isMirrored ? { changes: [upper, lower], bounds: [bounds[1], bounds[0]] } : { changes: [lower, upper], bounds };
}

/** The share of a change that the bounds allow. */
function allowedShare(change: readonly number[], rooms: readonly Room[]): { share: number } & Pick<Step, 'blocked'> {
  let allowed: ReturnType<typeof allowedShare> = { share: 1 };
  change.forEach((amount, parameter) => {
    const side = Number(amount > 0);
    const share = rooms[parameter].changes[side] / amount;
    if (amount !== 0 && share < allowed.share)
      allowed = { share, blocked: { parameter, bound: rooms[parameter].bounds[side] } };
  });
  return allowed;
}

/** Gives the best step within any radius, in which the `held` parameters stay. */
function stepFinder(rows: number[][], residuals: number[], rooms: Room[], held: boolean[]): (radius: number) => Step {
  const { singularValues, left, right } = decompose(rows.map((row) => row.map((entry, j) => (held[j] ? 0 : entry))));
  const sizes = singularValues.filter((size) => size > 1e-9 * singularValues[0]);
  const project = (vector: readonly number[]): number[] =>
    sizes.map((_, k) => vector.reduce((sum, r, i) => sum + r * left[k][i], 0));
  const combine = (amounts: number[]): number[] =>
    rows[0].map((_, j) => (held[j] ? 0 : amounts.reduce((sum, amount, k) => sum + amount * right[k][j], 0)));
  const targets = project(residuals);
  return (radius) => {
    let damping = 0;
    const solve = (wanted: number[]): number[] => sizes.map((size, k) => wanted[k] / (size + damping / size));
    while (Math.hypot(...solve(targets)) > radius)
      damping = Math.max(1.5 * damping, 1e-20 * singularValues[0] ** 2, 1e-300);
    const { share, blocked } = allowedShare(combine(solve(targets)), rooms);
    if (blocked && share === 0) return stepFinder(rows, residuals, rooms, held.with(blocked.parameter, true))(radius);
    const amounts = solve(targets).map((amount) => share * amount);
    const length = Math.hypot(...amounts);
    return {
      change: combine(amounts),
      length,
      expected: sizes.reduce((sum, size, k) => sum + size * amounts[k] * (2 * targets[k] - size * amounts[k]), 0),
      isCut: damping > 0,
      blocked,
      correction(found) {
        const misses = project(found).map((miss, k) => miss - targets[k] + sizes[k] * amounts[k]);
        // Only across the valley: along it, the derivatives hold no longer.
        return combine(
          solve(misses).map((amount, k) =>
            Math.abs(amounts[k]) > 0.5 * length || Math.abs(amount) > length ? 0 : amount,
          ),
        );
      },
    };
  };
}

/**
 * Where the data fix only a combination, such as `(koff + kcat) / kon`, the good values lie in a narrow, curved valley,
 * which any long straight step leaves. So a step that disappoints is bent back, at the cost of runs but no derivatives.
 */
function bentTrial(step: Step, sse: number, trialAt: (change: number[]) => Trial | undefined): Trial | undefined {
  let { change } = step;
  let trial = trialAt(change);
  for (let count = 0; count < MOST_CORRECTIONS && trial && sse - trial.sse < GOOD_GAIN * step.expected; count++) {
    const correction = step.correction(trial.residuals);
    change = change.map((amount, j) => amount + correction[j]);
    const corrected = trialAt(change);
    if (!corrected || corrected.sse >= trial.sse) break;
    trial = corrected;
  }
  return trial;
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
  let promised = 0;
  for (let iterations = 0; ; iterations++) {
    const derivatives =
      iterations < MOST_ITERATIONS && !objective.isStopped ? objective.derivatives(best, STEERING_RTOL) : undefined;
    if (!derivatives) return { best, converged: false, iterations };
    onIteration();
    const { values, residuals, sse } = best;
    const scales = values.map((value, j) => (linearScales[j] ? Math.max(linearScales[j], Math.abs(value)) : value));
    const rows = derivatives.map((row) => row.map((derivative, j) => derivative * scales[j]));
    const rooms = values.map((value, j) => roomOf(value, linearScales[j] && scales[j], objective.unknowns.bounds[j]));
    const held = rooms.map(({ changes }, j) => {
      const pull = rows.reduce((sum, row, i) => sum + row[j] * residuals[i], 0);
      return changes[Number(pull > 0)] === 0;
    });
    const stepWithin = stepFinder(rows, residuals, rooms, held);
    const full = stepWithin(LARGEST_RADIUS);
    const isDone = full.expected <= 1e-12 * sse || full.length < SMALLEST_RADIUS;
    // A valley may fall for ever, by less and less, as towards a step that is infinitely fast.
    const isLevelling = full.isCut && full.expected < Math.min(promised, (INSIGNIFICANT * sse) / residuals.length);
    promised = full.expected < (INSIGNIFICANT * sse) / residuals.length ? full.expected : 0;
    if (((isDone || isLevelling) && !full.blocked) || blindSteps === MOST_BLIND_STEPS)
      return { best, converged: true, iterations };

    const roughness = objective.noise * (2 * Math.sqrt(sse) + objective.noise);
    while (best.values === values) {
      if (radius < SMALLEST_RADIUS || objective.isStopped) {
        return { best, converged: full.expected < 1e-4 * sse + 100 * roughness, iterations };
      }
      const step = stepWithin(radius);
      const { expected, length, blocked } = step;
      const trial = bentTrial(step, sse, (change) => {
        const moved = values.map((value, j) =>
          linearScales[j] ? value + scales[j] * change[j] : value * Math.exp(change[j]),
        );
        return objective.trial(blocked ? moved.with(blocked.parameter, blocked.bound) : moved);
      });
      const gain = sse - (trial?.sse ?? Infinity);
      if (full.expected < roughness && gain > -roughness) {
        if (!blocked) blindSteps++;
        best = trial!;
      } else {
        if (!(gain > 0.25 * expected)) radius = Math.min(radius, length) / 3;
        else if (gain > GOOD_GAIN * expected) radius = Math.min(Math.max(radius, 2.5 * length), LARGEST_RADIUS);
        if (gain > 0) best = trial!;
      }
    }
  }
}

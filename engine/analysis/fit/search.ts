import { type Descent, descend } from './levenberg-marquardt';
import type { Verdict } from '../accuracy/verdict';
import type { Objective, Trial } from './objective';

const DECADES = [1, 2, 3, 4, 6, 8, 10, 12].flatMap((power) => [10 ** -power, 10 ** power]);
/** A scan only ranks values, and one of them may be absurd. */
const SCAN_OPTIONS = { rtol: 1e-4, maxSteps: 5000 };
const MOST_RESTARTS = 4;
/** A tighter run that moves the curve by less than this share of the data would not move the fit. */
const SAME_CURVE = 1e-6;

/** Tries each parameter in turn at other orders of magnitude. Gives nothing unless that is clearly better. */
export function scan(objective: Objective, from: Pick<Trial, 'values' | 'sse'>): Trial | undefined {
  let best = from;
  // Parameters that start at 0 also move together, since one may have no effect without another.
  // So do all the others, since the data may have fixed their ratios, as of a step that is too fast both ways.
  const all = [...from.values.keys()];
  const together = [true, false].map((isZero) => all.filter((j) => (from.values[j] === 0) === isZero));
  const [zeros, others] = together.map((group) => (group.length > 1 ? [group] : []));
  for (const group of [...zeros, ...all.map((j) => [j]), ...others]) {
    const { values } = best;
    const tried = new Set([values.join()]);
    for (const factor of [...DECADES, ...(values[group[0]] === 0 ? [1] : [])]) {
      const scaled = objective.unknowns.clamped(
        values.map((value, j) => (group.includes(j) ? (value || 1) * factor : value)),
      );
      if (tried.has(scaled.join())) continue;
      tried.add(scaled.join());
      const trial = objective.isStopped ? undefined : objective.trial(scaled, SCAN_OPTIONS);
      if (trial && trial.sse < 0.99 * best.sse) best = trial;
    }
  }
  return best === from ? undefined : objective.trial(best.values);
}

/**
 * Descends from the start, and then from wherever a scan finds better: a rate constant that is far too large or too
 * small has no effect on the curve, and so no slope to follow.
 */
function minimise(objective: Objective, first: Trial, onIteration: () => void): Descent {
  const { bounds } = objective.unknowns;
  const mayBeZero = first.values.map((value, j) => {
    const [lower, upper] = bounds[j] ?? [];
    return lower === undefined ? objective.isPhysical(first.values.with(j, -value || -1)) : lower <= 0 && upper! >= 0;
  });
  const widths = bounds.map((range) => (range ? range[1] - range[0] : Infinity));
  let iterations = 0;
  const descendFrom = (trial: Trial, isLinear = (j: number) => trial.values[j] === 0 && mayBeZero[j]): Descent => {
    const scales = first.values.map((value, j) =>
      isLinear(j) ? Math.abs(value) || Math.min(1, widths[j]) : undefined,
    );
    const descent = descend(objective, trial, scales, onIteration);
    iterations += descent.iterations;
    return descent;
  };
  let found = descendFrom(first);
  /** Of two equal fits, as when two rate constants can trade places, the one nearer to the user's start stays. */
  const keepIfBetter = (other: Descent | undefined): boolean => {
    const isBetter =
      other !== undefined && Math.sqrt(other.best.sse) < Math.sqrt(found.best.sse) * (1 - 1e-6) - objective.noise;
    if (isBetter) found = other;
    return isBetter;
  };
  const descendAfterScan = (trial: Trial): Descent | undefined => {
    const better = scan(objective, trial);
    return better && descendFrom(better);
  };

  keepIfBetter(descendAfterScan(first));
  for (let restart = 0; restart < MOST_RESTARTS && keepIfBetter(descendAfterScan(found.best));) restart++;
  // By factors, a parameter can only come near to zero.
  const headsForZero = (j: number): boolean =>
    mayBeZero[j] && Math.abs(found.best.values[j]) <= 1e-3 * (Math.abs(first.values[j]) || 1);
  if (first.values.some((_, j) => headsForZero(j))) keepIfBetter(descendFrom(found.best, headsForZero));
  // So near to a bound of 0, the rest of the way may gain too little to be taken.
  for (const j of first.values.keys()) {
    const { values, sse } = found.best;
    const isNear = bounds[j]?.includes(0) && values[j] !== 0 && Math.abs(values[j]) < Math.abs(first.values[j]) / 2;
    const onBound = isNear ? objective.trial(values.with(j, 0)) : undefined;
    if (onBound && Math.sqrt(onBound.sse) <= Math.sqrt(sse) + objective.noise) found = descendFrom(onBound);
  }
  return { ...found, iterations };
}

/** If the last run proves to need tighter tolerances, the search has followed a wrong curve, and is made again. */
export function minimiseVerified(
  objective: Objective,
  first: Trial,
  onIteration: () => void,
): Descent & { verification: Omit<Verdict, 'notes'> } {
  const found = minimise(objective, first, onIteration);
  const verification = objective.verify(found.best.values);
  if (!verification.refinement) return { ...found, verification };
  objective.refinement = verification.refinement;
  const exact = objective.trial(found.best.values);
  const squares = exact?.residuals.reduce((sum, residual, i) => sum + (residual - found.best.residuals[i]) ** 2, 0);
  if (exact && Math.sqrt(squares!) <= SAME_CURVE * objective.dataSize) return { ...found, best: exact, verification };
  const start = objective.trial(first.values) ?? exact;
  if (!start) return { ...found, converged: false, verification: { ...verification, accuracy: null } };
  const again = minimise(objective, start, onIteration);
  const last = objective.verify(again.best.values);
  objective.refinement = last.refinement ?? objective.refinement;
  const best = objective.trial(again.best.values) ?? again.best;
  return { ...again, best, iterations: found.iterations + again.iterations, verification: last };
}

import type { Measure, Model } from '../../model/model';
import type { Findings } from '../../run/measures/types';
import { evaluatorOver, featuresIn, valuesOf } from '../../run/measures/values';
import type { Trajectory } from '../../run/types';
import { PROMISED } from './discrepancy';
import type { AccuracyGoal } from './scales';

/** A feature has come to nothing below this share of its size over the run, or so many roundings. */
const NOTHING = { ofSize: { promise: 1e-6, aim: 1e-30 }, roundings: 1e6 };
/** A measure is quoted with more digits than are read off a curve, so a tighter solve is worth it sooner. */
const STRICTER_AIM = 10;
const NUDGE = 1e-6;

/**
 * Below this a measure is zero but for error, as `final(total) - initial(total)` is. It is what its features may be off
 * by, where each has its full size: a logarithm or a ratio of spent values is judged in its own right.
 */
function floorOf(model: Model, { value }: Measure, { features, parameters }: Findings, goal: AccuracyGoal): number {
  const used = featuresIn(model, value);
  const sizes = valuesOf(
    model,
    features.map((finding, index) => (used.includes(index) ? finding : undefined)),
    (finding) => (Math.sign(finding.value) || 1) * Math.max(finding.size, Math.abs(finding.value)),
  );
  const full = evaluatorOver(model, parameters, sizes)(value);
  const { ofSize, roundings } = NOTHING;
  return used.reduce((floor, index) => {
    const { name } = model.features[index];
    const { size, noise, isFromBalance } = features[index]!;
    const step = NUDGE * sizes.get(name)!;
    const nudged = evaluatorOver(model, parameters, new Map(sizes).set(name, sizes.get(name)! + step))(value);
    const open = Math.abs((nudged - full) / step) * (ofSize[goal] * size + (isFromBalance ? 1 : roundings) * noise);
    return open < Infinity ? floor + open : floor;
  }, 0);
}

/** Whether a measure is lost in rounding. */
export function isNothing(model: Model, name: string, value: number, findings: Findings): boolean {
  const measure = model.measures.find((one) => one.name === name)!;
  return Math.abs(value) < 0.01 * floorOf(model, measure, findings, 'aim');
}

/** How far the measures of a solve are from those of a tighter one, and which miss the promise. */
export function measureDiscrepancy(
  model: Model,
  earlier: Trajectory,
  later: Trajectory,
  goal: AccuracyGoal,
): { error: number; names: string[] } {
  const found = { error: 0, names: [] as string[] };
  if (earlier.status !== 'ok' || later.status !== 'ok') return found;
  const byName = new Map(later.measures && model.measures.map((measure) => [measure.name, measure]));
  later.measures?.forEach(({ name, value }, index) => {
    const other = earlier.measures![index].value;
    if (Object.is(other, value) || other === value) return;
    const floor = later.findings ? floorOf(model, byName.get(name)!, later.findings, goal) : 0;
    const relative = Math.abs(other - value) / Math.max(Math.abs(value), floor);
    const error = relative * (goal === 'aim' ? STRICTER_AIM : 1);
    found.error = Math.max(found.error, error < 1 ? error : 1);
    if (!(error <= PROMISED)) found.names.push(name);
  });
  return found;
}

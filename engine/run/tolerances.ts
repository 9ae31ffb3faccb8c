import type { Model, SolverOptions, State } from '../model/model';
import type { Expr } from '../symbolic/expr';
import { DEFAULT_RTOL } from './options';

/** A value this far below its scale still has the relative accuracy that was asked for. */
const DEPTH = 1e-6;
/** A loose `rtol` does not loosen `atol` further: radicals far below the other species steer them. */
const LOOSEST_RTOL = 1e-5;
/** What stands in for `atol = 0`, which no state that starts at 0 could meet. */
const LEAST_ATOL = 1e-100;

/** What is known of the size of the states. */
export interface Scales {
  y0: Float64Array;
  /** How far each state would move over the span at its first rate. */
  reach: Float64Array;
  /** For each state, the smallest value that an event would give it at the start, or 0. */
  doses: Float64Array;
  /** The largest values of a rough run, in which `scale` is taken as the scale of every state. */
  peaks: (scale: number) => Float64Array;
  /** Whether such a run is cheap enough to be made for a single species. */
  mayTry: boolean;
}

function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The smallest of the values that are not 0. */
export function scaleOf(values: Float64Array): number | undefined {
  const smallest = values.reduce((least, value) => Math.min(least, Math.abs(value) || Infinity), Infinity);
  // A placeholder such as 1e-99 says nothing about the other states.
  return smallest < Infinity ? Math.max(smallest, 1e-14 * largestOf(values)) : undefined;
}

function stateScales(states: readonly State[], { y0, reach, doses, peaks, mayTry }: Scales): number[] {
  const among = (values: Float64Array, isSpecies: boolean): Float64Array =>
    values.filter((_, row) => states[row].isSpecies === isSpecies);
  let tried: Float64Array | undefined;
  const fromTrial = (isSpecies: boolean): number | undefined =>
    among(y0, isSpecies).length > 0
      ? Math.min(1e-3 * largestOf(among((tried ??= peaks(1)), isSpecies)) || 1, 1)
      : undefined;
  const ofSpecies = scaleOf(among(y0, true)) ?? fromTrial(true);
  const ofVariables = scaleOf(among(y0, false)) ?? ofSpecies ?? fromTrial(false);
  return states.map(({ isSpecies }, row) => {
    // Variables share no unit, so a large one says nothing about the next.
    const group = isSpecies ? ofSpecies! : Math.min(ofVariables!, 1);
    if (y0[row] !== 0) return Math.min(group, Math.abs(y0[row]) || Infinity);
    // Nothing at the start tells of a species that is made later, or from what is made.
    const size = reach[row] || (isSpecies && mayTry ? (tried ??= peaks(group))[row] : 0);
    // That size may be the rounding error of terms that cancel, so it lowers the scale only so far.
    const lowered = Math.min(1e3 * size || Infinity, doses[row] || Infinity);
    return Math.min(group, Math.max(lowered, 1e-9 * group));
  });
}

/** See `Scales.doses`. */
export function dosesOf(model: Model, valueAtStart: (e: Expr) => number): Float64Array {
  const least = new Map<string, number>();
  for (const { name, value } of model.events.flatMap(({ assignments }) => assignments)) {
    least.set(name, Math.min(least.get(name) ?? Infinity, Math.abs(valueAtStart(value)) || Infinity));
  }
  return Float64Array.from(model.states, ({ name }) => least.get(name) ?? 0);
}

export function defaultAtol(scale: number, rtol: number): number {
  return Math.max(Math.min(rtol || DEFAULT_RTOL, LOOSEST_RTOL) * DEPTH * scale, LEAST_ATOL);
}

/** One for each state: the user's, or else one that follows the model's scale. */
export function absoluteTolerances(model: Model, options: SolverOptions, scales: () => Scales): Float64Array {
  const { atol, atolFor = [], rtol = DEFAULT_RTOL } = options;
  const tolerances =
    atol === undefined
      ? Float64Array.from(stateScales(model.states, scales()), (scale) => defaultAtol(scale, rtol))
      : new Float64Array(model.states.length).fill(Math.max(atol, LEAST_ATOL));
  for (const { name, value } of atolFor) {
    tolerances[model.states.findIndex((state) => state.name === name)] = Math.max(value, LEAST_ATOL);
  }
  return tolerances;
}

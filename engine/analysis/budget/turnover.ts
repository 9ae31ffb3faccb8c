import type { RunView } from '../../run/types';
import { firstNonFinite } from '../../solvers/vectors';
import type { Linearisation } from '../linearise/linearisation';
import type { RateGraph } from '../linearise/rate-graph';

/** Gauss–Legendre quadrature of order 6 on 0 .. 1. */
const QUADRATURE = [
  { at: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5, weight: 8 / 18 },
];

/** What each term adds to each balance, flat, since it is gone through at every step. */
interface Effects {
  rows: Int32Array;
  sources: Int32Array;
  coefficients: Float64Array;
}

const flatEffects = new WeakMap<RateGraph, Effects>();

function effectsOf(graph: RateGraph): Effects {
  if (!flatEffects.has(graph)) {
    const all = graph.terms
      .flatMap(({ effects }, term) => effects.map(({ row, coefficient }) => ({ term, row, coefficient })))
      .filter(({ row }) => graph.model.states[row].role !== 'algebraic');
    flatEffects.set(graph, {
      rows: Int32Array.from(all, ({ row }) => row),
      sources: Int32Array.from(all, ({ term }) => term),
      coefficients: Float64Array.from(all, ({ coefficient }) => coefficient),
    });
  }
  return flatEffects.get(graph)!;
}

function addMultiple(sum: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
}

/**
 * The integral of each term's rate over the last step, which began at `before`.
 *
 * A fast equilibrium multiplies the interpolant's small error by its large rate constant, so quadrature alone can be
 * wrong by orders of magnitude. What the integrals fail to explain of the step shows that error, `J e = defect`, and
 * they are corrected for it.
 */
export function turnoverInStep(linearisation: Linearisation, run: RunView, before: Float64Array): Float64Array {
  const { graph, system, solver, work } = linearisation;
  const { terms, chain } = graph;
  const length = run.t - run.from;
  const turnover = new Float64Array(terms.length);
  for (const { at, weight } of QUADRATURE) {
    linearisation.moveWithin(run, run.from + at * length);
    const rates = linearisation.rates();
    addMultiple(turnover, weight * length, rates);
  }
  // The shift confines the correction to the modes that are faster than the step.
  if (!linearisation.factor(2 / length)) return turnover;

  for (let row = 0; row < work.length; row++) work[row] = system.mass[row] * (before[row] - run.y[row]);
  const { rows, sources, coefficients } = effectsOf(graph);
  for (let i = 0; i < rows.length; i++) work[rows[i]] += coefficients[i] * turnover[sources[i]];
  solver.solve(work);
  const tangent = new Float64Array(chain.size);
  tangent.set(work);
  chain.push(linearisation.partials(), tangent);
  const corrected = tangent.subarray(chain.firstOutput, chain.firstOutput + terms.length);
  for (let term = 0; term < terms.length; term++) corrected[term] += turnover[term];
  return firstNonFinite(corrected) < 0 ? corrected : turnover;
}

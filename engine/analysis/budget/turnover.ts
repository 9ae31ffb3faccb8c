import type { RunView } from '../../run/types';
import type { Linearisation } from '../linearise/linearisation';

/** Gauss–Legendre quadrature of order 6 on 0 .. 1. */
const QUADRATURE = [
  { at: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5, weight: 8 / 18 },
];

/**
 * The integral of each term's rate over the last step, which began at `before`.
 *
 * A fast equilibrium multiplies the interpolant's small error by its large rate constant, so quadrature alone can be
 * wrong by orders of magnitude. What the integrals fail to explain of the step shows that error, `J e = defect`, and
 * they are corrected for it.
 */
export function turnoverInStep(linearisation: Linearisation, run: RunView, before: Float64Array): Float64Array {
  const { graph, system, solver, work } = linearisation;
  const { terms, chain, model } = graph;
  const length = run.t - run.from;
  const turnover = new Float64Array(terms.length);
  for (const { at, weight } of QUADRATURE) {
    linearisation.moveWithin(run, run.from + at * length);
    const rates = linearisation.rates();
    for (let term = 0; term < terms.length; term++) turnover[term] += weight * length * rates[term];
  }
  // The shift confines the correction to the modes that are faster than the step.
  if (!linearisation.factor(2 / length)) return turnover;

  for (let row = 0; row < work.length; row++) work[row] = system.mass[row] * (before[row] - run.y[row]);
  terms.forEach(({ effects }, term) => {
    for (const { row, coefficient } of effects) {
      if (model.states[row].role !== 'algebraic') work[row] += coefficient * turnover[term];
    }
  });
  solver.solve(work);
  const tangent = new Float64Array(chain.size);
  tangent.set(work);
  chain.push(linearisation.partials(), tangent);
  const corrected = turnover.map((integral, term) => integral + tangent[chain.firstOutput + term]);
  return corrected.every(Number.isFinite) ? corrected : turnover;
}

import { isAlgebraic } from '../../dae/incidence';
import { reduceIndex } from '../../dae/reduce';
import type { Eigenvalue } from '../stiffness/types';
import type { SteadyEquations } from './roots/equations';
import type { Stability } from './types';

export const UNKNOWN_STABILITY: Stability = { stable: null, kind: null, eigenvalues: [] };

/** How many modes the core has, besides those of its totals and constraints. */
export function modeCount({ network, laws }: SteadyEquations): number {
  const { model, invariants } = reduceIndex(network.simulator.model);
  const differential = model.states.filter((state) => !isAlgebraic(state)).length;
  return differential - invariants.length - network.sinks.length - laws.length;
}

/** `eigenvalues` come largest first. Past the first `regular` they are 0, whatever rounding has made of them. */
export function stabilityOf(all: readonly Eigenvalue[], regular = all.length, modes = regular): Stability {
  const eigenvalues = all.slice(0, Math.max(regular, 0));
  const leading = eigenvalues.toSorted((a, b) => b.re - a.re).at(0) ?? { re: -1, im: 0 };
  if (eigenvalues.length < modes) return { stable: leading.re > 0 ? false : null, kind: 'degenerate', eigenvalues };
  const stable = leading.re < 0;
  if (leading.im !== 0) return { stable, kind: leading.re === 0 ? 'centre' : 'focus', eigenvalues };
  return { stable, kind: !stable && eigenvalues.some(({ re }) => re < 0) ? 'saddle' : 'node', eigenvalues };
}

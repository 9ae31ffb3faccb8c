// Washout and extinction: sets of states that stay 0 once they all are (siphons). Steady states lie on the faces that
// they span, where no search in logarithms would come.
import type { SteadyEquations } from './equations';

const MOST_VISITS = 2000;

/** Values that are nothing special. */
export function genericPoint(typical: readonly number[], zeros: readonly number[]): number[] {
  const y = typical.map((value, state) => value * (1 + 1 / (state + Math.PI)));
  for (const state of zeros) y[state] = 0;
  return y;
}

/** The largest siphon among these states. */
export function siphonWithin(
  equations: SteadyEquations,
  typical: readonly number[],
  states: readonly number[],
): number[] {
  for (let zeros = [...states]; ;) {
    const rates = equations.rates(genericPoint(typical, zeros));
    // A rate such as `S X / (K X + S)` has no value where both are 0, but may where one is.
    const staying = zeros.filter((state) => !rates[state]);
    if (staying.length === zeros.length) return zeros;
    zeros = staying;
  }
}

/** The siphons that the totals allow, the empty one first. There may be too many to list. */
export function facesOf(
  equations: SteadyEquations,
  typical: readonly number[],
  shouldEnd: () => boolean,
): { faces: number[][]; isWhole: boolean } {
  const { core } = equations.network;
  const faces: number[][] = [[]];
  const seen = new Set(['']);
  const pending = [core];
  for (let visits = 0; visits < pending.length && visits < MOST_VISITS && !shouldEnd(); visits++) {
    const zeros = siphonWithin(equations, typical, pending[visits]);
    if (!seen.has(String(zeros))) {
      seen.add(String(zeros));
      const needed = equations.neededBesides(core.filter((state) => !zeros.includes(state)));
      if (!needed) faces.push(zeros);
      for (const state of needed ?? zeros) pending.push(zeros.filter((other) => other !== state));
    }
    if (visits === pending.length - 1) return { faces, isWhole: true };
  }
  return { faces, isWhole: false };
}

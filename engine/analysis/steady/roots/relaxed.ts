// With one equation left out, the others hold along a curve: a nullcline, or the steady states for any value of a
// total. Neighbouring steady states lie on such a curve, however few starts would lead Newton's method to them.
import { byCoordinates, type Coordinates } from './coordinates';
import { dot, type SteadyEquations } from './equations';
import { type Curve, followed, type PathPoint, reversed, startAt } from './path';
import { largestOf } from './solve';

const MOST_POINTS = 250;
/** In logarithms: how far the curve is followed, and the bounds of a step. */
const FARTHEST = 70;
const LONGEST = 4;
const SHORTEST = 3e-4;

/** Points near which the equation `relaxed` may hold again, along the curve through `root`. */
export function* guessesAlong(
  equations: SteadyEquations,
  coordinates: Coordinates,
  root: readonly number[],
  relaxed: number,
  shouldEnd: () => boolean,
): Generator<number[]> {
  // Of the equation that is left out, where the curve was last looked at.
  let misfit = 0;
  let gradient: number[] = [];
  const curve: Curve = (at) => {
    const y = coordinates.statesAt(at);
    const here = equations.linearise(y, coordinates.free, { ratios: true, relaxed });
    if (!here) return undefined;
    const jacobian = byCoordinates(here.jacobian, coordinates.slopes(y));
    [misfit] = here.residuals.splice(relaxed, 1);
    [gradient] = jacobian.splice(relaxed, 1);
    return { residuals: here.residuals, jacobian };
  };
  const start = startAt(curve, coordinates.of(root));
  for (const first of start ? [start, reversed(start)] : []) {
    let longest = SHORTEST;
    let before: { point: PathPoint; misfit: number; wasClosing: boolean } | undefined;
    const path = followed(curve, first, { longestStep: () => longest });
    for (let count = 0; count < MOST_POINTS && !shouldEnd(); count++) {
      const { done, value: point } = path.next();
      if (done && point === 'closed') return;
      if (done || largestOf(point.at.map((value, i) => value - first.at[i])) > FARTHEST) break;
      // No step goes far past where Newton's method expects the next root.
      const ahead = -misfit / dot(gradient, point.tangent);
      longest = Math.max(SHORTEST, Math.min(LONGEST, 1.2 * Math.abs(ahead) || LONGEST));
      const hasCrossed = before && before.misfit * misfit < 0;
      const hasGrazed = before?.wasClosing && ahead < 0 && Math.abs(misfit) < 1e-3;
      const earlier = before?.point;
      before = { point, misfit, wasClosing: ahead > 0 };
      if (earlier && (hasCrossed || hasGrazed)) yield* [earlier, point].map(({ at }) => coordinates.statesAt(at));
    }
  }
}

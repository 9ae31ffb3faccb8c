import type { Cell } from '../../../text/csv';
import { stabilityWord } from '../tables';
import type { BifurcationKind, Branch, BranchPoint, Continuation } from './types';

export const BIFURCATION_NAMES: Record<BifurcationKind, string> = {
  fold: 'fold',
  hopf: 'Hopf',
  'branch-point': 'branch point',
};

/** A part of a branch between two bifurcations. It shares its ends with its neighbours. */
export interface Stretch {
  stable: boolean | null;
  points: BranchPoint[];
}

export function stretchesOf({ points, ends }: Branch): Stretch[] {
  const stretches: Stretch[] = [];
  points.slice(1).forEach((point, index) => {
    const before = points[index];
    const stable = point.bifurcation ? before.stable : point.stable;
    const last = stretches.at(-1);
    if (last?.stable === stable && !before.bifurcation) last.points.push(point);
    else stretches.push({ stable, points: [before, point] });
  });
  // A loop starts anywhere.
  if (ends[0] === 'closed' && stretches.length > 1)
    stretches[0].points.unshift(...stretches.pop()!.points.slice(0, -1));
  return stretches;
}

/** An initial value is told from the steady value of the same name. */
export function variedLabel({ vary }: Pick<Continuation, 'vary'>): string {
  return vary.isInitial ? `${vary.name}(0)` : vary.name;
}

/** A row a point. */
export function continuationRows(result: Continuation): Cell[][] {
  const rows = result.branches.flatMap(({ points }, index) =>
    points.map(({ at, values, stable, bifurcation }) => [
      index + 1,
      at,
      bifurcation ? null : stabilityWord(stable),
      bifurcation ?? null,
      ...values.map((value) => (Number.isNaN(value) ? null : value)),
    ]),
  );
  return [['branch', variedLabel(result), 'stability', 'bifurcation', ...result.columns], ...rows];
}

// Turns the paths into the values that were asked for.
import { valuesAtRoot } from '../columns';
import { regularityAt, solved } from '../roots/solve';
import type { Judged } from './bifurcations';
import type { Traced } from './explorer';
import type { Family } from './family';
import type { Bifurcation, Branch, BranchEnd, BranchPoint, Continuation } from './types';

/** How near two branch points are to be one: on the axis, and in shares of each state's largest value. */
const SAME_VALUE = 1e-5;
const SAME_STATE = 1e-2;

interface Located extends Judged {
  at: number;
  y: number[];
}

function locatedOn({ face, judged, ends }: Traced): Located[] {
  const { family, coordinates } = face;
  const { axis } = family;
  const all = judged.map((each) => ({
    ...each,
    at: axis.valueAt(each.point.at.at(-1)!),
    y: coordinates.statesAt(each.point.at),
  }));
  [0, all.length - 1].forEach((index, side) => {
    const end = all[index];
    // An end may be a bifurcation itself, where the modes show nothing.
    const inner = all.at(side === 0 ? 1 : -2);
    if (inner && !inner.bifurcation && end.stable === null) end.stable = inner.stable;
    if (ends[side] === 'zero') for (const { state } of face.running(end.point)) end.y[state] = 0;
    if (axis.range.from !== 0 || end.point.at.at(-1) !== 0) return;
    // The logarithm stops just short of 0.
    const equations = family.equationsAt(0);
    const largest = end.y.map((_, state) => Math.max(...all.map(({ y }) => Math.abs(y[state]))));
    const faded = end.y.map((value, state) => (Math.abs(value) < 1e-5 * largest[state] ? 0 : value));
    const y = equations && (solved(equations, faded, coordinates.free) ?? solved(equations, end.y, coordinates.free));
    const isNear = y?.every((value, state) => Math.abs(value - end.y[state]) <= 1e-5 * largest[state]);
    if (isNear && regularityAt(equations!, y!, coordinates.free)?.nullity === 0) Object.assign(end, { at: 0, y });
  });
  return all;
}

/** Both branches through a branch point may have found it. */
function withoutRepeats(family: Family, paths: Located[][]): Set<Located> {
  const { core } = family.network;
  const largest = core.map((state) => paths.flat().reduce((most, { y }) => Math.max(most, Math.abs(y[state])), 0));
  const isSame = (a: Located, b: Located): boolean =>
    Math.abs(a.point.at.at(-1)! - b.point.at.at(-1)!) < SAME_VALUE &&
    core.every((state, i) => Math.abs(a.y[state] - b.y[state]) <= SAME_STATE * largest[i]);
  const kept = new Set<Located>();
  const found = paths.flat().filter(({ bifurcation }) => bifurcation);
  for (const each of found.sort((a, b) => Number(a.isRough ?? false) - Number(b.isRough ?? false))) {
    const twin = [...kept].find(
      (other) => each.bifurcation === 'branch-point' && other.bifurcation === each.bifurcation && isSame(each, other),
    );
    if (twin && each.isRough) Object.assign(each, { at: twin.at, y: twin.y });
    if (!twin) kept.add(each);
  }
  return kept;
}

export function branchesOf(
  family: Family,
  traced: readonly Traced[],
  columns: string[],
): Pick<Continuation, 'branches' | 'bifurcations'> {
  const paths = traced.map(locatedOn);
  const distinct = withoutRepeats(family, paths);
  const branches: Branch[] = [];
  const bifurcations: Bifurcation[] = [];
  paths.forEach((path, index) => {
    let points: BranchPoint[] = [];
    let start = traced[index].ends[0];
    const close = (end: BranchEnd): void => {
      if (points.length > 0) branches.push({ points, ends: [start, end] });
      [points, start] = [[], 'zero'];
    };
    for (const each of path) {
      const { at, y, stable, bifurcation, frequency } = each;
      const values = valuesAtRoot(family.equationsAt(at)!, y, columns)?.values.map(({ value }) => value);
      // An end product would be negative.
      if (!values) close('zero');
      else points.push({ at, values, stable, bifurcation });
      if (values && distinct.has(each))
        bifurcations.push({ kind: bifurcation!, at, values, branch: branches.length, frequency });
    }
    close(traced[index].ends[1]);
  });
  return { branches, bifurcations: bifurcations.sort((a, b) => a.at - b.at) };
}

import type { Sweep, SweepRun } from '../../engine/analysis/sweep/types';
import { TIME } from '../../engine/symbolic/expr';
import { shortNumber } from '../../engine/text/wording';
import { getOrInsert } from '../../grammar/collections';
import type { Series } from './series';

/** A legend names about this many curves of a family; the rest lie between them in colour. */
const MOST_LISTED = 9;
const MOST_LINES = 50;
const MOST_MARKED = 60;

export type Setting = SweepRun['set'][number];
type Wording = (setting: Setting) => string;

const plainly: Wording = ({ name, value }) => `${name} = ${shortNumber(value)}`;

function shaded(position: number, count: number): Pick<Series, 'color' | 'unlisted'> {
  const stride = Math.ceil(count / MOST_LISTED);
  return {
    color: { ramp: position / Math.max(count - 1, 1) },
    unlisted: position % stride > 0 && position < count - 1,
  };
}

/** A column against time, a curve for each run. One that failed is dashed. */
export function familyOf({ runs, vary }: Sweep, column = 0, worded = plainly): Series[] {
  const count = vary.reduce((product, { values }) => product * values.length, 1);
  return runs.flatMap(({ index, set, status, curves }): Series[] => {
    if (!curves) return [];
    const name = `${set.map(worded).join(', ')}${status === 'ok' ? '' : ' (failed)'}`;
    return [
      {
        name,
        x: curves.t,
        y: curves.values[column],
        style: status === 'ok' ? 'line' : 'dashed',
        ...shaded(index, count),
      },
    ];
  });
}

/**
 * A column's end value against a varied name or another column, a line for each setting of the `others` that are
 * varied. A run that failed leaves a gap.
 */
export function endValuesOf(
  { runs, vary, columns }: Sweep,
  name = columns[0],
  against = vary[0].name,
  worded = plainly,
): (Series & { others: Setting[] })[] {
  const varied = vary.findIndex((axis) => axis.name === against);
  const along = Math.max(varied, 0);
  const lengths = vary.map(({ values }) => values.length);
  const product = (factors: number[]): number => factors.reduce((all, factor) => all * factor, 1);
  const [lines, faster] = [product(lengths) / lengths[along], product(lengths.slice(along + 1))];
  const stride = Math.ceil(lines / MOST_LINES);
  const groups = new Map<number, SweepRun[]>();
  for (const run of runs) {
    const line = Math.floor(run.index / faster / lengths[along]) * faster + (run.index % faster);
    if (line % stride === 0) getOrInsert(groups, line, () => []).push(run);
  }
  const endOf =
    (wanted: string) =>
    ({ status, reached, final }: SweepRun): number =>
      status === 'ok' ? ((wanted === TIME ? reached : final[columns.indexOf(wanted)]) ?? NaN) : NaN;
  return [...groups].map(([line, members]) => {
    members.sort((a, b) => a.set[along].value - b.set[along].value);
    const others = members[0].set.toSpliced(along, 1);
    return {
      name: others.map(worded).join(', ') || name,
      others,
      x: members.map(varied < 0 ? endOf(against) : ({ set }) => set[along].value),
      y: members.map(endOf(name)),
      notes: varied < 0 ? members.map(({ set }) => worded(set[along])) : undefined,
      style: lengths[along] > MOST_MARKED ? 'line' : 'line-points',
      ...(lines > 1 ? shaded(line / stride, Math.ceil(lines / stride)) : { color: 0 }),
    };
  });
}

/** Whether the values are spread more evenly on a log axis than on a linear one. */
export function suitsLogAxis(values: readonly number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const middle = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return low > 0 && high >= 10 * low && middle < low + 0.35 * (high - low);
}

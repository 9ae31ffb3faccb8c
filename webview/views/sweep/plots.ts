import type { Sweep, SweepRun } from '../../../engine/analysis/sweep/types';
import { shortNumber } from '../../../engine/text/wording';
import type { Series } from '../../../jobs/figures/series';

/** A legend names about this many curves of a family; the rest lie between them in colour. */
const MOST_LISTED = 9;
const MOST_LINES = 50;

function settingText(set: SweepRun['set']): string {
  return set.map(({ name, value }) => `${name} = ${shortNumber(value)}`).join(', ');
}

function shaded(position: number, count: number): Pick<Series, 'color' | 'unlisted'> {
  const stride = Math.ceil(count / MOST_LISTED);
  return {
    color: { ramp: position / Math.max(count - 1, 1) },
    unlisted: position % stride > 0 && position < count - 1,
  };
}

/** The first column against time, a curve for each run. One that failed is dashed. */
export function familyOf({ runs, vary }: Sweep): Series[] {
  const count = vary.reduce((product, { values }) => product * values.length, 1);
  return runs.flatMap(({ index, set, status, curves }): Series[] => {
    if (!curves) return [];
    const name = `${settingText(set)}${status === 'ok' ? '' : ' (failed)'}`;
    return [
      { name, x: curves.t, y: curves.values[0], style: status === 'ok' ? 'line' : 'dashed', ...shaded(index, count) },
    ];
  });
}

/** The first column's end value against the first parameter, a line for each setting of the others. */
export function endValuesOf({ runs, vary, columns }: Sweep): Series[] {
  const lines = vary.slice(1).reduce((product, { values }) => product * values.length, 1);
  const stride = Math.ceil(lines / MOST_LINES);
  const groups = new Map<number, SweepRun[]>();
  for (const run of runs) {
    const line = run.index % lines;
    if (line % stride === 0) (groups.get(line) ?? groups.set(line, []).get(line))?.push(run);
  }
  return [...groups].map(([line, members]) => {
    members.sort((a, b) => a.set[0].value - b.set[0].value);
    return {
      name: settingText(members[0].set.slice(1)) || columns[0],
      x: members.map(({ set }) => set[0].value),
      y: members.map(({ final }) => final.at(0) ?? NaN),
      style: members.length > 60 ? 'line' : 'line-points',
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

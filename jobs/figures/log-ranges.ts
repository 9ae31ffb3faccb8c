// A run starts at zero, and its first rows would stretch a horizontal log axis over decades in which nothing is seen.
import { type Axis, isDrawable, padded, xRangeOf, yRangeOf } from './axes';
import type { Range, Series } from './series';
import { hasPoints, shareOf } from './spec';

/** Of the frame's height. */
const LEAST_VISIBLE = 0.002;

/** From a power of ten before the first point, and before any curve is seen to move. */
export function logTimeRange(series: readonly Series[], axis: Axis): Range {
  const [first, last] = xRangeOf(series, true);
  const range = yRangeOf(series, axis);
  const heightOf = (value: number): number =>
    isDrawable(value, axis.log) ? Math.max(shareOf(value, range, axis.log), 0) : 0;
  const firstSeen = series.map((one) => {
    const { x, y } = one;
    for (let row = 0; row < x.length; row++) {
      // A curve may jump between its rows, so the row before counts.
      const moves = Math.abs(heightOf(y[Math.min(row + 1, x.length - 1)]) - heightOf(y[0])) > LEAST_VISIBLE;
      if (moves || (hasPoints(one) && x[row] > 0)) return x[row];
    }
    return Infinity;
  });
  const earliest = Math.min(...firstSeen);
  const start = earliest > 0 && earliest <= last ? Math.max(10 ** Math.floor(Math.log10(earliest / 2)), first) : first;
  return padded([start, last], true, series.some(hasPoints) ? 0.02 : 0);
}

/** Like a vertical one, it does not follow a concentration down into noise. */
export function logPhaseRange(series: readonly Series[]): Range {
  return yRangeOf(
    series.map((one) => ({ ...one, y: one.x, errors: undefined })),
    { log: true },
  );
}

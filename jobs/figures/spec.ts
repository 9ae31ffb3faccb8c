import { type Axis, isDrawable, padded, xRangeOf, yRangeOf } from './axes';
import { nearestRow, type Point, type Range, type Series, thin, valueAt } from './series';

/** A point that stands out, such as a fold. The axes make room for it. */
export interface Marker extends Point {
  /** Written beside it. */
  label?: string;
  shape?: 'circle' | 'square' | 'diamond';
  hollow?: boolean;
  /** The default is that of text. */
  color?: Series['color'];
}

/** A plot as plain data. */
export interface PlotSpec {
  series: readonly Series[];
  x: Axis;
  y: Axis;
  /** Its points are in no order, and the cursor picks the nearest one. */
  scatter?: boolean;
  /** Its curves may turn back along `x`, and the cursor picks the nearest row of any. */
  phase?: boolean;
  markers?: readonly Marker[];
  /** Thin upright lines, such as at a parameter's present value. */
  rules?: readonly { x: number; label?: string }[];
  /** Everything from this `x` on is shaded as in doubt. */
  doubtFrom?: number;
  /** Cells of an even grid over `x.range` and `y.range` to tint, row by row from the bottom: 0 for none, to 1. */
  shading?: { width: number; height: number; cover: ArrayLike<number>; color: number };
}

/** An axis that is left out fits the data. */
export interface Zoom {
  x?: Range;
  y?: Range;
}

export interface Frame {
  x: Range;
  y: Range;
}

export function frameOf(spec: PlotSpec, zoom: Zoom): Frame {
  const logX = Boolean(spec.x.log);
  const marked = spec.series.some(({ style }) => style === 'points' || style === 'line-points');
  const fitX = (): Range => padded(xRangeOf(spec.series, logX), logX, marked ? 0.03 : 0);
  const x = zoom.x ?? spec.x.range ?? fitX();
  const firstPixels = logX ? undefined : atShare(0.003, x, false);
  const fitY = (): Range => yRangeOf(spec.series, spec.y, spec.scatter ? undefined : zoom.x, firstPixels);
  return { x, y: zoom.y ?? spec.y.range ?? fitY() };
}

/** Where a value lies along a range, from 0 to 1, and back. */
export function shareOf(value: number, [min, max]: Range, log: boolean | undefined): number {
  return log ? (Math.log(value) - Math.log(min)) / (Math.log(max) - Math.log(min)) : (value - min) / (max - min);
}

export function atShare(share: number, [min, max]: Range, log: boolean | undefined): number {
  return log ? Math.exp(Math.log(min) + share * (Math.log(max) - Math.log(min))) : min + share * (max - min);
}

/** Whether the ends are far enough apart for floating point to draw between them. */
export function isUsable([min, max]: Range, log: boolean | undefined): boolean {
  return isDrawable(min, log) && isDrawable(max, log) && max - min > 1e-13 * Math.max(Math.abs(min), Math.abs(max));
}

export function scaledAbout(range: Range, share: number, factor: number, log: boolean | undefined): Range {
  return [atShare(share - share * factor, range, log), atShare(share + (1 - share) * factor, range, log)];
}

/** What is handed to the chart. A value that the axis cannot show leaves a gap. */
export function pointsOf(series: Series, spec: PlotSpec, frame: Frame, columns: number): Point[] {
  const rows = spec.scatter
    ? Array.from(series.x, (_, row) => row).filter((row) => isDrawable(series.x[row], spec.x.log))
    : thin(series, frame.x, Boolean(spec.x.log), columns);
  return rows.map((row) => ({ x: series.x[row], y: isDrawable(series.y[row], spec.y.log) ? series.y[row] : NaN }));
}

export interface Reading {
  x: number;
  /** Nearest to the cursor first. */
  values: { series: Series; value: number; drawnAt: number; note?: string }[];
}

function readScatter(spec: PlotSpec, frame: Frame, cursor: Point): Reading | undefined {
  let best: Reading | undefined;
  let least = Infinity;
  for (const series of spec.series) {
    if (series.style !== 'points' && series.style !== 'line-points') continue;
    for (let row = 0; row < series.x.length; row++) {
      const [x, value] = [series.x[row], series.y[row]];
      const distance = Math.hypot(
        shareOf(x, frame.x, spec.x.log) - cursor.x,
        shareOf(value, frame.y, spec.y.log) - cursor.y,
      );
      if (!(distance < least)) continue;
      least = distance;
      best = { x, values: [{ series, value, drawnAt: value, note: series.notes?.[row] }] };
    }
  }
  return best;
}

/** The values at a cursor, given as shares of the frame. It snaps to a computed row, so that they are the solver's own. */
export function readAt(spec: PlotSpec, frame: Frame, cursor: Point): Reading | undefined {
  if (spec.scatter) return readScatter(spec, frame, cursor);
  const wanted = atShare(cursor.x, frame.x, spec.x.log);
  const away = (x: number): number => Math.abs(shareOf(x, frame.x, spec.x.log) - cursor.x);
  const rows = spec.series
    .filter((series) => series.x.length > 0)
    .map((series) => series.x[nearestRow(series.x, wanted)])
    .filter((x) => x >= frame.x[0] && x <= frame.x[1]);
  if (rows.length === 0) return undefined;
  // The first series leads, where it has a row nearby.
  const x = away(rows[0]) < 0.02 ? rows[0] : rows.reduce((best, other) => (away(other) < away(best) ? other : best));

  const values = spec.series.flatMap((series) => {
    const drawnAt = valueAt(series, x);
    if (drawnAt === undefined || (series.style === 'points' && series.x[nearestRow(series.x, x)] !== x)) return [];
    const value = series.readings ? (valueAt({ x: series.x, y: series.readings }, x) ?? NaN) : drawnAt;
    return series.readings && value === 0 ? [] : [{ series, value, drawnAt }];
  });
  const distance = (y: number): number =>
    isDrawable(y, spec.y.log) ? Math.abs(shareOf(y, frame.y, spec.y.log) - cursor.y) : Number.MAX_VALUE;
  return { x, values: values.sort((a, b) => distance(a.drawnAt) - distance(b.drawnAt)) };
}

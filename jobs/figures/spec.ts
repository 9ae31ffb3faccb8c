import { type Axis, isDrawable, padded, printedNumber, xRangeOf, yRangeOf } from './axes';
import { GAP, thinPath } from './geometry';
import { nearestRow, type Point, type Range, type Series, thin, valueAt } from './series';
import type { Shape } from './theme';

/** A point that stands out, such as a fold. The axes make room for it. */
export interface Marker extends Point {
  /** Written beside it. */
  label?: string;
  shape?: Shape;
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

/** One of a figure's charts. */
export interface Chart {
  spec: PlotSpec;
  caption?: string;
  zoom?: Zoom;
}

/** A lone series needs no key where the chart already names it. */
export function listedIn({ spec, caption }: Chart): Series[] {
  const listed = spec.series.filter(({ unlisted }) => !unlisted);
  const isNamed = ({ name }: Series): boolean =>
    name === spec.y.name || [caption, spec.y.title].some((title) => ` ${title ?? ''} `.includes(` ${name} `));
  return listed.length === 1 && isNamed(listed[0]) ? [] : listed;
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

/** Whether `x` may fall from one row to the next. */
export function isUnordered({ scatter, phase }: PlotSpec): boolean {
  return Boolean(scatter || phase);
}

export function hasPoints({ style }: Pick<Series, 'style'>): boolean {
  return style === 'points' || style === 'line-points';
}

export function frameOf(spec: PlotSpec, zoom: Zoom): Frame {
  const logX = Boolean(spec.x.log);
  const marks = (spec.markers ?? []).map(({ x, y }): Series => ({
    name: '',
    x: [x],
    y: [y],
    color: 0,
    style: 'points',
  }));
  const all = [...spec.series, ...marks];
  const fitX = (): Range => padded(xRangeOf(all, logX), logX, spec.phase || all.some(hasPoints) ? 0.03 : 0);
  const x = zoom.x ?? spec.x.range ?? fitX();
  const firstPixels = logX || spec.phase ? undefined : atShare(0.003, x, false);
  const fitY = (): Range => yRangeOf(all, spec.y, isUnordered(spec) ? undefined : zoom.x, firstPixels);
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

/** A path is traced more finely than a column is wide, since it has no extremes to keep. */
const CELLS_PER_COLUMN = 3;
const MOST_CELLS = 2000;

function rowsToDraw(series: Series, spec: PlotSpec, frame: Frame, columns: number): number[] {
  const { x, y } = series;
  if (!isUnordered(spec) && series.style !== 'points') return thin(series, frame.x, Boolean(spec.x.log), columns);
  if (hasPoints(series) || x.length <= 4 * columns) return Array.from(x, (_, row) => row);
  const cells = Math.min(CELLS_PER_COLUMN * columns, MOST_CELLS);
  const at = (row: number): Point => ({
    x: isDrawable(x[row], spec.x.log) ? cells * shareOf(x[row], frame.x, spec.x.log) : NaN,
    y: isDrawable(y[row], spec.y.log) ? cells * shareOf(y[row], frame.y, spec.y.log) : NaN,
  });
  return thinPath(x.length, at, cells);
}

/** What is drawn of a series. A value that an axis cannot show leaves a gap, where `y` is NaN. */
export function pointsOf(series: Series, spec: PlotSpec, frame: Frame, columns: number): Point[] {
  return rowsToDraw(series, spec, frame, columns).map((row) =>
    row === GAP || !isDrawable(series.x[row], spec.x.log)
      ? { x: frame.x[0], y: NaN }
      : { x: series.x[row], y: isDrawable(series.y[row], spec.y.log) ? series.y[row] : NaN },
  );
}

export interface Reading {
  x: number;
  /** Nearest to the cursor first. */
  values: { series: Series; value: number; drawnAt: number; note?: string }[];
}

function readRow(series: Series, row: number): Reading {
  const { x, y, notes, along } = series;
  const note = notes?.[row] ?? (along && `${along.name} = ${printedNumber(along.values[row], 6)}`);
  return { x: x[row], values: [{ series, value: y[row], drawnAt: y[row], note }] };
}

/** Calls `visit` for each row in the frame that a cursor may pick, with its place as shares of the frame. */
function eachReadable(
  spec: PlotSpec,
  frame: Frame,
  visit: (series: Series, row: number, across: number, up: number) => void,
): void {
  for (const series of spec.series) {
    if (!spec.phase && !hasPoints(series)) continue;
    for (let row = 0; row < series.x.length; row++) {
      const [across, up] = [shareOf(series.x[row], frame.x, spec.x.log), shareOf(series.y[row], frame.y, spec.y.log)];
      if (Math.max(Math.abs(across - 0.5), Math.abs(up - 0.5)) <= 0.501) visit(series, row, across, up);
    }
  }
}

function readNearest(spec: PlotSpec, frame: Frame, cursor: Point): Reading | undefined {
  let best: [Series, number] | undefined;
  let least = Infinity;
  eachReadable(spec, frame, (series, row, across, up) => {
    const distance = (across - cursor.x) ** 2 + (up - cursor.y) ** 2;
    if (distance < least) [least, best] = [distance, [series, row]];
  });
  return best && readRow(...best);
}

/** For a keyboard, which has one direction: the row at a share of the way along the curves of a phase plot. */
export function readAlong(spec: PlotSpec, frame: Frame, share: number): Reading | undefined {
  const rows: [Series, number][] = [];
  eachReadable(spec, frame, (series, row) => rows.push([series, row]));
  return rows.length > 0 ? readRow(...rows[Math.round(share * (rows.length - 1))]) : undefined;
}

/** The values at a cursor, given as shares of the frame. It snaps to a computed row, so that they are the solver's own. */
export function readAt(spec: PlotSpec, frame: Frame, cursor: Point): Reading | undefined {
  if (isUnordered(spec)) return readNearest(spec, frame, cursor);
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

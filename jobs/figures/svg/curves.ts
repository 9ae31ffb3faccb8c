// What is inside a chart's frame.
import { between, type Box, isInside, partInside, simplified } from '../geometry';
import { annotationsOf, errorBarsPath, type Placed, positionOf, rounded, shapePath } from '../marks';
import type { Point, Series } from '../series';
import { hasPoints, pointsOf, shareOf } from '../spec';
import { AMBER, colorOf, dashOf, mixed, PRINT, shapeOf } from '../theme';
import { element, escapeXml, text, textWidth, TYPE_SIZE } from './markup';

type Look = Pick<Series, 'color' | 'style'>;

/** All in points. A curve strays from its rows by less than a printer's dot. */
const TOLERANCE = 0.04;
const COLUMNS_PER_POINT = 2;
const POINT_RADIUS = 1.8;
const MARKER_RADIUS = 2.4;
/** A curve that lies on an axis keeps its whole width. */
const OVERHANG = 0.6;

export function rectangle({ left, top, width, height }: Box): Record<string, number> {
  return { x: rounded(left), y: rounded(top), width: rounded(width), height: rounded(height) };
}

function grown({ left, top, width, height }: Box, by: number): Box {
  return { left: left - by, top: top - by, width: width + 2 * by, height: height + 2 * by };
}

export function lineMark(look: Look, d: string): string[] {
  return element('path', {
    d,
    fill: 'none',
    stroke: colorOf(look.color, PRINT),
    'stroke-width': look.style === 'area' ? 0.4 : look.style === 'dashed' ? 0.8 : 1.1,
    'stroke-linejoin': 'round',
    'stroke-dasharray':
      dashOf(look, PRINT)
        .map((length) => rounded(0.6 * length))
        .join(' ') || undefined,
  });
}

function tint({ color }: Look): string {
  return mixed(PRINT.background, colorOf(color, PRINT), 0.55);
}

export function areaMark(look: Look, d: string): string[] {
  return element('path', { d, fill: tint(look) });
}

export function pointMarks(look: Look, points: readonly Point[], radius = POINT_RADIUS): string[] {
  const d = [...new Set(points.map((at) => shapePath(shapeOf(look.color, PRINT), at, radius)))].join('');
  return d ? element('path', { d, fill: tint(look), stroke: colorOf(look.color, PRINT), 'stroke-width': 0.7 }) : [];
}

function unbroken(points: readonly Point[]): Point[][] {
  const stretches: Point[][] = [[]];
  for (const point of points) {
    if (Number.isFinite(point.x + point.y)) stretches[stretches.length - 1].push(point);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}

/** Programs draw far-off coordinates wrongly or not at all, so a clipping path is not enough. */
function cutTo(box: Box, line: readonly Point[]): Point[][] {
  const pieces: Point[][] = [];
  for (let row = 1; row < line.length; row++) {
    const part = partInside(line[row - 1], line[row], box);
    if (!part) continue;
    // Measured from the nearer end, so that a far one does not round the crossing away.
    const back = partInside(line[row], line[row - 1], box) ?? [0, 0];
    if (part[0] > 0 || pieces.length === 0) pieces.push([between(line[row], line[row - 1], back[1])]);
    pieces[pieces.length - 1].push(between(line[row - 1], line[row], part[1]));
  }
  return pieces;
}

function pathThrough(line: readonly Point[]): string {
  return `M${simplified(line, TOLERANCE)
    .map(({ x, y }) => `${rounded(x)} ${rounded(y)}`)
    .join(' ')}`;
}

function areaPath(stretches: readonly Point[][], placed: Placed): string {
  const { spec, frame, area } = placed;
  const { left, top, width, height } = grown(area, 100 * area.height);
  const near = ({ x, y }: Point): Point => ({
    x: Math.min(Math.max(x, left), left + width),
    y: Math.min(Math.max(y, top), top + height),
  });
  const base = rounded(near(positionOf({ x: frame.x[0], y: spec.y.log ? frame.y[0] : 0 }, placed)).y);
  return stretches.map((line) => `${pathThrough(line.map(near))}V${base}H${rounded(near(line[0]).x)}z`).join('');
}

function seriesMarks(series: Series, points: readonly Point[], placed: Placed, clip: string): string[] {
  const { area } = placed;
  const stretches = unbroken(points.map((point) => positionOf(point, placed)));
  const cut = series.style === 'points' ? [] : stretches.flatMap((line) => cutTo(grown(area, 4 * OVERHANG), line));
  const lines = [
    ...(series.style === 'area' ? areaMark(series, areaPath(stretches, placed)) : []),
    ...(cut.length > 0 ? lineMark(series, cut.map(pathThrough).join('')) : []),
  ];
  const bars = errorBarsPath(series, placed, 1.5);
  // A value between two gaps has no line to show it.
  const dots = (hasPoints(series) ? stretches : stretches.filter((line) => line.length === 1)).flat();
  const marks = [
    ...(lines.length > 0 ? element('g', { 'clip-path': `url(#${clip})` }, lines) : []),
    ...(bars
      ? element('path', { class: 'errors', d: bars, stroke: colorOf(series.color, PRINT), 'stroke-width': 0.6 })
      : []),
    ...pointMarks(
      series,
      dots.filter((at) => isInside(at, area)),
      hasPoints(series) ? POINT_RADIUS : 1,
    ),
  ];
  return marks.length > 0
    ? element('g', { class: 'series' }, [`<title>${escapeXml(series.name)}</title>`, ...marks])
    : [];
}

/** Goes under the frame. */
export function shadingMarks(placed: Placed, clip: string): string[] {
  const { shading, x, y } = placed.spec;
  if (!shading || !x.range || !y.range) return [];
  const { width, height, cover, color } = shading;
  const [from, to] = [0, 1].map((end) => positionOf({ x: x.range![end], y: y.range![end] }, placed));
  const across = (column: number): number => rounded(from.x + (column / width) * (to.x - from.x));
  const up = (row: number): number => rounded(from.y + (row / height) * (to.y - from.y));
  let d = '';
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const first = column;
      while (column < width && cover[row * width + column] >= 0.5) column++;
      if (column > first) d += `M${across(first)} ${up(row)}H${across(column)}V${up(row + 1)}H${across(first)}z`;
    }
  }
  const fill = mixed(PRINT.background, colorOf(color, PRINT), 0.2);
  return d ? element('path', { class: 'shading', d, fill, 'clip-path': `url(#${clip})` }) : [];
}

function doubtMarks({ spec, frame, area }: Placed): string[] {
  if (spec.doubtFrom === undefined) return [];
  const share = spec.doubtFrom > frame.x[0] ? shareOf(spec.doubtFrom, frame.x, spec.x.log) : 0;
  if (share >= 1) return [];
  const band = { ...area, left: area.left + share * area.width, width: (1 - share) * area.width };
  const left = Math.min(band.left + 3, area.left + area.width - textWidth('in doubt') - 3);
  return element('g', { class: 'doubt' }, [
    ...element('rect', { ...rectangle(band), fill: colorOf(AMBER, PRINT), 'fill-opacity': 0.2 }),
    text('in doubt', { x: left, y: area.top + TYPE_SIZE }),
  ]);
}

function annotationMarks(placed: Placed, curves: readonly Point[][]): string[] {
  const { top, height } = placed.area;
  const { markers, rules, labels } = annotationsOf(placed, curves, { size: TYPE_SIZE, widthOf: textWidth });
  return [
    ...rules.flatMap((x) =>
      element('path', {
        d: `M${rounded(x)} ${rounded(top)}v${rounded(height)}`,
        stroke: PRINT.muted,
        'stroke-width': 0.4,
      }),
    ),
    ...markers.flatMap(({ at, shape = 'circle', hollow, color }) => {
      const stroke = color === undefined ? PRINT.text : colorOf(color, PRINT);
      const d = shapePath(shape, at, MARKER_RADIUS);
      return element('path', {
        class: 'marker',
        d,
        fill: hollow ? PRINT.background : stroke,
        stroke,
        'stroke-width': 0.8,
      });
    }),
    ...labels.map((label) => text(label.text, { x: label.left, y: label.top + label.height / 2 })),
  ];
}

/** `clip` is an id that no other chart of the figure has. */
export function contentsOf(placed: Placed, clip: string): string[] {
  const { spec, frame, area } = placed;
  const curves = spec.series.map((series) => pointsOf(series, spec, frame, Math.ceil(COLUMNS_PER_POINT * area.width)));
  // As in the panel, the first lies on top. Points lie over all lines.
  const drawn = spec.series
    .map((series, index) => ({ series, points: curves[index] }))
    .reverse()
    .sort((a, b) => Number(a.series.style === 'points') - Number(b.series.style === 'points'));
  return [
    ...element('clipPath', { id: clip }, element('rect', rectangle(grown(area, OVERHANG)))),
    ...drawn.flatMap(({ series, points }) => seriesMarks(series, points, placed, clip)),
    ...doubtMarks(placed),
    ...annotationMarks(placed, curves),
  ];
}

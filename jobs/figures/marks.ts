// The geometry of points, error bars and labels, in the units of the drawing. The panel and the SVG share it.
import { isDrawable } from './axes';
import { type Box, isInside, overlap, partInside } from './geometry';
import type { Point, Series } from './series';
import { type Frame, type Marker, type PlotSpec, shareOf } from './spec';
import type { Shape } from './theme';

/** A chart as it lies on a page or a screen, where `y` grows downwards. */
export interface Placed {
  spec: PlotSpec;
  frame: Frame;
  area: Box;
}

export function positionOf({ x, y }: Point, { spec, frame, area }: Placed): Point {
  return {
    x: area.left + area.width * shareOf(x, frame.x, spec.x.log),
    y: area.top + area.height * (1 - shareOf(y, frame.y, spec.y.log)),
  };
}

export function rounded(length: number): number {
  return Math.round(100 * length) / 100;
}

/** Path data. The shapes have about the same area. */
export function shapePath(shape: Shape, { x, y }: Point, radius: number): string {
  const from = (right: number, down: number): string => `M${rounded(x + right)} ${rounded(y + down)}`;
  const r = rounded(radius * { circle: 1, square: 0.9, diamond: 1.25, triangle: 1.2 }[shape]);
  if (shape === 'circle') return `${from(-r, 0)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
  if (shape === 'square') return `${from(-r, -r)}h${2 * r}v${2 * r}h${-2 * r}z`;
  if (shape === 'diamond') return `${from(-r, 0)}l${r} ${-r}l${r} ${r}l${-r} ${r}z`;
  return `${from(0, -1.15 * r)}l${r} ${2 * r}h${-2 * r}z`;
}

/** Path data. A bar that leaves the frame, as one below zero does on a log axis, ends at its edge with no cap. */
export function errorBarsPath({ x, y, errors }: Series, placed: Placed, cap: number): string {
  const { spec, area } = placed;
  const bottom = area.top + area.height;
  return Array.from(errors ?? [], (error, row) => {
    if (!(error > 0) || !isDrawable(y[row], spec.y.log)) return '';
    const [high, low] = [error, -error].map((by) => positionOf({ x: x[row], y: y[row] + by }, placed));
    const [from, to] = [Math.max(high.y, area.top), low.y < bottom ? low.y : bottom];
    if (!(from < to) || !isInside({ x: high.x, y: from }, area)) return '';
    const caps = [high, low].filter((end) => isInside(end, area));
    const across = caps.map((end) => `M${rounded(end.x - cap)} ${rounded(end.y)}h${2 * cap}`);
    return `M${rounded(high.x)} ${rounded(from)}V${rounded(to)}${across.join('')}`;
  }).join('');
}

/** Right and down from what is labelled, in order of preference. */
// prettier-ignore
const SIDES = [[1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1], [0, 1], [1, 2.2], [-1, 2.2], [1, -2.2], [-1, -2.2]];
/** Covering a label is as bad as covering this many pieces of curves. */
const COST_OF_OVERLAP = 1000;

export interface Annotations {
  markers: (Marker & { at: Point })[];
  rules: number[];
  labels: (Box & { text: string })[];
}

/** The markers and rules that are in the frame. Each label is inside it too, on the side where it covers least. */
export function annotationsOf(
  placed: Placed,
  curves: readonly (readonly Point[])[],
  type: { size: number; widthOf(text: string): number },
): Annotations {
  const { spec, frame, area } = placed;
  const markers = (spec.markers ?? [])
    .map((marker) => ({ ...marker, at: positionOf(marker, placed) }))
    .filter(({ at }) => isInside(at, area));
  const rules = (spec.rules ?? [])
    .map(({ x, label }) => ({ label, at: positionOf({ x, y: frame.y[1] }, placed) }))
    .filter(({ at }) => isInside(at, area));
  const labelled = [...markers, ...rules].filter(({ label }) => label);
  const lines = labelled.length > 0 ? curves.map((curve) => curve.map((point) => positionOf(point, placed))) : [];
  const [height, gap] = [type.size, 0.6 * type.size];
  const taken: Box[] = [
    ...markers.map(({ at }) => ({ left: at.x - gap / 2, top: at.y - gap / 2, width: gap, height: gap })),
    ...rules.map(({ at }) => ({ ...area, left: at.x, width: 0 })),
  ];
  const costOf = (box: Box): number =>
    COST_OF_OVERLAP * taken.filter((other) => overlap(box, other)).length +
    lines.flatMap((line) => line.filter((to, row) => row > 0 && partInside(line[row - 1], to, box))).length;

  const labels = labelled.map(({ label: text = '', at }) => {
    const width = type.widthOf(text);
    const within = (wanted: number, low: number, room: number): number =>
      Math.max(Math.min(wanted, low + room - gap / 2), low + gap / 2);
    const boxes = SIDES.map(([right, down]) => ({
      left: within(at.x - width / 2 + right * (width / 2 + gap), area.left, area.width - width),
      top: within(at.y - height / 2 + down * (height / 2 + 0.7 * gap), area.top, area.height - height),
      width,
      height,
    }));
    const costs = boxes.map(costOf);
    const box = boxes[costs.indexOf(Math.min(...costs))];
    taken.push(box);
    return { ...box, text };
  });
  return { markers, rules: rules.map(({ at }) => at.x), labels };
}

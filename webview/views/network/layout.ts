import type { Point } from '../../../jobs/figures/series';

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

const STRESS_ROUNDS = 200;
const SPREAD_ROUNDS = 120;
/** Room between two boxes, for an arrow. */
const GAP = 26;
/** A few nodes are not spread further than this, in pixels a link. */
const LONGEST_LINK = 170;

/** Links between each pair (Floyd–Warshall). Parts that are not connected count as just out of each other's reach. */
function linkCounts(count: number, links: readonly (readonly [number, number])[]): number[][] {
  const steps = Array.from({ length: count }, (_, a) =>
    Array.from({ length: count }, (_, b) => (a === b ? 0 : Infinity)),
  );
  for (const [a, b] of links) if (a !== b) steps[a][b] = steps[b][a] = 1;
  for (let via = 0; via < count; via++) {
    for (const row of steps) for (let b = 0; b < count; b++) row[b] = Math.min(row[b], row[via] + steps[via][b]);
  }
  const apart = 0.5 + 0.75 * steps.flat().reduce((most, one) => (one < Infinity ? Math.max(most, one) : most), 1);
  return steps.map((row) => row.map((one) => (one < Infinity ? one : apart)));
}

/** Stress majorisation (Gansner, Koren and North 2004), a node at a time, from a fixed spiral so that it repeats. */
function leastStress(wanted: number[][]): Point[] {
  const points = wanted.map((_, node) => ({
    x: Math.sqrt(node) * Math.cos(2.4 * node),
    y: Math.sqrt(node) * Math.sin(2.4 * node),
  }));
  for (let round = 0; round < STRESS_ROUNDS && points.length > 1; round++) {
    // Far pairs count fully at first, which unfolds the whole before near pairs settle the detail.
    const power = round < STRESS_ROUNDS / 3 ? 0 : 2;
    for (const [a, point] of points.entries()) {
      let [x, y, total] = [0, 0, 0];
      for (const [b, other] of points.entries()) {
        if (a === b) continue;
        const weight = wanted[a][b] ** -power;
        const stretch = wanted[a][b] / (Math.hypot(point.x - other.x, point.y - other.y) || 1e-9);
        x += weight * (other.x + stretch * (point.x - other.x));
        y += weight * (other.y + stretch * (point.y - other.y));
        total += weight;
      }
      Object.assign(point, { x: x / total, y: y / total });
    }
  }
  return points;
}

/** Turned so that their longest extent lies along the frame's, and the links mostly run right or down. */
function aligned(points: Point[], links: readonly (readonly [number, number])[], wide: boolean): Point[] {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [cx, cy] = [mean(({ x }) => x), mean(({ y }) => y)];
  const angle =
    Math.atan2(
      2 * mean(({ x, y }) => (x - cx) * (y - cy)),
      mean(({ x, y }) => (x - cx) ** 2 - (y - cy) ** 2),
    ) / 2;
  const along = points.map(({ x, y }) => x * Math.cos(angle) + y * Math.sin(angle));
  const direction = Math.sign(links.reduce((sum, [from, to]) => sum + along[to] - along[from], 0)) || 1;
  return points.map(({ x, y }, node) => {
    const [main, cross] = [direction * along[node], y * Math.cos(angle) - x * Math.sin(angle)];
    return wide ? { x: main, y: cross } : { x: cross, y: main };
  });
}

function spread(boxes: Box[], frame: Size, margin: number): void {
  for (let round = 0; round < SPREAD_ROUNDS; round++) {
    for (const [index, a] of boxes.entries()) {
      for (const b of boxes.slice(index + 1)) {
        const overlapX = (a.width + b.width) / 2 + GAP - Math.abs(a.x - b.x);
        const overlapY = (a.height + b.height) / 2 + GAP - Math.abs(a.y - b.y);
        if (overlapX <= 0 || overlapY <= 0) continue;
        const axis = overlapX < overlapY ? 'x' : 'y';
        const push = (Math.min(overlapX, overlapY) / 2) * (a[axis] < b[axis] ? -1 : 1);
        a[axis] += push;
        b[axis] -= push;
      }
      a.x = Math.min(Math.max(a.x, a.width / 2 + margin / 2), frame.width - a.width / 2 - margin / 2);
      a.y = Math.min(Math.max(a.y, a.height / 2 + margin / 2), frame.height - a.height / 2 - margin / 2);
    }
  }
}

/** Centres for boxes of these sizes, linked ones near each other, within the frame and apart. */
export function layOut(
  sizes: readonly Size[],
  links: readonly (readonly [number, number])[],
  frame: Size,
  margin: number,
): Box[] {
  if (sizes.length === 0) return [];
  const points = aligned(leastStress(linkCounts(sizes.length, links)), links, frame.width >= frame.height);
  const fit = (axis: 'x' | 'y', room: number): number[] => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const scale = Math.min((room - (axis === 'x' ? 3 : 2) * margin) / (high - low || 1), LONGEST_LINK);
    return values.map((value) => room / 2 + scale * (value - (low + high) / 2));
  };
  const [xs, ys] = [fit('x', frame.width), fit('y', frame.height)];
  const boxes = sizes.map((size, node) => ({ ...size, x: xs[node], y: ys[node] }));
  spread(boxes, frame, margin);
  return boxes;
}

/** Where the line from the centre of `box` to `target` leaves it, with a little air. */
export function edgeOf(box: Box, target: Point): Point {
  const [dx, dy] = [target.x - box.x, target.y - box.y];
  const share = Math.min((box.width / 2 + 3) / Math.abs(dx), (box.height / 2 + 3) / Math.abs(dy), 1);
  return { x: box.x + share * dx, y: box.y + share * dy };
}

/** The angle of the widest gap between these directions: where an arrow to or from the outside has room. */
export function freestAngle(taken: readonly number[]): number {
  if (taken.length === 0) return 0;
  const angles = taken.map((angle) => Math.atan2(Math.sin(angle), Math.cos(angle))).sort((a, b) => a - b);
  const gaps = angles.map((angle, index) => (angles.at(index + 1) ?? angles[0] + 2 * Math.PI) - angle);
  const widest = gaps.indexOf(Math.max(...gaps));
  return angles[widest] + gaps[widest] / 2;
}

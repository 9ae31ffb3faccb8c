import type { Point } from './series';

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function isInside({ x, y }: Point, { left, top, width, height }: Box, margin = 0.01): boolean {
  return x >= left - margin && x <= left + width + margin && y >= top - margin && y <= top + height + margin;
}

/** The shares of the way from `a` to `b` between which it is in the box (Liang and Barsky), if it ever is. */
export function partInside(a: Point, b: Point, { left, top, width, height }: Box): [number, number] | undefined {
  let [enter, leave] = [0, 1];
  for (const [from, change, low, size] of [
    [a.x, b.x - a.x, left, width],
    [a.y, b.y - a.y, top, height],
  ]) {
    if (change === 0 && (from < low || from > low + size)) return undefined;
    if (change === 0) continue;
    const [first, second] = [(low - from) / change, (low + size - from) / change];
    enter = Math.max(enter, Math.min(first, second));
    leave = Math.min(leave, Math.max(first, second));
  }
  return enter <= leave ? [enter, leave] : undefined;
}

export function between(a: Point, b: Point, share: number): Point {
  return share === 1 ? b : { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** In a list of rows: the pen is lifted. */
export const GAP = -1;

/**
 * The rows that draw the same picture as all of them, for a curve that may go anywhere. `at` gives a row's place in a
 * square of `cells` by `cells`. A stretch that inks no new cell is left out, so a thousand turns of a cycle cost one.
 */
export function thinPath(count: number, at: (row: number) => Point, cells: number): number[] {
  const square = { left: -1, top: -1, width: cells + 2, height: cells + 2 };
  const side = cells + 5;
  const inked = new Uint8Array(side * side);
  function inks(a: Point, b: Point): boolean {
    const part = partInside(a, b, square);
    if (!part) return false;
    const [from, to] = part.map((share) => between(a, b, share));
    const steps = Math.ceil(Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1));
    let isNew = false;
    for (let step = 0; step <= steps; step++) {
      const [x, y] = [from.x + (step / steps) * (to.x - from.x), from.y + (step / steps) * (to.y - from.y)];
      const cell = Math.floor(y + 2) * side + Math.floor(x + 2);
      isNew ||= inked[cell] === 0;
      inked[cell] = 1;
    }
    return isNew;
  }

  const rows: number[] = [];
  let anchor: { row: number; point: Point } | undefined;
  for (let row = 0; row < count; row++) {
    const point = at(row);
    if (!Number.isFinite(point.x + point.y)) {
      anchor = undefined;
      continue;
    }
    if (anchor) {
      if (row < count - 1 && Math.hypot(point.x - anchor.point.x, point.y - anchor.point.y) < 1) continue;
      if (inks(anchor.point, point)) {
        if (rows.at(-1) !== anchor.row) rows.push(...(rows.length > 0 ? [GAP] : []), anchor.row);
        rows.push(row);
      }
    }
    anchor = { row, point };
  }
  return rows;
}

/** Leaves out the points that lie within `tolerance` of the line through the others (Douglas and Peucker). */
export function simplified(line: readonly Point[], tolerance: number): Point[] {
  const kept = new Set([0, line.length - 1]);
  const stretches = [[0, line.length - 1]];
  for (const [first, last] of stretches) {
    const [a, b] = [line[first], line[last]];
    const [across, down] = [b.x - a.x, b.y - a.y];
    let [farthest, distance] = [first, tolerance];
    for (let row = first + 1; row < last; row++) {
      const [x, y] = [line[row].x - a.x, line[row].y - a.y];
      const share = Math.min(Math.max((x * across + y * down) / (across ** 2 + down ** 2) || 0, 0), 1);
      const away = Math.hypot(x - share * across, y - share * down);
      if (away > distance) [farthest, distance] = [row, away];
    }
    if (farthest === first) continue;
    kept.add(farthest);
    stretches.push([first, farthest], [farthest, last]);
  }
  return line.filter((_, row) => kept.has(row));
}

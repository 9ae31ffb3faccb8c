import { between } from '../geometry';
import { rounded } from '../marks';
import type { Point } from '../series';

function at({ x, y }: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}

/** A smooth line through the points, by Catmull and Rom's rule, so that it meets the label that lies on one of them. */
function curveThrough(points: readonly Point[]): string {
  const control = (index: number, towards: number): Point => {
    const [here, next] = [points[index], points[index + towards]];
    const behind = points[index - towards] ?? here;
    const reach = Math.hypot(next.x - here.x, next.y - here.y) / 3;
    const share = reach / (Math.hypot(next.x - behind.x, next.y - behind.y) || 1);
    return { x: here.x + share * (next.x - behind.x), y: here.y + share * (next.y - behind.y) };
  };
  const pieces = points.slice(1).map((to, from) => `C${at(control(from, 1))} ${at(control(from + 1, -1))} ${at(to)}`);
  return `M${at(points[0])}${pieces.join('')}`;
}

/** The paths of an arrow's line and of its head. The line stops under the head, which would be blunt otherwise. */
export function arrowShape(points: readonly Point[], width: number): { line: string; head: string } {
  const [before, tip] = points.slice(-2);
  const distance = Math.hypot(tip.x - before.x, tip.y - before.y) || 1;
  const length = 3.5 + 0.9 * width;
  const base = between(tip, before, length / distance);
  const spread = (1.6 + 0.7 * width) / distance;
  const [left, right] = [1, -1].map((side) => ({
    x: base.x + side * spread * (tip.y - before.y),
    y: base.y - side * spread * (tip.x - before.x),
  }));
  return {
    line: curveThrough([...points.slice(0, -1), between(base, tip, 0.1)]),
    head: `M${at(tip)}L${at(left)}L${at(right)}Z`,
  };
}

import type { FluxArrow, FluxNetwork } from '../../../engine/analysis/budget';
import type { Point } from '../../../jobs/figures/series';
import { type Box, edgeOf, freestAngle, layOut, type Size } from './layout';

const LONGEST_LABEL = 16;
const NODE_HEIGHT = 22;
const MARGIN = 44;
/** The length of an arrow to or from the outside. */
const STUB = 26;
/** Arrows bend, so that two between the same species keep apart; and further, to go round a third. */
const BENDS = [0.08, 0.2, -0.15, 0.32, -0.3, 0.45, -0.45];

export interface Drawing {
  nodes: (Box & { label: string; species: FluxNetwork['species'][number] })[];
  /** `weight` goes from 0 for the weakest to 1 for the strongest. */
  arrows: { arrow: FluxArrow; weight: number; width: number; line: string; head: string }[];
}

function shape(from: Point, control: Point, tip: Point, width: number): { line: string; head: string } {
  const length = Math.hypot(tip.x - control.x, tip.y - control.y) || 1;
  const [ux, uy] = [(tip.x - control.x) / length, (tip.y - control.y) / length];
  const size = 5 + 1.3 * width;
  const base = { x: tip.x - size * ux, y: tip.y - size * uy };
  const [wx, wy] = [-uy * size * 0.5, ux * size * 0.5];
  return {
    line: `M${from.x} ${from.y}Q${control.x} ${control.y} ${base.x} ${base.y}`,
    head: `M${tip.x} ${tip.y}L${base.x + wx} ${base.y + wy}L${base.x - wx} ${base.y - wy}Z`,
  };
}

type Course = [start: Point, control: Point, tip: Point];

function bent(from: Box, to: Box, bend: number): Course {
  const aside = (a: Point, b: Point): Point => ({
    x: (a.x + b.x) / 2 + bend * (b.y - a.y),
    y: (a.y + b.y) / 2 - bend * (b.x - a.x),
  });
  const [start, tip] = [edgeOf(from, aside(from, to)), edgeOf(to, aside(from, to))];
  return [start, aside(start, tip), tip];
}

function crosses([start, control, tip]: Course, box: Box): boolean {
  for (let s = 0; s <= 1; s += 0.04) {
    const off = (axis: 'x' | 'y'): number =>
      Math.abs((1 - s) ** 2 * start[axis] + 2 * s * (1 - s) * control[axis] + s * s * tip[axis] - box[axis]);
    if (off('x') < box.width / 2 + 4 && off('y') < box.height / 2 + 4) return true;
  }
  return false;
}

function between(from: Box, to: Box, boxes: readonly Box[]): Course {
  const courses = BENDS.map((bend) => bent(from, to, bend));
  const others = boxes.filter((box) => box !== from && box !== to);
  return courses.find((course) => !others.some((box) => crosses(course, box))) ?? courses[0];
}

/** Logarithmic, since fluxes span decades; but over at least one, so that near equals look equal. */
function weigher(arrows: readonly FluxArrow[]): (flux: number) => number {
  const logs = arrows.map(({ flux }) => Math.log10(flux));
  const top = Math.max(...logs);
  const decades = Math.min(Math.max(top - Math.min(...logs), 1), 6);
  return (flux) => Math.max(1 - (top - Math.log10(flux)) / decades, 0);
}

export function drawingOf(network: FluxNetwork, frame: Size): Drawing {
  // In a fixed order, so that the same species lie in the same places at another time.
  const species = network.species.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const positions = new Map<string | null, number>(species.map(({ name }, position) => [name, position]));
  const labels = species.map(({ name }) =>
    name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name,
  );
  const ends = network.arrows.map(({ from, to }) => [positions.get(from) ?? -1, positions.get(to) ?? -1] as const);
  const links = ends.filter(([from, to]) => from >= 0 && to >= 0);
  const sizes = labels.map((label) => ({ width: 16 + 7.8 * label.length, height: NODE_HEIGHT }));
  const boxes = layOut(sizes, links, frame, MARGIN);

  const taken = boxes.map((): number[] => []);
  for (const [from, to] of links) {
    const angle = Math.atan2(boxes[to].y - boxes[from].y, boxes[to].x - boxes[from].x);
    taken[from].push(angle);
    taken[to].push(angle + Math.PI);
  }

  function stub(node: number, outward: boolean): Course {
    const angle = freestAngle(taken[node]);
    taken[node].push(angle);
    const step = ({ x, y }: Point, by: number): Point => ({ x: x + by * Math.cos(angle), y: y + by * Math.sin(angle) });
    const inner = edgeOf(boxes[node], step(boxes[node], 1000));
    return outward ? [inner, inner, step(inner, STUB)] : [step(inner, STUB), step(inner, STUB), inner];
  }

  const weigh = weigher(network.arrows);
  return {
    nodes: boxes.map((box, node) => ({ ...box, label: labels[node], species: species[node] })),
    arrows: network.arrows.map((arrow, index) => {
      const [from, to] = ends[index];
      const course = from < 0 ? stub(to, false) : to < 0 ? stub(from, true) : between(boxes[from], boxes[to], boxes);
      const weight = weigh(arrow.flux);
      const width = 1 + 5 * weight ** 2;
      return { arrow, weight, width, ...shape(...course, width) };
    }),
  };
}

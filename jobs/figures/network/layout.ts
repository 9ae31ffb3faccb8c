// Where the species and arrows of a network lie, in points, for type of `TYPE_SIZE`.
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from '@dagrejs/dagre';
import { type FluxArrow, type FluxNetwork, type NetworkSpecies, outsideOf } from '../../../engine/analysis/budget';
import { between, type Box } from '../geometry';
import type { Point } from '../series';
import type { FigureSize } from '../size';
import { textWidth, TYPE_SIZE } from '../svg/markup';
import { arrowShape } from './arrow';

export const SMALL_TYPE = 7;
const LONGEST_NAME = 20;
const NODE_HEIGHT = 15;
const WIDEST_ARROW = 5;
const THINNEST_ARROW = 0.6;

/** `x` and `y` are its middle. */
type Placed = Box & Point;

/** Without a species it is the outside, of which each arrow has its own. */
export interface PlacedNode extends Placed {
  label: string;
  species?: NetworkSpecies;
}

export interface PlacedArrow {
  arrow: FluxArrow;
  width: number;
  /** Paths. */
  line: string;
  head: string;
  label: Placed & { text: string };
}

export interface NetworkLayout extends FigureSize {
  nodes: PlacedNode[];
  arrows: PlacedArrow[];
}

type UnplacedNode = Omit<PlacedNode, keyof Point | 'left' | 'top'>;

function placed({ x = 0, y = 0, width = 0, height = 0 }: Partial<Placed>): Placed {
  return { x, y, width, height, left: x - width / 2, top: y - height / 2 };
}

function percent(share: number): string {
  return share < 1e-5 ? '<0.001%' : `${Number((100 * share).toPrecision(2))}%`;
}

function nodeOf(species: NetworkSpecies): UnplacedNode {
  const letters = Array.from(species.name);
  const label = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : species.name;
  return { label, species, width: Math.max(1.1 * textWidth(label, TYPE_SIZE) + 10, 24), height: NODE_HEIGHT };
}

/** An arrow leaves and enters by the faces that look along the layout. By another it would graze the next box. */
function fromFaceToFace(points: readonly Point[], from: Placed, to: Placed, rankdir: 'TB' | 'LR'): Point[] {
  function onFace(end: Point, towards: Point, box: Placed): Point {
    const inner = between(box, end, 0.7);
    return rankdir === 'TB'
      ? { x: inner.x, y: box.y + (Math.sign(towards.y - box.y) * box.height) / 2 }
      : { x: box.x + (Math.sign(towards.x - box.x) * box.width) / 2, y: inner.y };
  }
  return [onFace(points[0], points[1], from), ...points.slice(1, -1), onFace(points.at(-1)!, points.at(-2)!, to)];
}

function layOut(network: FluxNetwork, rankdir: 'TB' | 'LR'): NetworkLayout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  const ranksep = rankdir === 'TB' ? 24 : 30;
  graph.setGraph({ rankdir, ranksep, nodesep: 10, edgesep: 9, marginx: 4, marginy: 4, acyclicer: 'greedy' });
  const nodes: UnplacedNode[] = [];
  // Dagre keeps its nodes under an object's keys, so it is given numbers for names.
  const add = (node: UnplacedNode): string => {
    graph.setNode(String(nodes.length), { width: node.width, height: node.height });
    return String(nodes.push(node) - 1);
  };
  const ids = new Map<string | null, string>(network.species.map((one) => [one.name, add(nodeOf(one))]));
  const strongest = network.arrows.at(0)?.flux ?? 1;
  const edges = network.arrows.map((arrow) => {
    const outside = outsideOf(arrow);
    const [from, to] = [arrow.from, arrow.to].map(
      (end) => ids.get(end) ?? add({ label: outside, width: textWidth(outside, SMALL_TYPE) + 4, height: 11 }),
    );
    const share = arrow.flux / strongest;
    const width = THINNEST_ARROW + (WIDEST_ARROW - THINNEST_ARROW) * Math.sqrt(share);
    const text = percent(share);
    // The strong arrows are kept short, straight, and running one way.
    const weight = Math.ceil(10 * Math.sqrt(share)) || 1;
    graph.setEdge(from, to, { weight, labelpos: 'c', width: textWidth(text, SMALL_TYPE) + 4, height: SMALL_TYPE + 2 });
    return { arrow, from, to, width, text };
  });
  layout(graph, { useDynamic: false });

  const { width, height } = graph.graph();
  return {
    // A graph with no nodes has no finite size.
    width: nodes.length > 0 ? width! : 1,
    height: nodes.length > 0 ? height! : 1,
    nodes: nodes.map((node, id) => ({ ...node, ...placed(graph.node(String(id))) })),
    arrows: edges.map(({ from, to, text, ...edge }) => {
      const laid = graph.edge(from, to);
      const points = fromFaceToFace(laid.points!, placed(graph.node(from)), placed(graph.node(to)), rankdir);
      return { ...edge, ...arrowShape(points, edge.width), label: { text, ...placed(laid) } };
    }),
  };
}

/** By how much a layout can be enlarged, or must be shrunk, to fill a frame. */
export function scaleToFit({ width, height }: FigureSize, frame: FigureSize): number {
  return Math.min(frame.width / width, frame.height / height);
}

/** From left to right where that fits, as a scheme is written. Otherwise in the direction that needs less shrinking. */
export function layOutNetwork(network: FluxNetwork, frame: FigureSize): NetworkLayout {
  const across = layOut(network, 'LR');
  if (scaleToFit(across, frame) >= 1) return across;
  const down = layOut(network, 'TB');
  return scaleToFit(across, frame) > scaleToFit(down, frame) ? across : down;
}

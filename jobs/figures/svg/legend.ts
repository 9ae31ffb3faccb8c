import { rounded } from '../marks';
import type { Point, Series } from '../series';
import { hasPoints } from '../spec';
import { areaMark, lineMark, pointMarks } from './curves';
import { element, LINE_HEIGHT, textLines, textWidth, wrapped } from './markup';

const SAMPLE_WIDTH = 14;
const INDENT = SAMPLE_WIDTH + 3;
const SPACING = 9;

export interface Legend {
  /** From its corner. */
  entries: { series: Series; lines: string[]; left: number; top: number }[];
  width: number;
  height: number;
}

/** Read along its rows, of which it has as few as fit into `room`. */
export function legendOf(listed: readonly Series[], room: number): Legend {
  const names = listed.map(({ name }) => wrapped(name, room - INDENT));
  const widths = names.map((lines) => INDENT + Math.max(0, ...lines.map((line) => textWidth(line))) + SPACING);
  let columns: number[] = [];
  for (let rows = 1; rows <= listed.length; rows++) {
    columns = Array.from({ length: Math.ceil(listed.length / rows) }, () => 0);
    for (const [index, width] of widths.entries())
      columns[index % columns.length] = Math.max(columns[index % columns.length], width);
    if (columns.reduce((sum, width) => sum + width) - SPACING <= room) break;
  }
  let [left, top, height] = [0, 0, 0];
  const entries = listed.map((series, index) => {
    const column = index % columns.length;
    if (column === 0) [left, top] = [0, height];
    const entry = { series, lines: names[index], left, top };
    left += columns[column];
    height = Math.max(height, top + Math.max(entry.lines.length, 1) * LINE_HEIGHT);
    return entry;
  });
  return { entries, width: columns.reduce((sum, width) => sum + width, -SPACING), height };
}

function sampleOf(series: Series, { x, y }: Point): string[] {
  if (series.style === 'area') return areaMark(series, `M${rounded(x + 3)} ${rounded(y - 3)}h10v6h-10z`);
  return [
    ...(series.style === 'points' ? [] : lineMark(series, `M${rounded(x)} ${rounded(y)}h${SAMPLE_WIDTH}`)),
    ...pointMarks(series, hasPoints(series) ? [{ x: x + SAMPLE_WIDTH / 2, y }] : []),
  ];
}

export function legendMarks({ entries }: Legend, corner: Point): string[] {
  const marks = entries.flatMap(({ series, lines, left, top }) => {
    const [x, y] = [corner.x + left, corner.y + top + LINE_HEIGHT / 2];
    return [...sampleOf(series, { x, y }), ...textLines(lines, { x: x + INDENT, y })];
  });
  return marks.length > 0 ? element('g', { class: 'legend' }, marks) : [];
}

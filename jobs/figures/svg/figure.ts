// Lays charts out as one figure. Lengths are in points.
import { RequestError } from '../../../engine/request/errors';
import { countOf } from '../../../engine/text/wording';
import type { Tick } from '../axes';
import type { Box } from '../geometry';
import { rounded } from '../marks';
import type { Point } from '../series';
import { defaultSize, type FigureSize, type WantedSize } from '../size';
import { type Chart, type Frame, frameOf, listedIn, shareOf } from '../spec';
import { axisMarks, BELOW_X_LABELS, titleOf, TO_Y_LABELS, xTicks, yTicks, zeroLine } from './axes';
import { contentsOf, shadingMarks } from './curves';
import { type Legend, legendMarks, legendOf } from './legend';
import { element, LINE_HEIGHT, POINTS_PER_MM, svgDocument, text, textLines, textWidth, wrapped } from './markup';

const MARGIN = 3;
const GAP = 8;
/** What the labels and title of the vertical axis usually take. */
const USUAL_LEFT = 40;
/** Of a frame. */
const SMALLEST = { width: 40, height: 30 };
const BEST_ASPECT = 1.5;
const TALLEST = 190;
/** The width that a chart gets where the height is free, for a few charts and for many. */
const [ROOMY, NARROW] = [220, 150];

interface Cell extends Chart {
  frame: Frame;
  letter: string;
  captionLines: string[];
  legend: Legend;
  xTitle: string[];
}

interface Grid {
  rows: { cells: Cell[]; above: number; below: number }[];
  columns: number;
  cellWidth: number;
  /** All the height that is not frames. */
  overhead: number;
}

/** (a) to (z), then (aa). */
function letterOf(index: number): string {
  return (index >= 26 ? letterOf(Math.floor(index / 26) - 1) : '') + String.fromCharCode(97 + (index % 26));
}

function indentAfter(letter: string): number {
  return letter ? 1.1 * textWidth(`${letter} `) : 0;
}

function captionHeight({ letter, captionLines }: Cell): number {
  return LINE_HEIGHT * Math.max(captionLines.length, letter ? 1 : 0);
}

/** A legend shares the line of a letter that has no caption. */
function headHeight(cell: Cell): number {
  const { captionLines, legend } = cell;
  return captionLines.length > 0 ? captionHeight(cell) + legend.height : Math.max(captionHeight(cell), legend.height);
}

function gridOf(charts: readonly (Chart & { frame: Frame })[], columns: number, width: number): Grid {
  const cellWidth = (width - 2 * MARGIN - (columns - 1) * GAP) / columns;
  const cells = charts.map((chart, index): Cell => {
    const letter = charts.length > 1 ? `(${letterOf(index)})` : '';
    const room = cellWidth - indentAfter(letter);
    return {
      ...chart,
      letter,
      captionLines: wrapped(chart.caption, room),
      legend: legendOf(listedIn(chart), room),
      xTitle: wrapped(titleOf(chart.spec.x, chart.frame.x), cellWidth - USUAL_LEFT),
    };
  });
  const rows = Array.from({ length: Math.ceil(cells.length / columns) }, (_, row) => {
    const own = cells.slice(row * columns, (row + 1) * columns);
    const below = BELOW_X_LABELS + 1 + LINE_HEIGHT * Math.max(...own.map(({ xTitle }) => xTitle.length));
    return { cells: own, above: Math.max(...own.map(headHeight)) + 4, below };
  });
  const overhead = rows.reduce((sum, { above, below }) => sum + above + below + GAP, 2 * MARGIN - GAP);
  return { rows, columns, cellWidth, overhead };
}

function frameHeightIn(height: number, { overhead, rows }: Grid): number {
  return (height - overhead) / rows.length;
}

function tooSmall(count: number, { width, height }: WantedSize): RequestError {
  const size = height === undefined ? `a width of ${width} mm` : `${width} × ${height} mm`;
  const advice = height === undefined ? 'Choose a wider figure.' : 'Choose a larger size, or give only a width.';
  return new RequestError(
    `There is no room for ${countOf(count, 'chart')} with axes and legends in ${size}. ${advice}`,
  );
}

/** The grid whose frames are largest, for their shape. */
function arranged(charts: readonly Chart[], wanted: WantedSize): { grid: Grid; size: FigureSize } {
  const width = wanted.width * POINTS_PER_MM;
  const framed = charts.map((chart) => ({ ...chart, frame: frameOf(chart.spec, chart.zoom ?? {}) }));
  const mostColumns = (each: number): number => Math.min(Math.max(Math.floor(width / each), 1), charts.length);
  if (wanted.height === undefined) {
    const most = mostColumns(charts.length > 4 || charts.length === 3 ? NARROW : ROOMY);
    const grid = gridOf(framed, Math.ceil(charts.length / Math.ceil(charts.length / most)), width);
    const frameHeight = Math.min(
      Math.max((grid.cellWidth - USUAL_LEFT) / BEST_ASPECT, 2 * SMALLEST.height),
      TALLEST * Math.max(width / 500, 1),
    );
    return {
      grid,
      size: { ...wanted, height: Math.ceil((grid.overhead + grid.rows.length * frameHeight) / POINTS_PER_MM) },
    };
  }
  const height = wanted.height * POINTS_PER_MM;
  const merit = (grid: Grid): number =>
    Math.min(grid.cellWidth - USUAL_LEFT, BEST_ASPECT * frameHeightIn(height, grid));
  const grid = Array.from({ length: mostColumns(SMALLEST.width + USUAL_LEFT) }, (_, less) =>
    gridOf(framed, less + 1, width),
  ).reduce((best, other) => (merit(other) > merit(best) ? other : best));
  if (frameHeightIn(height, grid) < SMALLEST.height) throw tooSmall(charts.length, wanted);
  return { grid, size: { ...wanted, height: wanted.height } };
}

function verticalAxis({ spec, frame }: Cell, height: number): { ticks: Tick[]; title: string[]; width: number } {
  const ticks = yTicks(spec.y, frame.y, height);
  const title = wrapped(titleOf(spec.y, frame.y), height + LINE_HEIGHT);
  const labels = Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
  return { ticks, title, width: LINE_HEIGHT * title.length + 3 + labels + TO_Y_LABELS };
}

/** How far the last label stands out to the right of a frame of about this width. */
function overhangOf({ spec, frame }: Cell, width: number): number {
  const beyond = xTicks(spec.x, frame.x, width).map(
    ({ value, label }) => textWidth(label) / 2 - width * (1 - shareOf(value, frame.x, spec.x.log)),
  );
  return Math.max(2, ...beyond);
}

function chartMarks(cell: Cell, id: string, corner: Point, width: number, area: Box): string[] {
  const { spec, frame, letter, captionLines, legend, xTitle } = cell;
  const placed = { spec, frame, area };
  const { ticks, title } = verticalAxis(cell, area.height);
  const [middleX, middleY] = [area.left + area.width / 2, area.top + area.height / 2];
  const firstLine = corner.y + LINE_HEIGHT / 2;
  const titleWidth = Math.max(0, ...xTitle.map((line) => textWidth(line)));
  return element('g', { class: 'chart' }, [
    ...(letter ? [text(letter, { x: corner.x, y: firstLine }, { 'font-weight': 'bold' })] : []),
    ...textLines(captionLines, { x: letter ? corner.x + indentAfter(letter) : corner.x, y: firstLine }),
    ...legendMarks(legend, {
      x: Math.min(area.left, corner.x + width - legend.width),
      y: area.top - 4 - legend.height,
    }),
    ...shadingMarks(placed, id),
    ...zeroLine(placed),
    ...axisMarks(placed, { x: xTicks(spec.x, frame.x, area.width), y: ticks }),
    ...contentsOf(placed, id),
    ...textLines(
      xTitle,
      {
        x: Math.min(middleX, corner.x + width - titleWidth / 2),
        y: area.top + area.height + BELOW_X_LABELS + 1 + LINE_HEIGHT / 2,
      },
      { class: 'x-title', 'text-anchor': 'middle' },
    ),
    ...textLines(
      title,
      { x: 0, y: LINE_HEIGHT / 2 },
      {
        class: 'y-title',
        'text-anchor': 'middle',
        transform: `translate(${rounded(corner.x)} ${rounded(middleY)}) rotate(-90)`,
      },
    ),
  ]);
}

/** The size that `figureSvg` gives these charts. */
export function figureSizeOf(charts: readonly Chart[], wanted: WantedSize): FigureSize {
  return wanted.height === undefined ? arranged(charts, wanted).size : { ...wanted, height: wanted.height };
}

/** Several charts make a grid, with letters. If they do not fit, it throws `RequestError`. */
export function figureSvg(charts: readonly Chart[], wanted = defaultSize(charts.length)): string {
  if (charts.length === 0) throw new RequestError('There is nothing to draw.');
  const { grid, size } = arranged(charts, wanted);
  const { rows, columns, cellWidth } = grid;
  const height = frameHeightIn(size.height * POINTS_PER_MM, grid);
  // The frames of a column line up.
  const sides = Array.from({ length: columns }, (_, column) => {
    const cells = rows.flatMap((row) => row.cells.at(column) ?? []);
    const left = Math.max(...cells.map((cell) => verticalAxis(cell, height).width));
    const widthWithin = (width: number): number =>
      Math.min(width, cellWidth - left - Math.max(...cells.map((cell) => overhangOf(cell, width))));
    if (cellWidth - left < SMALLEST.width) throw tooSmall(charts.length, wanted);
    // A narrower frame may have other ticks.
    return { left, width: widthWithin(widthWithin(cellWidth - left)) };
  });
  let y = MARGIN;
  const marks = rows.flatMap(({ cells, above, below }, row) => {
    const top = y;
    y += above + height + below + GAP;
    return cells.flatMap((cell, column) => {
      const x = MARGIN + column * (cellWidth + GAP);
      const area = { left: x + sides[column].left, top: top + above, width: sides[column].width, height };
      return chartMarks(cell, `frame-${row * columns + column + 1}`, { x, y: top }, cellWidth, area);
    });
  });
  return svgDocument(size, marks.join('\n'));
}

import { atDensity } from './chart';
import type { Series } from '../../jobs/figures/series';
import { colorOf, dashOf, type Theme } from '../../jobs/figures/theme';

const DENSITY = 2;
const MARGIN = 16;
const LINE_HEIGHT = 20;
const SWATCH_WIDTH = 24;

type Key = Pick<Series, 'name' | 'color' | 'style'>;
type Paint = OffscreenCanvasRenderingContext2D;

function flow(paint: Paint, keys: readonly Key[], width: number): { key: Key; x: number; line: number }[] {
  let x = 0;
  let line = 0;
  return keys.map((key) => {
    const needed = SWATCH_WIDTH + paint.measureText(key.name).width;
    if (x > 0 && x + needed > width) [x, line] = [0, line + 1];
    const placed = { key, x, line };
    x += needed + MARGIN;
    return placed;
  });
}

function drawKey(paint: Paint, key: Key, x: number, y: number, theme: Theme): void {
  paint.strokeStyle = paint.fillStyle = colorOf(key.color, theme);
  paint.lineWidth = key.style === 'area' ? 8 : 2;
  paint.setLineDash(dashOf(key, theme));
  if (key.style === 'points') paint.fill(new Path2D(`M${x + 6} ${y}a3 3 0 1 0 6 0a3 3 0 1 0 -6 0`));
  else paint.stroke(new Path2D(`M${x} ${y}h18`));
  paint.fillStyle = theme.text;
  paint.fillText(key.name, x + SWATCH_WIDTH, y);
}

function drawText(paint: Paint, element: Element, boxLeft: number, middle: number): void {
  const { font, color } = getComputedStyle(element);
  const text = document.createRange();
  text.selectNodeContents(element);
  const indent = text.getBoundingClientRect().left - element.getBoundingClientRect().left;
  Object.assign(paint, { font, fillStyle: color });
  paint.fillText(element.textContent ?? '', boxLeft + indent, middle, element.clientWidth - indent);
}

/** The plots inside `container` as they are laid out, with their captions and a legend, as a PNG. */
export async function imageOf(
  container: Element,
  keys: readonly Key[],
  theme: Theme,
): Promise<Uint8Array<ArrayBuffer>> {
  const parts = Array.from(container.querySelectorAll('figure canvas, figcaption, .shared-axis'), (element) => ({
    element,
    box: element.getBoundingClientRect(),
  }));
  // The axis title stays in view while the plots scroll past it, but belongs below the last of them.
  for (const { element, box } of parts) {
    if (element.matches('.shared-axis'))
      box.y = Math.max(...parts.map((part) => (part.element === element ? -Infinity : part.box.bottom)));
  }
  if (parts.length === 0) throw new Error('There is no plot to save.');
  const left = Math.min(...parts.map(({ box }) => box.left));
  const top = Math.min(...parts.map(({ box }) => box.top));
  const width = Math.max(...parts.map(({ box }) => box.right)) - left;
  const height = Math.max(...parts.map(({ box }) => box.bottom)) - top;

  const canvas = new OffscreenCanvas(1, 1);
  const paint = canvas.getContext('2d');
  if (!paint) throw new Error('There is not enough memory for the image.');
  const font = `12px ${theme.font}`;
  paint.font = font;
  const legend = flow(paint, keys, width);
  const legendHeight = LINE_HEIGHT * ((legend.at(-1)?.line ?? -1) + 1);
  canvas.width = DENSITY * (width + 2 * MARGIN);
  canvas.height = DENSITY * (height + legendHeight + 2 * MARGIN);

  paint.fillStyle = theme.background;
  paint.fillRect(0, 0, canvas.width, canvas.height);
  paint.scale(DENSITY, DENSITY);
  paint.translate(MARGIN, MARGIN);
  paint.textBaseline = 'middle';

  for (const { element, box } of parts) {
    const [x, y] = [box.left - left, box.top - top];
    if (element instanceof HTMLCanvasElement)
      atDensity(element, DENSITY, () => paint.drawImage(element, x, y, box.width, box.height));
    else drawText(paint, element, x, y + box.height / 2);
  }
  paint.font = font;
  for (const { key, x, line } of legend) drawKey(paint, key, x, height + LINE_HEIGHT * (line + 0.75), theme);
  return new Uint8Array(await (await canvas.convertToBlob({ type: 'image/png' })).arrayBuffer());
}

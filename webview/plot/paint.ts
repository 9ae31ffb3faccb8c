// What a chart has besides its curves, which chart.js does not draw.
import { annotationsOf, errorBarsPath, type Placed, positionOf, shapePath } from '../../jobs/figures/marks';
import type { Point } from '../../jobs/figures/series';
import { shareOf } from '../../jobs/figures/spec';
import { AMBER, colorOf, isHighContrast, type Theme } from '../../jobs/figures/theme';

type Paint = CanvasRenderingContext2D;

const TYPE_SIZE = 11;

function paintShading(ctx: Paint, placed: Placed, theme: Theme): void {
  const { spec, area } = placed;
  const { shading, x, y } = spec;
  if (!shading || !x.range || !y.range) return;
  const { width, height, cover, color } = shading;
  const cells = new OffscreenCanvas(width, height);
  const paint = cells.getContext('2d');
  if (!paint) return;
  const mask = paint.createImageData(width, height);
  for (let cell = 0; cell < width * height; cell++) mask.data[4 * cell + 3] = 255 * cover[cell];
  paint.putImageData(mask, 0, 0);
  paint.globalCompositeOperation = 'source-in';
  paint.fillStyle = colorOf(color, theme);
  paint.fillRect(0, 0, width, height);

  const from = positionOf({ x: x.range[0], y: y.range[0] }, placed);
  const to = positionOf({ x: x.range[1], y: y.range[1] }, placed);
  ctx.save();
  ctx.beginPath();
  ctx.rect(area.left, area.top, area.width, area.height);
  ctx.clip();
  ctx.globalAlpha = isHighContrast(theme) ? 0.4 : 0.2;
  ctx.translate(from.x, from.y);
  ctx.scale(1, -1);
  ctx.drawImage(cells, 0, 0, to.x - from.x, from.y - to.y);
  ctx.restore();
}

export function paintUnder(ctx: Paint, placed: Placed, theme: Theme): void {
  paintShading(ctx, placed, theme);
  for (const series of placed.spec.series) {
    if (!series.errors) continue;
    Object.assign(ctx, { strokeStyle: colorOf(series.color, theme), lineWidth: 1 });
    ctx.stroke(new Path2D(errorBarsPath(series, placed, 2.5)));
  }
}

/** Fades the curves, so that the band shows even where they fill it. */
function paintDoubt(ctx: Paint, { spec, frame, area }: Placed, theme: Theme): void {
  if (spec.doubtFrom === undefined) return;
  const { left, top, width, height } = area;
  const share = spec.doubtFrom > frame.x[0] ? shareOf(spec.doubtFrom, frame.x, spec.x.log) : 0;
  if (share >= 1) return;
  const [from, across] = [left + share * width, (1 - share) * width];
  Object.assign(ctx, { fillStyle: theme.background, globalAlpha: 0.45 });
  ctx.fillRect(from, top, across, height);
  Object.assign(ctx, { fillStyle: colorOf(AMBER, theme), globalAlpha: isHighContrast(theme) ? 0.3 : 0.15 });
  ctx.fillRect(from, top, across, height);
  ctx.globalAlpha = 1;
  ctx.fillRect(from, top, 1, height);
  ctx.fillStyle = theme.text;
  if (across > ctx.measureText('in doubt').width + 10) ctx.fillText('in doubt', from + 5, top + 4);
}

export function paintOver(ctx: Paint, placed: Placed, theme: Theme, curves: readonly Point[][]): void {
  Object.assign(ctx, { font: `${TYPE_SIZE}px ${theme.font}`, textBaseline: 'top', textAlign: 'left', lineWidth: 1.25 });
  paintDoubt(ctx, placed, theme);
  const widthOf = (text: string): number => ctx.measureText(text).width;
  const { markers, rules, labels } = annotationsOf(placed, curves, { size: TYPE_SIZE, widthOf });
  ctx.fillStyle = theme.muted;
  for (const x of rules) ctx.fillRect(x - 0.5, placed.area.top, 1, placed.area.height);
  for (const { at, shape = 'circle', hollow, color } of markers) {
    const path = new Path2D(shapePath(shape, at, 3.75));
    ctx.strokeStyle = color === undefined ? theme.text : colorOf(color, theme);
    ctx.fillStyle = hollow ? theme.background : ctx.strokeStyle;
    ctx.fill(path);
    ctx.stroke(path);
  }
  ctx.fillStyle = theme.text;
  for (const { text, left, top } of labels) ctx.fillText(text, left, top);
}

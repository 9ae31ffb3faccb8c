import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useTheme } from '../context';
import { useSize } from '../parts/use-size';
import { PlotChart } from './chart';
import { Cursor } from './cursor';
import { cancelDrawing, drawInTurn } from './draw-queue';
import { Legend } from './legend';
import type { Point } from '../../jobs/figures/series';
import {
  type Chart,
  isUsable,
  type PlotSpec,
  readAlong,
  readAt,
  type Reading,
  scaledAbout,
  shareOf,
  type Zoom,
} from '../../jobs/figures/spec';

export const NO_ZOOM: Zoom = {};

interface Props {
  id: string;
  /** For a screen reader. */
  label: string;
  /** Keep its identity while it is unchanged: a new one is drawn. */
  spec: PlotSpec;
  caption?: ComponentChildren;
  legend?: boolean;
  small?: boolean;
  /** For plots that zoom together. Otherwise it keeps its own zoom. */
  zoom?: [Zoom, (zoom: Zoom) => void];
}

const KEY_STEP = 0.01;
const KEY_ZOOM = new Map([
  ['+', 0.5],
  ['=', 0.5],
  ['-', 2],
]);

const shown = new WeakMap<Element, Chart & { label: string; small: boolean }>();

/** What the plots inside an element show now. */
export function chartsIn(view: Element): (Chart & { label: string })[] {
  return Array.from(view.querySelectorAll('figure[data-plot]')).flatMap((figure) => {
    const chart = shown.get(figure);
    if (!chart) return [];
    // The caption of a small plot stands in for the title of its axis, which a figure has.
    const caption = chart.small ? undefined : (figure.querySelector('figcaption')?.textContent ?? undefined);
    return [{ ...chart, caption, label: caption ?? chart.label }];
  });
}

/** Zoom that lapses when `key` changes, as when an axis turns logarithmic. */
export function useZoom(key: string): [Zoom, (zoom: Zoom) => void] {
  const [state, setState] = useState({ key, zoom: NO_ZOOM });
  return [state.key === key ? state.zoom : NO_ZOOM, (zoom) => setState({ key, zoom })];
}

export function Plot({ id, label, spec, caption, legend, small = false, zoom: shared }: Props): JSX.Element {
  const theme = useTheme();
  const own = useZoom(JSON.stringify([spec.x, spec.y, label]));
  const [zoom, setZoom] = shared ?? own;
  const [cursor, setCursor] = useState<Point & { byKey?: boolean }>();
  const [box, { width, height }] = useSize<HTMLDivElement>();
  const figure = useRef<HTMLElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<PlotChart>();
  const zoomed = useRef(setZoom);
  zoomed.current = setZoom;

  useLayoutEffect(() => {
    // For tests, which cannot read numbers off a canvas.
    Object.defineProperty(figure.current, 'plotted', { get: () => chart.current?.plotted ?? [] });
    return () => {
      cancelDrawing(chart);
      chart.current?.destroy();
    };
  }, []);
  useLayoutEffect(() => {
    if (figure.current) shown.set(figure.current, { spec, zoom, label, small });
  });
  useLayoutEffect(() => {
    const element = canvas.current;
    if (!element || width === 0 || height === 0) return;
    element.ariaBusy = 'true';
    const draw = (): void => {
      element.ariaBusy = null;
      chart.current ??= new PlotChart(element, { width, height }, (next) => zoomed.current(next));
      chart.current.draw({ spec, zoom, theme, small }, width, height);
    };
    drawInTurn(chart, draw, !chart.current);
  }, [spec, zoom, theme, small, width, height]);

  function read(): Reading | undefined {
    const frame = chart.current?.frame;
    if (!frame || !cursor) return undefined;
    return spec.phase && cursor.byKey ? readAlong(spec, frame, cursor.x) : readAt(spec, frame, cursor);
  }
  const reading = read();

  /** About the cursor. A phase plot has no axis that leads, so both are scaled. */
  function zoomBy(factor: number, { x, y }: PlotChart['frame']): void {
    const across = spec.phase ? reading && shareOf(reading.x, x, spec.x.log) : cursor?.x;
    const up = reading && shareOf(reading.values.at(0)?.drawnAt ?? NaN, y, spec.y.log);
    const next = {
      x: scaledAbout(x, across ?? 0.5, factor, spec.x.log),
      y: spec.phase && !small ? scaledAbout(y, up ?? 0.5, factor, spec.y.log) : undefined,
    };
    if (isUsable(next.x, spec.x.log) && (!next.y || isUsable(next.y, spec.y.log))) setZoom(next);
  }

  function follow(event: PointerEvent): void {
    const area = chart.current?.area;
    if (!area || event.buttons) return setCursor(undefined);
    const [x, y] = [(event.offsetX - area.left) / area.width, 1 - (event.offsetY - area.top) / area.height];
    setCursor(x >= -0.02 && x <= 1.02 && y >= -0.02 && y <= 1.02 ? { x: Math.min(Math.max(x, 0), 1), y } : undefined);
  }

  function press(event: KeyboardEvent): void {
    if (!chart.current || event.ctrlKey || event.metaKey || event.altKey) return;
    const at = cursor?.x ?? 0.5;
    const step = KEY_STEP * (event.shiftKey ? 10 : 1);
    const to = new Map([
      ['ArrowLeft', at - step],
      ['ArrowRight', at + step],
      ['Home', 0],
      ['End', 1],
    ]).get(event.key);
    const factor = KEY_ZOOM.get(event.key);
    if (to !== undefined) {
      setCursor({ x: Math.min(Math.max(to, 0), 1), y: 0.5, byKey: true });
    } else if (factor) {
      zoomBy(factor, chart.current.frame);
      setCursor(undefined);
    } else if (event.key === '0' || event.key === 'Escape') {
      setZoom(NO_ZOOM);
      setCursor(undefined);
    } else return;
    event.preventDefault();
  }

  return (
    <figure ref={figure} class={small ? 'plot small' : 'plot'} data-plot={id}>
      {caption !== undefined && <figcaption>{caption}</figcaption>}
      <div ref={box} class="canvas-box">
        <canvas
          ref={canvas}
          role="img"
          tabIndex={0}
          aria-label={label}
          aria-description="Arrow keys read values, plus and minus zoom, 0 resets."
          onPointerMove={follow}
          onPointerLeave={() => setCursor(undefined)}
          onBlur={() => setCursor(undefined)}
          onDblClick={() => setZoom(NO_ZOOM)}
          onKeyDown={press}
        />
        {reading && chart.current && (
          <Cursor
            spec={spec}
            frame={chart.current.frame}
            area={chart.current.area}
            reading={reading}
            spoken={cursor?.byKey}
          />
        )}
        {!shared && (zoom.x || zoom.y) && (
          <button class="reset-zoom" onClick={() => setZoom(NO_ZOOM)}>
            Reset zoom
          </button>
        )}
      </div>
      {legend && <Legend series={spec.series} />}
    </figure>
  );
}

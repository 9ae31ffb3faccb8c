import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useTheme } from '../context';
import { printedNumber } from '../../jobs/figures/axes';
import type { PlotChart } from './chart';
import { Swatch } from './legend';
import { type Frame, isUnordered, type PlotSpec, type Reading, shareOf } from '../../jobs/figures/spec';
import { colorOf } from '../../jobs/figures/theme';

const MOST_VALUES = 12;

interface Props {
  spec: PlotSpec;
  frame: Frame;
  area: PlotChart['area'];
  reading: Reading;
  spoken?: boolean;
}

/** Lies over the canvas, so that following the pointer redraws no curve. */
export function Cursor({ spec, frame, area, reading, spoken }: Props): JSX.Element {
  const theme = useTheme();
  const across = shareOf(reading.x, frame.x, spec.x.log);
  const nearest = reading.values[0];
  const values = reading.values.slice(0, MOST_VALUES).sort((a, b) => b.drawnAt - a.drawnAt);
  const { left, top, width, height } = area;
  const readout = useRef<HTMLDivElement>(null);
  // Beside the cursor of a narrow plot it could be cut off by what scrolls.
  useLayoutEffect(() => {
    const element = readout.current;
    const room = element?.closest('.multiples, .plots, [data-view]')?.getBoundingClientRect();
    if (!element || !room) return;
    element.style.translate = '';
    const box = element.getBoundingClientRect();
    element.style.translate = `${Math.max(room.left - box.left, Math.min(room.right - box.right, 0))}px`;
  });
  const isHigh = isUnordered(spec) && shareOf(nearest.drawnAt, frame.y, spec.y.log) > 0.6;
  return (
    <div class="cursor" style={{ left, top, width, height }}>
      {!isUnordered(spec) && <div class="hairline" style={{ left: `${100 * across}%` }} />}
      {values.map(({ series, drawnAt }) => {
        const up = shareOf(drawnAt, frame.y, spec.y.log);
        const style = { left: `${100 * across}%`, bottom: `${100 * up}%`, background: colorOf(series.color, theme) };
        return up >= 0 && up <= 1 && <div class="dot" style={style} />;
      })}
      <div
        ref={readout}
        class={isHigh ? 'readout low' : 'readout'}
        role={spoken ? 'status' : 'tooltip'}
        style={
          across > 0.5 ? { right: `calc(${100 - 100 * across}% + 10px)` } : { left: `calc(${100 * across}% + 10px)` }
        }
      >
        <div class="muted">
          {spec.x.name ?? spec.x.title} = {printedNumber(reading.x, 6)} {spec.x.unit}
        </div>
        {values.map((entry) => (
          <div class={entry === nearest && values.length > 1 ? 'reading nearest' : 'reading'}>
            <Swatch series={entry.series} />
            <span class="name">{entry.note ? `${entry.series.name}, ${entry.note}` : entry.series.name}</span>
            <span>
              {printedNumber(entry.value, 5)} {spec.y.unit}
            </span>
          </div>
        ))}
      </div>
    </div>
  );
}

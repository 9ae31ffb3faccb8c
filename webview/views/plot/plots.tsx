import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { usePanel } from '../../context';
import { Link } from '../../parts/link';
import { xRangeOf } from '../../../jobs/figures/axes';
import { Plot } from '../../plot/plot';
import type { PlotSpec, Zoom } from '../../../jobs/figures/spec';
import type { Outline } from '../../../jobs/panel/outline';
import { outputOf, timeAxis, valueAxis } from '../labels';
import type { Curve } from './curves';

interface Props {
  curves: readonly Curve[];
  outline: Outline;
  zoom: [Zoom, (zoom: Zoom) => void];
}

export function Overlay({ curves, outline, zoom }: Props): JSX.Element {
  const { saved, logTime } = usePanel();
  const spec = useMemo((): PlotSpec => {
    const names = curves.map(({ column }) => column.name);
    return {
      series: curves.flatMap(({ series }) => series),
      x: timeAxis(outline, logTime),
      y: valueAxis(outline, names, saved.logValues),
      doubtFrom: curves.find(({ doubtFrom }) => doubtFrom !== undefined)?.doubtFrom,
    };
  }, [curves, outline, logTime, saved.logValues]);
  return <Plot id="concentrations" label="Concentrations against time" spec={spec} zoom={zoom} />;
}

/** One small plot for each curve, each with its own vertical scale. */
export function Separate({ curves, outline, zoom }: Props): JSX.Element {
  const { saved, logTime } = usePanel();
  const specs = useMemo(() => {
    const x = {
      name: 't',
      log: logTime,
      range: xRangeOf(
        curves.flatMap(({ series }) => series),
        logTime,
      ),
    };
    return curves.map(({ series, doubtFrom }): PlotSpec => ({ series, x, y: { log: saved.logValues }, doubtFrom }));
  }, [curves, outline, logTime, saved.logValues]);
  const units = new Set(curves.map(({ column }) => outputOf(outline, column.name)?.unit));
  const [sharedUnit] = units.size === 1 ? units : [];
  return (
    <div class="separate">
      <div class={curves.length > 4 ? 'multiples many' : 'multiples'}>
        {curves.map(({ column: { name } }, index) => {
          const output = outputOf(outline, name);
          const caption = (
            <>
              <Link place={output?.place} text={name} />
              {output?.unit && !sharedUnit && <span class="muted name unit"> ({output.unit})</span>}
            </>
          );
          return (
            <Plot
              key={name}
              small
              id="species"
              label={`${name} against time`}
              caption={caption}
              spec={specs[index]}
              zoom={zoom}
            />
          );
        })}
      </div>
      <p class="shared-axis">
        {timeAxis(outline, logTime).title}
        {sharedUnit && ` · values in ${sharedUnit}`}
      </p>
    </div>
  );
}

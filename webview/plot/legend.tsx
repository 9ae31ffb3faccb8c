import type { JSX } from 'preact';
import { useTheme } from '../context';
import { shapePath } from '../../jobs/figures/marks';
import type { Series } from '../../jobs/figures/series';
import { colorOf, dashOf, shapeOf } from '../../jobs/figures/theme';

export function Swatch({ series }: { series: Pick<Series, 'color' | 'style'> }): JSX.Element {
  const theme = useTheme();
  const color = colorOf(series.color, theme);
  return (
    <svg class="swatch" viewBox="0 0 16 10" aria-hidden="true" stroke={color} fill={color}>
      {series.style === 'points' ? (
        <path d={shapePath(shapeOf(series.color, theme), { x: 8, y: 5 }, 3)} fill-opacity="0.55" />
      ) : series.style === 'area' ? (
        <rect x="3" y="0.5" width="10" height="9" rx="2" fill-opacity="0.55" />
      ) : (
        <path d="M0 5H16" stroke-width="2.5" stroke-dasharray={dashOf(series, theme).join(' ')} />
      )}
    </svg>
  );
}

export function Legend({ series }: { series: readonly Series[] }): JSX.Element {
  return (
    <ul class="legend">
      {series
        .filter((one) => !one.unlisted)
        .map((one) => (
          <li>
            <Swatch series={one} />
            <span class="name">{one.name}</span>
          </li>
        ))}
    </ul>
  );
}

import type { Series } from './series';

export type ThemeKind = 'light' | 'dark' | 'contrast-light' | 'contrast-dark';

/** What a canvas needs of the style sheet. */
export interface Theme {
  kind: ThemeKind;
  text: string;
  muted: string;
  grid: string;
  background: string;
  font: string;
}

// prettier-ignore
const PALETTES = {
  light: [
    '#1f6fd0', '#d9620f', '#178a54', '#cc3355', '#8250df', '#0a8fa3',
    '#a67c00', '#c6429f', '#66801a', '#8c5a3c', '#37478f', '#6e7781',
  ],
  dark: [
    '#58a6ff', '#ff9d4d', '#4cc98a', '#ff6b81', '#b892ff', '#3fd0e0',
    '#e8c547', '#f48fd8', '#a9cf54', '#cf9f7f', '#9fb0ff', '#a5adb7',
  ],
};

export const PALETTE_SIZE = PALETTES.light.length;

const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3]];

export function isHighContrast(theme: Theme): boolean {
  return theme.kind.startsWith('contrast');
}

export function colorOf(color: Series['color'], theme: Theme): string {
  const dark = theme.kind.endsWith('dark');
  if (typeof color === 'number') return PALETTES[dark ? 'dark' : 'light'][color % PALETTE_SIZE];
  // Violet through blue and green to amber; lightness rises too, so that the order survives in grey.
  const lightness = dark ? 0.62 + 0.24 * color.ramp : 0.42 + 0.28 * color.ramp;
  return `oklch(${lightness.toFixed(3)} 0.15 ${(300 - 225 * color.ramp).toFixed(1)})`;
}

/** Dashes tell curves apart once the colours repeat, and in high contrast from the start. */
export function dashOf({ color, style }: Pick<Series, 'color' | 'style'>, theme: Theme): number[] {
  if (style === 'dashed') return [4, 4];
  if (typeof color !== 'number' || style === 'area') return [];
  const round = Math.floor(color / PALETTE_SIZE);
  return DASHES[(isHighContrast(theme) ? color + round : round) % DASHES.length];
}

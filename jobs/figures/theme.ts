import type { Series } from './series';

export type ThemeKind = 'light' | 'dark' | 'contrast-light' | 'contrast-dark';

/** What a drawing needs of the style sheet. */
export interface Theme {
  kind: ThemeKind;
  text: string;
  muted: string;
  grid: string;
  background: string;
  font: string;
}

/** Of every saved figure, whatever the panel's theme. The three fonts have the same widths. */
export const PRINT: Theme = {
  kind: 'light',
  text: '#000000',
  muted: '#555555',
  grid: '#bbbbbb',
  background: '#ffffff',
  font: 'Arial, Helvetica, Liberation Sans, sans-serif',
};

/** Okabe and Ito's colours. On white, Tol's indigo replaces their yellow; on dark, a lighter one their deep blue. */
const PALETTES = {
  light: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#332288', '#444444'],
  dark: ['#56b4e9', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#7777ee', '#f0e442', '#dddddd'],
};

/** Like viridis, they grow lighter all the way, so that the order survives any colour vision, and grey. */
const RAMPS = {
  light: ['#440154', '#3e4a89', '#26828e', '#35b779', '#b5c42b'],
  dark: ['#7b5cc4', '#3f8fc0', '#2db7a0', '#86d549', '#fde725'],
};

export const PALETTE_SIZE = PALETTES.light.length;
export const RED = 1;
export const AMBER = 4;
export const GREY = PALETTE_SIZE - 1;

const DASHES = [[], [7, 3], [2, 3], [9, 3, 2, 3]];
const SHAPES = ['circle', 'square', 'diamond', 'triangle'] as const;

export type Shape = (typeof SHAPES)[number];

export function isHighContrast(theme: Theme): boolean {
  return theme.kind.startsWith('contrast');
}

/** Of two colours as `#rrggbb`, which every program that opens a figure understands. */
export function mixed(from: string, to: string, share: number): string {
  const channels = [1, 3, 5].map((at) => {
    const [a, b] = [from, to].map((color) => parseInt(color.slice(at, at + 2), 16));
    return Math.round(a + share * (b - a));
  });
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

export function colorOf(color: Series['color'], theme: Theme): string {
  const shade = theme.kind.endsWith('dark') ? 'dark' : 'light';
  if (typeof color === 'number') return PALETTES[shade][color % PALETTE_SIZE];
  const stops = RAMPS[shade];
  const position = color.ramp * (stops.length - 1);
  const below = Math.min(Math.floor(position), stops.length - 2);
  return mixed(stops[below], stops[below + 1], position - below);
}

/** Dashes and shapes tell series apart once the colours repeat, and in high contrast from the start. */
function variantOf(color: Series['color'], theme: Theme): number {
  if (typeof color !== 'number') return 0;
  return Math.floor(color / PALETTE_SIZE) + (isHighContrast(theme) ? color : 0);
}

export function dashOf({ color, style }: Pick<Series, 'color' | 'style'>, theme: Theme): number[] {
  if (style === 'dashed') return [4, 4];
  return style === 'area' || style === 'points' ? [] : DASHES[variantOf(color, theme) % DASHES.length];
}

export function shapeOf(color: Series['color'], theme: Theme): Shape {
  return SHAPES[variantOf(color, theme) % SHAPES.length];
}

import { RequestError } from '../../engine/request/errors';

/** In millimetres. */
export interface FigureSize {
  width: number;
  height: number;
}

/** Without a height, a figure is as tall as its charts need. */
export type WantedSize = Pick<FigureSize, 'width'> & Partial<FigureSize>;

/** Type is 8 pt at each. That of a slide doubles when the figure is stretched to fill one. */
export const SIZE_PRESETS: readonly { name: string; label: string; size: WantedSize }[] = [
  { name: 'column', label: 'One column', size: { width: 85 } },
  { name: 'page', label: 'Two columns', size: { width: 175 } },
  { name: 'slide', label: 'Slide', size: { width: 160, height: 90 } },
];

export function defaultSize(chartCount: number): WantedSize {
  return SIZE_PRESETS[chartCount > 1 ? 1 : 0].size;
}

const [SHORTEST_SIDE, LONGEST_SIDE] = [30, 1000];

export function problemWithSide(millimetres: number): string | undefined {
  if (millimetres >= SHORTEST_SIDE && millimetres <= LONGEST_SIDE) return undefined;
  return `A side must be from ${SHORTEST_SIDE} to ${LONGEST_SIDE} mm.`;
}

export function parseSize(text: string): WantedSize {
  const preset = SIZE_PRESETS.find(({ name }) => name === text.trim());
  if (preset) return preset.size;
  const sides = /^\s*(\d+(?:\.\d+)?)\s*(?:mm\s*)?(?:[x×]\s*(\d+(?:\.\d+)?)\s*(?:mm\s*)?)?$/i.exec(text);
  if (!sides) {
    const names = SIZE_PRESETS.map(({ name }) => name).join(', ');
    throw new RequestError(`Write a width in mm, a width and a height, as in 120x80, or one of: ${names}.`);
  }
  const [width, height] = [Number(sides[1]), sides[2] ? Number(sides[2]) : undefined];
  const problem = problemWithSide(width) ?? problemWithSide(height ?? width);
  if (problem) throw new RequestError(problem);
  return { width, height };
}

export const SIZE_OPTION = {
  placeholder: 'size',
  about: 'of --format svg: column, page, slide, a width in mm, or WIDTHxHEIGHT',
  parse: parseSize,
  accept: (width: number): WantedSize => parseSize(String(width)),
};

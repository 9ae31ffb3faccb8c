import { element, escapeXml } from '../../../formats/sbml/write/xml';
import { rounded } from '../marks';
import type { Point } from '../series';
import type { FigureSize } from '../size';
import { PRINT } from '../theme';

export { element, escapeXml };

export const POINTS_PER_MM = 72 / 25.4;
export const TYPE_SIZE = 8;
export const LINE_HEIGHT = 10;
/** From the middle of a line of type down to its baseline. Programs disagree on `dominant-baseline`. */
export const TO_BASELINE = 0.35 * TYPE_SIZE;

export function inPoints({ width, height }: FigureSize): FigureSize {
  return { width: width * POINTS_PER_MM, height: height * POINTS_PER_MM };
}

/** On a white ground. Its user unit is the point. */
export function svgDocument(size: FigureSize, body: string): string {
  const [width, height] = [inPoints(size).width, inPoints(size).height].map(rounded);
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${rounded(size.width)}mm`,
    height: `${rounded(size.height)}mm`,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': PRINT.font,
    'font-size': TYPE_SIZE,
    fill: PRINT.text,
  };
  const ground = element('rect', { width, height, fill: PRINT.background });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...element('svg', attributes, [...ground, ...body.split('\n')]),
    '',
  ].join('\n');
}

/** Arial's, from the space to the tilde, in hundredths of the type size. */
// prettier-ignore
const WIDTHS = [
  28, 28, 36, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56, 28, 28, 58, 58,
  58, 56, 102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78, 67, 78, 72, 67, 61, 72, 67, 94, 67, 67, 61, 28,
  28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28, 56, 56, 22, 22, 50, 22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50,
  50, 33, 26, 33, 58,
];
const RAISED = /([⁰¹²³⁴-⁹⁻⁺]+)/;
const RAISED_SIZE = 0.75;
const RAISED_BY = 0.38 * TYPE_SIZE;

/** Beyond ASCII it errs on the wide side. */
function widthOfCharacter(character: string): number {
  if (RAISED.test(character)) return 58 * RAISED_SIZE;
  if ('−×µ°'.includes(character)) return 58;
  const code = character.codePointAt(0)!;
  return WIDTHS[code - 32] ?? (code < 0x2000 ? 80 : code < 0x10000 ? 100 : 125);
}

export function textWidth(text: string, fontSize = TYPE_SIZE): number {
  return (Array.from(text).reduce((sum, character) => sum + widthOfCharacter(character), 0) * fontSize) / 100;
}

/** Broken at spaces, and inside a word only if that is too long for a line. */
export function wrapped(text: string | undefined, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text?.trim().split(/(?= )/) ?? []) {
    for (const piece of textWidth(word) > width ? Array.from(word) : [word]) {
      if (line && textWidth(line + piece) > width) {
        lines.push(line);
        line = '';
      }
      line = (line + piece).trimStart();
    }
  }
  return line ? [...lines, line] : lines;
}

/** Superscripts become raised digits, since few fonts have them all. */
function spans(text: string): string {
  return text
    .split(RAISED)
    .map((piece, position) => {
      if (position === 0 || piece === '') return escapeXml(piece);
      if (position % 2 === 0) return `<tspan dy="${rounded(RAISED_BY)}">${escapeXml(piece)}</tspan>`;
      return `<tspan dy="${rounded(-RAISED_BY)}" font-size="${RAISED_SIZE * TYPE_SIZE}">${piece.normalize('NFKC')}</tspan>`;
    })
    .join('');
}

/** One line of type, whose middle is at the height of `at`. */
export function text(content: string, at: Point, attributes: Record<string, string> = {}): string {
  const [empty] = element('text', { x: rounded(at.x), y: rounded(at.y + TO_BASELINE), ...attributes });
  return `${empty.slice(0, -2)}>${spans(content)}</text>`;
}

export function textLines(lines: readonly string[], first: Point, attributes?: Record<string, string>): string[] {
  return lines.map((line, row) => text(line, { x: first.x, y: first.y + row * LINE_HEIGHT }, attributes));
}

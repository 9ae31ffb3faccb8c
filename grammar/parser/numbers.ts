import { FRACTION, MINUS, plainName, SUPERSCRIPT_INTEGER } from '../names';
import type { Expression, Span } from '../syntax';

const GAP = '[^\\S\\r\\n]*';
const INTEGER = `(?:${MINUS}|\\+)?\\d+`;
/** The dot of `0..1` is not a decimal point. */
const MANTISSA = '(?:\\d+(?:\\.(?!\\.)\\d*)?|\\.\\d+)';
const CARET_EXPONENT = `\\^(?:${INTEGER}(?!\\d|\\.\\d|[eEdD]${INTEGER})|\\(${INTEGER}\\)|\\{${INTEGER}\\})(?!\\s*(?:\\^|\\*\\*))`;
const TIMES_TEN = `${MANTISSA}${GAP}[×·⋅∙x]${GAP}10(?:${SUPERSCRIPT_INTEGER}|${CARET_EXPONENT})`;

/** `0.04`, `1.E3`, `2.5D-1`, `½`. */
export const SIMPLE_NUMBER = `${FRACTION}|${MANTISSA}(?:[eEdD]${INTEGER})?`;
/** As papers print them: `6.7 × 10⁻³`, `10⁻³`. Before a unit, `10^-3` is one number too, so the unit is its own. */
export const PRINTED_NUMBER = `${TIMES_TEN}|10${SUPERSCRIPT_INTEGER}|10${CARET_EXPONENT}(?=\\s*\\{)`;

const POWER_OF_TEN = /^(?:([\d.]+)\s*[×·⋅∙x]\s*)?10(?=[\^⁰¹²³⁴-⁹⁺⁻])\^?[({]?([^)}]+)/;

/** The numerator and denominator of `½`, `1½` or `1⁄2`. */
function fractionOf(written: string): [number, number] | undefined {
  const glyph = /^(\d*)([¼-¾⅐-⅞])$/.exec(written);
  const parts = (glyph ? glyph[2].normalize('NFKD') : written).split('⁄').map(Number);
  return parts.length === 2 ? [Number(glyph?.[1] ?? 0) * parts[1] + parts[0], parts[1]] : undefined;
}

/** The value of a number token, rounded once, as if it had been typed with an `e`. */
export function numberValue(written: string): number {
  const plain = Number(written);
  if (!Number.isNaN(plain)) return plain;
  const fraction = fractionOf(written);
  if (fraction) return fraction[0] / fraction[1];
  const power = POWER_OF_TEN.exec(written);
  return Number(power ? `${power[1] ?? 1}e${plainName(power[2])}` : plainName(written).replace(/d/i, 'e'));
}

/** `⅓` becomes the quotient `1/3`, which stays exact in a balance. */
export function coefficientOf(written: string, { start, end }: Span): Expression {
  const fraction = Number.isNaN(Number(written)) ? fractionOf(written) : undefined;
  if (!fraction) return { kind: 'number', value: Number(written), start, end };
  const operands = fraction.map((value): Expression => ({ kind: 'number', value, start, end }));
  return { kind: 'chain', operands, operators: ['/'], start, end };
}

import type { IToken } from 'chevrotain';
import { BRACED, plainName } from '../names';
import type { Expression, NamePart, Span } from '../syntax';
import { excerpt, problem, Rejection, replacing } from './problem';
import { startOf } from './tokens';

const PIECES = new RegExp(`(${BRACED})`, 'u');

function badIndex(written: string, span: Span): Rejection {
  const product = written.replace(/(?<![\p{L}\d_])(\d+)\s*(?=[\p{L}(])/gu, '$1*');
  const repairs = product === written ? [] : [replacing(span, product, `Write ${excerpt(product)}`)];
  const message = `${excerpt(written)} is not understood. Braces against a name hold an index, as in P_{2*i + 1}. A unit in braces follows a number.`;
  return new Rejection(problem('syntax', span, message, ...repairs));
}

/** Cuts a name at its braces. `read` gives the expression in a pair of them, if it is one. */
export function partsOf(token: IToken, read: (text: string, offset: number) => Expression | undefined): NamePart[] {
  const written = token.image[0] === '[' ? token.image.slice(1, -1).trim() : token.image;
  let start = startOf(token) + token.image.indexOf(written, token.image[0] === '[' ? 1 : 0);
  const parts: NamePart[] = [];
  written.split(PIECES).forEach((piece, i) => {
    const end = start + piece.length;
    const part = i % 2 === 0 ? plainName(piece) : read(piece.slice(1, -1), start + 1);
    if (part === undefined) throw badIndex(piece, { start, end });
    if (part !== '') parts.push(part);
    start = end;
  });
  return parts;
}

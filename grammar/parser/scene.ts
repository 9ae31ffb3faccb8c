import type { IToken } from 'chevrotain';
import type { Span } from '../syntax';
import { statementStart } from './lexer';
import type { Stop } from './statement-parser';
import { spanOf } from './tokens';

/** Where the parser stopped, as the functions that explain it need to see it. */
export interface Scene {
  text: string;
  tokens: IToken[];
  /** The token type or the rule that was needed. */
  needed: string;
  /** Of `found`; the number of tokens if the statement ended too soon. */
  index: number;
  found?: IToken;
  previous?: IToken;
  /** `found`, or else the last token. */
  here: Span;
  /** From `here` to the end of the code. */
  rest: Span;
}

/** In what a `for` repeats, the scene is that statement alone. */
export function sceneOf(text: string, all: IToken[], { token, needed }: Stop): Scene {
  const tokens = all.slice(statementStart(all, all.includes(token) ? all.indexOf(token) : all.length - 1));
  const position = tokens.indexOf(token);
  const index = position < 0 ? tokens.length : position;
  const last = spanOf(tokens[tokens.length - 1]);
  const here = position < 0 ? last : spanOf(token);
  const rest = { start: here.start, end: last.end };
  return { text, tokens, needed, index, found: tokens[index], previous: tokens[index - 1], here, rest };
}

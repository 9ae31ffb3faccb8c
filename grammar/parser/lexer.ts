import { type IToken, Lexer, type TokenType } from 'chevrotain';
import { classOf, type StatementClass } from './lines';
import * as T from './tokens';

const NAMES = [T.Species, T.Quoted, T.Bracketed];
const WORDS = [T.Logic, T.Not, T.Word];
const OPERANDS = [T.Numeral, T.Open, T.Bracketed, T.Quoted, T.Unit, T.Superscript];
const OPERATORS = [T.Power, T.Times, T.Plus, T.Minus, T.Divide, T.Compare];
const ARITHMETIC = [...WORDS, ...OPERANDS, ...OPERATORS];

function mode(...types: TokenType[]): TokenType[] {
  return [T.Space, ...types, T.Comment, T.Unknown];
}

/** In each mode, the first pattern that matches wins. */
const MODES: Record<T.Mode, TokenType[]> = {
  keyword: mode(...Object.values(T.keyword)),
  reaction: mode(
    ...[T.Label, T.Plus, T.Semicolon, T.Species, T.Arrow, T.Nothing, T.Coefficient, T.Quoted, T.Bracketed],
    ...[T.Colon, T.Open, T.Minus, T.Times, T.Divide],
  ),
  derivative: mode(T.Differential, ...NAMES, T.PerTime, T.EqualsBeforeValue),
  names: mode(...NAMES, T.Comma, T.EqualsBeforeValue),
  texts: mode(T.Text, ...NAMES, T.Comma, T.Equals),
  value: mode(T.CommaBeforeName, ...ARITHMETIC),
  expression: mode(
    ...[T.Comma, T.Label, T.OptionWord, T.With, T.Within, ...ARITHMETIC],
    ...[T.Range, T.Equals, T.ColonBeforeNames, T.Colon],
  ),
  nested: mode(T.Close, T.Comma, ...ARITHMETIC),
};

const FIRST_MODE: Record<StatementClass, T.Mode> = {
  keyword: 'keyword',
  'rate-equation': 'derivative',
  reaction: 'reaction',
};

const CATEGORIES = [T.EndsOperand, T.AnyName, T.Callable, T.Arithmetic, T.Sign];
export const VOCABULARY = [
  ...new Set([...CATEGORIES, T.AnyKeyword, T.DeclarationKeyword, T.ListKeyword, ...Object.values(MODES).flat()]),
];

const lexer = new Lexer(
  { modes: MODES, defaultMode: 'reaction' },
  { positionTracking: 'onlyOffset', safeMode: true, skipValidations: true },
);

/** The tokens of one logical line. Every character but white space is in a token or a comment. */
export function tokenize(text: string): { tokens: IToken[]; comments: IToken[] } {
  const { tokens, groups } = lexer.tokenize(text, FIRST_MODE[classOf(text) ?? 'reaction']);
  return { tokens, comments: groups.comments };
}

/** The words that start a statement. Anywhere else they are ordinary names. */
export const KEYWORDS = [
  'param',
  'species',
  'fixed',
  'var',
  'let',
  'algebraic',
  'function',
  'constraint',
  'steady',
  'implicit',
  'balance',
  'at',
  'when',
  'table',
  'units',
  'formula',
  'include',
  'simulate',
  'expect',
] as const;

export type Keyword = (typeof KEYWORDS)[number];

/** The options of `simulate` whose value is a word, such as `implicit-euler`, and not an expression. */
export const WORD_OPTIONS: ReadonlySet<string> = new Set(['solver', 'jacobian', 'axis']);

/** Sources for regular expressions. */
export const REVERSIBLE_ARROW = '<=+>|<[\\-−–]+>|[⇌⇋⇄⇆↔⟷⇔]';
export const FORWARD_ARROW = '[\\-−–]{1,3}>|={1,2}>|[→⟶⇒]';

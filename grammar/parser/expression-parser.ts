import { EmbeddedActionsParser, type IParserErrorMessageProvider, type IToken } from 'chevrotain';
import { MAX_NESTING } from '../limits';
import { plainName, unwrapped } from '../names';
import { trimmed } from '../collections';
import { printParts } from '../print-expression';
import type { ChainOperator, Comparison, Expression, IndexRange, Name, Span } from '../syntax';
import { tokenizePiece, VOCABULARY } from './lexer';
import { unbracedIndex } from './family-mistakes';
import { partsOf } from './indices';
import { numberValue } from './numbers';
import { excerpt, problem, Rejection, type Repair } from './problem';
import * as T from './tokens';

/** An error's message is the token type or the rule that was needed. syntax-errors.ts words it. */
const NEEDED: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.name,
  buildNoViableAltMessage: ({ ruleName }) => ruleName,
  buildEarlyExitMessage: ({ ruleName }) => ruleName,
  buildNotAllInputParsedMessage: () => 'end',
};

const COMPARISONS = new Map([
  ['≤', '<='],
  ['≥', '>='],
  ['≠', '!='],
]);

/** An operand, with the parentheses around it in its span, and the operator before it. */
interface Link extends Span {
  operator: ChainOperator;
  operand: Expression;
}

function operatorOf(token: IToken): ChainOperator {
  const type = token.tokenType;
  return type === T.Times ? '*' : type === T.Divide ? '/' : type === T.Minus ? '-' : (token.image as ChainOperator);
}

function joined(links: Link[]): Link {
  if (links.length === 1) return links[0];
  const [{ operator, start }, { end }] = [links[0], links[links.length - 1]];
  const operands = links.map((link) => link.operand);
  const operators = links.slice(1).map((link) => link.operator);
  return { operator, start, end, operand: { kind: 'chain', operands, operators, start, end } };
}

/** Two levels of precedence at once: `*` and `/` bind tighter than `+` and `-`, and `and` tighter than `or`. */
function chainOf(links: Link[]): Expression {
  const groups: Link[][] = [];
  for (const link of links) {
    if (link.operator === '+' || link.operator === '-' || link.operator === 'or') groups.push([link]);
    else groups[groups.length - 1].push(link);
  }
  return joined(groups.map(joined)).operand;
}

function referenceTo({ text: name, parts, start, end }: Name, bracketed: boolean): Expression {
  return parts ? { kind: 'name', name, bracketed, parts, start, end } : { kind: 'name', name, bracketed, start, end };
}

/** The rules for expressions. Chevrotain first runs each rule once on dummies; `ACTION` keeps code out of that run. */
export abstract class ExpressionParser extends EmbeddedActionsParser {
  protected depth = 0;
  /** How many `for` and `sum` stand around the next token. */
  protected families = 0;

  constructor() {
    super(VOCABULARY, { maxLookahead: 2, skipValidations: true, errorMessageProvider: NEEDED });
  }

  /** Where the next token starts. */
  protected start(): number {
    return T.startOf(this.LA(1));
  }

  /** Where the last consumed token ends. */
  protected end(): number {
    return T.spanOf(this.LA(0)).end;
  }

  protected reject(code: string, span: Span, message: string, ...repairs: Repair[]): void {
    this.ACTION(() => {
      throw new Rejection(problem(code, span, message, ...repairs));
    });
  }

  protected nameOf(token: IToken): Name {
    const { start, end } = T.spanOf(token);
    if (this.hasIndices(token)) return this.indexedName(token);
    const text = plainName(unwrapped(token.image));
    if (text === '') this.reject('syntax', { start, end }, `A name is missing inside ${excerpt(token.image)}.`);
    return { text, start, end };
  }

  /** Quotes keep braces as they are, and so do brackets outside a family: `[Fe{CN}6]` is a plain name there. */
  protected hasIndices({ image, tokenType }: IToken): boolean {
    if (!image.includes('{') || /^\[?\s*["“]/.test(image)) return false;
    return this.families > 0 || (tokenType !== T.Bracketed && tokenType !== T.Text);
  }

  private indexedName(token: IToken): Name {
    const parts = partsOf(token, (text, offset) => (indexParser ??= new IndexParser()).read(text, offset));
    const isPlain = parts.every((part) => typeof part === 'string');
    return { text: printParts(parts), ...(!isPlain && { parts }), ...T.spanOf(token) };
  }

  /** For what an index or a function calls its argument. */
  protected localNameOf(token: IToken): Name {
    const name = this.nameOf(token);
    if (name.parts) this.reject('syntax', name, 'An index or an argument has a plain name, without braces.');
    return name;
  }

  /** After the body of a family, which began at `start`. */
  protected checkBraces(range: IndexRange, start: number): void {
    if (this.RECORDING_PHASE) return;
    const body: IToken[] = [];
    while (this.LA(-body.length).startOffset >= start) body.push(this.LA(-body.length));
    const found = unbracedIndex(range.index, body.reverse());
    if (found) throw new Rejection(found);
  }

  protected finite(value: number, token: IToken): number {
    if (!Number.isFinite(value)) {
      const message = `${excerpt(token.image)} is beyond the largest number that can be computed with, 1.8e308.`;
      this.reject('number-too-large', T.spanOf(token), message);
    }
    return value;
  }

  private descend(): void {
    if (this.RECORDING_PHASE || ++this.depth <= MAX_NESTING + 1) return;
    const message = `This expression is nested more than ${MAX_NESTING} deep. Give its inner parts names with let.`;
    this.reject('too-deep', T.spanOf(this.LA(0)), message);
  }

  private link(links: Link[], operator: ChainOperator, start: number, operand: Expression): void {
    links.push({ operator, operand, start, end: this.end() });
  }

  protected readonly expression = this.RULE('expression', (): Expression => {
    const links: Link[] = [];
    this.link(links, 'or', this.start(), this.SUBRULE(this.condition));
    this.MANY(() => this.link(links, operatorOf(this.CONSUME(T.Logic)), this.start(), this.SUBRULE2(this.condition)));
    return links.length === 1 || this.RECORDING_PHASE ? links[0].operand : chainOf(links);
  });

  private readonly condition = this.RULE('condition', (): Expression => {
    return this.OR(this.conditions);
  });

  private readonly conditions = [
    { ALT: (): Expression => this.SUBRULE(this.comparison) },
    {
      ALT: (): Expression => {
        const start = T.startOf(this.CONSUME(T.Not));
        this.descend();
        const operand = this.SUBRULE(this.condition);
        this.depth--;
        return { kind: 'unary', operator: 'not', operand, start, end: this.end() };
      },
    },
  ];

  private readonly comparison = this.RULE('comparison', (): Expression => {
    const start = this.start();
    const left = this.SUBRULE(this.arithmetic);
    const compared = this.OPTION((): Expression => {
      const { image } = this.CONSUME(T.Compare);
      const operator = (COMPARISONS.get(image) ?? image) as Comparison;
      return { kind: 'comparison', operator, left, right: this.SUBRULE2(this.arithmetic), start, end: this.end() };
    });
    return compared ?? left;
  });

  private readonly arithmetic = this.RULE('arithmetic', (): Expression => {
    const links: Link[] = [];
    this.link(links, '+', this.start(), this.SUBRULE(this.factor));
    this.MANY(() => this.link(links, operatorOf(this.CONSUME(T.Arithmetic)), this.start(), this.SUBRULE2(this.factor)));
    return links.length === 1 || this.RECORDING_PHASE ? links[0].operand : chainOf(links);
  });

  private readonly factor = this.RULE('factor', (): Expression => {
    this.descend();
    const start = this.start();
    const base = this.OR(this.operands);
    const exponent = this.OPTION(() => this.OR2(this.exponents));
    this.depth--;
    return exponent ? { kind: 'power', base, exponent, start, end: this.end() } : base;
  });

  private readonly operands = [
    { ALT: (): Expression => this.SUBRULE(this.number) },
    { ALT: (): Expression => this.SUBRULE(this.nameOrCall) },
    { ALT: (): Expression => this.SUBRULE(this.parenthesised) },
    {
      ALT: (): Expression => {
        return referenceTo(this.nameOf(this.CONSUME(T.Bracketed)), true);
      },
    },
    {
      // The operand takes any power with it, so `-2^2` is -4.
      ALT: (): Expression => {
        const sign = this.CONSUME(T.Sign);
        const operator = sign.tokenType === T.Minus ? '-' : '+';
        return {
          kind: 'unary',
          operator,
          operand: this.SUBRULE(this.factor),
          start: T.startOf(sign),
          end: this.end(),
        };
      },
    },
  ];

  private readonly exponents = [
    {
      ALT: (): Expression => {
        this.CONSUME(T.Power);
        return this.SUBRULE2(this.factor);
      },
    },
    {
      ALT: (): Expression => {
        const token = this.CONSUME(T.Superscript);
        const value = this.finite(Number(plainName(token.image)), token);
        const operand: Expression = { kind: 'number', value: Math.abs(value), ...T.spanOf(token) };
        return value < 0 ? { kind: 'unary', operator: '-', operand, ...T.spanOf(token) } : operand;
      },
    },
  ];

  private readonly number = this.RULE('number', (): Expression => {
    const token = this.CONSUME(T.Numeral);
    const value = this.finite(numberValue(token.image), token);
    const braced = this.OPTION(() => this.CONSUME(T.Unit));
    const [start, end] = [T.startOf(token), this.end()];
    if (!braced || this.RECORDING_PHASE) return { kind: 'number', value, start, end };
    const unit = { text: braced.image.slice(1, -1).trim(), start: T.startOf(braced) + 1, end: end - 1 };
    return { kind: 'number', value, unit, start, end };
  });

  private readonly nameOrCall = this.RULE('nameOrCall', (): Expression => {
    const callee = this.nameOf(this.CONSUME(T.Callable));
    const call = this.OPTION((): Expression => {
      this.CONSUME(T.Open);
      const sum = this.OPTION2({
        GATE: () => T.is(this.LA(2), T.In),
        DEF: () => this.SUBRULE(this.sum, { ARGS: [callee] }),
      });
      const args: Expression[] = [];
      this.OPTION3({
        GATE: () => !sum,
        DEF: () => this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => args.push(this.SUBRULE(this.expression)) }),
      });
      this.CONSUME(T.Close);
      const [start, end] = [callee.start, this.end()];
      return sum ? { kind: 'sum', ...sum, start, end } : { kind: 'call', callee, args: trimmed(args), start, end };
    });
    return call ?? referenceTo(callee, false);
  });

  private readonly sum = this.RULE('sum', (callee: Name): { range: IndexRange; body: Expression } => {
    this.ACTION(() => {
      if (callee.text !== 'sum') this.reject('syntax', callee, 'Only sum runs over a range: sum(i in 1 .. 10: P_{i}).');
    });
    const range = this.SUBRULE(this.indexRange);
    this.families++;
    const start = this.start();
    const body = this.SUBRULE(this.expression);
    if (T.is(this.LA(1), T.Close)) this.checkBraces(range, start);
    this.families--;
    return { range, body };
  });

  /** With the colon after it. */
  protected readonly indexRange = this.RULE('indexRange', (): IndexRange => {
    const index = this.localNameOf(this.CONSUME(T.Callable));
    this.CONSUME(T.In);
    const from = this.SUBRULE(this.expression);
    this.CONSUME(T.Range);
    const to = this.SUBRULE2(this.expression);
    this.CONSUME(T.Colon);
    return { index, from, to };
  });

  protected readonly parenthesised = this.RULE('parenthesised', (): Expression => {
    this.CONSUME(T.Open);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(T.Close);
    return inner;
  });
}

/** Reads what stands in the braces of a name, while the other parser is in the middle of the statement. */
class IndexParser extends ExpressionParser {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  read(text: string, offset: number): Expression | undefined {
    this.input = tokenizePiece(text, offset, 'value').tokens;
    this.depth = 0;
    const index = this.expression();
    return this.errors.length === 0 ? index : undefined;
  }
}

let indexParser: IndexParser | undefined;

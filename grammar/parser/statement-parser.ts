import type { IToken } from 'chevrotain';
import { plainFormula, unwrapped } from '../names';
import type {
  Binding,
  DeclarationKeyword,
  Declarator,
  Expression,
  Name,
  SimulateOption,
  Statement,
  StatementOf,
} from '../syntax';
import { excerpt, inserting } from './problem';
import { ReactionParser } from './reaction-parser';
import * as T from './tokens';

/** Where the parser stopped, and the token type or rule that it needed there. */
export interface Stop {
  token: IToken;
  needed: string;
}

/** The rules for every statement. One instance reads one logical line after another. */
export class StatementParser extends ReactionParser {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  /** Throws a `Rejection` where a rule knows what is wrong. */
  read(tokens: IToken[]): Statement | Stop {
    this.input = tokens;
    this.depth = 0;
    const statement = T.is(tokens[0], T.AnyKeyword) || T.is(tokens[0], T.Differential) ? this.other() : this.reaction();
    const [error] = this.errors;
    return error ? { token: error.token, needed: error.message } : statement;
  }

  /** One or more of `item`, with commas between them. */
  private list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => items.push(item()) });
    return items;
  }

  /** Consumes words that are special only here. `index` tells Chevrotain's occurrences in one rule apart. */
  private phrase(words: string[], form: string): void {
    words.forEach((word, index) => {
      const found = this.LA(1);
      if (found.image !== word) {
        const bareTime = word === 't' && T.is(found, T.Numeral);
        const repairs = bareTime ? [inserting(found.startOffset, 't = ', 'Insert t =')] : [];
        this.reject('syntax', T.spanOf(found.image ? found : this.LA(0)), `This is written ${form}.`, ...repairs);
      }
      this.consume(10 + index, word === '=' ? T.Equals : T.Word);
    });
  }

  private pathOf(token: IToken): Name {
    return { text: unwrapped(token.image), ...T.spanOf(token) };
  }

  private readonly other = this.RULE('other', (): Statement => {
    const rules = [this.declaration, this.rateEquation, this.function, this.constraint, this.nameList, this.at];
    rules.push(this.when, this.table, this.units, this.formula, this.include, this.simulate, this.expect);
    return this.OR(rules.map((rule) => ({ ALT: () => this.SUBRULE(rule) })));
  });

  private readonly declaration = this.RULE('declaration', (): Statement => {
    const { image, startOffset: start } = this.CONSUME(T.DeclarationKeyword);
    const keyword = image as DeclarationKeyword;
    const declarators = this.list((): Declarator => {
      const name = this.nameOf(this.CONSUME(T.AnyName));
      const value = this.OPTION(() => this.SUBRULE(this.assigned));
      const ended = T.is(this.LA(1), T.Comma) || this.LA(1).image === '';
      if (!value && ended && (keyword === 'param' || keyword === 'let'))
        this.reject('syntax', name, `${excerpt(name.text)} needs a value: ${keyword} ${excerpt(name.text)} = ….`);
      return { name, value, start: name.start, end: this.end() };
    });
    return { kind: 'declaration', keyword, declarators, start, end: this.end() };
  });

  private readonly assigned = this.RULE('assigned', (): Expression => {
    this.CONSUME(T.Equals);
    return this.SUBRULE(this.expression);
  });

  private readonly bindings = this.RULE('bindings', (): Binding[] =>
    this.list(() => {
      const name = this.nameOf(this.CONSUME(T.AnyName));
      return { name, value: this.SUBRULE(this.assigned), start: name.start, end: this.end() };
    }),
  );

  private readonly rateEquation = this.RULE('rateEquation', (): Statement => {
    const start = this.CONSUME(T.Differential).startOffset;
    const token = this.CONSUME(T.AnyName);
    this.CONSUME(T.PerTime);
    const [state, bracketed] = [this.nameOf(token), token.tokenType === T.Bracketed];
    return { kind: 'rate-equation', state, bracketed, value: this.SUBRULE(this.assigned), start, end: this.end() };
  });

  private readonly function = this.RULE('function', (): Statement => {
    const start = this.CONSUME(T.keyword.function).startOffset;
    const name = this.nameOf(this.CONSUME(T.Callable));
    const parameters: Name[] = [];
    this.CONSUME(T.Open);
    this.MANY_SEP({ SEP: T.Comma, DEF: () => parameters.push(this.nameOf(this.CONSUME2(T.Callable))) });
    this.CONSUME(T.Close);
    return { kind: 'function', name, parameters, body: this.SUBRULE(this.assigned), start, end: this.end() };
  });

  private readonly constraint = this.RULE('constraint', (): Statement => {
    const start = this.CONSUME(T.keyword.constraint).startOffset;
    const left = this.SUBRULE(this.expression);
    return { kind: 'constraint', left, right: this.SUBRULE(this.assigned), start, end: this.end() };
  });

  private readonly nameList = this.RULE('nameList', (): Statement => {
    const { image, startOffset: start } = this.CONSUME(T.ListKeyword);
    const names = this.list(() => this.nameOf(this.CONSUME(T.AnyName)));
    return { kind: image as 'steady' | 'implicit' | 'balance', names, start, end: this.end() };
  });

  private readonly at = this.RULE('at', (): Statement => {
    const start = this.CONSUME(T.keyword.at).startOffset;
    this.phrase(['t', '='], 'at t = 10: A = 1');
    const time = this.SUBRULE(this.expression);
    this.CONSUME(T.Colon);
    return { kind: 'at', time, assignments: this.SUBRULE(this.bindings), start, end: this.end() };
  });

  private readonly when = this.RULE('when', (): Statement => {
    const start = this.CONSUME(T.keyword.when).startOffset;
    const condition = this.SUBRULE(this.expression);
    const alsoAtStart =
      this.OPTION(() => {
        this.CONSUME(T.Comma);
        this.phrase(['or', 'at', 'start'], 'when A < 1: A = 2, or else when A < 1, or at start: A = 2');
        return true;
      }) ?? false;
    this.CONSUME(T.Colon);
    return { kind: 'when', condition, alsoAtStart, assignments: this.SUBRULE(this.bindings), start, end: this.end() };
  });

  private readonly table = this.RULE('table', (): Statement => {
    const start = this.CONSUME(T.keyword.table).startOffset;
    const name = this.nameOf(this.CONSUME(T.Callable));
    this.CONSUME(T.Equals);
    const source = this.OR<StatementOf<'table'>['source']>([
      { ALT: () => ({ path: this.pathOf(this.CONSUME(T.Quoted)) }) },
      { ALT: () => ({ points: this.list(() => this.SUBRULE(this.point)) }) },
    ]);
    return { kind: 'table', name, source, start, end: this.end() };
  });

  private readonly point = this.RULE('point', (): [Expression, Expression] => {
    this.CONSUME(T.Open);
    const x = this.SUBRULE(this.expression);
    this.CONSUME(T.Comma);
    const y = this.SUBRULE2(this.expression);
    this.CONSUME(T.Close);
    return [x, y];
  });

  private readonly namedTexts = this.RULE('namedTexts', (): [Name, IToken][] =>
    this.list(() => {
      const name = this.nameOf(this.CONSUME(T.AnyName));
      this.CONSUME(T.Equals);
      return [name, this.CONSUME(T.Text)];
    }),
  );

  private readonly units = this.RULE('units', (): Statement => {
    const start = this.CONSUME(T.keyword.units).startOffset;
    const pairs = this.SUBRULE(this.namedTexts);
    const choices = this.ACTION(() =>
      pairs.map(([quantity, token]) => {
        const text = /^(?:\{.*\}|".*")$/.test(token.image) ? token.image.slice(1, -1).trim() : token.image;
        return { quantity, unit: { text, ...T.spanOf(token) } };
      }),
    );
    return { kind: 'units', choices, start, end: this.end() };
  });

  private readonly formula = this.RULE('formula', (): Statement => {
    const start = this.CONSUME(T.keyword.formula).startOffset;
    const pairs = this.SUBRULE(this.namedTexts);
    const formulas = this.ACTION(() =>
      pairs.map(([species, token]) => {
        const written = /^(?:".*"|“.*”)$/.test(token.image) ? unwrapped(token.image) : token.image;
        return { species, formula: { text: plainFormula(written), ...T.spanOf(token) } };
      }),
    );
    return { kind: 'formula', formulas, start, end: this.end() };
  });

  private readonly include = this.RULE('include', (): Statement => {
    const start = this.CONSUME(T.keyword.include).startOffset;
    return { kind: 'include', path: this.pathOf(this.CONSUME(T.Quoted)), start, end: this.end() };
  });

  private readonly simulate = this.RULE('simulate', (): Statement => {
    const start = this.CONSUME(T.keyword.simulate).startOffset;
    const name = this.OPTION(() => this.SUBRULE(this.label));
    const from = this.SUBRULE(this.expression);
    this.CONSUME(T.Range);
    const to = this.SUBRULE2(this.expression);
    const options: SimulateOption[] = [];
    this.MANY({
      GATE: () => !T.is(this.LA(2), T.With),
      DEF: () => {
        this.CONSUME(T.Comma);
        options.push(this.SUBRULE(this.simulateOption));
      },
    });
    this.OPTION2(() => this.CONSUME2(T.Comma));
    const overrides =
      this.OPTION3(() => {
        this.CONSUME(T.With);
        return this.SUBRULE(this.bindings);
      }) ?? [];
    return { kind: 'simulate', name, from, to, options, overrides, start, end: this.end() };
  });

  private readonly simulateOption = this.RULE('simulateOption', (): SimulateOption => {
    const name = this.nameOf(this.CONSUME(T.Word));
    const subject = this.OPTION(() => this.nameOf(this.CONSUME(T.Bracketed)));
    this.CONSUME(T.Equals);
    const value = this.OR<SimulateOption['value']>([
      { ALT: () => ({ kind: 'word', ...this.nameOf(this.CONSUME(T.OptionWord)) }) },
      { ALT: () => this.SUBRULE(this.expression) },
    ]);
    return { name, subject, value, start: name.start, end: this.end() };
  });

  private readonly expect = this.RULE('expect', (): Statement => {
    const start = this.CONSUME(T.keyword.expect).startOffset;
    this.phrase(['at', 't', '='], 'expect at t = 10 within 1e-4: A = 0.5');
    const time = this.SUBRULE(this.expression);
    const within = this.OPTION(() => {
      this.CONSUME(T.Within);
      return this.SUBRULE2(this.expression);
    });
    this.CONSUME(T.Colon);
    return { kind: 'expect', time, within, values: this.SUBRULE(this.bindings), start, end: this.end() };
  });
}

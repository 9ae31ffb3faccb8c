// Bounds and indices are needed before there is a model, since they decide which names exist. So they are worked out on the syntax.
import { append } from '../../../../grammar/collections';
import { MAX_NESTING } from '../../../../grammar/limits';
import type { Expression, Span, StatementOf } from '../../../../grammar/syntax';
import { num } from '../../../symbolic/build';
import { builtinValue, raise } from '../../../symbolic/builtins';
import { evaluator } from '../../../symbolic/evaluate';
import { TIME } from '../../../symbolic/expr';
import { shortNumber } from '../../../text/wording';
import type { UnitSystem } from '../../../units/system';
import { orUnitError, UnitError } from '../../../units/unit-text';
import { BUILTIN_CONSTANTS, BUILTIN_FUNCTIONS } from '../../functions';
import { notOverridden, type Source, type SourceFile } from '../sources';

/** The value of each index in scope. The argument of a function hides a name too, but has no value yet. */
export type Indices = Map<string, number | undefined>;

/** Why a line cannot be written out. */
export class FamilyError extends Error {
  constructor(
    readonly span: Span,
    message: string,
    readonly code = 'bad-family',
  ) {
    super(message);
  }
}

/** Functions that call each other twice double the work at each level. */
const MOST_CALLS = 1_000_000;

interface Given {
  file: SourceFile;
  isConstant: boolean;
  value: Expression;
}

export class WholeNumbers {
  /** The parameters and lets that were used, with their values. */
  readonly used = new Map<string, number>();
  private readonly declarations = new Map<string, Given[]>();
  private readonly functions = new Map<string, Source<'function'>[]>();
  private depth = 0;
  private callsLeft = MOST_CALLS;
  private tracked: Map<string, number> | undefined;

  constructor(private readonly units: UnitSystem) {}

  /** Takes note of what a statement declares. */
  learn(source: Source): void {
    const { statement, file } = source;
    if (statement.kind === 'function') append(this.functions, statement.name.text, { ...source, statement });
    if (statement.kind !== 'declaration') return;
    const isConstant = statement.keyword === 'param' || statement.keyword === 'let';
    for (const { name, value } of statement.declarators) {
      if (value) append(this.declarations, name.text, { file, isConstant, value });
    }
  }

  /** `values` has those of the names that the work used, if it depends on nothing else in the file. */
  tracking<T>(work: () => T): { result: T; values: ReadonlyMap<string, number> | undefined } {
    this.tracked = new Map();
    const result = work();
    const values = this.tracked;
    this.tracked = undefined;
    return { result, values };
  }

  stillHas(values: ReadonlyMap<string, number>): boolean {
    try {
      return [...values].every(([name, value]) => this.named({ start: 0, end: 0 }, name, new Map()) === value);
    } catch (error) {
      if (error instanceof FamilyError) return false;
      throw error;
    }
  }

  /** `what` starts the sentence of an error. Throws `FamilyError`. */
  of(e: Expression, indices: Indices, what: string): number {
    const value = this.valueOf(e, indices);
    // 0.3 / 0.1 is meant to be 3.
    const whole = Math.round(value);
    if (Math.abs(value - whole) <= 1e-12 * Math.abs(whole)) return whole + 0;
    throw new FamilyError(e, `${what} must be a whole number, but is ${shortNumber(value, 15)}.`);
  }

  private valueOf(e: Expression, indices: Indices): number {
    const of = (part: Expression): number => this.valueOf(part, indices);
    switch (e.kind) {
      case 'number': {
        const { unit } = e;
        if (unit) this.tracked = undefined;
        const conversion = unit && orUnitError(() => this.units.convert(unit.text));
        if (conversion instanceof UnitError) throw new FamilyError(e, conversion.message, 'unknown-unit');
        return conversion ? e.value * conversion.factor + conversion.offset : e.value;
      }
      case 'name': {
        const part = (one: string | Expression): string | number =>
          typeof one === 'string' ? one : this.of(one, indices, 'An index');
        const name = e.parts ? e.parts.map(part).join('') : e.name;
        const value = this.named(e, name, indices);
        if (!indices.has(name)) this.tracked?.set(name, value);
        return value;
      }
      case 'unary':
        return e.operator === 'not' ? Number(of(e.operand) === 0) : (e.operator === '-' ? -1 : 1) * of(e.operand);
      case 'chain':
        return e.operators.reduce((left, operator, index) => {
          const right = of(e.operands[index + 1]);
          if (operator === 'and' || operator === 'or') return builtinValue(operator, [left, right]);
          if (operator === '*' || operator === '/') return operator === '*' ? left * right : left / right;
          return operator === '+' ? left + right : left - right;
        }, of(e.operands[0]));
      case 'power':
        return raise(of(e.base), of(e.exponent));
      case 'comparison':
        return builtinValue(e.operator, [of(e.left), of(e.right)]);
      case 'call':
        this.tracked = undefined;
        return this.called(e, e.callee.text, e.args.map(of));
      case 'sum': {
        const [from, to] = [e.range.from, e.range.to].map((bound) => this.of(bound, indices, 'A bound'));
        const inner = new Map(indices);
        let total = 0;
        for (let index = from; index <= to; index++) {
          total += this.within(e, () => this.valueOf(e.body, inner.set(e.range.index.text, index)));
        }
        return total;
      }
    }
  }

  private named(span: Span, name: string, indices: Indices): number {
    const known = indices.has(name) ? indices.get(name) : this.used.get(name);
    if (known !== undefined) return known;
    const given = indices.has(name) ? undefined : notOverridden(this.declarations.get(name) ?? []).at(0);
    if (given?.isConstant) {
      const value = this.within(span, () => this.valueOf(given.value, new Map()));
      this.used.set(name, value);
      return value;
    }
    const isDefined = given !== undefined || indices.has(name) || name === TIME;
    if (!isDefined && BUILTIN_CONSTANTS.has(name)) return BUILTIN_CONSTANTS.get(name)!;
    const message = `A bound or an index may use only parameters and the indices around it, and ${name} is neither.`;
    throw new FamilyError(span, message, isDefined ? 'not-constant' : 'unknown-name');
  }

  private called(span: Span, name: string, args: number[]): number {
    const own: StatementOf<'function'> | undefined = notOverridden(this.functions.get(name) ?? []).at(0)?.statement;
    if (own?.parameters.length === args.length) {
      const values: Indices = new Map(own.parameters.map(({ text }, index) => [text, args[index]]));
      return this.within(span, () => this.valueOf(own.body, values));
    }
    const builtin = own ? undefined : BUILTIN_FUNCTIONS.get(name);
    const count = builtin?.parameters.length ?? NaN;
    if (!builtin || !(args.length === count || (builtin.variadic && args.length > count))) {
      throw new FamilyError(span, `A bound or an index cannot call ${name} with these arguments.`);
    }
    return evaluator(() => NaN)(builtin.build(args.map(num), this.units.gasConstant));
  }

  /** Works on the text of another line, whose faults are told at `span`. */
  private within(span: Span, work: () => number): number {
    try {
      if (++this.depth > MAX_NESTING / 4 || --this.callsLeft < 0) {
        throw new FamilyError(span, 'This bound or index is defined in terms of itself, or through too many steps.');
      }
      return work();
    } catch (error) {
      throw error instanceof FamilyError ? new FamilyError(span, error.message, error.code) : error;
    } finally {
      this.depth--;
    }
  }
}

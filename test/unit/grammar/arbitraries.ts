import fc from 'fast-check';
import { KEYWORDS } from '../../../grammar/keywords';
import type { Expression, Statement } from '../../../grammar/syntax';

const AWKWARD = [
  'and',
  'or',
  'not',
  'with',
  'within',
  'rate',
  'K',
  'd',
  'dt',
  'solver',
  'e-',
  'H+',
  'Fe+3',
  'A**',
  '0',
  'x',
];
const spanned = <T>(value: T) => ({ ...value, start: 0, end: 0 });

const text = fc.oneof(
  fc.constantFrom('A', 'B', 'k1', 'NO2'),
  fc.constantFrom(...AWKWARD, ...KEYWORDS),
  fc.string({ unit: fc.constantFrom(...Array.from('Ae21+-*.()[]{}"“”#,;:=<>/ _\'\\α')), minLength: 1, maxLength: 6 }),
);
const name = text.map((value) => spanned({ text: value }));
const some = <T>(item: fc.Arbitrary<T>, minLength = 1) => fc.array(item, { minLength, maxLength: 3 });
const maybe = <T>(item: fc.Arbitrary<T>) => fc.option(item, { nil: undefined });
const node = <T extends object>(kind: string, fields: { [Key in keyof T]: fc.Arbitrary<T[Key]> }) =>
  fc.record(fields).map((value) => spanned({ kind, ...value }));

const number = node('number', {
  value: fc.oneof(fc.constantFrom(0, 1, 2, 10, 0.5), fc.double({ min: 0, noNaN: true, noDefaultInfinity: true })),
  unit: fc.option(fc.constant(spanned({ text: 'L/(mol s)' })), { nil: undefined, freq: 2 }),
});

export const expression = fc.letrec((tie) => {
  const inner = tie('e');
  const chain = (...operators: string[]) =>
    fc
      .tuple(inner, some(fc.tuple(fc.constantFrom(...operators), inner)))
      .map(([first, links]) =>
        spanned({ kind: 'chain', operands: [first, ...links.map(([, e]) => e)], operators: links.map(([o]) => o) }),
      );
  return {
    e: fc.oneof(
      { maxDepth: 3, depthSize: 'small' },
      fc.oneof(number, node('name', { name: text, bracketed: fc.boolean() })),
      node('unary', { operator: fc.constantFrom('-', '+', 'not'), operand: inner }),
      fc.oneof(chain('+', '-'), chain('*', '/'), chain('and'), chain('or')),
      node('power', { base: inner, exponent: inner }),
      node('comparison', { operator: fc.constantFrom('<', '<=', '>', '>=', '==', '!='), left: inner, right: inner }),
      node('call', { callee: name, args: some(inner, 0) }),
    ),
  };
}).e as fc.Arbitrary<Expression>;

const side = (subtracted: fc.Arbitrary<boolean>) =>
  some(fc.record({ species: name, coefficient: maybe(fc.oneof(number, expression)), subtracted }).map(spanned), 0);
const reaction = (reversible: boolean, kinetics: fc.Arbitrary<object>) =>
  node('reaction', {
    label: maybe(name),
    reactants: side(fc.constant(false)),
    arrow: fc.constant(spanned({})),
    reversible: fc.constant(reversible),
    products: side(fc.boolean()),
    kinetics,
  });
const bindings = (minLength = 1) => some(fc.record({ name, value: expression }).map(spanned), minLength);
const option = fc.oneof(
  fc.record({ name: fc.constant({ text: 'atol' }), subject: maybe(name), value: expression }),
  fc.constant({ name: { text: 'solver' }, value: { kind: 'word', text: 'imex-euler' } }),
);

export const statement = fc.oneof(
  reaction(false, node('mass-action', { forward: expression })),
  reaction(false, node('rate', { rate: expression })),
  reaction(true, node('mass-action', { forward: expression, reverse: expression })),
  reaction(true, node('mass-action', { forward: expression, equilibrium: expression })),
  node('declaration', { keyword: fc.constantFrom('param', 'species', 'let', 'var'), declarators: bindings() }),
  node('function', { name, parameters: some(name, 0), body: expression }),
  node('rate-equation', { state: name, bracketed: fc.boolean(), value: expression }),
  node('constraint', { left: expression, right: expression }),
  node('steady', { names: some(name) }),
  node('at', { time: expression, assignments: bindings() }),
  node('when', { condition: expression, alsoAtStart: fc.boolean(), assignments: bindings() }),
  node('table', {
    name,
    source: fc.oneof(fc.record({ path: name }), fc.record({ points: some(fc.tuple(expression, expression)) })),
  }),
  node('formula', { formulas: some(fc.record({ species: name, formula: name })) }),
  node('include', { path: name }),
  node('simulate', {
    name: maybe(name),
    from: expression,
    to: expression,
    options: some(option, 0),
    overrides: bindings(0),
  }),
  node('expect', { time: expression, within: maybe(expression), values: bindings() }),
) as fc.Arbitrary<unknown> as fc.Arbitrary<Statement>;

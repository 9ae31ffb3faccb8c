import { expect, test } from 'vitest';
import { loadMechanism } from '../../../jobs/load';
import { BUILTIN_FUNCTIONS } from '../../../engine/model/functions';
import grammar from '../../../grammar/editor/rxn.tmLanguage.json';
import snippets from '../../../grammar/editor/snippets.json';
import { KEYWORDS } from '../../../grammar/keywords';

test.each(KEYWORDS)('the keyword %s is coloured, but not as a species', (keyword) => {
  const patterns = grammar.repository.statement.patterns.map(
    (rule) => new RegExp((rule.match ?? rule.begin).replace('|\\G', ''), 'u'),
  );
  const coloured = (line: string) => patterns.some((pattern) => pattern.exec(line)?.[1] === keyword);
  expect([coloured(`${keyword} x = 1 # a -> b`), coloured(`${keyword} + A -> B ; 1`)]).toEqual([true, false]);
});

test('every built-in function is coloured', () => {
  const { match } = grammar.repository.expression.patterns.find(({ name }) => name === 'support.function.rxn')!;
  expect([...BUILTIN_FUNCTIONS.keys()].filter((name) => !new RegExp(`^${match}`, 'u').test(`${name}(`))).toEqual([]);
});

test.each(Object.entries(snippets))('the snippet %s is sound as it comes', (_, { body }) => {
  const text = body.join('\n').replace(/\$\{\d+(?::([^}]*)|\|([^,]*)[^}]*)\}/g, '$1$2');
  expect(loadMechanism('a.rxn', `simulate 0 .. 100\n${text}\nA -> Z ; 1`).diagnostics).toEqual([]);
});

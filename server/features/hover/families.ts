import { symbol } from '../../../engine/symbolic/build';
import { countOf } from '../../../engine/text/wording';
import { groupBy } from '../../../grammar/collections';
import { printExpression, printName, printStatement } from '../../../grammar/print';
import type { Entry, Expression, Span, Statement } from '../../../grammar/syntax';
import { expressionsOf, forEachPart } from '../../../grammar/walk';
import { covers, sourceOf } from '../../syntax/cursor';
import { type Occurrence, statementsOf } from '../../syntax/families';
import { describe, meaningsOf } from '../../syntax/meanings';
import { mentionsIn } from '../../syntax/mentions';
import type { Snapshot } from '../../workspace/snapshot';
import { code, codeBlock, paragraphs } from './markdown';
import { abridged, clipped, equationLines, valueText } from './values';

const NOT_WRITTEN_OUT = 'It is written out as nothing: a range is empty, or has an error.';

/** What a `for` line comes to. */
export function expansionText(snapshot: Snapshot, entry: Entry): string {
  const statements = statementsOf(snapshot, entry);
  if (statements.length === 0) return NOT_WRITTEN_OUT;
  const count = countOf(statements.length, statements[0].kind === 'reaction' ? 'reaction' : 'line');
  return paragraphs(
    `This family is **${count}**:`,
    codeBlock(abridged(statements, (each) => clipped(printStatement(each)))),
  );
}

/** The outermost expression that `wanted` takes. */
function partOf(statement: Statement | undefined, wanted: (e: Expression) => boolean): Expression | undefined {
  let found: Expression | undefined;
  for (const e of statement ? expressionsOf(statement) : [])
    forEachPart(e, (part) => (found ??= wanted(part) ? part : undefined));
  return found;
}

/** On the word `sum`, or on its range: its terms. */
export function sumAt(
  snapshot: Snapshot,
  { entry, offset }: { entry: Entry; offset: number },
): { span: Span; markdown: string } | undefined {
  const sum = partOf(
    entry.statement,
    (e) => e.kind === 'sum' && covers({ start: e.start, end: e.body.start - 1 }, offset),
  );
  if (!sum) return undefined;
  const written = partOf(
    statementsOf(snapshot, entry).at(0),
    ({ start, end }) => start === sum.start && end === sum.end,
  );
  const span = { start: sum.start, end: sum.start + 'sum'.length };
  const isRepeated = mentionsIn(entry.statement).some(
    ({ scope }) => scope?.range && scope.start < sum.start && sum.end <= scope.end,
  );
  const subject = isRepeated ? 'The first time, this sum' : 'This sum';
  if (!written) return { span, markdown: NOT_WRITTEN_OUT };
  if (written.kind !== 'chain') return { span, markdown: `${subject} has no terms, and is 0.` };
  const terms = abridged(written.operands, (term) => clipped(printExpression(term))).join(' + ');
  return {
    span,
    markdown: paragraphs(
      `${subject} has **${countOf(written.operands.length, 'term')}**:`,
      codeBlock(equationLines('sum', terms)),
    ),
  };
}

export function indexText(snapshot: Snapshot, { entry, mention }: Occurrence): string {
  const { from, to } = mention.scope!.range!;
  const used = mentionsIn(entry.statement).filter(({ start, end }) => from.start <= start && end <= to.end);
  const values = [...new Set(used.filter(({ namespace }) => namespace === 'value').map(({ name }) => name))]
    .filter((name) => meaningsOf(snapshot).has(name))
    .map((name) => `${code(name)} = **${valueText(snapshot, symbol(name))}**`);
  const [first, last] = [from, to].map((bound) => code(clipped(printExpression(bound))));
  const where = values.length > 0 ? `, where ${values.join(', ')}` : '';
  return `index ${code(mention.name)} takes each whole number from ${first} to ${last}${where}.`;
}

/** The names that one with indices stands for. */
export function membersText(snapshot: Snapshot, { entry, mention }: Occurrence, members: string[]): string {
  const written = code(sourceOf(entry, mention));
  if (members.length === 0) return `${written} stands for no name: a range is empty, or has an error.`;
  const kinds = groupBy(members, (name) => {
    if (mention.namespace === 'function') return 'function';
    const meaning = meaningsOf(snapshot).get(name);
    return meaning ? describe(meaning) : 'undefined name';
  });
  const counts = Array.from(kinds, ([kind, { length }]) =>
    countOf(length, kind, kind.endsWith('species') ? kind : undefined),
  );
  return paragraphs(
    `${written} stands for **${counts.join('** and **')}**:`,
    codeBlock([clipped(abridged(members, printName).join(', '))]),
  );
}

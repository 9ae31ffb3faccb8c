// What a name with indices stands for, as the loader has written it out.
import { getOrInsert, oncePer } from '../../grammar/collections';
import type { Entry, Statement } from '../../grammar/syntax';
import type { Mechanism } from '../../jobs/load';
import { findMentions, type Mention } from './mentions';

export interface Occurrence {
  entry: Entry;
  mention: Mention;
}

type Expanded = Pick<Mechanism, 'expansions'>;

/** The plain statements that an entry comes to. */
export function statementsOf({ expansions }: Expanded, entry: Entry): readonly Statement[] {
  return expansions.get(entry) ?? (entry.statement ? [entry.statement] : []);
}

/** A written-out name keeps its span, so the start of a mention tells what it became. */
const namesByStart = oncePer((statements: readonly Statement[]) => {
  const names = new Map<number, Set<string>>();
  for (const statement of statements)
    for (const { start, name } of findMentions(statement)) getOrInsert(names, start, () => new Set()).add(name);
  return names;
});

/** The plain names that a mention stands for, in the order in which they are made. */
export function membersOf({ expansions }: Expanded, { entry, mention }: Occurrence): ReadonlySet<string> {
  if (!mention.parts) return new Set([mention.name]);
  const statements = expansions.get(entry);
  return (statements && namesByStart(statements).get(mention.start)) ?? new Set();
}

const sampleOf = oncePer((statements: readonly Statement[]) =>
  statements.length > 2 ? [statements[0], statements.at(-1)!] : statements,
);

/** Those on the first and the last line that are written out: enough to tell their kind, at no cost. */
export function someMembersOf({ expansions }: Expanded, { entry, mention }: Occurrence): string[] {
  const statements = expansions.get(entry);
  if (!mention.parts || !statements) return [mention.name];
  return [...(namesByStart(sampleOf(statements)).get(mention.start) ?? [])];
}

/** The name, with `{}` for each index: `P_{}`. */
export function patternOf({ name, parts }: Mention): string {
  return parts ? parts.map((part) => (typeof part === 'string' ? part : '{}')).join('') : name;
}

/** With one mark for each run of digits and indices. Two mentions can name the same thing only if this agrees. */
export function outlineOf(mention: Mention): string {
  return patternOf(mention).replace(/(?:-*(?:\d|\{\}))+/g, '#');
}

/** What stands before the first index, or all of a plain name. */
export function stemOf({ name, parts }: Mention): string {
  if (!parts) return name;
  return typeof parts[0] === 'string' ? parts[0] : '';
}

import { append, countLeading, getOrInsert } from '../../grammar/collections';
import type { Entry, SyntaxTree } from '../../grammar/syntax';
import type { Includers } from '../workspace/relatives';
import type { Snapshot } from '../workspace/snapshot';
import { membersOf, type Occurrence, outlineOf, stemOf } from './families';
import { mentionsOf } from './meanings';
import type { Mention } from './mentions';

/** All that has to be renamed together, and the start of the name that they share. */
export interface Family {
  stem: string;
  occurrences: Occurrence[];
}

/** A file as one mechanism reads it. An included family may be of another size in each. */
interface Reading {
  snapshot: Snapshot;
  tree: SyntaxTree;
}

/** Whether the two may name the same thing, going by their spelling alone. */
function mayMeet(a: Mention, b: Mention): boolean {
  if (a.namespace !== b.namespace) return false;
  if (!a.parts && !b.parts) return a.name === b.name;
  return (stemOf(a).startsWith(stemOf(b)) || stemOf(b).startsWith(stemOf(a))) && outlineOf(a) === outlineOf(b);
}

/** Finds where a thing is named in a set of files, by its own name or as a member of a family. */
export class Namesakes {
  private readonly files = new Map<string, Reading[]>();
  private readonly members = new Map<Mention, ReadonlySet<string>>();

  constructor(
    private readonly snapshot: Snapshot,
    trees = snapshot.trees,
  ) {
    for (const tree of trees) this.files.set(tree.file, [{ snapshot, tree }]);
  }

  get entries(): Entry[] {
    return [...this.files.values()].flatMap(([{ tree }]) => tree.entries);
  }

  /** Takes in every mechanism that shares the name with this one, through a file that both read. */
  shareWith(includers: Includers, { mention }: Occurrence): this {
    if (mention.scope) return this;
    const seen = new Set([this.snapshot.file]);
    // A Map's iteration takes in what is added on the way.
    for (const [file, [reading]] of this.files) {
      if (this.search([reading], (other) => mayMeet(mention, other)).length === 0) continue;
      for (const snapshot of includers(file).filter((each) => !seen.has(each.file))) {
        seen.add(snapshot.file);
        for (const tree of snapshot.trees) append(this.files, tree.file, { snapshot, tree });
      }
    }
    return this;
  }

  where(wanted: (mention: Mention) => boolean): Occurrence[] {
    return this.search(
      Array.from(this.files.values(), ([first]) => first),
      wanted,
    );
  }

  /** The plain names that it stands for in any of the mechanisms. */
  namesOf({ entry, mention }: Occurrence): ReadonlySet<string> {
    if (!mention.parts) return new Set([mention.name]);
    return getOrInsert(this.members, mention, () => {
      const names = this.files.get(entry.file)!.flatMap(({ snapshot, tree }) => {
        const own = tree.entries.at(countLeading(tree.entries, ({ line }) => line < entry.line));
        return own ? [...membersOf(snapshot, { entry: own, mention })] : [];
      });
      return new Set(names);
    });
  }

  /** For a plain name, the families that make it too. For a name with indices, its whole family. */
  of(here: Occurrence): Occurrence[] {
    const { entry, mention } = here;
    if (mention.scope)
      return mentionsOf(this.snapshot, entry.statement)
        .filter(({ scope, name }) => scope === mention.scope && name === mention.name)
        .map((each) => ({ entry, mention: each }));
    if (mention.parts) return this.familyOf(here)!.occurrences;
    return this.where((other) => mayMeet(mention, other)).filter((each) => this.makes(each, mention.name));
  }

  /** Undefined for a name that no family makes. */
  familyOf(here: Occurrence): Family | undefined {
    const { mention } = here;
    if (mention.scope) return undefined;
    const near = this.where((other) => other.parts !== undefined && mayMeet(mention, other));
    if (!mention.parts && !near.some((each) => this.makes(each, mention.name))) return undefined;
    // `C2H{n}` and `C{n}H{m}` may meet, and then only the `C` can change.
    const stem = near
      .map((each) => stemOf(each.mention))
      .reduce((a, b) => (b.length < a.length ? b : a), stemOf(mention));
    const alike = this.where(
      (other) =>
        other.namespace === mention.namespace &&
        stemOf(other).startsWith(stem) &&
        outlineOf(other) === outlineOf(mention),
    );
    const indexed = alike.filter((each) => each.mention.parts);
    const isMember = (each: Occurrence): boolean =>
      each.mention.parts !== undefined || indexed.some((maker) => this.makes(maker, each.mention.name));
    return { stem, occurrences: alike.filter(isMember) };
  }

  /** A family that is empty, or has an error, may yet make any name that looks like its own. */
  private makes(maker: Occurrence, name: string): boolean {
    const names = this.namesOf(maker);
    return names.has(name) || names.size === 0;
  }

  private search(readings: Reading[], wanted: (mention: Mention) => boolean): Occurrence[] {
    const found: Occurrence[] = [];
    for (const { snapshot, tree } of readings)
      for (const entry of tree.entries)
        for (const mention of mentionsOf(snapshot, entry.statement))
          if (wanted(mention)) found.push({ entry, mention });
    return found;
  }
}

import { type Diagnostic, hasErrors, type Place } from '../../grammar/diagnostic';
import type { Entry, Statement, StatementOf } from '../../grammar/syntax';
import { expressionsOf, forEachPart } from '../../grammar/walk';
import { namedExpressions } from '../model/equations';
import type { Mechanism } from '../model/load';
import type { Model, Reaction } from '../model/model';
import { evaluatorAtStart, scenarioOverrides } from '../model/values';
import type { Expr } from '../symbolic/expr';
import { inliner } from '../symbolic/inline';
import { symbolsIn } from '../symbolic/walk';

export type Check = (subject: Subject) => Iterable<Diagnostic>;

export type EntryOf<Kind extends Statement['kind']> = Entry & { statement: StatementOf<Kind> };

export interface SpeciesUse {
  name: string;
  /** Counts from 0, in order of first appearance in a reaction. */
  index: number;
  /** The reactions that have it on the left, and on the right. */
  left: Reaction[];
  right: Reaction[];
}

function once<T>(compute: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= compute());
}

/** The readers of other formats give no spans. */
export function isWritten({ statement }: Entry): boolean {
  return statement !== undefined && statement.end > statement.start;
}

/** The mechanism under check, with what several checks need to know of it, each worked out when first asked for. */
export class Subject {
  readonly model: Model;
  /** With errors, a part of the mechanism is missing, so nothing can be said of what is absent from it. */
  readonly isWhole: boolean;
  /** The main file's come first. */
  private readonly entries = new Map<Statement['kind'], Entry[]>();
  private readonly writtenFiles = new Set<string>();

  constructor(readonly mechanism: Mechanism) {
    this.model = mechanism.model;
    this.isWhole = !hasErrors(mechanism.diagnostics);
    for (const { file, entries } of mechanism.trees) {
      if (entries.some(isWritten)) this.writtenFiles.add(file);
      for (const entry of entries) {
        if (!entry.statement) continue;
        if (!this.entries.has(entry.statement.kind)) this.entries.set(entry.statement.kind, []);
        this.entries.get(entry.statement.kind)!.push(entry);
      }
    }
  }

  entriesOf<Kind extends Statement['kind']>(kind: Kind): readonly EntryOf<Kind>[] {
    return (this.entries.get(kind) ?? []) as EntryOf<Kind>[];
  }

  /** Whether the place is in a `.rxn` file. What another program wrote is spared the checks for slips of the pen. */
  isWritten(place: Place): boolean {
    return this.writtenFiles.has(place.file);
  }

  /** What is included may well hold more than this file needs. */
  isOwn(place: Place): boolean {
    return place.file === this.mechanism.trees[0].file && this.isWritten(place);
  }

  /** The statement of a reaction in a `.rxn` file. */
  entryOf({ place }: Reaction): EntryOf<'reaction'> | undefined {
    return this.reactionsByLine().get(place.file)?.get(place.start.line);
  }

  private readonly reactionsByLine = once(() => {
    const files = new Map([...this.writtenFiles].map((file) => [file, new Map<number, EntryOf<'reaction'>>()]));
    for (const entry of this.entriesOf('reaction')) files.get(entry.file)?.set(entry.line, entry);
    return files;
  });

  /** Every species that a reaction names. */
  readonly species = once(() => {
    const uses = new Map<string, SpeciesUse>();
    const useOf = (name: string): SpeciesUse => {
      let use = uses.get(name);
      if (!use) uses.set(name, (use = { name, index: uses.size, left: [], right: [] }));
      return use;
    };
    for (const reaction of this.model.reactions) {
      for (const { species } of reaction.reactants) useOf(species).left.push(reaction);
      for (const { species } of reaction.products) useOf(species).right.push(reaction);
    }
    return uses;
  });

  readonly declaredNames = once(() => {
    const declarators = this.entriesOf('declaration').flatMap(({ statement }) => statement.declarators);
    return new Set(declarators.map(({ name }) => name.text));
  });

  /** Those that an expression or a test reads. From the text, since the model has simplified `0 * k` away. */
  readonly namesRead = once(() => {
    const names = new Set<string>();
    for (const entries of this.entries.values()) {
      for (const { statement } of entries) {
        const own = statement!.kind === 'function' ? statement!.parameters.map(({ text }) => text) : undefined;
        for (const e of expressionsOf(statement!)) {
          forEachPart(e, (part) => part.kind === 'name' && !own?.includes(part.name) && names.add(part.name));
        }
      }
    }
    for (const { statement } of this.entriesOf('expect')) for (const { name } of statement.values) names.add(name.text);
    return names;
  });

  /** Those that an event or a scenario sets. */
  readonly namesAssigned = once(() => {
    const { events, scenarios } = this.model;
    const assignments = [...events.flatMap((e) => e.assignments), ...scenarios.flatMap((s) => s.overrides)];
    return new Set(assignments.map(({ name }) => name));
  });

  /** The value at the start of the first scenario. */
  readonly atStart = once(() => {
    const [scenario] = this.model.scenarios;
    const overrides = scenarioOverrides(this.model, scenario);
    const start = scenario ? evaluatorAtStart(this.model, NaN, overrides)(scenario.start) : 0;
    return evaluatorAtStart(this.model, start, overrides);
  });

  /** A test of whether an expression depends on any of the names, directly or not. */
  dependenceOn(names: Iterable<string>): (e: Expr) => boolean {
    const dependants = new Set(names);
    const inline = inliner(this.model);
    const depends = (e: Expr): boolean => [...symbolsIn(inline(e))].some((name) => dependants.has(name));
    for (const [name, value] of namedExpressions(this.model)) if (depends(value)) dependants.add(name);
    return depends;
  }
}

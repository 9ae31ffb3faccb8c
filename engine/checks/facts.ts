import { append, countLeading, once } from '../../grammar/collections';
import { type Diagnostic, hasErrors, type Place } from '../../grammar/diagnostic';
import type { Entry, Statement, StatementOf } from '../../grammar/syntax';
import { expressionsOf, forEachPart } from '../../grammar/walk';
import { namedExpressions } from '../model/equations';
import type { Mechanism } from '../model/load';
import type { Model, Participant, Reaction } from '../model/model';
import { evaluatorAtStart, scenarioOverrides } from '../model/values';
import type { Expr } from '../symbolic/expr';
import { inliner } from '../model/inline';
import { symbolsIn } from '../symbolic/walk';
import { Network, type SpeciesUse } from './network';

export type Check = (facts: MechanismFacts) => Iterable<Diagnostic>;

export type EntryOf<Kind extends Statement['kind']> = Entry & { statement: StatementOf<Kind> };

function addNamesRead(statement: Statement, names: Set<string>): void {
  const own = statement.kind === 'function' ? new Set(statement.parameters.map(({ text }) => text)) : undefined;
  for (const e of expressionsOf(statement)) {
    forEachPart(e, (part) => part.kind === 'name' && !own?.has(part.name) && names.add(part.name));
  }
  if (statement.kind === 'expect') for (const { name } of statement.values) names.add(name.text);
  if (statement.kind !== 'plot') return;
  for (const plotted of [...statement.curves, statement.against]) if (plotted) names.add(plotted.name.text);
}

/** The reactions as they are written, and the feeds. What flows out says nothing of the chemistry. */
function chemistryOf(model: Model): Model {
  if (!model.reactions.some(({ flow }) => flow) && model.sizes.length === 0) return model;
  const unscaled = (side: Participant[]): Participant[] =>
    side.map(({ species, coefficient, written = coefficient }) => ({ species, coefficient: written }));
  const reactions = model.reactions
    .filter(({ flow }) => flow === undefined || flow === 'feed')
    .map((one) => ({ ...one, reactants: unscaled(one.reactants), products: unscaled(one.products) }));
  return { ...model, reactions };
}

/** The readers of other formats give no spans. */
export function isWritten({ statement }: Entry): boolean {
  return statement !== undefined && statement.end > statement.start;
}

/** The statement of a `.rxn` file in which a place starts. */
export function writtenEntryAt({ trees }: Mechanism, { file, start }: Place): Entry | undefined {
  const entries = trees.find((tree) => tree.file === file)?.entries ?? [];
  const entry = entries.at(Math.max(0, countLeading(entries, ({ line }) => line <= start.line) - 1));
  return entry && isWritten(entry) ? entry : undefined;
}

/** What several checks need to know of a mechanism, each worked out when first asked for. */
export class MechanismFacts {
  readonly model: Model;
  /** With errors, a part of the mechanism is missing, so nothing can be said of what is absent from it. */
  readonly isWhole: boolean;
  /** The main file's come first. A family has one for each member. */
  private readonly entries = new Map<Statement['kind'], Entry[]>();
  private readonly writtenFiles = new Set<string>();

  constructor(readonly mechanism: Mechanism) {
    this.model = chemistryOf(mechanism.model);
    this.isWhole = !hasErrors(mechanism.diagnostics);
    for (const { file, entries } of mechanism.trees) {
      if (entries.some(isWritten)) this.writtenFiles.add(file);
      for (const entry of entries) {
        const members = mechanism.expansions.get(entry);
        if (members) for (const statement of members) append(this.entries, statement.kind, { ...entry, statement });
        else if (entry.statement) append(this.entries, entry.statement.kind, entry);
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
  entryOf(reaction: Reaction): EntryOf<'reaction'> | undefined {
    const source = this.sources().get(reaction);
    return source && isWritten(source.entry) ? { ...source.entry, statement: source.statement } : undefined;
  }

  private readonly sources = once(
    () => new Map(this.mechanism.reactionSources.map((source, index) => [this.model.reactions[index], source])),
  );

  readonly network = once(() => new Network(this.model.reactions));

  /** Every species that a reaction names. */
  species(): ReadonlyMap<string, SpeciesUse> {
    return this.network().species;
  }

  readonly declaredNames = once(() => {
    const declarators = this.entriesOf('declaration').flatMap(({ statement }) => statement.declarators);
    return new Set(declarators.map(({ name }) => name.text));
  });

  /** Whether an expression or a test reads the name. It looks at the text, since the model has lost the `k` of `0 * k`. */
  isRead(name: string): boolean {
    const unread = this.statementsUnread();
    while (!this.namesRead.has(name) && unread.length > 0) addNamesRead(unread.pop()!.statement!, this.namesRead);
    return this.namesRead.has(name) || this.bounds().has(name);
  }

  private readonly bounds = once(
    () => new Set(this.model.definitions.filter(({ shapesFamily }) => shapesFamily).map(({ name }) => name)),
  );
  private readonly namesRead = new Set<string>();
  private readonly statementsUnread = once(() => ([] as Entry[]).concat(...this.entries.values()).reverse());

  /** Those that an event or a scenario sets. */
  readonly namesAssigned = once(() => {
    const { events, scenarios } = this.model;
    const assignments = [...events.flatMap((e) => e.assignments), ...scenarios.flatMap((s) => s.overrides)];
    return new Set(assignments.map(({ name }) => name));
  });

  private readonly overrides = once(() => scenarioOverrides(this.model, this.model.scenarios[0]));

  /** Of the first scenario. Without one, the end is NaN. */
  readonly span = once(() => {
    const scenario = this.model.scenarios.at(0);
    if (!scenario) return { start: 0, end: NaN };
    const evaluate = this.at(NaN);
    return { start: evaluate(scenario.start), end: evaluate(scenario.end) };
  });

  /** The value at a time, with the initial values of the first scenario. */
  at(t: number): (e: Expr) => number {
    return evaluatorAtStart(this.model, t, this.overrides());
  }

  /** The value at the start of the first scenario. */
  readonly atStart = once(() => this.at(this.span().start));

  /** A test of whether an expression depends on any of the names, directly or not. */
  dependenceOn(names: Iterable<string>): (e: Expr) => boolean {
    const dependants = new Set(names);
    const inline = inliner(this.model);
    const depends = (e: Expr): boolean => [...symbolsIn(inline(e))].some((name) => dependants.has(name));
    for (const [name, value] of namedExpressions(this.model)) if (depends(value)) dependants.add(name);
    return depends;
  }
}

// Rxn fires all events of an instant before it looks at any trigger again, and what a right side sees depends on which
// others fire. SBML looks after each event, and an event sees either the values that triggered it or the latest.
import {
  assignedNames,
  isDelayed,
  type ModelEvent,
  simultaneousGroups,
  triggerExpression,
} from '../../../engine/events/event';
import type { Model } from '../../../engine/model/model';
import type { Setup } from '../../../engine/run/settings';
import { isDelay } from '../../../engine/symbolic/builtins';
import type { Expr } from '../../../engine/symbolic/expr';
import { orderOfUse } from '../../../engine/symbolic/order';
import { symbolsReached } from '../../../engine/symbolic/reach';
import { childrenOf, memoised, symbolsIn, withChildren } from '../../../engine/symbolic/walk';
import { getOrInsert, groupBy } from '../../../grammar/collections';
import { fixedTimes, formulasOf } from '../../writing/instants';
import type { RepeatedTimes } from '../../writing/repeats';

export interface ArrangedEvent extends ModelEvent {
  /** Whether its right sides see what earlier events of its instant have set. */
  seesEarlier: boolean;
}

type Names = ReadonlySet<string>;

function overlap(a: Names, b: Names | undefined): boolean {
  return b !== undefined && [...a].some((name) => b.has(name));
}

/** Replaces names, but not in what is delayed: an event does not change the past. */
function presentSubstituter(values: ReadonlyMap<string, Expr>): (e: Expr) => Expr {
  const substitute: (e: Expr) => Expr = memoised((e) => {
    if (e.kind === 'symbol') return values.get(e.name) ?? e;
    return withChildren(e, isDelay(e) ? [e.args[0], substitute(e.args[1])] : childrenOf(e).map(substitute));
  });
  return substitute;
}

/** What the events so far set, to judge a later one that may fire with any one of them. */
class EarlierEvents {
  private readonly setWith = new Map<string, Set<string>>();

  add({ assignments }: ModelEvent): void {
    for (const { name } of assignments) {
      const others = getOrInsert(this.setWith, name, () => new Set<string>());
      for (const other of assignments) others.add(other.name);
    }
  }

  /** Nothing if it makes no difference. */
  areSeenBy({ assignments }: ModelEvent, reads: Names): boolean | undefined {
    if (assignments.some(({ name }) => overlap(reads, this.setWith.get(name)))) return true;
    return [...reads].some((name) => this.setWith.has(name)) ? false : undefined;
  }
}

export class EventArranger {
  private readonly named: Map<string, Expr>;
  private readonly times: (number | undefined)[];
  /** What any trigger depends on. */
  private readonly watched: Names;
  /** Of each line that shares an instant with a repeated event: whether it must see the earlier lines, or must not. */
  private readonly needs = new Map<number, boolean | undefined>();
  /** A repeated event that would have to become one with others, or to see them at some of its times only. */
  readonly entangled?: ModelEvent;

  constructor(
    private readonly model: Model,
    setup: Setup,
    repeated: RepeatedTimes,
  ) {
    this.named = formulasOf(model, setup);
    this.watched = symbolsReached(
      this.named,
      model.events.filter((event) => !repeated.has(event)).map(triggerExpression),
    );
    this.times = fixedTimes(model, setup).map((time) => time?.value);
    const clash = this.sharedInstants(repeated).find((lines) => !this.addNeeds(lines));
    this.entangled = clash?.map((line) => model.events[line]).find((event) => repeated.has(event));
  }

  /** The events to write, the highest priority first. `triggerKey` is the same for those with the same trigger. */
  arrange(triggerKey: (event: ModelEvent) => string): ArrangedEvent[] {
    const byLine: (ModelEvent & Partial<ArrangedEvent>)[] = [];
    for (const together of this.firingTogether(triggerKey)) {
      const groups = simultaneousGroups(this.model.events, together);
      const separate = this.separate(groups);
      if (separate) together.forEach((line, index) => (byLine[line] = separate[index]));
      else byLine[together[0]] = this.merged(groups);
    }
    // Two events that wait for conditions are likelier to meet than one of them and a time.
    const [all, unscheduled] = [new EarlierEvents(), new EarlierEvents()];
    return byLine.flatMap((event, line) => {
      const rivals = this.times[line] === undefined ? [unscheduled, all] : [all];
      const reads = this.readBy(event);
      let seesEarlier = isDelayed(event) ? false : (this.needs.get(line) ?? event.seesEarlier);
      for (const earlier of rivals) {
        seesEarlier ??= earlier.areSeenBy(event, reads);
        earlier.add(event);
      }
      return { ...event, seesEarlier: seesEarlier ?? false };
    });
  }

  /** Each set of several lines that fire at a time of a repeated event. */
  private sharedInstants(repeated: RepeatedTimes): number[][] {
    const byTime = new Map([...repeated.values()].flat().map((time): [number, number[]] => [time, []]));
    this.model.events.forEach((event, line) => {
      for (const time of repeated.get(event) ?? [this.times[line] ?? NaN]) byTime.get(time)?.push(line);
    });
    return [...new Map(Array.from(byTime.values(), (lines) => [lines.join(), lines])).values()].filter(
      ({ length }) => length > 1,
    );
  }

  /** False if these lines cannot stay apart, or need what they must not have at another instant. */
  private addNeeds(lines: number[]): boolean {
    const separate = this.separate(simultaneousGroups(this.model.events, lines));
    if (!separate) return false;
    return lines.every((line, index) => {
      const { seesEarlier } = separate[index];
      const needed = this.needs.get(line) ?? seesEarlier;
      this.needs.set(line, needed);
      return seesEarlier === undefined || seesEarlier === needed;
    });
  }

  private readBy({ assignments }: ModelEvent): Names {
    return symbolsReached(
      this.named,
      assignments.map(({ value }) => value),
    );
  }

  /** The events of each fixed time, and of each other trigger. One that is delayed or has its `needs` is alone. */
  private firingTogether(triggerKey: (event: ModelEvent) => string): number[][] {
    const { events } = this.model;
    const keyOf = (line: number): number | string =>
      isDelayed(events[line]) || this.needs.has(line) ? `line ${line}` : (this.times[line] ?? triggerKey(events[line]));
    return [...groupBy(events.keys(), keyOf).values()];
  }

  /** Nothing if a simulator would do with these what Rxn does not. */
  private separate(groups: number[][]): (ModelEvent & Partial<ArrangedEvent>)[] | undefined {
    const { events, states } = this.model;
    const lines = groups.flat();
    const allButLast = assignedNames(lines.slice(0, -1).map((line) => events[line]));
    const isDae = states.some(({ role }) => role === 'algebraic' || role === 'steady');
    // Between two events, it would test the triggers and solve the constraints.
    if (overlap(allButLast, this.watched) || (isDae && lines.length > 1)) return undefined;

    const separate = [];
    const ofEarlierGroups = new Set<string>();
    for (const group of groups) {
      const ofThisGroup = new Set<string>();
      for (const line of group) {
        const reads = this.readBy(events[line]);
        const [mustSee, mustNotSee] = [overlap(reads, ofEarlierGroups), overlap(reads, ofThisGroup)];
        if (mustSee && mustNotSee) return undefined;
        separate.push({ ...events[line], seesEarlier: mustSee || mustNotSee ? mustSee : undefined });
        for (const { name } of events[line].assignments) ofThisGroup.add(name);
      }
      for (const name of ofThisGroup) ofEarlierGroups.add(name);
    }
    return separate;
  }

  /** One event that does what the groups do in turn. */
  private merged(groups: number[][]): ModelEvent {
    const { events } = this.model;
    const results = new Map<string, Expr>();
    for (const group of groups) {
      const assignments = group.flatMap((line) => events[line].assignments);
      const current = new Map(results);
      const substitute = presentSubstituter(current);
      const order = orderOfUse(
        assignments.flatMap(({ value }) => [...symbolsIn(value)]),
        (name) => (results.has(name) ? undefined : this.named.get(name)),
      );
      for (const name of order) {
        const value = substitute(this.named.get(name)!);
        if (value !== this.named.get(name)) current.set(name, value);
      }
      for (const { name, value } of assignments) results.set(name, substitute(value));
    }
    return { ...events[groups[0][0]], assignments: Array.from(results, ([name, value]) => ({ name, value })) };
  }
}

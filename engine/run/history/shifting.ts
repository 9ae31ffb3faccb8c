// A delayed expression is the same expression of delayed states, parameters and time. Only those need a history, which
// is then as exact as the solver's own curve, and a switch inside a `delay` is found like any other.
import { getOrInsert } from '../../../grammar/collections';
import type { Place } from '../../../grammar/diagnostic';
import { assignedNames, mapEventExpressions } from '../../events/event';
import { namedExpressions } from '../../model/equations';
import { mapDynamics } from '../../model/map-expressions';
import type { Definition, Model } from '../../model/model';
import { call, difference, isZero, product, sum, symbol, ZERO } from '../../symbolic/build';
import { isDelay } from '../../symbolic/builtins';
import { type Expr, TIME } from '../../symbolic/expr';
import { hiddenName } from '../../symbolic/naming';
import { reachedFrom } from '../../symbolic/reach';
import { exprText } from '../../symbolic/text';
import { childrenOf, memoised, symbolsIn, withChildren } from '../../symbolic/walk';

/** The parameter that holds the start of the run. It follows the model's own. */
const START = hiddenName('start');

/** How an expression changes in a run. */
const NEVER = 0;
const AT_EVENTS = 1;
const ALWAYS = 2;

/** A time at which expressions are taken: the present, or a lag before another such time. */
interface Moment {
  /** Never before the start. */
  time: Expr;
  shift: (e: Expr) => Expr;
  /** What stands for each name that varies. */
  names: Map<string, Expr>;
  /** By the structure of the lag. */
  earlier: Map<number, Moment>;
  lag?: WrittenLag;
}

export interface WrittenLag {
  /** These two are definitions: the lag, and the time that it leads to. */
  length: string;
  at: string;
  /** Whether that stays the same distance behind, or nearer. */
  isConstant: boolean;
  /** Of the first `delay` that has it. */
  text: string;
  place: Place;
  /** The table that says whether it leans on the present: see `Lag`. */
  weight: string;
  /** What it looks up, by position in `Shifter.signals`, with the names of the tables. */
  reads: { signal: number; past: string; present: string }[];
}

function lookup(table: string, at: Expr): Expr {
  return { kind: 'lookup', table, at, slope: false };
}

/** Numbers expressions so that equal ones get the same number. */
function structureNumbers(): (e: Expr) => number {
  const numbers = new Map<string, number>();
  const numberOf: (e: Expr) => number = memoised((e) => {
    const own = e.kind === 'number' ? e.value : e.kind === 'lookup' ? [e.table, e.slope] : 'name' in e && e.name;
    return getOrInsert(numbers, JSON.stringify([e.kind, own, childrenOf(e).map(numberOf)]), () => numbers.size);
  });
  return numberOf;
}

/** Rewrites each `delay` of a model that has no functions into lookups of tables that a run fills. */
export class Shifter {
  readonly model: Model;
  readonly lags: WrittenLag[] = [];
  /** The states and parameters whose past is needed. */
  readonly signals: string[] = [];

  private readonly named: Map<string, Expr>;
  private readonly changes = new Map([[TIME, ALWAYS]]);
  private readonly definitions: Definition[] = [];
  private readonly numberOf = structureNumbers();
  private readonly present = this.momentAt(symbol(TIME));
  /** Of what is being rewritten. None once the model is done. */
  private place?: Place;

  constructor(model: Model) {
    this.named = namedExpressions(model);
    for (const { name } of model.states) this.changes.set(name, ALWAYS);
    const assigned = assignedNames(model.events);
    for (const { name, value } of model.parameters)
      this.changes.set(name, assigned.has(name) ? AT_EVENTS : this.changeOf(value));
    for (const [name, value] of this.named) this.changes.set(name, this.changeOf(value));

    const rewrite = (e: Expr, place: Place): Expr => {
      this.place = place;
      return this.present.shift(e);
    };
    const definitions = model.definitions.map((each) => ({ ...each, value: rewrite(each.value, each.place) }));
    const dynamics = mapDynamics({ ...model, events: [] }, rewrite, rewrite);
    const events = model.events.flatMap((event) => mapEventExpressions([event], (e) => rewrite(e, event.place)));
    for (const { of, place } of model.features) rewrite(of, place);
    const start = { name: START, place: this.place!, isSpecies: false, value: ZERO };
    this.place = undefined;
    this.model = {
      ...dynamics,
      events,
      definitions: [...definitions, ...this.definitions],
      parameters: [...model.parameters, start],
    };
  }

  /** For a further expression, which may look back only as the model does. */
  rewrite(e: Expr): Expr {
    return this.present.shift(e);
  }

  private changeOf(e: Expr): number {
    return [...symbolsIn(e)].reduce((most, name) => Math.max(most, this.changes.get(name) ?? NEVER), NEVER);
  }

  private momentAt(time: Expr, lag?: WrittenLag): Moment {
    const shift: (e: Expr) => Expr = memoised((node) => {
      if (node.kind === 'symbol') return lag ? this.nameAt(moment, node.name) : node;
      return isDelay(node) ? this.delayed(moment, node.args) : withChildren(node, childrenOf(node).map(shift));
    });
    const moment: Moment = { time, shift, names: new Map([[TIME, time]]), earlier: new Map(), lag };
    return moment;
  }

  private delayed(moment: Moment, [x, lag]: readonly Expr[]): Expr {
    if (isZero(lag)) return moment.shift(x);
    const earlier = getOrInsert(moment.earlier, this.numberOf(lag), () => this.momentBefore(moment, x, lag));
    // In the order of their use, since a chain of names may be too long to follow by recursion.
    for (const [name] of reachedFrom(this.named, [x]).named) this.nameAt(earlier, name);
    const change = this.changeOf(lag);
    const mayBeNone = lag.kind !== 'number' && change <= (moment.lag ? NEVER : AT_EVENTS);
    // With no lag, even an event of the same instant is seen.
    return mayBeNone ? call('if', [call('==', [lag, ZERO]), moment.shift(x), earlier.shift(x)]) : earlier.shift(x);
  }

  private momentBefore(later: Moment, x: Expr, lag: Expr): Moment {
    const shifted = later.shift(lag);
    const at = this.define(difference(later.time, shifted));
    const written: WrittenLag = {
      length: this.define(shifted),
      at,
      isConstant: (later.lag?.isConstant ?? true) && this.changeOf(lag) === NEVER,
      text: `delay(${x.kind === 'symbol' ? exprText(x) : '…'}, ${exprText(lag)})`,
      place: this.place!,
      weight: `${at} weight`,
      reads: [],
    };
    this.lags.push(written);
    const [time, start] = [symbol(at), symbol(START)];
    return this.momentAt(symbol(this.define(call('if', [call('>=', [time, start]), time, start]))), written);
  }

  private nameAt(moment: Moment, name: string): Expr {
    if (!this.changes.get(name)) return symbol(name);
    return getOrInsert(moment.names, name, () => {
      const value = this.named.get(name);
      return symbol(this.define(value ? moment.shift(value) : this.pastOf(name, moment.lag!)));
    });
  }

  private pastOf(name: string, { at, weight, reads }: WrittenLag): Expr {
    const signal = this.signals.includes(name) ? this.signals.indexOf(name) : this.signals.push(name) - 1;
    const [past, present] = [`${at} past ${signal}`, `${at} present ${signal}`];
    reads.push({ signal, past, present });
    const now = symbol(TIME);
    const unforeseen = difference(symbol(name), lookup(present, now));
    return sum([lookup(past, symbol(at)), product([lookup(weight, now), unforeseen])]);
  }

  private define(value: Expr): string {
    const { place, definitions } = this;
    if (!place) throw new Error('A run keeps only the past that the delays of its model need.');
    const name = hiddenName(`delayed ${definitions.length}`);
    definitions.push({ name, value, place, isSpecies: false });
    return name;
  }
}

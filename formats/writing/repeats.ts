// No target has repeated events. Each becomes an `at` event that counts its turns, and so moves its own time on.
import { assignedNames, type ModelEvent, timetableOf, triggerExpressions } from '../../engine/events/event';
import { countWithin, faultOf, timeOfTurn, timesWithin, turnsWithin } from '../../engine/events/timetable';
import type { Model } from '../../engine/model/model';
import { evaluatorAtStart } from '../../engine/model/values';
import type { Setup } from '../../engine/run/settings';
import { call, difference, num, ONE, product, quotient, sum, symbol, ZERO } from '../../engine/symbolic/build';
import { evaluator } from '../../engine/symbolic/evaluate';
import type { Expr } from '../../engine/symbolic/expr';
import { symbolsReached } from '../../engine/symbolic/reach';
import { generatedName } from './identifiers';
import { InexpressibleError, onLine } from './inexpressible';
import { formulasOf, withExactInstants } from './instants';

/** A program lists the times at which it restarts. Those past this many are not worked out. */
export const MOST_STOPS = 20_000;
/** As in a run: a time that misses an end by less than this share of the period is on it. */
const ON_AN_END = 1e-9;
const TIDY_DIGITS = 12;

/** Of each event that stands for a repeated one: its times within the run. */
export type RepeatedTimes = ReadonlyMap<ModelEvent, readonly number[]>;

type Repeat = ModelEvent & { trigger: { kind: 'every' } };

function roundedTo(largest: number, time: Expr): Expr {
  const scale = num(Number(`1e${TIDY_DIGITS - 1 - Math.floor(Math.log10(largest))}`));
  return quotient(call('floor', [sum([product([time, scale]), num(0.5)])]), scale);
}

class RepeatLowering {
  readonly parameters: Model['parameters'];
  readonly times = new Map<ModelEvent, number[]>();
  private readonly valueOf: (e: Expr) => number;
  private readonly formulas: Map<string, Expr>;
  private readonly assigned: Set<string>;

  constructor(
    private readonly model: Model,
    private readonly setup: Setup,
  ) {
    this.parameters = [...model.parameters];
    this.valueOf = evaluatorAtStart(model, setup.start, setup.overrides);
    this.formulas = formulasOf(model, setup);
    this.assigned = assignedNames(model.events);
  }

  lower(event: Repeat): ModelEvent {
    const { place, trigger } = event;
    const { start } = this.setup;
    const { period, from = num(start), until } = trigger;
    const [turn, next] = ['turn', 'next_time'].map((hint) => generatedName(`${hint}_of_line_${place.start.line + 1}`));
    const slack = product([num(ON_AN_END), period]);
    const { time, times } = this.timeOf(event, turn, sum([from, product([symbol(turn), period])]), slack);
    const past = call('ceil', [difference(quotient(difference(num(start), from), period), num(ON_AN_END))]);
    const first = from.kind === 'number' && from.value >= start ? ZERO : call('max', [ZERO, past]);
    this.parameters.push(
      { name: turn, value: first, isSpecies: false, place },
      { name: next, value: time, isSpecies: false, place },
    );
    const isLeft = until && call('<=', [symbol(next), sum([until, slack])]);
    const lowered: ModelEvent = {
      place,
      trigger: { kind: 'at', time: isLeft ? call('if', [isLeft, symbol(next), num(Infinity)]) : symbol(next) },
      assignments: [...event.assignments, { name: turn, value: sum([symbol(turn), ONE]) }],
    };
    this.times.set(lowered, times);
    return lowered;
  }

  /** A run's times of that line, by their turns. */
  private turnsOf(event: Repeat): [turn: number, time: number][] {
    const span = { start: this.setup.start, end: this.setup.end ?? Infinity };
    const table = timetableOf(event, span.start, this.valueOf)!;
    const moved = [...symbolsReached(this.formulas, triggerExpressions(event))].find((name) => this.assigned.has(name));
    const fault = moved === undefined ? faultOf(table) : `its times follow ${moved}, which an event changes`;
    if (fault) throw new InexpressibleError([`The repeated event ${onLine(event.place)} cannot be written: ${fault}.`]);
    const { first } = turnsWithin(table, span);
    const length = Math.min(countWithin(table, span), MOST_STOPS + 1);
    return Array.from({ length }, (_, index) => [first + index, timeOfTurn(table, first + index, span)]);
  }

  /** The `plain` formula, with as much rounding as it needs to give the times of a run: `3 * 0.1` must be `0.3`. */
  private timeOf(event: Repeat, turn: string, plain: Expr, slack: Expr): { time: Expr; times: number[] } {
    const turns = this.turnsOf(event);
    if (turns.length === 0) return { time: plain, times: [] };
    const valueAt = (formula: Expr, n: number): number =>
      evaluator((name) => (name === turn ? n : this.valueOf(symbol(name))), this.model.tables)(formula);
    const misses = (formula: Expr): number => turns.filter(([n, time]) => valueAt(formula, n) !== time).length;
    const ends = [turns[0], turns.at(-1)!];
    const rounded = roundedTo(
      Math.max(...[...ends.map(([, time]) => time), valueAt(plain, 0)].map(Math.abs)) || 1,
      plain,
    );
    let formula = misses(rounded) < misses(plain) ? rounded : plain;
    for (const [n, time] of ends) {
      const isOnIt = call('<=', [call('abs', [difference(formula, num(time))]), product([num(2), slack])]);
      if (valueAt(formula, n) !== time) formula = call('if', [isOnIt, num(time), formula]);
    }
    return { time: formula, times: turns.map(([n]) => valueAt(formula, n)) };
  }
}

/** For a model whose functions are inlined. The events of each instant are also given one time. */
export function withCountedRepeats(model: Model, setup: Setup): { model: Model; repeated: RepeatedTimes } {
  const isRepeat = (event: ModelEvent): event is Repeat => event.trigger.kind === 'every';
  if (!model.events.some(isRepeat)) return { model: withExactInstants(model, setup, []), repeated: new Map() };
  const lowering = new RepeatLowering(model, setup);
  const events = model.events.map((event) => (isRepeat(event) ? lowering.lower(event) : event));
  const { parameters, times } = lowering;
  return {
    model: withExactInstants({ ...model, parameters, events }, setup, [...times.values()].flat()),
    repeated: times,
  };
}

/** With an `at` event for each firing of the run instead, unless that makes more than `most` of them. */
export function withListedRepeats(model: Model, setup: Setup, most: number): Model | undefined {
  const span = { start: setup.start, end: setup.end ?? Infinity };
  const valueOf = evaluatorAtStart(model, setup.start, setup.overrides);
  const tables = model.events.map((event) => timetableOf(event, span.start, valueOf));
  if (tables.reduce((total, table) => total + (table ? countWithin(table, span) : 0), 0) > most) return undefined;
  const events = model.events.flatMap((event, line) => {
    const table = tables[line];
    const at = (time: number): ModelEvent => ({ ...event, trigger: { kind: 'at', time: num(time) } });
    return table ? timesWithin(table, span).map(at) : event;
  });
  return withExactInstants({ ...model, events }, setup, []);
}

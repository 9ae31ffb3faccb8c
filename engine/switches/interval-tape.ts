import type { LiveTable } from '../kernels/live-table';
import { namedExpressions } from '../model/equations';
import type { Model } from '../model/model';
import { reachedFrom } from '../symbolic/reach';
import { builtinValue, tableValue } from '../symbolic/evaluate';
import { type Builtin, type Expr, TIME } from '../symbolic/expr';
import { childrenOf } from '../symbolic/walk';
import { add, builtinRange, divide, type Interval, isPoint, multiply, point, raise } from './interval';

/** An interval that each evaluation overwrites. */
type Slot = { -readonly [Bound in keyof Interval]: number };

interface Step {
  name: Builtin | 'sum' | 'product' | 'quotient' | 'power' | 'lookup';
  /** Sums and products are taken two at a time. */
  args: Slot[];
  result: Slot;
  /** Room for the values of `args`. */
  values: number[];
  /** Of a power, a call or a lookup: its value at a point. */
  scalar: (args: number[]) => number;
  /** Of a lookup in a live table. */
  range?: LiveTable['range'];
}

function valueAtPoint({ name, values, scalar }: Step): number {
  switch (name) {
    case 'sum':
      return values[0] + values[1];
    case 'product':
      return values[0] * values[1];
    case 'quotient':
      return values[0] / values[1];
    default:
      return scalar(values);
  }
}

function rangeOf({ name, args, scalar, range }: Step): Interval {
  switch (name) {
    case 'sum':
      return add(args[0], args[1]);
    case 'product':
      return multiply(args[0], args[1]);
    case 'quotient':
      return divide(args[0], args[1]);
    case 'power':
      return raise(args[0], args[1]);
    case 'lookup':
      // Of the model's own tables, locking leaves only the lookups at a constant.
      return range?.(args[0].low, args[0].high) ?? point(scalar([args[0].low]));
    default:
      return builtinRange(name, args, scalar);
  }
}

/** Bounds expressions of a model whose switches are locked, over ranges of the time and the states. */
export class IntervalTape {
  /** The positions in the state vector that the expressions depend on. */
  readonly states: number[] = [];
  /** One for each expression, as the last evaluation left it. */
  readonly results: readonly Interval[];
  private readonly time: Slot = point(NaN);
  private readonly stateSlots: Slot[] = [];
  private readonly parameterSlots: { index: number; slot: Slot }[] = [];
  private readonly steps: Step[] = [];
  private readonly slotOfNode = new Map<Expr, Slot>();
  private readonly slotOfName = new Map([[TIME, this.time]]);

  constructor(
    private readonly model: Model,
    expressions: readonly Expr[],
    private readonly live?: ReadonlyMap<string, LiveTable>,
  ) {
    if (expressions.length > 0) {
      const { named, symbols } = reachedFrom(namedExpressions(model), expressions);
      this.recordInputs(symbols);
      for (const [name, value] of named) this.slotOfName.set(name, this.record(value));
    }
    this.results = expressions.map((expression) => this.record(expression));
  }

  /** `states` has a range for each of `this.states`. */
  evaluate(from: number, to: number, states: readonly Interval[], parameters: ArrayLike<number>): void {
    this.time.low = from;
    this.time.high = to;
    for (let i = 0; i < states.length; i++) copy(states[i], this.stateSlots[i]);
    for (const { index, slot } of this.parameterSlots) slot.low = slot.high = parameters[index];
    for (const step of this.steps) {
      const { args, values, result } = step;
      let points = 0;
      while (points < args.length && isPoint(args[points])) values[points] = args[points++].low;
      if (points === args.length) result.low = result.high = valueAtPoint(step);
      else copy(rangeOf(step), result);
    }
  }

  private recordInputs(symbols: ReadonlySet<string>): void {
    const input = (name: string): Slot => this.slotOfName.set(name, point(NaN)).get(name)!;
    this.model.parameters.forEach(({ name }, index) => {
      if (symbols.has(name)) this.parameterSlots.push({ index, slot: input(name) });
    });
    this.model.states.forEach(({ name }, index) => {
      if (!symbols.has(name)) return;
      this.states.push(index);
      this.stateSlots.push(input(name));
    });
  }

  private record(node: Expr): Slot {
    if (node.kind === 'symbol') return this.slotOfName.get(node.name)!;
    if (node.kind === 'number') return point(node.value);
    let slot = this.slotOfNode.get(node);
    if (!slot) {
      const args = childrenOf(node).map((child) => this.record(child));
      const isChain = node.kind === 'sum' || node.kind === 'product';
      slot = isChain ? args.reduce((a, b) => this.addStep(node, [a, b])) : this.addStep(node, args);
      this.slotOfNode.set(node, slot);
    }
    return slot;
  }

  private addStep(node: Exclude<Expr, { kind: 'symbol' | 'number' }>, args: Slot[]): Slot {
    if (node.kind === 'apply') throw new Error('Functions must be inlined before switches are locked.');
    const name = node.kind === 'call' ? node.name : node.kind;
    const result = point(NaN);
    const range = node.kind === 'lookup' ? this.live?.get(node.table)?.range : undefined;
    this.steps.push({ name, args, result, values: args.map(() => NaN), scalar: this.scalarOf(node), range });
    return result;
  }

  private scalarOf(node: Expr): Step['scalar'] {
    if (node.kind === 'call') return (args) => builtinValue(node.name, args);
    if (node.kind !== 'lookup') return (args) => args[0] ** args[1];
    const live = this.live?.get(node.table);
    if (live) return (args) => live.value(args[0]);
    const table = this.model.tables.find(({ name }) => name === node.table)!;
    return (args) => tableValue(table, args[0], node.slope);
  }
}

function copy({ low, high }: Interval, slot: Slot): void {
  slot.low = low;
  slot.high = high;
}

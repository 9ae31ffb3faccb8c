import type { LiveTable } from '../kernels/live-table';
import type { Model } from '../model/model';
import { isComparison } from '../symbolic/builtins';
import { type Interval, point } from './interval';
import type { SwitchingFunction } from './locker';
import type { PiecewiseConstant } from './search';
import { IntervalTape } from './interval-tape';

const MANTISSA_BITS = 53;
const NO_STATES: readonly Interval[] = [];

/** The ranges of some states, by their positions in the state vector, over a stretch of time. */
export type StateRanges = (states: readonly number[], from: number, to: number) => Interval[];

export function statesAt(y: ArrayLike<number>): StateRanges {
  return (states) => states.map((index) => point(y[index]));
}

function sameMode(a: number, b: number): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

/** Where the mode of `inside` ends, on the way to `outside`. */
export function edgeOfMode(modeOf: SwitchingFunction['modeOf'], inside: number, outside: number): number {
  const mode = modeOf(inside);
  for (let halvings = 0; halvings < MANTISSA_BITS; halvings++) {
    const middle = (inside + outside) / 2;
    if (modeOf(middle) === mode) inside = middle;
    else outside = middle;
  }
  return outside;
}

export interface ModeChange<Item extends SwitchingFunction> {
  group: SwitchGroup<Item>;
  index: number;
  was: number;
}

/** A group of watched expressions, and the mode that each is in. */
export class SwitchGroup<Item extends SwitchingFunction> {
  readonly modes: number[];
  private readonly tape: IntervalTape;
  /** For each comparison: where its left side is among the tape's results. The right side follows. */
  private readonly leftSides: (number | undefined)[];

  constructor(
    model: Model,
    readonly items: readonly Item[],
    live?: ReadonlyMap<string, LiveTable>,
  ) {
    const results = items.map(({ expression }) => expression);
    this.leftSides = items.map(({ expression: e }) =>
      e.kind === 'call' && isComparison(e.name) ? results.push(...e.args) - 2 : undefined,
    );
    this.tape = new IntervalTape(model, results, live);
    this.modes = items.map(() => NaN);
  }

  get states(): readonly number[] {
    return this.tape.states;
  }

  /** Takes the modes at a point, and gives those that changed. */
  update(t: number, y: ArrayLike<number>, parameters: ArrayLike<number>): ModeChange<Item>[] {
    const { items, modes, tape } = this;
    const changes: ModeChange<Item>[] = [];
    if (items.length > 0) this.bound(t, t, statesAt(y), parameters);
    for (let index = 0; index < items.length; index++) {
      const was = modes[index];
      modes[index] = items[index].modeOf(tape.results[index].low);
      if (!sameMode(was, modes[index])) changes.push({ group: this, index, was });
    }
    return changes;
  }

  /** The group as the subject of a search, with the states moving as given. It serves until the group is next used. */
  along(states: StateRanges, parameters: ArrayLike<number>): PiecewiseConstant {
    const { items, leftSides } = this;
    const { results } = this.tape;
    let lastTime = NaN;
    const moveTo = (t: number): void => {
      if (t !== lastTime) this.bound((lastTime = t), t, states, parameters);
    };
    const levelOf = (index: number): number => {
      const left = leftSides[index];
      return left === undefined ? results[index].low : results[left].low - results[left + 1].low;
    };
    return {
      mayChange: (from, to) => {
        lastTime = NaN;
        this.bound(from, to, states, parameters);
        return this.anyLeaves();
      },
      hasChanged: (t) => {
        moveTo(t);
        return this.anyLeaves();
      },
      gapBetween: (from, to) => {
        moveTo(from);
        const inside = items.map((_, index) => levelOf(index));
        moveTo(to);
        // Of those that have changed, the one that a straight line would take out of its mode first.
        let first: { index: number; edge: number; share: number } | undefined;
        for (let index = 0; index < items.length; index++) {
          if (!this.leaves(index)) continue;
          const outside = levelOf(index);
          const edge = leftSides[index] === undefined ? edgeOfMode(items[index].modeOf, inside[index], outside) : 0;
          const share = (edge - inside[index]) / (outside - inside[index]);
          if (!first || share < first.share) first = { index, edge, share };
        }
        const { index, edge } = first!;
        return (t) => {
          moveTo(t);
          return levelOf(index) - edge;
        };
      },
    };
  }

  private anyLeaves(): boolean {
    for (let index = 0; index < this.items.length; index++) if (this.leaves(index)) return true;
    return false;
  }

  /** Whether the item's last range reaches out of its mode. */
  private leaves(index: number): boolean {
    const { modeOf } = this.items[index];
    const { low, high } = this.tape.results[index];
    return !sameMode(modeOf(low), this.modes[index]) || (high !== low && !sameMode(modeOf(high), this.modes[index]));
  }

  private bound(from: number, to: number, states: StateRanges, parameters: ArrayLike<number>): void {
    const { tape } = this;
    tape.evaluate(from, to, tape.states.length > 0 ? states(tape.states, from, to) : NO_STATES, parameters);
  }
}

import type { Model } from '../model/model';
import { type Interval, point } from './interval';
import type { Watched } from './lifter';
import type { Changing } from './search';
import { Tape } from './tape';

/** The ranges of some states, by their positions in the state vector, over a stretch of time. */
export type StateRanges = (states: readonly number[], from: number, to: number) => Interval[];

export function statesAt(y: ArrayLike<number>): StateRanges {
  return (states) => states.map((index) => point(y[index]));
}

function sameMode(a: number, b: number): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}

/** A group of watched expressions, and the mode that each is in. */
export class Watch<Item extends Watched> {
  readonly modes: number[];
  private readonly tape: Tape;

  constructor(
    model: Model,
    readonly items: readonly Item[],
  ) {
    this.tape = new Tape(
      model,
      items.map(({ expression }) => expression),
    );
    this.modes = items.map(() => NaN);
  }

  get states(): readonly number[] {
    return this.tape.states;
  }

  /** Takes the modes at a point. Gives the positions of those that changed, each with its earlier mode. */
  update(t: number, y: ArrayLike<number>, parameters: ArrayLike<number>): { index: number; was: number }[] {
    if (this.items.length === 0) return [];
    return this.ranges(t, t, statesAt(y), parameters).flatMap(({ low }, index) => {
      const was = this.modes[index];
      this.modes[index] = this.items[index].modeOf(low);
      return sameMode(was, this.modes[index]) ? [] : [{ index, was }];
    });
  }

  /** The group as the subject of a search, with the states moving as given. */
  along(states: StateRanges, parameters: ArrayLike<number>): Changing {
    const mayChange = (from: number, to: number): boolean =>
      this.ranges(from, to, states, parameters).some(({ low, high }, index) => {
        const { modeOf } = this.items[index];
        return !sameMode(modeOf(low), this.modes[index]) || !sameMode(modeOf(high), this.modes[index]);
      });
    return { mayChange, hasChanged: (t) => mayChange(t, t) };
  }

  private ranges(from: number, to: number, states: StateRanges, parameters: ArrayLike<number>): Interval[] {
    const time = { low: from, high: to };
    return this.tape.evaluate({ time, states: states(this.tape.states, from, to), parameters });
  }
}

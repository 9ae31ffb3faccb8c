import type { Evaluator } from '../kernels/system';
import type { Model } from '../model/model';
import type { FollowedValue } from '../switches/locked-model';
import { symbol } from '../symbolic/build';
import { shortNumber } from '../text/wording';
import { atTime, RunFailure } from './failure';
import type { RunView } from './types';

/** Concentrations may grow without bound as a vessel empties. Steps that fail below this share of its size did so for that. */
const AS_GOOD_AS_EMPTY = 1e-6;
/** Likewise above this size, where an amount or a rate of growth overflows. */
const AS_GOOD_AS_INFINITE = 1e290;

/** The run stops where one of these passes 0. A parameter changes only where it stops anyway. */
export function followedSizes({ sizes, parameters }: Model): FollowedValue[] {
  return sizes
    .filter((size) => !parameters.some(({ name }) => name === size.name))
    .map(({ name, place }) => ({ name, place, modeOf: (size) => Number(size > 0) }));
}

/** Ends a run whose reactor or compartment has no positive, finite size. */
export class SizeWatch {
  private readonly read: Evaluator;
  private readonly largest: number[];

  constructor(
    private readonly sizes: Model['sizes'],
    private readonly run: RunView,
  ) {
    this.read = run.system.evaluator(sizes.map(({ name }) => symbol(name)));
    this.largest = sizes.map(() => 0);
  }

  check(hasStepFailed = false): void {
    const { t, y } = this.run;
    this.read(t, y).forEach((size, index) => {
      const largest = this.largest[index];
      const { name, place } = this.sizes[index];
      if (size > (hasStepFailed ? AS_GOOD_AS_INFINITE : Number.MAX_VALUE)) {
        const message = `${name} has grown too large to compute with. End the run earlier, or limit its growth.`;
        throw new RunFailure('not-finite', `${atTime(t)}, ${message}`, place);
      }
      if (size > (hasStepFailed ? AS_GOOD_AS_EMPTY * largest : 0)) {
        this.largest[index] = Math.max(largest, size);
        return;
      }
      const message =
        Math.abs(size) <= AS_GOOD_AS_EMPTY * largest && largest > 0
          ? `the vessel is empty: ${name} has fallen to 0. End the run earlier, or add a line such as "stop when ${name} < ${shortNumber(largest / 100, 1)}".`
          : `${name} is ${shortNumber(size)}, but a size must be above 0.`;
      throw new RunFailure('empty-vessel', `${atTime(t)}, ${message}`, place);
    });
  }
}

import type { ModelFactor } from './factors';

/** How a run changes with one factor. For a reaction the factor is a multiplier of its rate, whose value is 1. */
export interface Direction {
  factor: ModelFactor;
  /** The derivative of each state. */
  states: Float64Array;
  /** That of each parameter where it is not 0, by position. An event that changes one puts a new map here. */
  parameters: Map<number, number>;
  /** Set once the derivatives do not exist, or cannot be found: why. */
  refusal?: string;
}

/** Gives a direction up. Its derivatives are NaN from then on. */
export function refuse(direction: Direction, reason: string): void {
  direction.refusal ??= reason;
}

export function live(directions: readonly Direction[]): Direction[] {
  return directions.filter(({ refusal }) => refusal === undefined);
}

import type { Network } from './network';

/** The free states on a face, as logarithms. A variable, which may change its sign, is linear within its `scale` of 0. */
export class Coordinates {
  /** By free state. They stretch a coordinate that changes little. */
  weights: number[];
  private readonly scales: (number | undefined)[];

  /** `samples` are points that show the sizes of the variables. The first gives the states that are not free. */
  constructor(
    { isPositive }: Network,
    readonly free: readonly number[],
    private readonly samples: readonly (readonly number[])[],
  ) {
    this.weights = free.map(() => 1);
    this.scales = free.map((state) => {
      if (isPositive[state]) return undefined;
      const values = samples.map((y) => y[state]);
      const largest = Math.max(...values.map(Math.abs)) || 1;
      const keepsSign = values.every((value) => value * values[0] > 0);
      return keepsSign ? Math.min(...values.map(Math.abs)) : 0.1 * largest;
    });
  }

  of(y: readonly number[]): number[] {
    return this.scales.map((scale, i) => {
      const value = y[this.free[i]];
      return this.weights[i] * (scale === undefined ? Math.log(value) : Math.asinh(value / scale));
    });
  }

  statesAt(at: readonly number[]): number[] {
    const y = this.samples[0].slice();
    this.scales.forEach((scale, i) => {
      const stretched = at[i] / this.weights[i];
      y[this.free[i]] = scale === undefined ? Math.exp(stretched) : scale * Math.sinh(stretched);
    });
    return y;
  }

  /** The derivative of each free state by its coordinate. */
  slopes(y: readonly number[]): number[] {
    return this.scales.map((scale, i) => Math.hypot(y[this.free[i]], scale ?? 0) / this.weights[i]);
  }
}

/** A Jacobian by the free states, as one by their coordinates. */
export function byCoordinates(jacobian: number[][], slopes: readonly number[]): number[][] {
  for (const row of jacobian) for (let j = 0; j < slopes.length; j++) row[j] *= slopes[j];
  return jacobian;
}

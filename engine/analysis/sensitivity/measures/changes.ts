import type { Expr } from '../../../symbolic/expr';
import { DirectionalDerivatives } from '../directional-derivatives';
import { type Direction, sizeOf } from '../factors';
import type { Linearisation } from '../linearisation';

/** Derivatives in each direction, and then by each of the earlier features that something uses. */
export type Changes = Float64Array;

/** Two times that move alike to this share, of themselves or of the time so far, move as one. */
const ALIKE = { ofShift: 1e-3, ofTime: 1e-6 };

/** `a + factor * b`, in which a zero stops an undefined value. */
export function plusTimes(a: Changes, factor: number, b: Changes): Changes {
  return a.map((value, column) => (factor === 0 || b[column] === 0 ? value : value + factor * b[column]));
}

/** What the derivatives of one feature are taken by. */
export class Variations {
  readonly count: number;
  /** By column: a derivative times this is a change. */
  readonly sizes: number[];
  readonly featureNames: string[];
  private readonly compiled = new Map<Expr, DirectionalDerivatives>();

  constructor(
    private readonly linearisation: Linearisation,
    readonly directions: readonly Direction[],
    /** The values of the earlier features. */
    private readonly features: ReadonlyMap<string, number>,
  ) {
    this.featureNames = [...features.keys()];
    this.count = directions.length + features.size;
    this.sizes = [...directions.map(sizeOf), ...Array.from(features.values(), (value) => Math.abs(value) || 1)];
  }

  /** An expression where the linearisation now stands. */
  here(expression: Expr): DirectionalDerivatives {
    let derivatives = this.compiled.get(expression);
    if (!derivatives) {
      derivatives = new DirectionalDerivatives(this.linearisation, [expression], this.features);
      this.compiled.set(expression, derivatives);
    }
    derivatives.update();
    return derivatives;
  }

  /** At a fixed time. */
  changesOf(expression: Expr): Changes {
    const here = this.here(expression);
    return this.byColumn(
      (direction) => here.along(direction)[0],
      (name) => here.byConstant(name)[0],
    );
  }

  unknown(): Changes {
    return new Float64Array(this.count).fill(NaN);
  }

  /** The shifts of two times that coincide. NaN where they would move apart. */
  agreed(a: Changes, b: Changes, elapsed: number): Changes {
    return a.map((shift, column) => {
      const slack = ALIKE.ofShift * Math.abs(shift) + (ALIKE.ofTime * elapsed) / this.sizes[column];
      return Math.abs(b[column] - shift) <= slack ? shift : NaN;
    });
  }

  /** NaN for a direction that has been given up. */
  byColumn(
    ofDirection: (direction: Direction, index: number) => number,
    ofFeature = (_name: string): number => 0,
  ): Changes {
    return Float64Array.from([
      ...this.directions.map((direction, index) => (direction.refusal ? NaN : ofDirection(direction, index))),
      ...this.featureNames.map((name) => ofFeature(name)),
    ]);
  }
}

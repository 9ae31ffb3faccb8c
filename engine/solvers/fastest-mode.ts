import type { System, Vector } from '../kernels/system';
import type { Complex } from './complex';
import { addScaled, dot, scaleInto } from './vectors';

/** An estimate counts when it explains all but this share of `J² x`. */
const MOST_RESIDUAL = 1e-3;
const MOST_ROUNDS = 30;

/** Finds the Jacobian's eigenvalue of largest modulus by power iteration, in a plane so that a complex pair is found too. */
export class FastestMode {
  private readonly system: System;
  private readonly excluded: Uint8Array | undefined;
  private readonly first: Vector;
  private readonly second: Vector;
  private readonly third: Vector;

  /** The `excluded` states' rows and columns are left out. */
  constructor(system: System, excluded?: Uint8Array) {
    this.system = system;
    this.excluded = excluded;
    this.first = system.vector();
    this.second = system.vector();
    this.third = system.vector();
  }

  /** Of the current Jacobian; undefined if it has none but 0, or is not finite. */
  find(): Complex | undefined {
    const { first, second, third } = this;
    // The last answer is a good start, with a little of everything in case another mode has overtaken it.
    for (let i = 0; i < first.length; i++)
      first[i] = this.excluded?.[i] ? 0 : (first[i] || 0) + 0.01 * Math.sin(1 + i * i);
    let mode: Complex | undefined;
    normalise(first);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      // Two steps of Arnoldi's process give the matrix [[a, b], [c, d]].
      this.multiply(first, second);
      const a = removeAlong(second, first);
      const c = normalise(second);
      if (!(c < Infinity)) return void first.fill(0);
      if (c <= 1e-9 * Math.abs(a)) return a === 0 ? undefined : { re: a, im: 0 };
      this.multiply(second, third);
      const b = removeAlong(third, first);
      const d = removeAlong(third, second);
      const residual = Math.sqrt(dot(third, third));
      const last = mode;
      mode = largerEigenvalue(a, b, c, d);
      const size = Math.hypot(mode.re, mode.im);
      const hasSettled = last !== undefined && Math.hypot(mode.re - last.re, mode.im - last.im) <= MOST_RESIDUAL * size;
      if (hasSettled && c * residual <= MOST_RESIDUAL * size * size) break;
      for (let i = 0; i < first.length; i++)
        first[i] = (a * a + b * c) * first[i] + c * ((a + d) * second[i] + third[i]);
      if (!(normalise(first) > 0)) return undefined;
    }
    return mode;
  }

  private multiply(x: Vector, out: Vector): void {
    this.system.multiplyJacobian(x, out);
    if (this.excluded) for (let i = 0; i < out.length; i++) if (this.excluded[i]) out[i] = 0;
  }
}

/** Gives the length it had. */
function normalise(x: Vector): number {
  const length = Math.sqrt(dot(x, x));
  if (length > 0) scaleInto(x, 1 / length, x);
  return length;
}

function removeAlong(x: Vector, unit: Vector): number {
  const part = dot(x, unit);
  addScaled(x, x, -part, unit);
  return part;
}

function largerEigenvalue(a: number, b: number, c: number, d: number): Complex {
  const mean = (a + d) / 2;
  const discriminant = ((a - d) / 2) ** 2 + b * c;
  if (discriminant < 0) return { re: mean, im: Math.sqrt(-discriminant) };
  return { re: mean + (mean > 0 ? 1 : -1) * Math.sqrt(discriminant), im: 0 };
}

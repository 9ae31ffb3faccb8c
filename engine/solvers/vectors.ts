import type { System, Vector } from '../kernels/system';

export function vectorsOf(system: System, count: number): Vector[] {
  return Array.from({ length: count }, () => system.vector());
}

/** `out = base + scale · x`. `out` may be either. */
export function addScaled(out: Vector, base: Vector, scale: number, x: Vector): void {
  for (let i = 0; i < out.length; i++) out[i] = base[i] + scale * x[i];
}

/** `out = base + scale · Σ weights[j] vectors[j]`, over all of `weights`. `out` may be `base`, but none of `vectors`. */
export function combine(
  out: Vector,
  base: Vector,
  scale: number,
  weights: ArrayLike<number>,
  vectors: readonly Vector[],
): void {
  let sum = base;
  let j = 0;
  // Two terms a pass halve the traffic to memory.
  for (; j + 1 < weights.length; j += 2, sum = out) {
    const a = scale * weights[j];
    const b = scale * weights[j + 1];
    const x = vectors[j];
    const y = vectors[j + 1];
    for (let i = 0; i < out.length; i++) out[i] = sum[i] + (a * x[i] + b * y[i]);
  }
  if (j < weights.length) addScaled(out, sum, scale * weights[j], vectors[j]);
  else if (sum !== out) out.set(sum);
}

export function scaleInto(out: Vector, scale: number, x: Vector): void {
  for (let i = 0; i < out.length; i++) out[i] = scale * x[i];
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The first entry that is infinite or undefined, or -1. */
export function firstNonFinite(x: Vector): number {
  for (let i = 0; i < x.length; i++) if (x[i] - x[i] !== 0) return i;
  return -1;
}

export function areEqual(a: Vector, b: Vector): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

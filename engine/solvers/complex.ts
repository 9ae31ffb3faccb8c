export interface Complex {
  re: number;
  im: number;
}

export const real = (re: number): Complex => ({ re, im: 0 });
export const modulus = (a: Complex): number => Math.hypot(a.re, a.im);
export const scaled = (factor: number, a: Complex): Complex => ({ re: factor * a.re, im: factor * a.im });
export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function over(a: Complex, b: Complex): Complex {
  return scaled(1 / (b.re * b.re + b.im * b.im), times(a, { re: b.re, im: -b.im }));
}

/** `base + Σ weights_j values_j`. */
export function weighted(base: number, weights: readonly number[], values: readonly Complex[]): Complex {
  return weights.reduce((sum, weight, j) => plus(sum, scaled(weight, values[j])), real(base));
}

const MOST_SWEEPS = 200;

/** The largest modulus among the roots of a polynomial, given from its highest power down (Durand and Kerner's iteration). */
export function largestRoot(coefficients: readonly Complex[]): number {
  const monic = coefficients.slice(1).map((coefficient) => over(coefficient, coefficients[0]));
  const radius = Math.max(...monic.map((coefficient, j) => modulus(coefficient) ** (1 / (j + 1))));
  if (radius === 0 || !(radius < Infinity)) return radius === 0 ? 0 : Infinity;
  const re = monic.map((_, j) => radius * Math.cos(0.4 + (2 * Math.PI * j) / monic.length));
  const im = monic.map((_, j) => radius * Math.sin(0.4 + (2 * Math.PI * j) / monic.length));
  for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > 1e-13 * radius; sweep++) {
    moved = 0;
    for (let j = 0; j < monic.length; j++) {
      const root = { re: re[j], im: im[j] };
      let value = real(1);
      let slope = real(1);
      for (let m = 0; m < monic.length; m++) {
        value = plus(times(value, root), monic[m]);
        if (m !== j) slope = times(slope, { re: re[j] - re[m], im: im[j] - im[m] });
      }
      const move = over(value, slope);
      re[j] -= move.re;
      im[j] -= move.im;
      moved = Math.max(moved, Math.abs(move.re) + Math.abs(move.im));
    }
  }
  return Math.max(...re.map((part, j) => Math.hypot(part, im[j])));
}

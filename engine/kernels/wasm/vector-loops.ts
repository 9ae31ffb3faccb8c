import { type Code, f64, f64x2, i32, ifElse, increase, type Local, set, Type, whileLess } from './instructions';
import type { ModuleWriter } from './module';

/** Where a loop finds its weights and the addresses of its vectors, and leaves what it measured. */
export const MOST_TERMS = 8;
export const WEIGHTS_ADDRESS = 0;
export const TERMS_ADDRESS = 8 * MOST_TERMS;
export const MAILBOX_BYTES = TERMS_ADDRESS + 4 * MOST_TERMS;

/** `out = base + Σ weight · term`. It also works on the padding after a vector of odd length. */
export type Combine = (out: number, base: number, bytes: number) => void;

export interface VectorLoops {
  /** By the number of terms, from 0. */
  [name: `combine${number}`]: Combine;
  clear(from: number, to: number): void;
  /** Gives 1 if a number is not finite, else 0. `bytes` includes the padding. */
  copyNegated(from: number, to: number, bytes: number): number;
  /**
   * Of the squares of `x / (atol + rtol max(|a|, |b|))`, leaves the sum and the largest as the first two weights.
   * The sum is NaN if `b` is not finite.
   */
  scaledSquares(x: number, a: number, b: number, atol: number, rtol: number, bytes: number): void;
}

const { i32: address, f64: real, v128: pair } = Type;

export function defineVectorLoops(module: ModuleWriter): void {
  for (let count = 0; count <= MOST_TERMS; count++) defineCombine(module, count);
  defineClear(module);
  defineCopyNegated(module);
  defineScaledSquares(module);
}

function defineCombine(module: ModuleWriter, count: number): void {
  const parameters = { out: address, base: address, bytes: address };
  const locals: Record<string, Type> = { at: address };
  for (let j = 0; j < count; j++) Object.assign(locals, { [`weight${j}`]: pair, [`term${j}`]: address });
  module.define(`combine${count}`, { parameters, locals }, ({ out, base, bytes, at, ...others }) => {
    const terms = Array.from({ length: count }, (_, j) => ({ weight: others[`weight${j}`], term: others[`term${j}`] }));
    // Increments are added up before they meet the base, whose rounding error is the larger.
    const products = terms.map(({ weight, term }) => f64x2.mul(weight, f64x2.load(i32.add(term, at))));
    const total = [...products, f64x2.load(i32.add(base, at))].reduce((a, b) => f64x2.add(a, b));
    return [
      terms.map(({ weight, term }, j) => [
        set(weight, f64x2.loadBoth(i32.const(WEIGHTS_ADDRESS + 8 * j))),
        set(term, i32.load(i32.const(TERMS_ADDRESS + 4 * j))),
      ]),
      whileLess(at, bytes, f64x2.store(i32.add(out, at), total), increase(at, 16)),
    ];
  });
}

function defineClear(module: ModuleWriter): void {
  module.define('clear', { parameters: { at: address, to: address }, locals: { zero: pair } }, ({ at, to, zero }) =>
    whileLess(at, to, f64x2.store(at, zero), increase(at, 16)),
  );
}

function defineCopyNegated(module: ModuleWriter): void {
  const parameters = { from: address, to: address, bytes: address };
  const locals = { at: address, x: pair, faults: pair };
  module.define('copyNegated', { parameters, locals, result: Type.i32 }, ({ from, to, bytes, at, x, faults }) => [
    whileLess(
      at,
      bytes,
      set(x, f64x2.load(i32.add(from, at))),
      f64x2.store(i32.add(to, at), f64x2.neg(x)),
      set(faults, f64x2.or(faults, f64x2.sub(x, x))),
      increase(at, 16),
    ),
    f64x2.anyBitSet(faults),
  ]);
}

function defineScaledSquares(module: ModuleWriter): void {
  const parameters = { x: address, a: address, b: address, atol: address, rtol: real, bytes: address };
  const locals = { at: address, rtols: pair, size: pair, square: pair, sum: pair, most: pair };
  module.define('scaledSquares', { parameters, locals }, (variables) => {
    const { x, a, b, atol, rtol, bytes, at, rtols, size, square, sum, most } = variables;
    const measure = (load: (address: Code) => Code): Code => {
      const entry = (vector: Local): Code => load(i32.add(vector, at));
      return [
        set(size, f64x2.max(f64x2.abs(entry(b)), f64x2.abs(entry(a)))),
        set(square, f64x2.div(entry(x), f64x2.add(entry(atol), f64x2.mul(rtols, size)))),
        set(square, f64x2.add(f64x2.mul(square, square), f64x2.sub(size, size))),
        set(most, f64x2.max(most, square)),
      ];
    };
    const mailbox = i32.const(WEIGHTS_ADDRESS);
    return [
      set(rtols, f64x2.both(rtol)),
      increase(bytes, -8),
      whileLess(at, bytes, measure(f64x2.load), set(sum, f64x2.add(sum, square)), increase(at, 16)),
      ifElse(i32.atLeast(bytes, at), [
        measure(f64x2.loadBoth),
        set(sum, f64x2.add(sum, f64x2.of(f64x2.lane(square, 0), f64.const(0)))),
      ]),
      f64.store(mailbox, f64.add(f64x2.lane(sum, 0), f64x2.lane(sum, 1))),
      f64.store(mailbox, f64.max(f64x2.lane(most, 0), f64x2.lane(most, 1)), 8),
    ];
  });
}

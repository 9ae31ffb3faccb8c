import { expect } from 'vitest';
import { compileSystem } from '../../../engine/kernels/compile';
import type { System } from '../../../engine/kernels/system';
import type { Model } from '../../../engine/model/model';
import { startingValues } from '../../../engine/model/values';
import { modelOf } from '../../support/mechanism';

export function vectorOf(system: System, values: ArrayLike<number>) {
  const vector = system.vector();
  vector.set(values);
  return vector;
}

/** Compiled, with its parameters set and its Jacobian evaluated at the initial state. */
export function prepared(source: string | Model, t = 0) {
  const model = typeof source === 'string' ? modelOf(source) : source;
  const system = compileSystem(model);
  const start = startingValues(model, t);
  system.setParameters(start.parameters);
  const y = vectorOf(system, start.y);
  system.updateJacobian(t, y);
  const all = [...y.keys()];
  const rates = (at = t) => {
    const mark = system.mark();
    const out = system.vector();
    system.rates(at, y, out);
    system.release(mark);
    return [...out];
  };
  return { model, system, y, rates, jacobian: () => [...system.jacobianBlock(all, all)] };
}

/** Each within `tolerance` of the larger of its own size and `floor`. */
export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 1e-12, floor = 0) {
  expect(actual.length).toBe(expected.length);
  const wrong = Array.from(expected).flatMap((value, i) => {
    const same = actual[i] === value || Object.is(actual[i], value);
    const close = Number.isFinite(value) && Math.abs(actual[i] - value) <= tolerance * Math.max(Math.abs(value), floor);
    return same || close ? [] : [{ i, actual: actual[i], expected: value }];
  });
  expect(wrong.slice(0, 5)).toEqual([]);
}

export function lines(count: number, line: (i: number) => string): string {
  return Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
}

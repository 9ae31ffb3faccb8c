import type { Vector } from '../kernels/system';
import type { Interval } from './interval';
import type { StateRanges } from './group';

/** Bounds a smooth curve from four evenly spaced values, with room for a turn between them. */
export function enclose(a: number, b: number, c: number, d: number): Interval {
  const bend = Math.max(Math.abs(a - 2 * b + c), Math.abs(b - 2 * c + d));
  const isMonotonic = Math.min(Math.abs(b - a), Math.abs(c - b), Math.abs(d - c)) > 2 * bend;
  const room = isMonotonic ? 0 : bend / 2;
  return { low: Math.min(a, b, c, d) - room, high: Math.max(a, b, c, d) + room };
}

/** The ranges of the states within a step, from its interpolant. */
export function rangesWithinStep(interpolate: (t: number, out: Vector) => void, scratch: Vector): StateRanges {
  return (states, from, to) => {
    const sample = (t: number): number[] => {
      interpolate(t, scratch);
      return states.map((index) => scratch[index]);
    };
    const first = sample(from);
    if (from === to) return first.map((value) => ({ low: value, high: value }));
    const third = (to - from) / 3;
    const [second, next, last] = [sample(from + third), sample(to - third), sample(to)];
    return first.map((value, k) => enclose(value, second[k], next[k], last[k]));
  };
}

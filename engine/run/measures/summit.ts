import type { Course } from './course';
import { enclose } from '../../switches/step-ranges';
import { thirdsOf } from './pieces';

export interface Summit {
  t: number;
  height: number;
}

/** A stretch is halved until its bend is this share of what it was. A parabola then fits it to the last digits. */
const STRAIGHT = 1e-5;
const MOST_HALVINGS = 80;
/** Heights that differ by this share are the same but for rounding. */
export const LEVEL = 4 * Number.EPSILON;

/** The top of the parabola through the highest sample and its neighbours. */
function vertexOf(times: readonly number[], heights: readonly number[]): number | undefined {
  const middle = heights[1] >= heights[2] ? 1 : 2;
  const [before, at, after] = heights.slice(middle - 1);
  const t = times[middle] + ((times[2] - times[1]) * (before - after)) / (2 * (before - 2 * at + after));
  return t > times[0] && t < times[3] ? t : undefined;
}

/** The highest point inside a piece, if it may reach `least` and is above both ends. By branch and bound. */
export function summitWithin(
  course: Course,
  heightAt: (t: number) => number,
  [start, end]: readonly [number, number],
  least: number,
): Summit | undefined {
  const ofEnds = Math.max(heightAt(start), heightAt(end));
  let best: Summit | undefined;
  let bar = Math.max(least, ofEnds + LEVEL * Math.abs(ofEnds));
  let firstRoom: number | undefined;
  let halvings = 0;

  function search(from: number, to: number): void {
    const times = thirdsOf(from, to);
    const heights = times.map(heightAt);
    const { high } = enclose(heights[0], heights[1], heights[2], heights[3]);
    if (!(high > bar)) return;
    const room = high - Math.max(...heights);
    firstRoom ??= room;
    const isBent = room > Math.max(STRAIGHT * firstRoom, 1e4 * LEVEL * Math.abs(high));
    const middle = isBent && halvings++ < MOST_HALVINGS ? course.middleOf(from, to) : undefined;
    if (middle !== undefined) {
      search(from, middle);
      return search(middle, to);
    }
    for (const t of [room > 0 ? vertexOf(times, heights) : undefined, ...times]) {
      const height = t === undefined ? NaN : heightAt(t);
      if (!(height > bar)) continue;
      best = { t: t!, height };
      bar = height + LEVEL * Math.abs(height);
    }
  }

  search(start, end);
  return best;
}

/** Something with discrete values, asked about times. */
export interface Changing {
  /** False only if the values stay as they are all the way. */
  mayChange(from: number, to: number): boolean;
  hasChanged(t: number): boolean;
}

/** Times that are closer than `resolution` count as one. It matters near 0, where doubles are endlessly dense. */
function middleOf(from: number, to: number, resolution: number): number | undefined {
  const middle = from + (to - from) / 2;
  return middle > from && middle < to && to - from > resolution ? middle : undefined;
}

function bisect(subject: Changing, from: number, to: number, resolution: number): number {
  for (let middle; (middle = middleOf(from, to, resolution)) !== undefined;) {
    if (subject.hasChanged(middle)) to = middle;
    else from = middle;
  }
  return to;
}

/**
 * The first time after `from`, up to `to`, at which the subject has changed, to the last bit. Stretches that cannot
 * hold a change are skipped, so a pulse is found however short it is. Where the bounds stay too loose to tell, the
 * search gives up after `budget` splits and looks only at the ends of the stretches that are left.
 */
export function firstChange(
  subject: Changing,
  from: number,
  to: number,
  resolution: number,
  budget: number,
): number | undefined {
  const ends = [to];
  for (let end = ends.pop(); end !== undefined; end = ends.pop()) {
    if (subject.mayChange(from, end)) {
      const middle = budget-- > 0 ? middleOf(from, end, resolution) : undefined;
      if (middle !== undefined) {
        ends.push(end, middle);
        continue;
      }
      if (subject.hasChanged(end)) return bisect(subject, from, end, resolution);
    }
    from = end;
  }
  return undefined;
}

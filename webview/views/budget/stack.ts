import type { Series } from '../../../jobs/figures/series';
import { GREY } from '../../../jobs/figures/theme';

/** Terms past these share one area, in the palette's last colour, which is grey. */
export const NAMED_TERMS = GREY;
export const OTHERS_COLOR = GREY;

export interface Term {
  name: string;
  values: ArrayLike<number>;
}

/** Gains piled above zero and losses below it, the first term nearest to zero. A term may be in both by turns. */
export function stacked(x: ArrayLike<number>, terms: readonly Term[]): Series[] {
  const groups = terms.slice(0, NAMED_TERMS).map((term, color) => ({ name: term.name, members: [term], color }));
  const others = terms.slice(NAMED_TERMS);
  if (others.length > 0) groups.push({ name: `${others.length} more`, members: others, color: OTHERS_COLOR });

  const listed = new Set<number>();
  return [Math.max, Math.min].flatMap((side) => {
    let edge = new Float64Array(x.length);
    return groups.flatMap(({ name, members, color }): Series[] => {
      const readings = edge.map((_, row) => members.reduce((sum, { values }) => sum + side(values[row], 0), 0));
      if (readings.every((value) => value === 0)) return [];
      edge = edge.map((below, row) => below + readings[row]);
      const unlisted = listed.has(color);
      listed.add(color);
      return [{ name, x, y: edge, readings, color, style: 'area', unlisted }];
    });
  });
}

import type { Saved } from './saved';

/** How many species are plotted at first, and at most. */
export const FIRST_SHOWN = 12;
export const MOST_SHOWN = 60;

/** A curve whose peak is this much lower than another's lies flat on the axis. */
const FLAT_RATIO = 100;

type Choice = Pick<Saved, 'hidden' | 'added'>;

/** Each plotted name with its colour. A name keeps its colour while others come and go. */
export function shownColors(
  defaults: readonly string[],
  choice: Choice,
  exists: (name: string) => boolean,
): Map<string, number> {
  const { hidden, added } = choice;
  const shown = new Map<string, number>();
  for (const [color, name] of defaults.entries()) {
    if (added.includes(name) || (hidden !== 'all' && !hidden.includes(name))) shown.set(name, color);
  }
  const taken = new Set(shown.values());
  let color = 0;
  for (const name of added) {
    if (shown.has(name) || !exists(name) || shown.size >= MOST_SHOWN) continue;
    while (taken.has(color)) color++;
    shown.set(name, color++);
  }
  return shown;
}

export function toggled({ hidden, added }: Choice, name: string, show: boolean): Choice {
  const without = (names: string[]): string[] => names.filter((other) => other !== name);
  return {
    hidden: hidden === 'all' ? hidden : show ? without(hidden) : [...without(hidden), name],
    added: show ? [...without(added), name] : without(added),
  };
}

/** Whether one plot would hide a curve, or mix units on its axis. */
export function needsSeparatePlots(curves: readonly { peak: number; unit?: string }[]): boolean {
  const peaks = curves.map(({ peak }) => peak).filter((peak) => peak > 0);
  return Math.max(...peaks) > FLAT_RATIO * Math.min(...peaks) || new Set(curves.map(({ unit }) => unit)).size > 1;
}

/** Those whose name holds the query, in any case: first exact matches, then names that start with it. */
export function search<Item>(items: readonly Item[], query: string, nameOf: (item: Item) => string): readonly Item[] {
  const wanted = query.trim().normalize('NFKC').toLowerCase();
  if (!wanted) return items;
  const tiers: Item[][] = [[], [], []];
  for (const item of items) {
    const name = nameOf(item).normalize('NFKC').toLowerCase();
    if (name.includes(wanted)) tiers[name === wanted ? 0 : name.startsWith(wanted) ? 1 : 2].push(item);
  }
  return tiers.flat();
}

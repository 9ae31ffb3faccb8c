import { MOST_SHOWN } from '../../jobs/figures/plotted-names';
import type { Saved } from './saved';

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

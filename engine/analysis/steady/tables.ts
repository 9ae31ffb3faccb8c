// Steady states as tables and sentences, for the command and the panel alike.
import type { Cell } from '../../text/csv';
import { countOf } from '../../text/wording';
import type { ListedState, SteadyStates, SteadyValues } from './types';

/** A line of a table. Only what piles up has a `rate`, which is null if it is not constant. */
interface SteadyEntry {
  name: string;
  value: number;
  rate?: number | null;
}

export function steadyEntries({ values, accumulating }: SteadyValues): SteadyEntry[] {
  const rates = new Map(accumulating.map(({ name, rate }) => [name, rate]));
  return values.map((entry) => ({ ...entry, rate: rates.get(entry.name) }));
}

export function pilingText(rate: number | null, printed: (value: number) => string): string {
  if (rate === null) return 'piles up, at no constant rate';
  return `${rate < 0 ? 'falls' : 'piles up'} at a rate of ${printed(Math.abs(rate))}`;
}

/** Where something piles up, a third column has its rate. */
export function steadyRows(state: SteadyValues): Cell[][] {
  const rows = steadyEntries(state).map(({ name, value, rate }) => [
    name,
    Number.isNaN(value) ? null : value,
    rate ?? null,
  ]);
  return [['name', 'value', 'accumulation rate'], ...rows].map((row) =>
    row.slice(0, state.accumulating.length > 0 ? 3 : 2),
  );
}

export function stabilityWord(stable: boolean | null): string {
  return stable === null ? 'unknown' : stable ? 'stable' : 'unstable';
}

/** Such as `stable node`. */
export function kindText({ stable, kind }: ListedState): string {
  if (kind === 'centre') return 'neutral centre';
  if (stable === null) return kind ? 'degenerate' : 'unknown';
  return `${stabilityWord(stable)}${kind === 'degenerate' ? ',' : ''} ${kind}`;
}

/** Whether there are any besides that of the run. */
export function hasOthers({ states }: SteadyStates): boolean {
  return states.some(({ ofRun }) => !ofRun);
}

/** A row a state. */
export function statesRows({ states }: SteadyStates): Cell[][] {
  const rows = states.map(({ values, stable, kind, reached }, index) => [
    index + 1,
    stabilityWord(stable),
    kind,
    reached ? 'yes' : 'no',
    ...values.map(({ value }) => (Number.isNaN(value) ? null : value)),
  ]);
  return [['state', 'stability', 'kind', 'reached', ...(states.at(0)?.values.map(({ name }) => name) ?? [])], ...rows];
}

/** What the search came to, and how far that can be trusted. Nothing where the one state is surely all. */
export function searchText(result: SteadyStates): string {
  const { states, search, continuum } = result;
  if (search === 'skipped') return '';
  const isAlone = !hasOthers(result);
  const member = states.findIndex(({ isolated }) => !isolated);
  const family =
    member < 0
      ? 'There is also a continuum of steady states, which is not listed.'
      : `${isAlone ? 'This' : `State ${member + 1}`} is one of a continuum of steady states, so it depends on the way there.`;
  const cut = search === 'cut-short' && 'The search was cut short, so there may well be more.';
  const sentences = isAlone
    ? [
        continuum
          ? family
          : search === 'finished' && 'A search found no other steady state, which is no proof that there is none.',
        cut,
      ]
    : [
        `${countOf(states.length, 'steady state')} ${states.length === 1 ? 'was' : 'were'} found.`,
        continuum && family,
        cut || (search === 'finished' && 'A search is no proof that there are no more.'),
      ];
  return sentences.filter(Boolean).join(' ');
}

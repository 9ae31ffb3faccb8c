import type { Definition, Parameter, Reaction, State } from '../../engine/model/model';
import { perSnapshot } from '../workspace/snapshot';

/** What a name in an expression stands for. */
export type Meaning =
  | { kind: 'species' | 'variable'; item: State; index: number }
  | { kind: 'parameter'; item: Parameter }
  | { kind: 'definition'; item: Definition }
  | { kind: 'label'; item: Reaction };

export const meaningsOf = perSnapshot(({ model }) => {
  const meanings = new Map<string, Meaning>();
  model.states.forEach((item, index) =>
    meanings.set(item.name, { kind: item.isSpecies ? 'species' : 'variable', item, index }),
  );
  for (const item of model.parameters) meanings.set(item.name, { kind: 'parameter', item });
  for (const item of model.definitions) meanings.set(item.name, { kind: 'definition', item });
  for (const item of model.reactions) if (item.labelIsName) meanings.set(item.label!, { kind: 'label', item });
  return meanings;
});

/** Fixed species too. */
export function isSpecies(meaning: Meaning): boolean {
  return meaning.kind !== 'label' && meaning.item.isSpecies;
}

/** In a word or two, for hovers and lists. */
export function describe(meaning: Meaning): string {
  if (meaning.kind === 'label') return 'reaction';
  if (meaning.kind === 'parameter') return meaning.item.isSpecies ? 'fixed species' : 'parameter';
  if (meaning.kind === 'definition') return meaning.item.isSpecies ? 'fixed species' : 'named expression';
  const { role } = meaning.item;
  return role === 'steady' || role === 'algebraic' ? `${role} ${meaning.kind}` : meaning.kind;
}

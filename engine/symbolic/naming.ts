/** Which names are concentrations, and so are written in brackets. */
export type IsSpecies = (name: string) => boolean;

export const NO_SPECIES: IsSpecies = () => false;

/** The name of a symbol that stands for a partial derivative. No user's name can hold a line break. */
export function partialName(of: string, by: string): string {
  return `${of}\n${by}`;
}

export function partialOf(name: string): { of: string; by: string } | undefined {
  const [of, by] = name.split('\n');
  return by === undefined ? undefined : { of, by };
}

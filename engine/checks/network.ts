import type { Participant, Reaction } from '../model/model';

export interface SpeciesUse {
  name: string;
  /** Counts from 0, in order of first appearance in a reaction. */
  index: number;
  /** How many reactions have it on the left, and on the right. */
  left: number;
  right: number;
}

/** Which species each reaction has, as numbers: the checks go over the full MCM at every keystroke. */
export class Network {
  readonly species = new Map<string, SpeciesUse>();
  /** The indices of the species on side `s` are `members[starts[s]]` up to `members[starts[s + 1]]`. */
  readonly members: Int32Array;
  /** Reaction `r` has the sides `2r`, its reactants, and `2r + 1`, its products. */
  readonly starts: Int32Array;

  constructor(reactions: readonly Reaction[]) {
    this.members = new Int32Array(reactions.reduce((total, r) => total + r.reactants.length + r.products.length, 0));
    this.starts = new Int32Array(2 * reactions.length + 1);
    let next = 0;
    const enter = ({ species: name }: Participant): SpeciesUse => {
      let use = this.species.get(name);
      if (!use) this.species.set(name, (use = { name, index: this.species.size, left: 0, right: 0 }));
      this.members[next++] = use.index;
      return use;
    };
    reactions.forEach(({ reactants, products }, r) => {
      for (const reactant of reactants) enter(reactant).left++;
      this.starts[2 * r + 1] = next;
      for (const product of products) enter(product).right++;
      this.starts[2 * r + 2] = next;
    });
  }
}

import { getOrInsert } from '../../../../grammar/collections';
import { RequestError } from '../../../request/errors';
import { listOf } from '../../../text/wording';
import { type AtomCounts, atomCounts } from './atom-counts';
import { believedFormulas, type Formulas, isOftenLeftOut } from './formulas';
import { type NetReaction, NO_ELEMENT } from './types';

const FIRST_CHOICES = ['C', 'N'];

function hasBothSides({ changes }: NetReaction): boolean {
  return changes.some(({ molecules }) => molecules < 0) && changes.some(({ molecules }) => molecules > 0);
}

/** What is known of the elements of one mechanism. */
export class Elements {
  readonly formulas: Formulas;
  /** Those that a reaction hands from one species to another: carbon, nitrogen, the others, and oxygen and hydrogen. */
  readonly followable: string[];
  private readonly reactions: NetReaction[];
  private readonly counted = new Map<string, AtomCounts>();

  constructor(written: Formulas, reactions: readonly NetReaction[]) {
    this.reactions = reactions.filter(hasBothSides);
    this.formulas = believedFormulas(written, this.reactions);
    const carriers = new Map<string, number>();
    for (const { atoms } of this.formulas.values())
      for (const element of atoms.keys()) carriers.set(element, (carriers.get(element) ?? 0) + 1);
    const rank = (element: string): number =>
      FIRST_CHOICES.includes(element) ? FIRST_CHOICES.indexOf(element) : isOftenLeftOut(element) ? 3 : 2;
    const isGiven = (element: string): boolean =>
      [...this.formulas.values()].some(({ atoms, from }) => from === 'formula' && atoms.has(element));
    this.followable = [...carriers.keys()]
      // One name alone is too little to go by.
      .filter((element) => (carriers.get(element)! > 1 || isGiven(element)) && this.isHandedOn(element))
      .sort((a, b) => rank(a) - rank(b) || carriers.get(b)! - carriers.get(a)!);
  }

  countsOf(element: string): AtomCounts {
    return getOrInsert(this.counted, element, () => atomCounts(element, this.formulas, this.reactions));
  }

  /** The element that is asked for, or else the first that `focus` holds, or that runs through the mechanism. */
  choose(asked: string | undefined, focus: string | undefined): string | undefined {
    if (asked === NO_ELEMENT) return undefined;
    const isInFocus = (element: string): boolean => focus === undefined || this.holds(focus, element);
    if (asked === undefined) {
      const widespread = this.followable.find((element) => this.isWidespread(element));
      return widespread && focus !== undefined ? this.followable.find(isInFocus) : widespread;
    }
    if (!this.followable.includes(asked)) {
      const others =
        this.followable.length > 0 ? `Choose ${listOf([...this.followable, NO_ELEMENT], 'or')}, or give` : 'Give';
      throw new RequestError(
        `No reaction is known to hand on "${asked}". ${others} compositions with lines such as: formula ethanol = C2H6O`,
      );
    }
    if (!isInFocus(asked)) throw new RequestError(`${focus} is not known to hold any ${asked}.`);
    return asked;
  }

  private holds(name: string, element: string): boolean {
    return (this.countsOf(element).get(name)?.atoms ?? 0) > 0;
  }

  private isHandedOn(element: string): boolean {
    const isHandedAmong = (holds: (name: string) => boolean): boolean =>
      this.reactions.some(({ changes }) =>
        [-1, 1].every((side) => changes.some(({ name, molecules }) => side * molecules > 0 && holds(name))),
      );
    // Formulas nearly always settle it, and spare the estimates of a large mechanism.
    return (
      isHandedAmong((name) => this.formulas.get(name)?.atoms.has(element) ?? false) ||
      isHandedAmong((name) => this.holds(name, element))
    );
  }

  /** Whether its paths are the story of the mechanism, and not those of a stray pair such as CO2 and HCO3-. */
  private isWidespread(element: string): boolean {
    const names = new Set(this.reactions.flatMap(({ changes }) => changes.map(({ name }) => name)));
    // Water and air are named in mechanisms that are about something else.
    if (isOftenLeftOut(element) && [...names].some((name) => !this.countsOf(element).has(name))) return false;
    const holders = [...names].filter((name) => this.holds(name, element)).length;
    return holders * (holders > 2 ? 4 : 2) >= names.size;
  }
}

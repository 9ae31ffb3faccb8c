import type { Diagnostic } from '../../grammar/diagnostic';
import { placeOf } from '../../grammar/place';
import { printName } from '../../grammar/print';
import type { Entry, Name } from '../../grammar/syntax';
import { readName } from './formula';
import { replacement, warning } from './report';
import type { SpeciesUse, Subject } from './subject';

/** Digits, Greek and Cyrillic, and below each the letter that it passes for. */
const LOOKALIKES = '01IµΑΒΕΖΗΙΚΜΝΟΡΤΥΧοАВЕКМНОРСТХаеорсх';
const PASSES_FOR = 'OllμABEZHlKMNOPTYXoABEKMHOPCTXaeopcx';
const LOOKALIKE = new RegExp(`[${LOOKALIKES}]`, 'g');
const SHORTEST_WITH_SWAP = 5;

function appearanceOf(name: string): string {
  return name.replace(LOOKALIKE, (character) => PASSES_FOR[LOOKALIKES.indexOf(character)]);
}

function keyOf(name: string): string {
  return appearanceOf(name).toLowerCase().replaceAll('i', 'l');
}

function mentionsOf({ left, right }: SpeciesUse): number {
  return left.length + right.length;
}

/** A slip stands alone: it is not declared, nothing reads it, and it is only made or only used up. */
function isLoose(subject: Subject, { name, left, right }: SpeciesUse): boolean {
  if (left.length > 0 && right.length > 0) return false;
  return !subject.declaredNames().has(name) && !subject.namesAssigned().has(name) && !subject.namesRead().has(name);
}

/** How much a name looks meant: a formula, declared, much used. */
function standingOf(subject: Subject, use: SpeciesUse): number[] {
  return [
    Number(!isLoose(subject, use)),
    Number(readName(use.name) !== undefined && !/\D0/.test(use.name)),
    mentionsOf(use),
    -use.index,
  ];
}

function outranks(a: number[], b: number[]): boolean {
  const differing = a.findIndex((value, i) => value !== b[i]);
  return differing >= 0 && a[differing] > b[differing];
}

function isSlipFor(use: SpeciesUse, other: string): boolean {
  if (use.name.length < 2) return false;
  if (appearanceOf(use.name) === appearanceOf(other)) return true;
  // They differ in case, as CO and Co do with good reason.
  return use.right.length === 0 || !readName(use.name) || !readName(other);
}

function swapOf(subject: Subject, use: SpeciesUse): string | undefined {
  const { name } = use;
  if (name.length < SHORTEST_WITH_SWAP || name.length > 64 || mentionsOf(use) > 1) return undefined;
  for (const { index: i } of name.matchAll(/\p{Ll}(?=\p{Ll})/gu)) {
    const other = subject.species().get(name.slice(0, i) + name[i + 1] + name[i] + name.slice(i + 2));
    if (other && other !== use && outranks(standingOf(subject, other), standingOf(subject, use))) return other.name;
  }
  return undefined;
}

const slipsBySubject = new WeakMap<Subject, Map<string, string>>();

/** Species that are probably misspelt, each with the name that was meant. */
export function slipsOf(subject: Subject): Map<string, string> {
  const known = slipsBySubject.get(subject);
  if (known) return known;
  const slips = new Map<string, string>();
  const uses = [...subject.species().values()];
  const unreacting = subject.model.states.filter(({ name, isSpecies }) => isSpecies && !subject.species().has(name));
  const best = new Map<string, SpeciesUse>();
  for (const use of uses) {
    const key = keyOf(use.name);
    const rival = best.get(key);
    if (!rival || outranks(standingOf(subject, use), standingOf(subject, rival))) best.set(key, use);
  }
  // Of a declared name that takes no part and its twin in the reactions, the one that is no formula is the slip.
  const twins = new Map<string, string>();
  for (const { name, role } of unreacting) {
    const twin = best.get(keyOf(name));
    if (!twin || name.length < 2 || role !== 'reactions' || subject.declaredNames().has(twin.name)) continue;
    if (subject.namesRead().has(name) || (readName(name) && !/\D0/.test(name) && isLoose(subject, twin)))
      twins.set(twin.name, name);
    else slips.set(name, twin.name);
  }
  for (const use of uses) {
    if ((use.left.length > 0 && use.right.length > 0) || !isLoose(subject, use)) continue;
    const twin = twins.get(use.name) ?? best.get(keyOf(use.name))!.name;
    const meant = twin !== use.name && isSlipFor(use, twin) ? twin : swapOf(subject, use);
    if (meant !== undefined) slips.set(use.name, meant);
  }
  slipsBySubject.set(subject, slips);
  return slips;
}

function differenceOf(slip: string, meant: string): string {
  const at = slip.split('').findIndex((character, i) => character !== meant[i]);
  const described = (character: string): string =>
    /\d/.test(character)
      ? `the digit ${character}`
      : `the ${/[Ѐ-ӿ]/.test(character) ? 'Cyrillic ' : /[Ͱ-Ͽ]/.test(character) ? 'Greek ' : ''}letter ${character}`;
  return appearanceOf(slip) === appearanceOf(meant)
    ? ` It has ${described(slip[at])} for ${described(meant[at])}.`
    : '';
}

function typo(entry: Entry, name: Name, meant: string): Diagnostic {
  const message = `${name.text} looks like a typo for ${meant}, and counts as a species of its own.${differenceOf(name.text, meant)}`;
  const fixes = [replacement(`Change to ${meant}`, entry, name, printName(meant))];
  return warning('likely-typo', placeOf(entry, name), message, { fixes });
}

/** A species exists once it is named, so a misspelt one raises no error. */
export function* checkTypos(subject: Subject): Generator<Diagnostic> {
  const slips = slipsOf(subject);
  if (slips.size === 0) return;
  for (const entry of [...subject.entriesOf('declaration'), ...subject.entriesOf('reaction')]) {
    const { statement } = entry;
    const names =
      statement.kind === 'declaration'
        ? statement.declarators.map(({ name }) => name)
        : [...statement.reactants, ...statement.products].map(({ species }) => species);
    for (const name of names)
      if (name.end > name.start && slips.has(name.text)) yield typo(entry, name, slips.get(name.text)!);
  }
}

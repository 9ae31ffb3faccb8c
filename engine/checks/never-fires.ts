import type { Diagnostic } from '../../grammar/diagnostic';
import { placeOf } from '../../grammar/place';
import { printName } from '../../grammar/print';
import type { Participant, Reaction } from '../model/model';
import { closestName } from '../model/suggest';
import { isZero } from '../symbolic/build';
import { inliner } from '../symbolic/inline';
import { countOf, listOf } from '../wording';
import { factorsOf, isPositive } from './factors';
import { lineAbove, replacement, warning } from './report';
import type { Subject } from './subject';
import { slipsOf } from './typos';

/** More missing species than this are no slip: a general mechanism is being run on a few compounds. */
const MOST_MISSING = 5;

/** One direction of a reaction. It can go once none of the species that it needs is still absent. */
interface Step {
  reaction: Reaction;
  needs: string[];
  waitingFor: number;
}

/** Those that are 0 at the start of every scenario, and that only a reaction could change. */
function absentAtStart(subject: Subject): Set<string> {
  const { states, parameters } = subject.model;
  const absent = [
    ...states.filter(
      ({ isSpecies, role, initial }) => isSpecies && (role === 'reactions' || role === 'steady') && isZero(initial),
    ),
    ...parameters.filter(({ isSpecies, value }) => isSpecies && isZero(value)),
  ];
  return new Set(absent.map(({ name }) => name).filter((name) => !subject.namesAssigned().has(name)));
}

/** Follows the reactions from what is there at the start. Gives those never reached, and leaves the rest in `absent`. */
function deadSteps(subject: Subject, absent: Set<string>): Step[] {
  const inline = inliner(subject.model);
  const fixed = new Set(subject.model.parameters.map(({ name }) => name));
  const steps: Step[] = [];
  const waiting = new Map<string, Step[]>();
  const add = (reaction: Reaction, names: string[]): void => {
    const needs = names.filter((name) => absent.has(name));
    const step = { reaction, needs, waitingFor: needs.length };
    steps.push(step);
    for (const name of needs) if (!waiting.get(name)?.push(step)) waiting.set(name, [step]);
  };
  const consumed = (side: Participant[]): string[] =>
    side.filter((p) => isPositive(p.coefficient)).map((p) => p.species);
  for (const reaction of subject.model.reactions) {
    add(reaction, reaction.massAction ? consumed(reaction.reactants) : factorsOf(inline(reaction.rate)));
    if (reaction.massAction?.reverse) add(reaction, consumed(reaction.products));
  }
  const ready = steps.filter(({ waitingFor }) => waitingFor === 0);
  const appear = ({ species }: Participant): void => {
    if (!absent.has(species) || fixed.has(species)) return;
    absent.delete(species);
    for (const step of waiting.get(species) ?? []) if (--step.waitingFor === 0) ready.push(step);
  };
  for (const { reaction } of ready) {
    reaction.products.forEach(appear);
    if (reaction.reversible) reaction.reactants.forEach(appear);
  }
  const fired = new Set(ready.map(({ reaction }) => reaction));
  return steps.filter(({ reaction }, i) => !fired.has(reaction) && steps[i - 1]?.reaction !== reaction);
}

function neverFires(subject: Subject, reaction: Reaction, name: string, reason: string, present: string[]): Diagnostic {
  const entry = subject.entryOf(reaction)!;
  const term = entry.statement.reactants.find(({ species }) => species.text === name);
  const declared = subject.declaredNames().has(name);
  const meant = term && !declared && name.length > 2 ? closestName(name, present) : undefined;
  const fixes = declared ? [] : [lineAbove(entry, `species ${printName(name)} = 1`)];
  if (term && meant) fixes.push(replacement(`Change to ${meant}`, entry, term.species, printName(meant)));
  const message = `This reaction can never fire: ${name} ${reason}.${meant ? ` Is it a typo for ${meant}?` : ''}`;
  return warning('never-fires', term ? placeOf(entry, term.species) : reaction.place, message, { fixes });
}

/** A reaction that needs a species which is never there. Only the causes are reported, not all that follows from them. */
export function* checkNeverFires(subject: Subject): Generator<Diagnostic> {
  const { reactions, scenarios, parameters, states } = subject.model;
  if (!subject.isWhole || !reactions.some(({ place }) => subject.isOwn(place))) return;
  const absent = absentAtStart(subject);
  const dead = deadSteps(subject, absent).filter(({ reaction }) => subject.isOwn(reaction.place));
  if (dead.length === 0) return;

  const fixed = new Set(parameters.map(({ name }) => name));
  const isMade = (name: string): boolean => !fixed.has(name) && (subject.species().get(name)?.right.length ?? 0) > 0;
  const lacking = dead.map(({ reaction, needs }) => {
    const names = needs.filter((name) => absent.has(name));
    return { reaction, name: names.find((name) => !isMade(name)) ?? names[0] };
  });
  const roots = lacking.filter(({ name }) => !isMade(name));
  const causes = roots.length > 0 ? roots : lacking.slice(0, MOST_MISSING);
  const missing = [...new Set(causes.map(({ name }) => name))];
  // With no initial values and no scenario, the file may be there to be included.
  const isLibrary =
    scenarios.length === 0 && states.every(({ initial }) => isZero(initial)) && dead.length === reactions.length;
  if (isLibrary || missing.length > MOST_MISSING) {
    const message = `${countOf(dead.length, 'reaction')} can never fire from these initial values, for want of ${listOf(missing)}.`;
    const { reaction, name } = causes[0];
    return yield { ...neverFires(subject, reaction, name, '', []), severity: 'information', message };
  }
  const present = [...states, ...parameters].filter((s) => s.isSpecies && !absent.has(s.name)).map((s) => s.name);
  const explained = new Set([...slipsOf(subject)].flat());
  const told = new Map<string, number>();
  for (const { reaction, name } of causes) {
    told.set(name, (told.get(name) ?? 0) + 1);
    if (explained.has(name) || told.get(name)! > MOST_MISSING) continue;
    const made = isMade(name) ? 'is made only by reactions that cannot start' : 'no reaction makes it';
    yield neverFires(subject, reaction, name, fixed.has(name) ? 'is fixed at 0' : `starts at 0, and ${made}`, present);
  }
}

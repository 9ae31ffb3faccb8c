import type { Diagnostic, Fix } from '../../grammar/diagnostic';
import { printReference } from '../../grammar/print';
import { namedValues, netCoefficients } from '../model/equations';
import type { Reaction } from '../model/model';
import { symbolsReached } from '../symbolic/reach';
import { symbol } from '../symbolic/build';
import { evaluator } from '../symbolic/evaluate';
import type { Expr } from '../symbolic/expr';
import { inliner } from '../symbolic/inline';
import { factorsOf } from './factors';
import { replacement, warning } from './report';
import type { Subject } from './subject';

const DEEPEST_LOOKUP = 20;
/** Keeps the check quick where thousands of rate laws each reach a long sum. */
const MOST_LOOKUPS = 200_000;

/** Evaluates a rate with one species at zero and every other one present. NaN where it gives up. */
function proberOf(subject: Subject): (rate: Expr, emptied?: string) => number {
  const { model } = subject;
  const [named, inline, atStart] = [namedValues(model), inliner(model), subject.atStart()];
  const species = new Map(model.states.filter((s) => s.isSpecies).map(({ name }) => [name, atStart(symbol(name))]));
  const typical = [...species.values()].reduce((most, value) => Math.max(most, value), 0) || 1;
  let lookups = 0;
  return (rate, emptied) => {
    let depth = 0;
    const evaluate: (e: Expr) => number = evaluator((name) => {
      if (++lookups > MOST_LOOKUPS || depth > DEEPEST_LOOKUP) return NaN;
      if (species.has(name)) return name === emptied ? 0 : species.get(name) || typical;
      const formula = named.get(name);
      if (!formula) return atStart(symbol(name));
      depth++;
      const value = evaluate(inline(formula));
      depth--;
      return value;
    }, model.tables);
    return evaluate(inline(rate));
  };
}

function fixesFor(subject: Subject, reaction: Reaction, species: string): Fix[] {
  const entry = subject.entryOf(reaction);
  if (entry?.statement.kinetics.kind !== 'rate' || reaction.reversible) return [];
  const { rate } = entry.statement.kinetics;
  const [written, concentration] = [entry.text.slice(rate.start, rate.end), printReference(species, true)];
  const bare = rate.kind === 'number' || rate.kind === 'name' || rate.kind === 'call';
  return [
    replacement(
      `Multiply the rate by ${concentration}`,
      entry,
      rate,
      `${bare ? written : `(${written})`} * ${concentration}`,
    ),
    replacement(`Stop when ${species} runs out`, entry, rate, `if(${concentration} > 0, ${written}, 0)`),
  ];
}

/** A rate law that goes on using a species when there is none left, and so drives it negative. */
export function* checkConsumptionAtZero(subject: Subject): Generator<Diagnostic> {
  const { model } = subject;
  const candidates = model.reactions.filter(({ massAction, place }) => !massAction && subject.isWritten(place));
  if (candidates.length === 0) return;
  const [probe, inline] = [proberOf(subject), inliner(model)];
  // An event that watches a species may be what stops its use.
  const conditions = model.events.flatMap(({ trigger }) => (trigger.kind === 'when' ? [trigger.condition] : []));
  const watched = symbolsReached(namedValues(model), conditions);
  const free = model.states.filter(
    ({ isSpecies, role, name }) => isSpecies && role === 'reactions' && !watched.has(name),
  );
  const exposed = new Set(free.map(({ name }) => name));
  for (const reaction of candidates) {
    const factors = new Set(factorsOf(inline(reaction.rate)));
    const net = netCoefficients(reaction);
    for (const { species } of reaction.reversible
      ? [...reaction.reactants, ...reaction.products]
      : reaction.reactants) {
      if (factors.has(species) || !exposed.has(species) || !net.has(species)) continue;
      const change = subject.atStart()(net.get(species)!) * probe(reaction.rate, species);
      if (!(change < 0) || Math.abs(change) < 1e-9 * Math.abs(probe(reaction.rate))) continue;
      const message = `This rate law goes on consuming ${species} when [${species}] is zero, which makes it negative. With "rate =", nothing is multiplied in for you.`;
      yield warning('consumes-at-zero', reaction.place, message, { fixes: fixesFor(subject, reaction, species) });
      break;
    }
  }
}

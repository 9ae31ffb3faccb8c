import type { Diagnostic } from '../../grammar/diagnostic';
import { printName } from '../../grammar/print';
import { assignedNames } from '../events/event';
import type { MechanismFacts } from './facts';
import { warning } from './report';

/** A plot against a number that does not change in a run, and that no `sweep` line varies. */
export function* checkPlots({ isWhole, model }: MechanismFacts): Generator<Diagnostic> {
  for (const { against, isOfSweep, place } of isWhole ? model.study.plots : []) {
    if (!against || isOfSweep || assignedNames(model.events).has(against.name)) continue;
    const isParameter = model.parameters.some(({ name }) => name === against.name);
    if (!isParameter && !model.measures.some(({ name }) => name === against.name)) continue;
    const line = `sweep ${isParameter ? printName(against.name) : 'k'} = 1 .. 10`;
    yield warning(
      'nothing-swept',
      place,
      `${against.name} is the same all through a run. To vary it, add a line such as "${line}".`,
    );
  }
}

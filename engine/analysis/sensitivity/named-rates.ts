import { oncePer } from '../../../grammar/collections';
import { netCoefficients } from '../../model/equations';
import type { Model } from '../../model/model';
import { product, sum, symbol } from '../../symbolic/build';
import type { Expr } from '../../symbolic/expr';
import { hiddenName } from '../../symbolic/naming';

/** The same model, in which `rate(X)` uses its reactions by label, and so follows a change of their coefficients. */
export const withNamedRates = oncePer((model: Model): Model => {
  const balanced = new Set(model.states.flatMap(({ name, role }) => (role === 'reactions' ? [name] : [])));
  const terms = new Map(
    model.definitions.flatMap(({ rateOf }) => (balanced.has(rateOf!) ? [[rateOf, [] as Expr[]]] : [])),
  );
  if (terms.size === 0) return model;
  const reactions = model.reactions.map((reaction, index) => {
    const effects = [...netCoefficients(reaction)].filter(([species]) => terms.has(species));
    if (effects.length === 0) return reaction;
    const label = reaction.labelIsName ? reaction.label! : hiddenName(`reaction ${index}`);
    for (const [species, coefficient] of effects) terms.get(species)!.push(product([coefficient, symbol(label)]));
    return { ...reaction, label, labelIsName: true };
  });
  const definitions = model.definitions.map((definition) =>
    terms.has(definition.rateOf) ? { ...definition, value: sum(terms.get(definition.rateOf)!) } : definition,
  );
  return { ...model, reactions, definitions };
});

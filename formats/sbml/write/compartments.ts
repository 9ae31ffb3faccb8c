import type { Model } from '../../../engine/model/model';
import { changingSizes } from '../../writing/sizes';

/**
 * The compartment of each species that has one, if SBML is to have them too. Otherwise all are in one of size 1, as the
 * model's equations have them: SBML has its own rules for a size that changes, and our unit of volume there is the litre.
 */
export function homesOf(model: Model): Map<string, string> {
  const units = new Map(model.parameters.map(({ name, unit }) => [name, unit]));
  const isPlain =
    !changingSizes(model).some(({ members }) => members) &&
    model.sizes.every(({ name, members }) => !members || (units.get(name) ?? 'L') === 'L');
  return new Map(
    isPlain ? model.sizes.flatMap(({ name, members = [] }) => members.map((member) => [member, name])) : [],
  );
}

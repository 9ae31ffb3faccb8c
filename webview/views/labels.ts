import { type Axis, withUnit } from '../../jobs/figures/axes';
import type { Outline, Output } from '../../jobs/panel/outline';
import { oncePer } from '../../grammar/collections';

const outputsByName = oncePer(({ outputs }: Outline) => new Map(outputs.map((one) => [one.name, one])));

export function outputOf(outline: Outline, name: string): Output | undefined {
  return outputsByName(outline).get(name);
}

export function timeAxis(outline: Outline, log: boolean): Axis {
  return { name: 't', title: withUnit('Time', outline.units?.time), log };
}

/** For an axis that these names share. It states a unit only if that is the unit of them all. */
export function valueAxis(outline: Outline, names: readonly string[], log: boolean): Axis {
  const outputs = names.map((name) => outputOf(outline, name));
  const units = new Set(outputs.map((output) => output?.unit));
  const quantity = names.length === 1 ? names[0] : outputs.every((one) => one?.isSpecies) ? 'Concentration' : 'Value';
  return { title: withUnit(quantity, units.size === 1 ? outputs[0]?.unit : undefined), log };
}

/** The unit of a name's rate of change. */
export function rateUnit(outline: Outline, name: string): string | undefined {
  const unit = outputOf(outline, name)?.unit;
  return unit && outline.units && `${unit} per ${outline.units.time}`;
}

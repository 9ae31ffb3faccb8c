import { TIME } from '../../engine/symbolic/expr';
import type { Axis } from '../../jobs/figures/axes';
import { axisOf, quantityOf } from '../../jobs/figures/quantities';
import type { Outline, Output } from '../../jobs/panel/outline';
import { oncePer } from '../../grammar/collections';

const outputsByName = oncePer(({ outputs }: Outline) => new Map(outputs.map((one) => [one.name, one])));

export function outputOf(outline: Outline, name: string): Output | undefined {
  return outputsByName(outline).get(name);
}

export function timeAxis(outline: Outline, log: boolean): Axis {
  return valueAxis(outline, [TIME], log);
}

/** For an axis that these names share, in the model's units. */
export function valueAxis(outline: Outline, names: readonly string[], log: boolean): Axis {
  return axisOf(
    names.map((name) => quantityOf(outline, { name })),
    log,
  );
}

/** The unit of a name's rate of change. */
export function rateUnit(outline: Outline, name: string): string | undefined {
  const unit = outputOf(outline, name)?.unit;
  return unit && outline.units && `${unit} per ${outline.units.time}`;
}

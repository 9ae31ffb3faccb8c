import type { DisplayUnit } from '../../engine/model/study';
import { sameDimension } from '../../engine/units/dimension';
import { orUnitError, UnitError } from '../../engine/units/unit-text';
import type { Mechanism } from '../load';

/** The units that a kind of quantity can be shown in. */
export interface UnitChoice {
  quantity: string;
  /** The model's. What has this unit is of this kind. */
  own: string;
  /** If only these are. */
  names?: string[];
  others: DisplayUnit[];
}

const OFFERED = {
  concentration: 'mol/L mM uM nM mol/m3 molecule/cm3 ppm ppb ppt g/L mg/L ug/L ug/m3 Pa hPa kPa bar atm Torr',
  time: 'ns us ms s min h day year',
  temperature: '°C',
};

/** Only what can be converted: a mixing ratio needs the concentration of air, and a mass a molar mass. */
export function unitChoices({ model, units }: Mechanism): UnitChoice[] {
  const choice = (quantity: keyof typeof OFFERED, own: string): UnitChoice => {
    const { dimension: wanted } = units.convert(own);
    const others = OFFERED[quantity].split(' ').flatMap((text) => {
      const conversion = orUnitError(() => units.convert(text));
      if (conversion instanceof UnitError || !sameDimension(conversion.dimension, wanted)) return [];
      const { factor, offset } = conversion;
      return factor === 1 && offset === 0 ? [] : [{ text, factor, offset }];
    });
    return { quantity, own, others };
  };
  // A rise in temperature is in K too, and must not have 273.15 taken from it.
  const temperatures = [
    ...model.states,
    ...[...model.parameters, ...model.definitions].filter(
      ({ name, writtenUnit }) => writtenUnit?.offset || /^(T|TEMP|[Tt]emp(erature)?)$/.test(name),
    ),
  ].flatMap(({ name, unit }) => (unit === 'K' ? [name] : []));
  return [
    ...(model.units ? [choice('concentration', model.units.concentration), choice('time', model.units.time)] : []),
    ...(temperatures.length > 0 ? [{ ...choice('temperature', 'K'), names: temperatures }] : []),
  ];
}

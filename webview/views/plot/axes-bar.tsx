import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { printedUnit } from '../../../jobs/figures/axes';
import type { UnitChoice } from '../../../jobs/figures/unit-choices';
import { usePanel } from '../../context';
import { Select } from '../../parts/fields';
import { NamePicker } from '../../parts/name-picker';

function UnitMenu({ choice: { quantity, own, others } }: { choice: UnitChoice }): JSX.Element {
  const { store, saved, session } = usePanel();
  const { displayUnits = [] } = saved;
  // With `plot` lines, the model's unit is a choice like any other.
  const hasLines = session.outline.study.plots.length > 0;
  const units = [...(hasLines ? [own] : []), ...others.map(({ text }) => text)];
  function choose(unit: string | undefined): void {
    const rest = displayUnits.filter((one) => one.quantity !== quantity);
    store.update({ displayUnits: unit === undefined ? rest : [...rest, { quantity, unit }] });
  }
  return (
    <Select
      label={quantity[0].toUpperCase() + quantity.slice(1)}
      value={displayUnits.find((one) => one.quantity === quantity)?.unit}
      options={[
        [undefined, hasLines ? 'as written' : printedUnit(own)],
        ...units.map((unit) => [unit, printedUnit(unit)] as const),
      ]}
      onChange={choose}
    />
  );
}

/** What runs across the plot, and the units that it is shown in. */
export function AxesBar({ against }: { against: string | undefined }): JSX.Element {
  const { store, session } = usePanel();
  const { outputs, unitChoices } = session.outline;
  const names = useMemo(() => outputs.map(({ name }) => name), [outputs]);
  return (
    <div class="bar" role="group" aria-label="Axes">
      <NamePicker
        label="Against"
        none="time"
        names={names}
        value={against}
        onChange={(name) => store.update({ against: name })}
      />
      {unitChoices.map((choice) => (
        <UnitMenu key={choice.quantity} choice={choice} />
      ))}
    </div>
  );
}

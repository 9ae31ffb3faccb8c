import type { JSX } from 'preact';
import { usePanel } from '../context';
import { Toggle } from './fields';

export function AxisToggles({ values = true }: { values?: boolean }): JSX.Element {
  const { store, saved, logTime } = usePanel();
  return (
    <span class="group tight">
      <Toggle
        label="Log t"
        title="Logarithmic time axis"
        on={logTime}
        onChange={(on) => store.update({ logTime: on })}
      />
      {values && (
        <Toggle
          label="Log y"
          title="Logarithmic vertical axis"
          on={saved.logValues}
          onChange={(logValues) => store.update({ logValues })}
        />
      )}
    </span>
  );
}

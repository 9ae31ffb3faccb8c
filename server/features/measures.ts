import type { Measure } from '../../engine/model/model';
import { shortNumber } from '../../engine/text/wording';
import type { Measured } from '../../jobs/overview';
import type { Snapshot } from '../workspace/snapshot';

/** A measure's value in one scenario, with its unit. `≈` marks one that the check of accuracy could not confirm. */
export function measuredText({ model }: Snapshot, measure: Measure, measured: Measured, digits: number): string {
  if ('problem' in measured) return '?';
  const { value, unit = '' } = measured.values.find(({ name }) => name === measure.name)!;
  if (Number.isNaN(value)) {
    const { value: formula } = measure;
    const feature = formula.kind === 'symbol' ? model.features.find(({ name }) => name === formula.name) : undefined;
    return feature?.kind === 'time_when' ? 'never' : 'nan';
  }
  return `${measured.doubt ? '≈ ' : ''}${shortNumber(value, digits)} ${unit}`.trim();
}

/** Its name, or else its number. */
export function scenarioTitle({ model }: Snapshot, index: number): string {
  return model.scenarios.at(index)?.name ?? `#${index + 1}`;
}

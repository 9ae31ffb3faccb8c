import type { Measure } from '../../../engine/model/model';
import type { AnalysisState } from '../../analysis/analyses';
import type { Snapshot } from '../../workspace/snapshot';
import { measuredText, scenarioTitle } from '../measures';
import { bullets, code, plain } from './markdown';
import { abridged } from './values';

const DIGITS = 6;
const MOST_SCENARIOS = 8;

/** Its value in each scenario, or why there is none. */
export function measureValuesText(snapshot: Snapshot, measure: Measure, state: AnalysisState): string {
  if (!state) return 'Its value is being worked out. Hover again in a moment.';
  if ('problem' in state) return `It has no value. ${plain(state.problem)}`;
  const texts = state.measured.map((measured) =>
    'problem' in measured
      ? `no value. ${plain(measured.problem)}`
      : `**${plain(measuredText(snapshot, measure, measured, DIGITS))}**${measured.doubt ? `. ${plain(measured.doubt)}` : ''}`,
  );
  if (texts.length === 1) return `The run gives ${texts[0]}`;
  return bullets(
    abridged(
      [...texts.entries()],
      ([index, text]) => `${code(scenarioTitle(snapshot, index))}: ${text}`,
      MOST_SCENARIOS,
    ),
  );
}

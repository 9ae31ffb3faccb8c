import type { Place } from '../../grammar/diagnostic';
import { placeOf } from '../../grammar/place';
import type { Snapshot } from '../workspace/snapshot';
import { scenarioOutlines } from './scenarios';

export interface RunPoint {
  place: Place;
  /** Absent in a file that has no `simulate`. */
  scenario?: number;
}

/** Where a run is offered: at each `simulate` line, or in a file without one, at the first statement. */
export function runPoints(snapshot: Snapshot): RunPoint[] {
  const { tree, model } = snapshot;
  const scenarios = scenarioOutlines(snapshot);
  if (scenarios.length > 0)
    return scenarios
      .map(({ place }, scenario) => ({ place, scenario }))
      .filter(({ place }, i) => place.start.line !== scenarios[i - 1]?.place.start.line);
  const first = tree.entries.find(({ statement }) => statement);
  return first && model.states.length > 0 ? [{ place: placeOf(first, first.statement) }] : [];
}

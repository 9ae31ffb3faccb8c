import type { Place } from '../../grammar/diagnostic';
import type { Expectation } from '../model/model';
import type { Simulator } from '../run/simulator';
import { RequestError } from '../request/errors';
import type { Monitor, RunMessage, RunRequest, Trajectory } from '../run/types';
import { shortNumber } from '../text/wording';
import { runVerified } from './accuracy';

export interface ExpectationResult {
  expectation: Expectation;
  passed: boolean;
  /** `expected` and `actual` are absent when the run gave no value. */
  problems: { message: string; place: Place; expected?: number; actual?: number }[];
}

function notReached(expectation: Expectation, message: string): ExpectationResult {
  return { expectation, passed: false, problems: [{ message, place: expectation.place }] };
}

function whyUndefined({ warnings, notes }: Trajectory): RunMessage | undefined {
  return [...warnings, ...notes].find(({ code }) => code === 'no-measures' || code === 'undefined-measure');
}

function judge(expectation: Expectation, trajectory: Trajectory): ExpectationResult {
  const { t, failure, reached } = trajectory;
  const row = t.indexOf(expectation.time);
  const measures = new Map(trajectory.measures?.map(({ name, value }) => [name, value]));
  const ofMeasures = expectation.values.filter(({ name }) => measures.has(name));
  if (failure && (row < 0 || ofMeasures.length > 0)) return notReached(expectation, failure.message);
  const columns = new Map(trajectory.columns.map(({ name, values }) => [name, values]));
  const problems = expectation.values.flatMap(({ name, value: expected, place }): ExpectationResult['problems'] => {
    if (row < 0 && !measures.has(name)) {
      const message = `${name} has no value at this time: "stop when" ended the run at t = ${shortNumber(reached, 6)}.`;
      return [{ message, place }];
    }
    const actual = measures.get(name) ?? columns.get(name)?.[row] ?? NaN;
    const error = Math.abs(actual - expected) / (Math.abs(expected) || 1);
    if (error <= expectation.within) return [];
    const miss = `off by ${shortNumber(error, 2)}, allowed ${shortNumber(expectation.within)}`;
    const doubt =
      trajectory.warnings.find(({ names, from = -Infinity }) => names?.includes(name) && from <= expectation.time) ??
      (Number.isNaN(actual) && measures.has(name) ? whyUndefined(trajectory) : undefined);
    return [
      {
        message: `${name} is ${shortNumber(actual, 10)}, expected ${shortNumber(expected, 10)} (${miss}).${doubt ? ` ${doubt.message}` : ''}`,
        place,
        expected,
        actual,
      },
    ];
  });
  return { expectation, passed: problems.length === 0, problems };
}

/** One result for each `expect` line of the scenario, from one run. */
export function checkExpectations(
  simulator: Simulator,
  scenario: number,
  request: RunRequest = {},
  monitor?: Monitor,
): ExpectationResult[] {
  const { expectations } = simulator.model.scenarios[scenario];
  if (expectations.length === 0) return [];
  const times = [...new Set(expectations.map(({ time }) => time))].sort((a, b) => a - b);
  const columns = [...new Set(expectations.flatMap(({ values }) => values.map(({ name }) => name)))];
  try {
    const trajectory = runVerified(simulator, { ...request, scenario, times, columns }, monitor);
    return expectations.map((expectation) => judge(expectation, trajectory));
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    return expectations.map((expectation) => notReached(expectation, error.message));
  }
}

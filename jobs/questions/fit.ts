import {
  DataError,
  type Fit,
  type FitRequest,
  type FittedParameter,
  fitParameters,
  fitRows,
  residualRows,
} from '../../engine/analysis/fit';
import type { Model } from '../../engine/model/model';
import { RequestError } from '../../engine/request/errors';
import { unitsByName } from '../../engine/run/trajectory-formats';
import { toCsv } from '../../engine/text/csv';
import { countOf, shortNumber } from '../../engine/text/wording';
import { byName } from '../json';
import { type DataRequest, readData } from '../measurements';
import { NAMES, SWITCH, TEXT_FILES } from '../option-kinds';
import { RUN_OPTIONS } from '../options';
import { NoAnswer, question } from '../question';
import { textTable } from '../text';

export interface Request extends DataRequest {
  /** In place of the file's `fit` lines. */
  parameters?: string[];
  openScenario?: number;
  residuals?: boolean;
}

/** Reads the data of a request, for work that may find more faults in them. */
export function withData<Result>(model: Model, request: Request, work: (read: FitRequest) => Result): Result {
  try {
    const data = readData(model, request);
    if (data.experiments.length > 0) return work({ ...request, data });
  } catch (error) {
    throw error instanceof DataError ? new NoAnswer(error.message) : error;
  }
  const lack = request.scenario === undefined ? 'There are no measurements' : 'That scenario has no measurements';
  throw new RequestError(`${lack}. Name a file, with the option "data" or a line such as: data "run1.csv"`);
}

function errorText({ stderr, atBound }: FittedParameter): string {
  if (atBound) return `on its ${atBound} bound`;
  return stderr === null ? 'undetermined' : `± ${shortNumber(stderr, 4)}`;
}

function fitText(fit: Fit, units: ReadonlyMap<string, string>, withResiduals: boolean): string {
  const { parameters, correlations, residuals, experiments, sse, weighted, degreesOfFreedom } = fit;
  const isOfSeveral = experiments.length > 1;
  const values = parameters.map((each) => [
    each.name,
    shortNumber(each.value, 7),
    errorText(each),
    units.get(each.name) ?? '',
  ]);
  const counts = `${countOf(residuals.length, 'measurement')}, ${countOf(degreesOfFreedom, 'degree')} of freedom`;
  const parts = [
    textTable(values),
    `${weighted ? 'Weighted sum' : 'Sum'} of squares ${shortNumber(sse, 7)} (${counts})\n`,
  ];
  if (isOfSeveral) {
    const rows = experiments.map((each) => [each.name, String(each.measurements), shortNumber(each.sse, 4)]);
    parts.push(textTable([['experiment', 'measurements', 'sum of squares'], ...rows]));
  }
  if (parameters.length > 1) {
    const rows = correlations.map((row, i) => [
      parameters[i].name,
      ...row.slice(0, i + 1).map((r) => r?.toFixed(3) ?? '-'),
    ]);
    parts.push(textTable([['correlation', ...parameters.map(({ name }) => name)], ...rows]));
  }
  if (withResiduals) {
    const rows = residuals.map(({ name, t, measured, fitted, residual, experiment }) => [
      name,
      ...[t, measured, fitted, residual].map((x) => (x === undefined ? '' : shortNumber(x, 6))),
      isOfSeveral ? experiment : '',
    ]);
    parts.push(textTable([['', 't', 'measured', 'fitted', 'residual', isOfSeveral ? 'experiment' : ''], ...rows]));
  }
  return parts.join('\n');
}

export const fit = question({
  about: 'fit parameters to measurements by least squares',
  options: {
    data: { ...TEXT_FILES, about: 'a CSV file of measurements; may be repeated (default: the `data` lines)' },
    params: {
      ...NAMES,
      field: 'parameters',
      about: 'the parameters and initial values to fit (default: the `fit` lines)',
    },
    residuals: { ...SWITCH, about: 'also list the residuals; in csv, instead of the parameters' },
    ...RUN_OPTIONS,
    scenario: {
      ...RUN_OPTIONS.scenario,
      about:
        'fit only this `simulate` line, by name or by number from 1 (default: all with data; for --data, the first)',
    },
  },
  answer: (request: Request, { model, simulator, monitor }): Fit =>
    withData(model, request, (read) => fitParameters(simulator, read, monitor)),
  forms: {
    text: (result, { residuals = false }, model) => fitText(result, unitsByName(model), residuals),
    csv: (result, { residuals }) => toCsv(residuals ? residualRows(result) : fitRows(result)),
  },
  json({ parameters, correlations, experiments, scenario: _scenario, ...rest }, _request, { scenarios }) {
    const names = parameters.map(({ name }) => name);
    const values = parameters.map(({ value, stderr, start, bounds, atBound }) => ({
      value,
      stderr,
      start,
      bounds,
      atBound,
    }));
    const rows = correlations.map((row) => byName(names, row));
    return {
      parameters: byName(names, values),
      correlations: byName(names, rows),
      ...rest,
      experiments: experiments.map(({ scenario, conditions, ...experiment }) => ({
        ...experiment,
        scenario: scenario === undefined ? undefined : (scenarios[scenario].name ?? scenario + 1),
        conditions: Object.fromEntries(conditions.map(({ name, value }) => [name, value])),
      })),
    };
  },
  remarks: ({ status, failure, warnings }) => ({ failure, warnings, withheld: status === 'failed' }),
});

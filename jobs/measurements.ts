import {
  type Data,
  DataError,
  dataIn,
  type DataTable,
  type Measurements,
  measurementsOf,
} from '../engine/analysis/fit';
import type { Model } from '../engine/model/model';
import { scenarioIndex } from '../engine/run/settings';
import type { RunMessage, RunRequest } from '../engine/run/types';
import { readNumberTable } from '../formats/delimited';
import { oncePer } from '../grammar/collections';
import type { Diagnostic } from '../grammar/diagnostic';
import type { NamedText } from './option-kinds';

export interface DataRequest extends RunRequest {
  /** In place of the file's `data` lines. They are of `scenario`, or of the first. */
  data?: NamedText[];
}

/** A slider asks again and again for the same files. */
const tablesOfLines = oncePer(({ study, scenarios }: Model): DataTable[] =>
  study.data.map(({ name, text, scenario, place }) => ({
    name,
    table: readNumberTable(text),
    scenario: scenarios.length > 0 ? scenario : undefined,
    place,
  })),
);

function tablesOf(model: Model, { data, scenario: wanted }: DataRequest): DataTable[] {
  const chosen = wanted === undefined ? undefined : scenarioIndex(model, wanted);
  if (!data) return tablesOfLines(model).filter(({ scenario }) => chosen === undefined || scenario === chosen);
  const scenario = model.scenarios.length > 0 ? (chosen ?? 0) : undefined;
  return data.map(({ name, text }) => ({ name, table: readNumberTable(text), scenario }));
}

/** What a fit is made to: every scenario's data, unless one is chosen. A file that cannot be used throws `DataError`. */
export function readData(model: Model, request: DataRequest = {}): Data {
  return dataIn(tablesOf(model, request), model);
}

/** A file that cannot be used gives a warning and no experiment. */
function readLeniently(table: DataTable, model: Model): Data {
  try {
    return dataIn([table], model);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return { experiments: [], warnings: [{ code: 'bad-data', message: error.message, place: table.place }] };
  }
}

/** What can be drawn over the run of this request. A fault in a file is one of the warnings. */
export function measurementsOfRun(model: Model, request: DataRequest = {}): Measurements {
  const scenario = request.scenario ?? (model.scenarios.length > 0 ? 0 : undefined);
  const read = tablesOf(model, { ...request, scenario }).map((table) => readLeniently(table, model));
  const data = {
    experiments: read.flatMap((each) => each.experiments),
    warnings: read.flatMap((each) => each.warnings),
  };
  return measurementsOf(data, model, request);
}

/** The faults within the data files, each on its `data` line. They are warnings, since the model still runs. */
export function dataDiagnostics(model: Model): Diagnostic[] {
  const diagnostic = ({ code, message, place }: RunMessage): Diagnostic => ({
    place: place!,
    severity: 'warning',
    code,
    message,
  });
  return tablesOfLines(model).flatMap((table) => readLeniently(table, model).warnings.map(diagnostic));
}

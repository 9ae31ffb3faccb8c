// The numbers of a table of measurements, in the model's units and parted into runs.
import type { Model } from '../../model/model';
import type { NumberTable } from '../../model/readers';
import { unitsByName } from '../../run/trajectory-formats';
import type { RunMessage } from '../../run/types';
import { countOf } from '../../text/wording';
import { sameDimension } from '../../units/dimension';
import { parseUnit, UnitError } from '../../units/unit-text';
import { layoutOf, type Source } from './columns';
import { DataError } from './data-error';
import type { Experiment, NamedValue, Observation } from './types';

const MOST_PROBLEMS_TOLD = 3;

type Row = NumberTable['rows'][number];

/** The rows of a table that share their conditions. */
export type TableRun = Pick<Experiment, 'conditions' | 'observations'>;

interface Conversion {
  factor: number;
  offset: number;
}

const AS_IT_IS: Conversion = { factor: 1, offset: 0 };

function conversion(
  heading: string,
  from: string | undefined,
  to: string | undefined,
  air: number | undefined,
  warnings: RunMessage[],
): Conversion {
  if (from === undefined || to === undefined || from === to) return AS_IT_IS;
  try {
    const [written, wanted] = [parseUnit(from), parseUnit(to)];
    // A mixing ratio is a share of the air.
    const factor = (written.size / wanted.size) * (air ?? NaN) ** ((written.air ?? 0) - (wanted.air ?? 0));
    if (sameDimension(written.dimension, wanted.dimension) && !Number.isNaN(factor))
      return { factor: Number(factor.toPrecision(14)), offset: written.offset ?? 0 };
  } catch (error) {
    if (!(error instanceof UnitError)) throw error;
    const message = `The column ${heading} is in "${from}", which is no known unit. Its numbers are taken to be in ${to}.`;
    warnings.push({ code: 'unknown-data-unit', message });
    return AS_IT_IS;
  }
  throw new DataError(`The column ${heading} is in ${from}, which cannot be converted to the model's ${to}.`);
}

function ensureReadable({ problems, headerLine }: NumberTable): void {
  const told = problems.slice(0, MOST_PROBLEMS_TOLD).map(({ line, message }) => `Line ${line + 1}: ${message}`);
  if (problems.length > told.length) told.push(`There are ${countOf(problems.length - told.length, 'more problem')}.`);
  if (told.length > 0) throw new DataError(told.join(' '));
  if (headerLine === undefined) throw new DataError('The data have no header. Add a first row such as: t,A,B');
}

function needed({ line, values }: Row, column: number, subject: string, what: string, least = -Infinity): number {
  const value = values[column] ?? NaN;
  if (Number.isFinite(value) && value > least) return value;
  throw new DataError(`Line ${line + 1}: ${subject} needs ${what}.`);
}

/** A condition that is the same throughout may be written once. Where it differs, a blank would be a guess. */
function conditionReader(
  rows: Row[],
  { name, column }: Source,
  { factor, offset }: Conversion,
): (row: Row) => NamedValue[] {
  const written = [...new Set(rows.flatMap(({ values }) => values[column] ?? []))];
  return (row) => {
    if (written.length === 0) return [];
    const value =
      written.length === 1
        ? written[0]
        : needed(row, column, 'The row', `a value of ${name}, which tells the runs apart`);
    return [{ name, value: Number((value * factor + offset).toPrecision(15)) }];
  };
}

/** A table that states its units has the numbers converted. What is left out is told in `warnings`. */
export function runsIn(table: NumberTable, file: string, model: Model, warnings: RunMessage[]): TableRun[] {
  ensureReadable(table);
  const { columns, rows } = table;
  const { time, measured, conditions } = layoutOf(columns, model, warnings);
  const units = unitsByName(model);
  const air = model.units?.air;
  const conversionOf = ({ name, column }: Source): Conversion =>
    conversion(name, columns[column].unit, units.get(name), air, warnings);
  const timeFactor =
    time === undefined ? 1 : conversion(columns[time].name, columns[time].unit, units.get('t'), air, warnings).factor;

  const readers = conditions.map((source) => conditionReader(rows, source, conversionOf(source)));
  const runs = new Map<string, TableRun>();
  const runOfRow = new Map<Row, TableRun>();
  for (const row of rows) {
    if (measured.every(({ column }) => row.values[column] === undefined)) continue;
    const stated = readers.flatMap((read) => read(row));
    const key = stated.map(({ value }) => value).join();
    if (!runs.has(key)) runs.set(key, { conditions: stated, observations: [] });
    runOfRow.set(row, runs.get(key)!);
  }
  if (runs.size === 0) throw new DataError('The columns that match the model hold no numbers.');

  for (const source of measured) {
    const { name, column, errors, isMeasure } = source;
    const { factor, offset } = conversionOf(source);
    const isRelative = errors?.unit === '%';
    const errorFactor =
      errors?.unit === undefined || isRelative
        ? factor
        : conversion(name, errors.unit, units.get(name), air, warnings).factor;
    const subject = `The measurement of ${name}`;
    for (const [row, { observations }] of runOfRow) {
      if (row.values[column] === undefined) continue;
      const t = isMeasure ? undefined : needed(row, time!, subject, 'a time') * timeFactor;
      const value = needed(row, column, subject, 'to be finite') * factor + offset;
      const observation: Observation = { name, t, measured: value, file, line: row.line + 1 };
      if (errors) {
        const written = needed(row, errors.column, subject, 'an error above 0', 0);
        observation.error = isRelative ? Math.abs(written * value) / 100 : written * errorFactor;
      }
      observations.push(observation);
    }
  }
  return [...runs.values()];
}

// What each column of a table of measurements stands for.
import { assignedNames } from '../../events/event';
import type { Model } from '../../model/model';
import type { NumberTable } from '../../model/readers';
import type { RunMessage } from '../../run/types';
import { closestName } from '../../text/suggest';
import { listOf } from '../../text/wording';
import { DataError } from './data-error';
import { type ColumnRole, Headings } from './headings';

type Columns = NumberTable['columns'];

/** The column of one name of the model. */
export interface Source {
  name: string;
  column: number;
  errors?: { column: number; unit?: string };
}

export interface Layout {
  /** A table of measures alone needs none. */
  time?: number;
  measured: (Source & { isMeasure: boolean })[];
  conditions: Source[];
}

function unmatched({ name }: Columns[number], column: number, headings: Headings): RunMessage {
  const closest = name && (headings.inOtherCase(name) ?? closestName(name, headings.names));
  const heading = name ? `The column "${name}"` : `Column ${column + 1}, which has no heading,`;
  const message = `${heading} matches nothing in the model, and is left out.${closest ? ` Did you mean ${closest}?` : ''}`;
  return { code: 'unmatched-column', message };
}

function attachErrors(role: ColumnRole, column: number, sources: readonly Source[]): boolean {
  if (role.kind !== 'errors') return false;
  const owner = sources.find((source) =>
    role.name === undefined ? source.column === column - 1 : source.name === role.name && !source.errors,
  );
  if (owner) owner.errors = { column, unit: role.unit };
  return owner !== undefined;
}

function ensureUsable({ time, measured, conditions }: Layout, headings: Headings, warnings: RunMessage[]): void {
  const repeated = conditions.find(({ name }, i) => conditions.findIndex((other) => other.name === name) < i);
  if (repeated) throw new DataError(`Two columns give the condition ${repeated.name}.`);
  if (measured.length > 0) return;
  const told = warnings.slice(0, 8).map(({ message }) => message);
  const advice =
    time === undefined
      ? 'No column holds the times. Head that one "t" or "time". A table without times needs a column that is named after a measure.'
      : `No measurements are left. Head each column with a name from the model, such as ${listOf([...headings.names].slice(0, 3), 'or')}.`;
  throw new DataError([...told, advice].join(' '));
}

/** Adds a warning for each column that is left out. */
export function layoutOf(columns: Columns, model: Model, warnings: RunMessage[]): Layout {
  const headings = new Headings(model);
  const time = headings.timeColumn(columns);
  const roles = columns.map((column, index) => (index === time ? undefined : headings.meaningOf(column)));
  const measured = roles.flatMap((role, column) => {
    if (role?.kind !== 'values') return [];
    const isMeasure = headings.measures.has(role.name);
    return time >= 0 || isMeasure ? [{ name: role.name, column, isMeasure }] : [];
  });
  const assigned = assignedNames(model.events);
  const conditions: Source[] = [];
  roles.forEach((role, column) => {
    if (!role || measured.some((source) => source.column === column) || attachErrors(role, column, measured)) return;
    if (role.kind === 'errors' || role.kind === 'unknown') warnings.push(unmatched(columns[column], column, headings));
    else if (role.kind === 'parameter' && time >= 0 && assigned.has(role.name)) {
      const message = `The column ${role.name} is left out: the model's events decide that parameter.`;
      warnings.push({ code: 'parameter-column', message });
    } else if (role.kind === 'values' && !headings.states.has(role.name)) {
      const message = `The column ${role.name} is left out: the table has no times, and it is no measure and cannot be set.`;
      warnings.push({ code: 'unmatched-column', message });
    } else conditions.push({ name: role.name, column });
  });
  const layout = { time: time >= 0 ? time : undefined, measured, conditions };
  ensureUsable(layout, headings, warnings);
  return layout;
}

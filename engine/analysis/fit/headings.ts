import { isAlgebraic } from '../../dae/incidence';
import { namedValues } from '../../model/equations';
import type { Model } from '../../model/model';
import type { NumberTable } from '../../model/readers';

type Column = NumberTable['columns'][number];

const TIME =
  /^(t|time|times|zeit|temps|tiempo|tempo|(elapsed|reaction)[ _]time|(t|time)_(ms|s|sec|min|h|hr|d|days?))$/i;
const ERROR = String.raw`(?:err(?:or)?|sd|s\.d\.|std(?:[ _.]?dev)?|stdev|sem?|stderr|sigma|σ|unc(?:ertainty)?|±|\+/?-)`;
const ERROR_ALONE = new RegExp(`^${ERROR}$`, 'i');
const ERROR_AFTER = new RegExp(`^(.+?)[ _.-]+${ERROR}$`, 'i');
const ERROR_BEFORE = new RegExp(String.raw`^${ERROR}(?:[ _.-]+(?:of )?(.+)|\((.+)\)|(\[.+\]))$`, 'i');
const INITIAL = /^(.+)\(0\)$/;
const LONGEST_HEADING = 200;

/** What a column holds. An error column with no `name` belongs to the column before it. */
export type ColumnRole =
  | { kind: 'values'; name: string }
  | { kind: 'parameter' | 'initial'; name: string }
  | { kind: 'errors'; name?: string; unit?: string }
  | { kind: 'unknown' };

/** Reads the headings of a table of measurements against the names of a model. */
export class Headings {
  /** All that can be measured. */
  readonly names: ReadonlySet<string>;
  readonly measures: ReadonlySet<string>;
  /** Those whose initial values can be given. */
  readonly states: ReadonlySet<string>;
  private readonly parameters: ReadonlySet<string>;
  private readonly byLowerCase = new Map<string, string | undefined>();

  constructor(model: Model) {
    this.measures = new Set(model.measures.map(({ name }) => name));
    this.names = new Set([...model.states.map(({ name }) => name), ...namedValues(model).keys(), ...this.measures]);
    this.states = new Set(model.states.filter((state) => !isAlgebraic(state)).map(({ name }) => name));
    this.parameters = new Set(model.parameters.map(({ name }) => name));
    for (const name of [...this.names, ...this.parameters]) {
      const lower = name.toLowerCase();
      this.byLowerCase.set(lower, this.byLowerCase.has(lower) ? undefined : name);
    }
  }

  /**
   * The one that is headed as time. Or else the first, unless that is of the model or the table has a measure, for
   * then it may as well number the runs. -1 if there is none.
   */
  timeColumn(columns: readonly Column[]): number {
    const exact = columns.findIndex(({ name }) => name === 't');
    const isFree = ({ name }: Column): boolean => (this.match(name) ?? this.match(name, this.parameters)) === undefined;
    const named = exact >= 0 ? exact : columns.findIndex((column) => TIME.test(column.name) && isFree(column));
    const hasMeasure = columns.some(({ name }) => this.match(name, this.measures) !== undefined);
    return named >= 0 ? named : isFree(columns[0]) && !hasMeasure ? 0 : -1;
  }

  meaningOf({ name: heading, unit }: Column): ColumnRole {
    if (heading.length > LONGEST_HEADING) return { kind: 'unknown' };
    const name = this.match(heading);
    if (name !== undefined) return ERROR_ALONE.test(unit ?? '') ? { kind: 'errors', name } : { kind: 'values', name };
    if (ERROR_ALONE.test(heading)) {
      const subject = this.match(unit ?? '');
      return subject === undefined ? { kind: 'errors', unit } : { kind: 'errors', name: subject };
    }
    const parts = [ERROR_AFTER, ERROR_BEFORE].flatMap((pattern) => pattern.exec(heading)?.slice(1) ?? []);
    const subject = parts.map((part) => this.match(part ?? '')).find((found) => found !== undefined);
    if (subject !== undefined) return { kind: 'errors', name: subject, unit };
    if (ERROR_ALONE.test(unit ?? '')) return { kind: 'unknown' };
    const parameter = this.match(heading, this.parameters);
    if (parameter !== undefined) return { kind: 'parameter', name: parameter };
    const state = this.match(INITIAL.exec(heading)?.[1] ?? '', this.states);
    return state === undefined ? { kind: 'unknown' } : { kind: 'initial', name: state };
  }

  /** The name in the other case, if a heading differs from it only so. `Co` is not `CO`, so this is only a hint. */
  inOtherCase(heading: string): string | undefined {
    return this.byLowerCase.get(heading.toLowerCase());
  }

  /** `[NO₂]` and `c(NO2)` are `NO2`. */
  private match(heading: string, among = this.names): string | undefined {
    const plain = heading.normalize('NFKC').replaceAll('−', '-');
    const forms = [heading, plain].flatMap((text) => [text, text.replace(/^\[(.*)\]$|^c\((.*)\)$/, '$1$2')]);
    return forms.find((form) => among.has(form));
  }
}

import { roundingAt } from '../../engine/events/instant';
import type { Model } from '../../engine/model/model';
import type { RunRequest } from '../../engine/run/types';
import { type Expr, TIME } from '../../engine/symbolic/expr';
import { atom, Binding, type Printed } from '../../engine/symbolic/printer';
import type { Format } from '../format';
import { Identifiers, usersNames } from '../writing/identifiers';
import { C_FAIL, C_HELPERS, C_INCLUDES, cDriver } from './driver';
import { C_EVENTS } from './events';
import {
  commentText,
  type Dialect,
  expressionWriter,
  helpersFor,
  notesOn,
  numberCode,
  refuseAlgebraic,
  wrapped,
} from '../writing/program/code';
import { ASSIGNMENTS_NOTE } from '../writing/program/events';
import { type Plan, planProgram } from '../writing/program/plan';
import type { Routine } from '../writing/program/routine';

const NUMBERS = { infinity: 'INFINITY', nan: 'NAN', needsPoint: true };
const SPELLINGS: Dialect['spellings'] = {
  ln: 'log',
  gamma: 'tgamma',
  abs: 'fabs',
  min: 'fmin',
  max: 'fmax',
  and: '&&',
  or: '||',
  not: '!',
};
const LONGEST_WHOLE_FUNCTION = 400;
const STATEMENTS_A_PART = 50;
const SIGNATURE = '(double t, const double *restrict y, double *restrict out)';

const number = (value: number): string => numberCode(value, NUMBERS);
const list = (items: readonly (string | number)[]): string => `{${wrapped(items, '  ')}}`;
const comment = (text: string | undefined): string => (text ? ` /* ${commentText(text)} */` : '');

function quoted(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[ -~]/.test(character) && !'"\\?'.includes(character)
      ? character
      : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${bytes.join('')}"`;
}

/** `pow` is slow, and a compiler may not replace it for more than a square. */
function powerCode(base: Printed, exponent: Printed): Printed {
  const times = /^[234]\.0$/.test(exponent.text) && /^[\w[\]]+$/.test(base.text) ? Number(exponent.text) : 0;
  if (times === 0) return atom(`pow(${base.text}, ${exponent.text})`);
  return { text: Array.from({ length: times }, () => base.text).join(' * '), binding: Binding.product };
}

/** A function, in parts if it is long. */
function functionCode(name: string, signature: string, args: string, statements: readonly string[]): string {
  const body = (lines: readonly string[]): string => `{\n${lines.map((line) => `  ${line}\n`).join('')}}`;
  if (statements.length <= LONGEST_WHOLE_FUNCTION) return `static void ${name}${signature} ${body(statements)}`;
  const parts = Array.from({ length: Math.ceil(statements.length / STATEMENTS_A_PART) }, (_, part) =>
    statements.slice(part * STATEMENTS_A_PART, (part + 1) * STATEMENTS_A_PART),
  );
  return [
    ...parts.map((lines, part) => `PART ${name}_${part}${signature} ${body(lines)}`),
    `static void ${name}${signature} ${body(parts.map((_, part) => `${name}_${part}(${args});`))}`,
  ].join('\n\n');
}

/** Each of the user's names gets a prefix, so that no keyword or macro of any header can be met. */
class CWriter {
  private readonly ids: Identifiers;
  private readonly prefixes = new Map<string, string>();
  /** The steps that are shared by the parts of long functions. */
  private readonly declared = new Set<string>();
  private readonly expression: (e: Expr) => string;

  constructor(private readonly plan: Plan) {
    const { model, constants } = plan;
    this.ids = new Identifiers(usersNames(model), []);
    for (const { name } of model.states) this.prefixes.set(name, 'y_');
    for (const { name } of constants) this.prefixes.set(name, 'p_');
    this.expression = expressionWriter(model, {
      ...NUMBERS,
      spellings: SPELLINGS,
      symbol: (name) =>
        name === TIME ? 't' : this.prefixes.get(name) === 'y_' ? `y[${this.id(name)}]` : this.id(name),
      power: powerCode,
      choice: (condition, a, b) => atom(`(${condition.text} ? ${a.text} : ${b.text})`),
      table: (index, at, slope) =>
        `table(${at}, ${model.tables[index].x.length}, TABLE_X${index}, TABLE_Y${index}, ${Number(slope)})`,
    });
  }

  id(name: string): string {
    return `${this.prefixes.get(name) ?? 'v_'}${this.ids.of(name)}`;
  }

  settings(): string {
    const { model, settings, times, header, stops, jacobian } = this.plan;
    const columnStarts = Array.from({ length: model.states.length + 1 }, () => 0);
    jacobian.columns.forEach((column, entry) => (columnStarts[column + 1] = entry + 1));
    const tables = model.tables.flatMap(({ name, x, y }, index) => [
      `static const double TABLE_X${index}[] = ${list(x.map(number))};${comment(name)}`,
      `static const double TABLE_Y${index}[] = ${list(y.map(number))};`,
    ]);
    return [
      `enum ${list([...model.states.map(({ name }) => this.id(name)), 'STATES'])};`,
      `enum { OUTPUTS = ${times.length}, ENTRIES = ${jacobian.rows.length} };`,
      `static const char HEADER[] = ${quoted(header)};`,
      `static const double RTOL = ${number(settings.rtol)}, ATOL[STATES] = ${list(Array.from(settings.atol, number))};`,
      `static const double START = ${number(settings.start)}, MAX_STEP = ${number(settings.options.maxStep ?? 0)}; /* 0: no limit */`,
      `static const long MAX_STEPS = ${settings.maxSteps};`,
      `static const double TIMES[OUTPUTS] = ${list(times.map(number))};`,
      '/* The last time before each switch, and the first after it. The last pair is the end. */',
      `static const double STOPS[][2] = ${list(stops.map((stop) => `{${stop.map(number).join(', ')}}`))};`,
      '/* Where the entries of the Jacobian lie, column by column. */',
      `static const int COLUMN_STARTS[STATES + 1] = ${list(columnStarts)};`,
      `static const int ROWS[ENTRIES] = ${list(jacobian.rows)};`,
      ...tables,
    ].join('\n');
  }

  eventTables(): string {
    const { held, endsRun, firstAssignments, targets, changeable } = this.plan.events;
    // C has no empty arrays.
    return `enum { EVENTS = ${held.length}, ASSIGNMENTS = ${targets.length || 1}, CHANGEABLE = ${changeable.length || 1} };
static const double ROUNDING = ${number(roundingAt(1))}; /* Times that differ by this share are one instant. */
static const int HELD_AT_START[EVENTS] = ${list(held.map(Number))};
static const int ENDS_RUN[EVENTS] = ${list(endsRun.map(Number))};
/* ${ASSIGNMENTS_NOTE} */
static const int FIRST_ASSIGNMENTS[EVENTS + 1] = ${list(firstAssignments)};
static const int TARGETS[ASSIGNMENTS] = ${list(targets.length > 0 ? targets : [0])};
static int is_changed[CHANGEABLE];
static double changed[CHANGEABLE];`;
  }

  parameters(): string {
    const { constants, events } = this.plan;
    const statements = constants.map((step) => {
      const slot = events.changeable.indexOf(step.name);
      const unlessChanged = slot < 0 ? '' : `is_changed[${slot}] ? changed[${slot}] : `;
      return `${this.id(step.name)} = ${unlessChanged}${this.expression(step.value)};${comment(step.comment)}`;
    });
    return this.declarations(constants) + functionCode('set_parameters', '(void)', '', statements);
  }

  /** `indexOf` gives a result's place a name, which says what its label would. */
  routine(name: string, { steps, results, labelOf }: Routine, indexOf?: (index: number) => string): string {
    const isLong = steps.length + results.length > LONGEST_WHOLE_FUNCTION;
    const statements = [
      ...steps.map(
        (step) =>
          `${isLong ? '' : 'const double '}${this.id(step.name)} = ${this.expression(step.value)};${comment(step.comment)}`,
      ),
      ...results.map(
        (result, index) =>
          `out[${indexOf?.(index) ?? index}] = ${this.expression(result)};${indexOf ? '' : comment(labelOf?.(index))}`,
      ),
    ];
    return (isLong ? this.declarations(steps) : '') + functionCode(name, SIGNATURE, 't, y, out', statements);
  }

  private declarations(steps: Routine['steps']): string {
    const ids = steps.map(({ name }) => this.id(name)).filter((id) => !this.declared.has(id));
    for (const id of ids) this.declared.add(id);
    return ids.length > 0 ? `static double ${wrapped(ids, '  ')};\n\n` : '';
  }
}

function cProgram(model: Model, request: RunRequest): string {
  refuseAlgebraic(model, 'CVODE');
  const plan = planProgram(model, request);
  const { jacobian, events } = plan;
  const writer = new CWriter(plan);
  const stateIndex = (state: number): string => writer.id(model.states[state].name);
  const hasEvents = events.held.length > 0;
  const sections = [
    `/* A mechanism exported by Rxn, for CVODE. It prints the trajectory as CSV, and its cost on standard error.
 *   SUNDIALS 7: cc -O2 model.c -o model -lsundials_cvode -lsundials_nvecserial -lsundials_core -lm
 *   SUNDIALS 6: cc -O2 model.c -o model -lsundials_cvode -lsundials_nvecserial -lm
 * For a sparse solver, add: -DUSE_KLU -I/usr/include/suitesparse -lsundials_sunlinsolklu -lklu
 * A SUNDIALS 7 that was built with MPI needs mpicc in place of cc.
${notesOn(plan, ' *')} */
${C_INCLUDES}`,
    writer.settings(),
    ...(hasEvents ? [writer.eventTables()] : []),
    ...helpersFor(plan, C_HELPERS),
    writer.parameters(),
    writer.routine('initial_values', plan.initial, stateIndex),
    writer.routine('rhs', plan.rates, stateIndex),
    writer.routine('jacobian', jacobian),
    C_FAIL,
    ...(hasEvents
      ? [...Object.entries(events.routines).map(([name, routine]) => writer.routine(name, routine)), C_EVENTS]
      : []),
    cDriver(hasEvents),
  ];
  return `${sections.join('\n\n')}\n`;
}

export const C = {
  name: 'c',
  title: 'C',
  extensions: ['c'],
  writer: { write: cProgram, description: 'A program for CVODE' },
} as const satisfies Format;

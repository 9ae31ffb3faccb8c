// What the writers of C, Python and MATLAB share.
import { printNumber } from '../../../grammar/print';
import type { Model } from '../../../engine/model/model';
import { type Builtin, type Expr, TIME } from '../../../engine/symbolic/expr';
import {
  atom,
  called,
  INFIX,
  type Notation,
  printCondition,
  type Printed,
  printer,
} from '../../../engine/symbolic/printer';
import { someNode } from '../../../engine/symbolic/walk';
import { listOf } from '../../../engine/text/wording';
import type { Identifiers } from '../identifiers';
import { InexpressibleError, onLine } from '../inexpressible';
import { leftOutNote } from '../left-out';
import { changingSizes } from '../sizes';
import type { Plan } from './plan';
import type { Routine } from './routine';

export interface Dialect {
  infinity: string;
  nan: string;
  /** Whether `2` would be an integer, and `1 / 2` zero. */
  needsPoint?: boolean;
  /** The built-ins that go by another name. */
  spellings: Partial<Record<Builtin, string>>;
  symbol(name: string): string;
  power: Notation['power'];
  choice(condition: Printed, whenTrue: Printed, whenFalse: Printed): Printed;
  table(index: number, at: string, slope: boolean): string;
}

const LINE_WIDTH = 110;
/** The drivers define these. */
const HELPER_NAMES: Dialect['spellings'] = { clampedPower: 'clamped_power', occupancySlope: 'occupancy_slope' };

/** With every digit. */
export function numberCode(value: number, dialect: Pick<Dialect, 'infinity' | 'nan' | 'needsPoint'>): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? dialect.nan : `${value < 0 ? '-' : ''}${dialect.infinity}`;
  const text = printNumber(value);
  return dialect.needsPoint && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** For a language in which the constants are the fields of `p`, and all else is a local variable. */
export function fieldOrVariable({ constants }: Plan, ids: Identifiers): Dialect['symbol'] {
  const fields = new Set(constants.map(({ name }) => name));
  return (name) => (name === TIME ? 't' : `${fields.has(name) ? 'p.' : ''}${ids.of(name)}`);
}

export function expressionWriter({ tables }: Model, dialect: Dialect): (e: Expr) => string {
  const tableIndex = new Map(tables.map(({ name }, index) => [name, index]));
  const notation: Notation = {
    ...INFIX,
    ellipsis: dialect.nan,
    isComputed: true,
    number: (value) => atom(numberCode(value, dialect)),
    symbol: (name) => atom(dialect.symbol(name)),
    power: dialect.power,
    call(name, args) {
      if (name === 'if') return dialect.choice(args[0], args[1], args[2]);
      const spelling = dialect.spellings[name] ?? HELPER_NAMES[name] ?? name;
      return printCondition(name, args, spelling) ?? called(spelling, args);
    },
    apply: (name, [at], slope) => atom(dialect.table(tableIndex.get(name)!, at.text, slope)),
  };
  const print = printer(notation);
  return (e) => print(e).text;
}

/** A user's text that can neither end a comment, nor continue it on the next line. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{C}\p{Zl}\p{Zp}\\]/gu, ' ')
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ')
    .trim();
}

/** Items with commas between them, over as many lines as they need. */
export function wrapped(items: readonly (string | number)[], indent: string, lineEnd = ''): string {
  const lines: string[] = [];
  let line = '';
  for (const item of items) {
    if (line.length + String(item).length > LINE_WIDTH && line) {
      lines.push(`${line},${lineEnd}`);
      line = '';
    }
    line += `${line && ', '}${item}`;
  }
  return [...lines, line].join(`\n${indent}`);
}

export function expressionsOf({ steps, results }: Routine): Expr[] {
  return [...steps.map(({ value }) => value), ...results];
}

/** The definitions of those helper functions that the program calls. */
export function helpersFor(plan: Plan, helpers: Partial<Record<Builtin | 'lookup', string>>): string[] {
  const { constants, initial, rates, jacobian, events } = plan;
  const routines = [{ steps: constants, results: [] }, initial, rates, jacobian, ...Object.values(events.routines)];
  const used = new Set<string>();
  for (const e of routines.flatMap(expressionsOf)) {
    someNode(e, (node) => {
      used.add(node.kind === 'call' ? node.name : node.kind);
      return false;
    });
  }
  if (used.has('occupancySlope')) used.add('occupancy');
  return Object.entries(helpers).flatMap(([name, code]) => (used.has(name) ? code : []));
}

/** What a reader of the program should know: a sentence a line, each after `commentMark`. */
export function notesOn({ model, jacobian, stops, settings }: Plan, commentMark: string): string {
  const scenario = settings.scenario === undefined ? undefined : model.scenarios[settings.scenario].name;
  const notes = [
    scenario !== undefined && `Scenario: ${scenario}.`,
    model.units && `Concentrations are in ${model.units.concentration}, and times in ${model.units.time}.`,
    jacobian.leftOut.length > 0 &&
      `To stay sparse, the Jacobian takes ${listOf(jacobian.leftOut)} as constant. That slows Newton's method at most.`,
    leftOutNote(model),
    changingSizes(model).length > 0 && 'The run ends early if a vessel runs empty.',
    stops.length > 1 &&
      'The solver restarts at the listed stops. Export again after changing a parameter that moves one.',
  ];
  return notes.map((note) => (note ? `${commentMark} ${commentText(note)}\n` : '')).join('');
}

/** For a target that solves ordinary differential equations only. */
export function refuseAlgebraic({ states, constraints }: Model, target: string): void {
  const advice = 'SBML and MATLAB take such equations, up to index 1.';
  const steady = states.filter(({ role }) => role === 'steady').map(({ name }) => name);
  const problems = [
    ...constraints
      .slice(0, 5)
      .map(({ text, place }) => `${target} cannot solve the constraint ${text} ${onLine(place)}. ${advice}`),
    ...(steady.length > 0
      ? [`${target} cannot hold ${listOf(steady)} steady, which is an algebraic equation. ${advice}`]
      : []),
  ];
  if (problems.length > 0) throw new InexpressibleError(problems);
}

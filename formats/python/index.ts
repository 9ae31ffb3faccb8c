import { roundingAt } from '../../engine/events/instant';
import type { Model } from '../../engine/model/model';
import type { RunRequest } from '../../engine/run/types';
import type { Expr } from '../../engine/symbolic/expr';
import { atom, infixPower } from '../../engine/symbolic/printer';
import type { Format } from '../format';
import { Identifiers, usersNames } from '../writing/identifiers';
import {
  commentText,
  type Dialect,
  expressionWriter,
  fieldOrVariable,
  helpersFor,
  notesOn,
  numberCode,
  refuseAlgebraic,
  wrapped,
} from '../writing/program/code';
import { ASSIGNMENTS_NOTE } from '../writing/program/events';
import { type Plan, planProgram } from '../writing/program/plan';
import { PYTHON_HELPERS, pythonDriver } from './driver';
import { PYTHON_EVENTS } from './events';
import type { Routine } from '../writing/program/routine';

/** The keywords, and what the functions that hold users' names refer to. */
const RESERVED =
  `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield
  np scipy t y p abs TABLES clamped_power occupancy occupancy_slope factorial table_slope`.split(/\s+/);
const NUMBERS = { infinity: 'np.inf', nan: 'np.nan' };
const NUMPY_NAMES = ['exp', 'log10', 'sqrt', 'floor', 'ceil', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'];
const SPECIAL_NAMES = ['erf', 'erfc', 'gamma', 'digamma'];
const INVERSES = ['sin', 'cos', 'tan', 'tan2', 'sinh', 'cosh', 'tanh'];
const SPELLINGS: Dialect['spellings'] = {
  ...Object.fromEntries(NUMPY_NAMES.map((name) => [name, `np.${name}`])),
  ...Object.fromEntries(INVERSES.map((name) => [`a${name}`, `np.arc${name}`])),
  ...Object.fromEntries(SPECIAL_NAMES.map((name) => [name, `scipy.special.${name}`])),
  ln: 'np.log',
  min: 'np.minimum',
  max: 'np.maximum',
};
const LARGEST_FOR_RADAU = 100;

/** A JSON string is a Python string. */
const quoted = (text: string): string => JSON.stringify(text);
const number = (value: number): string => numberCode(value, { ...NUMBERS, needsPoint: true });
const list = (items: readonly (string | number)[]): string => `[${wrapped(items, '    ')}]`;
const truths = (items: readonly boolean[]): string => list(items.map((item) => (item ? 'True' : 'False')));
const comment = (text: string | undefined): string => (text ? `  # ${commentText(text)}` : '');

class PythonWriter {
  private readonly ids: Identifiers;
  private readonly expression: (e: Expr) => string;

  constructor(private readonly plan: Plan) {
    this.ids = new Identifiers(usersNames(plan.model), RESERVED);
    this.expression = expressionWriter(plan.model, {
      ...NUMBERS,
      needsPoint: true,
      spellings: SPELLINGS,
      symbol: fieldOrVariable(plan, this.ids),
      power: infixPower('**'),
      // A NumPy number, so that dividing by it is never an error.
      choice: (condition, a, b) => atom(`np.float64(${a.text} if ${condition.text} else ${b.text})`),
      table: (index, at, slope) => `${slope ? 'table_slope' : 'np.interp'}(${at}, *TABLES[${index}])`,
    });
  }

  settings(): string {
    const { model, settings, times, header, stops, events } = this.plan;
    const { atol, rtol, start, maxSteps, options } = settings;
    const tables = model.tables.map(
      ({ name, x, y }) => `    (${list(x.map(number))},\n     ${list(y.map(number))}),${comment(name)}\n`,
    );
    const lines = [
      `NAMES = ${list(model.states.map(({ name }) => quoted(name)))}`,
      `HEADER = ${quoted(header)}`,
      `METHOD = "${model.states.length > LARGEST_FOR_RADAU ? 'BDF' : 'Radau'}"`,
      `RTOL = ${number(rtol)}`,
      `ATOL = ${atol.every((value) => value === atol[0]) ? number(atol[0]) : list(Array.from(atol, number))}`,
      `MAX_STEP = ${number(options.maxStep ?? Infinity)}`,
      `MAX_STEPS = ${maxSteps}`,
      `START = ${number(start)}`,
      `TIMES = ${list(times.map(number))}`,
      '# The last time before each switch, and the first after it. The last pair is the end.',
      `STOPS = ${list(stops.map((stop) => `(${stop.map(number).join(', ')})`))}`,
    ];
    if (tables.length > 0) lines.push(`TABLES = [\n${tables.join('')}]`);
    if (events.held.length > 0) {
      lines.push(
        `ROUNDING = ${number(roundingAt(1))}  # Times that differ by this share are one instant.`,
        `HELD_AT_START = ${truths(events.held)}`,
        `ENDS_RUN = ${truths(events.endsRun)}`,
        `# ${ASSIGNMENTS_NOTE}`,
        `FIRST_ASSIGNMENTS = ${list(events.firstAssignments)}`,
        `TARGETS = ${list(events.targets)}`,
      );
    }
    return lines.join('\n');
  }

  parameters(): string {
    const { changeable } = this.plan.events;
    const lines = this.plan.constants.map((step) => {
      const [value, slot] = [this.expression(step.value), changeable.indexOf(step.name)];
      return `        p.${this.ids.of(step.name)} = ${slot < 0 ? value : `changed.get(${slot}, ${value})`}${comment(step.comment)}`;
    });
    return `class Parameters:
    """Holds NumPy numbers, which give inf and nan where Python's own raise an error."""

    def __setattr__(self, name, value):
        self.__dict__[name] = np.float64(value)


p = Parameters()


def set_parameters(changed={}):
    """The parameters, and what follows from them. \`changed\` has the values that events have given."""
    with np.errstate(all="ignore"):
${lines.join('\n') || '        pass'}`;
  }

  routine(head: string, { steps, results, labelOf }: Routine): string {
    const states = this.plan.model.states.map(({ name }) => this.ids.of(name));
    const unpacking = ['    t = np.float64(t)', `    [${wrapped(states, '     ')}] = np.asarray(y, dtype=float)`];
    return [
      `def ${head}:`,
      ...(head.endsWith('()') ? [] : unpacking),
      ...steps.map((step) => `    ${this.ids.of(step.name)} = ${this.expression(step.value)}${comment(step.comment)}`),
      '    return np.array([',
      ...results.map((result, index) => `        ${this.expression(result)},${comment(labelOf?.(index))}`),
      '    ])',
    ].join('\n');
  }
}

function pythonScript(model: Model, request: RunRequest): string {
  refuseAlgebraic(model, 'SciPy');
  const plan = planProgram(model, request);
  const { jacobian, events } = plan;
  const writer = new PythonWriter(plan);
  const hasEvents = events.held.length > 0;
  const size = model.states.length;
  const sections = [
    `"""A mechanism exported by Rxn. It needs SciPy. Run it to print the trajectory as CSV, or import it."""

${notesOn(plan, '#')}import argparse
import json
import sys
import time

import numpy as np
import scipy.integrate
import scipy.sparse
import scipy.special

${writer.settings()}`,
    ...helpersFor(plan, PYTHON_HELPERS),
    writer.parameters(),
    writer.routine('initial_values()', plan.initial),
    writer.routine('rhs(t, y)', plan.rates),
    writer.routine('jacobian_entries(t, y)', jacobian),
    `ROWS = np.array(${list(jacobian.rows)})\nCOLUMNS = np.array(${list(jacobian.columns)})`,
    `def jacobian(t, y):
    return scipy.sparse.csc_matrix((jacobian_entries(t, y), (ROWS, COLUMNS)), shape=(${size}, ${size}))`,
    `def dense_jacobian(t, y):
    matrix = np.zeros((${size}, ${size}))
    matrix[ROWS, COLUMNS] = jacobian_entries(t, y)
    return matrix`,
    ...(hasEvents
      ? [
          ...Object.entries(events.routines).map(([name, routine]) => writer.routine(`${name}(t, y)`, routine)),
          PYTHON_EVENTS,
        ]
      : []),
    pythonDriver(hasEvents),
  ];
  return `${sections.join('\n\n\n')}\n`;
}

export const PYTHON = {
  name: 'python',
  title: 'Python',
  extensions: ['py'],
  writer: { write: pythonScript, description: 'A script for SciPy' },
} as const satisfies Format;

import { analyseStructure } from '../../engine/dae/structure';
import { roundingAt } from '../../engine/events/instant';
import type { Model } from '../../engine/model/model';
import type { RunRequest } from '../../engine/run/types';
import type { Expr } from '../../engine/symbolic/expr';
import { atom, infixPower } from '../../engine/symbolic/printer';
import { symbolsIn } from '../../engine/symbolic/walk';
import type { Format } from '../format';
import { Identifiers, usersNames } from '../writing/identifiers';
import { InexpressibleError } from '../writing/inexpressible';
import {
  commentText,
  type Dialect,
  expressionsOf,
  expressionWriter,
  fieldOrVariable,
  helpersFor,
  notesOn,
  numberCode,
  wrapped,
} from '../writing/program/code';
import { MATLAB_CONSISTENT, MATLAB_HELPERS, matlabDriver } from './driver';
import { matlabEvents } from './events';
import { callableName, RESERVED } from './names';
import { ASSIGNMENTS_NOTE } from '../writing/program/events';
import { type Plan, planProgram } from '../writing/program/plan';
import type { Routine } from '../writing/program/routine';

const NUMBERS = { infinity: 'Inf', nan: 'NaN' };
const SPELLINGS: Dialect['spellings'] = {
  ln: 'log',
  and: '&&',
  or: '||',
  not: '~',
  '!=': '~=',
};
const LARGEST_DENSE = 100;

const number = (value: number): string => numberCode(value, NUMBERS);
const row = (items: readonly (string | number)[]): string => `[${wrapped(items, '    ', ' ...')}]`;
const comment = (text: string | undefined): string => (text ? `  % ${commentText(text)}` : '');
const quoted = (text: string): string => `'${text.replace(/\p{Cc}/gu, ' ').replaceAll("'", "''")}'`;
const fromOne = (indices: readonly number[]): string => row(indices.map((index) => index + 1));

class MatlabWriter {
  private readonly ids: Identifiers;
  private readonly expression: (e: Expr) => string;

  constructor(private readonly plan: Plan) {
    this.ids = new Identifiers(usersNames(plan.model), RESERVED);
    this.expression = expressionWriter(plan.model, {
      ...NUMBERS,
      spellings: SPELLINGS,
      symbol: fieldOrVariable(plan, this.ids),
      power: infixPower('^'),
      choice: (condition, a, b) => atom(`choose(${condition.text}, ${a.text}, ${b.text})`),
      table: (index, at, slope) => `look_up(${at}, p.tables{${index + 1}}, ${Number(slope)})`,
    });
  }

  settings(): string {
    const { model, settings, times, header, stops, jacobian, events } = this.plan;
    const differential = model.states.map(({ role }) => Number(role === 'reactions' || role === 'equation'));
    const eventLines = `
  s.rounding = ${number(roundingAt(1))};  % Times that differ by this share are one instant.
  % ${ASSIGNMENTS_NOTE}
  s.events.first = ${fromOne(events.firstAssignments)};
  s.events.targets = ${fromOne(events.targets)};
  s.events.held = logical(${row(events.held.map(Number))}).';
  s.events.ends_run = ${row(events.endsRun.map(Number))};
  s.events.has_ended = false;
  s.events.pending = struct('event', {}, 'time', {}, 'taken', {});
  s.events.is_changed = false(1, ${events.changeable.length});
  s.events.changed = zeros(1, ${events.changeable.length});`;
    return `function s = settings()
  s.header = ${quoted(header)};
  s.rtol = ${number(settings.rtol)};
  s.atol = ${row(Array.from(settings.atol, number))}.';
  s.max_step = ${number(settings.options.maxStep ?? Infinity)};
  s.start = ${number(settings.start)};
  s.times = ${row(times.map(number))};
  % A column each: the last time before a switch, and the first after it. The last column is the end.
  s.stops = [${row(stops.map(([before]) => number(before)))}; ...
    ${row(stops.map(([, after]) => number(after)))}];
  % Where the entries of the Jacobian lie.
  s.rows = ${fromOne(jacobian.rows)};
  s.columns = ${fromOne(jacobian.columns)};
  s.matrix = @${model.states.length > LARGEST_DENSE ? 'sparse' : 'full'};${
    differential.includes(0) ? `\n  s.differential = logical(${row(differential)}).';` : ''
  }${events.held.length > 0 ? eventLines : ''}
end`;
  }

  parameters(): string {
    const { model, constants, events } = this.plan;
    const tables = model.tables.map(
      ({ name, x, y }, index) =>
        `  p.tables{${index + 1}} = [${row(x.map(number))}; ...\n    ${row(y.map(number))}];${comment(name)}`,
    );
    const lines = constants.flatMap((step) => {
      const [field, slot] = [`p.${this.ids.of(step.name)}`, events.changeable.indexOf(step.name) + 1];
      const line = `  ${field} = ${this.expression(step.value)};${comment(step.comment)}`;
      return slot > 0 ? [line, `  if events.is_changed(${slot}), ${field} = events.changed(${slot}); end`] : line;
    });
    return [
      `function p = parameters(${events.held.length > 0 ? 'events' : ''})`,
      '  p = struct();',
      ...tables,
      ...lines,
      'end',
    ].join('\n');
  }

  routine(name: string, routine: Routine): string {
    const used = symbolsIn({ kind: 'sum', terms: expressionsOf(routine) });
    return [
      `function out = ${name}(t, y, p)`,
      ...this.plan.model.states.flatMap((state, index) =>
        used.has(state.name) ? `  ${this.ids.of(state.name)} = y(${index + 1});` : [],
      ),
      ...routine.steps.map(
        (step) => `  ${this.ids.of(step.name)} = ${this.expression(step.value)};${comment(step.comment)}`,
      ),
      `  out = zeros(${routine.results.length}, 1);`,
      ...routine.results.map(
        (result, index) => `  out(${index + 1}) = ${this.expression(result)};${comment(routine.labelOf?.(index))}`,
      ),
      '  out(imag(out) ~= 0) = NaN;',
      'end',
    ].join('\n');
  }
}

/** `name` is that of the file, without its ending: MATLAB calls a function by it. */
function matlabFunction(model: Model, request: RunRequest, name: string): string {
  const { index } = analyseStructure(model);
  if (index > 1)
    throw new InexpressibleError([`The constraints are of index ${index}, and ode15s solves only index 1.`]);
  const plan = planProgram(model, request);
  const { jacobian, events } = plan;
  const writer = new MatlabWriter(plan);
  const hasEvents = events.held.length > 0;
  const isDae = index > 0;
  const { body, functions } = matlabDriver(hasEvents, isDae);
  const subfunctions = [
    writer.settings(),
    writer.parameters(),
    writer.routine('initial_values', plan.initial),
    writer.routine('rhs', plan.rates),
    writer.routine('jacobian_entries', jacobian),
    functions,
    ...(isDae ? [MATLAB_CONSISTENT] : []),
    ...(hasEvents
      ? [
          ...Object.entries(events.routines).map(([head, routine]) => writer.routine(head, routine)),
          matlabEvents(isDae),
        ]
      : []),
    ...helpersFor(plan, MATLAB_HELPERS),
  ].join('\n\n');
  return `function [times, states] = ${callableName(name)}()
  % A mechanism exported by Rxn, for MATLAB and Octave. Called for no result, it prints the trajectory as CSV.
${notesOn(plan, '  %')}${body}
end

${subfunctions}
`;
}

export const MATLAB = {
  name: 'matlab',
  title: 'MATLAB',
  extensions: ['m'],
  writer: {
    write: matlabFunction,
    description: 'A function for ode15s, in MATLAB or Octave',
    usableStem: callableName,
  },
} as const satisfies Format;

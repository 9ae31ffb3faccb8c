import { triggerExpression } from '../../engine/events/event';
import { equationBlock, equationsListing, jacobianListing } from '../../engine/model/listings';
import type { Model, Participant, Reaction } from '../../engine/model/model';
import { EquationWriter } from '../../engine/model/readable';
import { setupOf } from '../../engine/run/settings';
import type { RunRequest } from '../../engine/run/types';
import { isNumber, isZero, num, symbol } from '../../engine/symbolic/build';
import { type Expr, TIME } from '../../engine/symbolic/expr';
import { escapeLatex, formulaLatex } from '../../engine/symbolic/latex-names';
import { withoutSign } from '../../engine/symbolic/printer';
import type { Format } from '../format';

/** Past this many states, the Jacobian fills more pages than anyone reads. */
const MOST_STATES_WITH_JACOBIAN = 100;

function sideLatex(side: readonly Participant[], writer: EquationWriter): string {
  const terms = side.map(({ species, coefficient }, index) => {
    const subtracted = withoutSign(coefficient);
    const size = subtracted ?? coefficient;
    const text = writer.expression(size);
    const factor = isNumber(size, 1) ? '' : size.kind === 'sum' ? `\\left(${text}\\right)\\,` : `${text}\\,`;
    return `${subtracted ? '- ' : index > 0 ? '+ ' : ''}${factor}${formulaLatex(species)}`;
  });
  return terms.join(' ') || '\\emptyset';
}

function reactionRow(
  { label, reactants, products, reversible, rate }: Reaction,
  index: number,
  writer: EquationWriter,
): string {
  const arrow = reversible ? '\\rightleftharpoons' : '\\longrightarrow';
  const equation = `${sideLatex(reactants, writer)} ${arrow} ${sideLatex(products, writer)}`;
  // After \\, a bare [ or * would be read as its option.
  return `{}${escapeLatex(label ?? String(index + 1))} & $${equation}$ & $${writer.simplified(rate)}$ \\\\\n`;
}

function* section(title: string, content: Iterable<string>): Generator<string> {
  let isStarted = false;
  for (const piece of content) {
    if (!isStarted) yield `\n\\section*{${title}}\n`;
    isStarted = true;
    yield piece;
  }
}

function* reactionTable({ reactions }: Model, writer: EquationWriter): Generator<string> {
  if (reactions.length === 0) return;
  yield '\\begin{longtable}{r p{0.5\\linewidth} p{0.35\\linewidth}}\n & Reaction & Rate \\\\\n\\hline\n\\endhead\n';
  for (const [index, reaction] of reactions.entries()) yield reactionRow(reaction, index, writer);
  yield '\\end{longtable}\n';
}

function eventRows({ events }: Model, writer: EquationWriter): string[] {
  const rows = events.map((event) => {
    const { trigger, assignments } = event;
    const when =
      trigger.kind === 'at'
        ? `At $${writer.expression(symbol(TIME))} = ${writer.expression(trigger.time)}$`
        : `When $${writer.expression(triggerExpression(event))}$`;
    const effects = assignments.map(
      ({ name, value }) => `$${writer.name(name)} \\leftarrow ${writer.expression(value)}$`,
    );
    return `\\item ${when}: ${effects.join(', ')}\n`;
  });
  return rows.length > 0 ? ['\\begin{itemize}\n', ...rows, '\\end{itemize}\n'] : [];
}

/** A whole document: the reactions, values, rate equations, events and Jacobian. */
function latexDocument(model: Model, request: RunRequest, title: string): string {
  const { overrides, start } = setupOf(model, request);
  const writer = new EquationWriter(model, 'latex');
  function valueLatex(name: string, written: Expr, unit: string | undefined): string {
    const value = writer.expression(overrides.has(name) ? num(overrides.get(name)!) : written);
    return unit ? `${value} \\; \\text{${escapeLatex(unit)}}` : value;
  }
  const parameters = model.parameters.map(({ name, value, unit }) => ({
    left: writer.name(name),
    right: valueLatex(name, value, unit),
  }));
  const initial = model.states
    .filter((state) => !isZero(state.initial) || overrides.has(state.name))
    .map(({ name, initial: value, unit }) => ({
      left: `${writer.name(name)}(${writer.expression(num(start))})`,
      right: valueLatex(name, value, unit),
    }));
  const tables = model.tables.map(({ name, x, y }) => {
    const points = x.map((at, index) => `$(${writer.expression(num(at))}, ${writer.expression(num(y[index]))})$`);
    return `${escapeLatex(name)} is linear between the points ${points.join(', ')}.\n\n`;
  });
  const { units } = model;
  return [
    '% Exported by Rxn. Names beyond Latin and Greek letters need LuaLaTeX or XeLaTeX, and a font that has them.\n',
    '\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath,longtable}\n\\allowdisplaybreaks\n',
    `\\begin{document}\n\\begin{center}\\Large ${escapeLatex(title)}\\end{center}\n`,
    units
      ? `Concentrations are in ${escapeLatex(units.concentration)}, and times in ${escapeLatex(units.time)}.\n`
      : '',
    ...section('Reactions', reactionTable(model, writer)),
    ...section('Parameters', equationBlock(parameters, 'latex')),
    ...section('Initial values, where not zero', equationBlock(initial, 'latex')),
    ...section('Tables', tables),
    ...section('Rate equations', equationsListing(model, 'latex')),
    ...section('Events', eventRows(model, writer)),
    ...section('Jacobian', model.states.length > MOST_STATES_WITH_JACOBIAN ? [] : jacobianListing(model, 'latex')),
    '\\end{document}\n',
  ].join('');
}

export const LATEX = {
  name: 'latex',
  title: 'LaTeX',
  extensions: ['tex'],
  writer: { write: latexDocument, description: 'The reactions, equations and Jacobian' },
} as const satisfies Format;

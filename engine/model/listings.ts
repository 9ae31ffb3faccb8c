// The equations and the Jacobian as whole pages, a line at a time, since those of a large mechanism fill gigabytes.
import { SymbolicJacobian } from './jacobian';
import type { Model } from './model';
import { EquationWriter, namesUsedBy, type Style, type WrittenEquation } from './readable';

/** Characters of LaTeX source, a rough measure of the width of a page. */
const LINE_LENGTH = 170;

/** Breaks a long sum before the signs that are in no group. */
function brokenLatex(latex: string): string {
  let [depth, lineStart, termStart] = [0, 0, 0];
  const lines: string[] = [];
  for (const { 0: token, index } of `${latex} + `.matchAll(/\\left|\\right|\\.|[{}]| [+-] /g)) {
    if (token === '{' || token === '\\left') depth++;
    else if (token === '}' || token === '\\right') depth--;
    else if (depth === 0 && token.startsWith(' ')) {
      if (index - lineStart > LINE_LENGTH && termStart > lineStart) {
        lines.push(latex.slice(lineStart, termStart));
        lineStart = termStart;
      }
      termStart = index;
    }
  }
  return [...lines, latex.slice(lineStart)].join(' \\\\\n  &\\quad {}');
}

/** Lines of text, or one `align*`. Nothing for no equations. */
export function* equationBlock(
  equations: Iterable<WrittenEquation>,
  style: Style,
  heading?: string,
): Generator<string> {
  let count = 0;
  for (const { left, right } of equations) {
    if (count === 0 && heading) yield style === 'text' ? `\n${heading}\n` : `${heading}\n`;
    if (style === 'text') yield `${heading ? '  ' : ''}${left} = ${right}\n`;
    else yield `${count === 0 ? '\\begin{align*}\n' : ' \\\\\n'}${left} &= ${brokenLatex(right)}`;
    count++;
  }
  if (count > 0 && style === 'latex') yield '\n\\end{align*}\n';
}

export function* equationsListing(model: Model, style: Style): Generator<string> {
  const writer = new EquationWriter(model, style);
  const used = new Set<string>();
  function* equations(): Generator<WrittenEquation> {
    for (const state of model.states.keys()) {
      const right = writer.rightSide(state);
      namesUsedBy([right], used);
      yield { left: writer.leftSide(state), right: writer.expression(right) };
    }
  }
  yield* equationBlock(equations(), style);
  yield* equationBlock(writer.definitionsBehind(used), style, 'where');
}

/** What the entries of a Jacobian that use these names leave unsaid. */
export function jacobianDefinitions(
  jacobian: SymbolicJacobian,
  writer: EquationWriter,
  used: ReadonlySet<string>,
): WrittenEquation[] {
  const partials = jacobian.partialsUsedBy(used);
  const all = namesUsedBy(
    partials.map(({ expression }) => expression),
    new Set(used),
  );
  return [
    ...writer.definitionsBehind(all),
    ...partials.map(({ name, expression }) => ({ left: writer.name(name), right: writer.expression(expression) })),
  ];
}

export function* jacobianListing(model: Model, style: Style): Generator<string> {
  const writer = new EquationWriter(model, style);
  const jacobian = new SymbolicJacobian(model);
  const used = new Set<string>();
  function* entries(): Generator<WrittenEquation> {
    for (const row of model.states.keys()) {
      for (const { column, expression } of jacobian.row(row)) {
        namesUsedBy([expression], used);
        yield { left: writer.entryName(row, column), right: writer.expression(expression) };
      }
    }
  }
  yield* equationBlock(entries(), style);
  yield* equationBlock(jacobianDefinitions(jacobian, writer, used), style, 'where');
}

import type { Command } from 'commander';
import { SymbolicJacobian } from '../../engine/model/jacobian';
import { jacobianDefinitions, jacobianListing } from '../../engine/model/listings';
import type { Model } from '../../engine/model/model';
import { EquationWriter, namesUsedBy, type Style } from '../../engine/model/readable';
import { type Setup, setupOf } from '../../engine/run/settings';
import type { RunRequest } from '../../engine/run/types';
import { loadChecked } from '../load';
import { addOutputOptions, addScenarioOptions, type OutputOptions, requestOf } from '../options';
import { writeResult } from '../output';

/** Entry by entry, since the Jacobian of a large mechanism does not fit in one string. */
function* jacobianJson(model: Model, { start, overrides }: Setup): Generator<string> {
  const names = model.states.map(({ name }) => name);
  const writer = new EquationWriter(model);
  const jacobian = new SymbolicJacobian(model);
  const valuesOf = jacobian.valuesAtStart(start, overrides);
  const used = new Set<string>();
  let separator = '';
  yield `{"names":${JSON.stringify(names)},"entries":[`;
  for (const [state, row] of names.entries()) {
    const entries = jacobian.row(state);
    const values = valuesOf(entries);
    for (const [index, { column, expression }] of entries.entries()) {
      namesUsedBy([expression], used);
      yield (
        separator +
        JSON.stringify({ row, column: names[column], expression: writer.expression(expression), value: values[index] })
      );
      separator = ',';
    }
  }
  const where = jacobianDefinitions(jacobian, writer, used).map(({ left, right }) => ({
    name: left,
    expression: right,
  }));
  yield `],"where":${JSON.stringify(where)}}\n`;
}

async function printJacobian(file: string, options: RunRequest & OutputOptions<Style | 'json'>): Promise<void> {
  const { model } = loadChecked(file);
  const setup = setupOf(model, requestOf(options));
  const { format, out } = options;
  await writeResult(format === 'json' ? jacobianJson(model, setup) : jacobianListing(model, format), out);
}

export function register(program: Command): void {
  const command = program
    .command('jacobian <file>')
    .description("print the Jacobian's non-zero entries; as JSON, with their values at the start");
  addOutputOptions(addScenarioOptions(command), ['text', 'latex', 'json']).action(printJacobian);
}

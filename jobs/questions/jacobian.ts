import { DELAYS_ARE_HELD } from '../../engine/derivatives/differentiate';
import { rightHandSides } from '../../engine/model/equations';
import { SymbolicJacobian } from '../../engine/model/jacobian';
import { jacobianDefinitions, jacobianListing } from '../../engine/model/listings';
import { EquationWriter, namesUsedBy } from '../../engine/model/readable';
import { usesDelay } from '../../engine/run/delays';
import { setupOf } from '../../engine/run/settings';
import type { RunRequest } from '../../engine/run/types';
import { SCENARIO_OPTIONS } from '../options';
import { question } from '../question';

export const jacobian = question({
  about: "print the Jacobian's non-zero entries; as JSON, with their values at the start",
  options: SCENARIO_OPTIONS,
  // The entries of a large mechanism fill gigabytes, so each is worked out only as it is written.
  answer: (request: RunRequest, { model }) => ({
    ...setupOf(model, request),
    isDelayed: usesDelay(model, rightHandSides(model)),
  }),
  remarks: ({ isDelayed }) => ({ notes: isDelayed ? [{ message: DELAYS_ARE_HELD }] : [] }),
  forms: {
    text: (_setup, _request, model) => jacobianListing(model, 'text'),
    latex: (_setup, _request, model) => jacobianListing(model, 'latex'),
  },
  json({ start, overrides }, _request, model) {
    const names = model.states.map(({ name }) => name);
    const writer = new EquationWriter(model);
    const symbolic = new SymbolicJacobian(model);
    const valuesOf = symbolic.valuesAtStart(start, overrides);
    const used = new Set<string>();
    function* entries(): Generator<{ row: string; column: string; expression: string; value: number }> {
      for (const [state, row] of names.entries()) {
        const inRow = symbolic.row(state);
        const values = valuesOf(inRow);
        for (const [index, { column, expression }] of inRow.entries()) {
          namesUsedBy([expression], used);
          yield { row, column: names[column], expression: writer.expression(expression), value: values[index] };
        }
      }
    }
    function* where(): Generator<{ name: string; expression: string }> {
      for (const { left, right } of jacobianDefinitions(symbolic, writer, used))
        yield { name: left, expression: right };
    }
    return { names, entries: entries(), where: where() };
  },
});

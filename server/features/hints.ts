import type { Participant } from '../../engine/model/model';
import type { Expr } from '../../engine/symbolic/expr';
import type { Position } from '../../grammar/diagnostic';
import { placeOf } from '../../grammar/place';
import type { Expression } from '../../grammar/syntax';
import { perSnapshot, type Snapshot } from '../workspace/snapshot';
import { constantUnit, quantityText, valueAtStart } from './hover/values';

export interface Hint {
  position: Position;
  label: string;
}

const reactionsByLine = perSnapshot(
  ({ model, file }) =>
    new Map(model.reactions.filter(({ place }) => place.file === file).map((each) => [each.place.start.line, each])),
);

/** Leaves out what the text already says. */
function labelOf(snapshot: Snapshot, written: Expression, value: Expr, side: Participant[]): string | undefined {
  const unit = constantUnit(snapshot, side);
  if (written.kind === 'number' && !written.unit) return unit;
  const isAsWritten = written.kind === 'number' && value.kind === 'number' && written.value === value.value;
  return isAsWritten || Number.isNaN(valueAtStart(snapshot, value))
    ? undefined
    : `= ${quantityText(snapshot, value, unit)}`;
}

/** Each mass-action constant on these lines, with its value at the start and its unit. */
export function hints(snapshot: Snapshot, firstLine: number, lastLine: number): Hint[] {
  return snapshot.tree.entries.flatMap((entry): Hint[] => {
    const { statement, line } = entry;
    if (line < firstLine || line > lastLine) return [];
    if (statement?.kind !== 'reaction' || statement.kinetics.kind !== 'mass-action') return [];
    const { massAction, reactants = [], products = [] } = reactionsByLine(snapshot).get(line) ?? {};
    const hint = (written: Expression | undefined, value: Expr | undefined, side: Participant[]): Hint[] => {
      const label = written && value && labelOf(snapshot, written, value, side);
      return label ? [{ position: placeOf(entry, written).end, label }] : [];
    };
    return [
      ...hint(statement.kinetics.forward, massAction?.forward, reactants),
      ...hint(statement.kinetics.reverse, massAction?.reverse, products),
    ];
  });
}

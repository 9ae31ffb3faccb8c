import { orderOf } from '../../../engine/model/equations';
import type { Participant } from '../../../engine/model/model';
import { EquationWriter } from '../../../engine/model/readable';
import { evaluatorAtStart } from '../../../engine/model/values';
import type { Expr } from '../../../engine/symbolic/expr';
import { rateConstantUnit } from '../../../engine/units/system';
import { shortNumber } from '../../../engine/text/wording';
import { perSnapshot, type Snapshot } from '../../workspace/snapshot';
import { plain } from './markdown';

const DIGITS = 6;
/** What a hover shows without scrolling sideways. */
const WIDTH = 64;
const MOST_LINES = 6;

export const writerOf = perSnapshot(({ model }) => new EquationWriter(model));

/** Evaluates at the time that the first scenario starts, with the values as written: no `with` is applied. */
const evaluatorOf = perSnapshot(({ model }) => {
  const start = model.scenarios.at(0)?.start;
  return evaluatorAtStart(model, start ? evaluatorAtStart(model, 0)(start) : 0);
});

export function valueAtStart(snapshot: Snapshot, e: Expr): number {
  return evaluatorOf(snapshot)(e);
}

export function quantityText(snapshot: Snapshot, e: Expr, unit?: string): string {
  return `${shortNumber(valueAtStart(snapshot, e), DIGITS)} ${unit ?? ''}`.trim();
}

/** The same, as Markdown. */
export function valueText(snapshot: Snapshot, e: Expr, unit?: string): string {
  return plain(quantityText(snapshot, e, unit));
}

/** That of the mass-action constant which consumes this side. A file that names no unit may be in any. */
export function constantUnit({ model }: Snapshot, side: readonly Participant[]): string | undefined {
  const order = orderOf(side);
  return order === undefined || !model.units ? undefined : rateConstantUnit(model, order);
}

/** Breaks before a `+` or a `-`, and cuts an equation that is too long to read in a hover. */
export function equationLines(left: string, right: string, mostLines = MOST_LINES): string[] {
  const lines = [`${left} =`];
  for (const [index, term] of right.split(/ (?=[+-] )/, mostLines * WIDTH).entries()) {
    const last = lines.length - 1;
    if (index === 0 || lines[last].length + term.length < WIDTH) lines[last] += ` ${term}`;
    else if (lines.length < mostLines) lines.push(`    ${term}`);
    else return [...lines.slice(0, last), `${lines[last]} …`].map(clipped);
  }
  return lines.map(clipped);
}

/** The first few and the last, with `…` for those between. */
export function abridged<Item>(items: readonly Item[], textOf: (item: Item) => string, first = 3): string[] {
  if (items.length <= first + 2) return items.map((item) => textOf(item));
  return [...items.slice(0, first).map((item) => textOf(item)), '…', textOf(items.at(-1)!)];
}

export function clipped(line: string): string {
  return line.length > 4 * WIDTH ? `${line.slice(0, 4 * WIDTH)} …` : line;
}

import { orderOf } from '../../engine/model/equations';
import type { Participant } from '../../engine/model/model';
import type { Expr } from '../../engine/symbolic/expr';
import type { Position } from '../../grammar/diagnostic';
import { placeOf } from '../../grammar/place';
import type { Binding, Entry, Expression, StatementOf } from '../../grammar/syntax';
import { innermostOf } from '../../grammar/walk';
import type { AnalysisState } from '../analysis/analyses';
import { membersOf } from '../syntax/families';
import { meaningsOf, reactionsOf } from '../syntax/meanings';
import { type Mention, mentionsIn } from '../syntax/mentions';
import type { Snapshot } from '../workspace/snapshot';
import { abridged, constantUnit, quantityText, valueAtStart } from './hover/values';
import { measuredText, scenarioTitle } from './measures';

export interface Hint {
  position: Position;
  label: string;
  tooltip?: string;
}

const DIGITS = 4;
const MOST_SCENARIOS = 3;

/** Leaves out what the text already says. */
function labelOf(snapshot: Snapshot, written: Expression, value: Expr, side: Participant[]): string | undefined {
  const unit = constantUnit(snapshot, side);
  if (written.kind === 'number' && !written.unit) return unit;
  const isAsWritten = written.kind === 'number' && value.kind === 'number' && written.value === value.value;
  return isAsWritten || Number.isNaN(valueAtStart(snapshot, value))
    ? undefined
    : `= ${quantityText(snapshot, value, unit)}`;
}

/** Each mass-action constant, with its value at the start and its unit. In a family, only if all agree. */
function constantHints(snapshot: Snapshot, entry: Entry, { kinetics }: StatementOf<'reaction'>): Hint[] {
  if (kinetics.kind !== 'mass-action') return [];
  const reactions = reactionsOf(snapshot).get(entry) ?? [];
  const hint = (direction: 'forward' | 'reverse', side: 'reactants' | 'products'): Hint[] => {
    const [written, value] = [kinetics[direction], reactions.at(0)?.massAction?.[direction]];
    if (!written || !value) return [];
    const varies = ({ start, end, scope }: Mention): boolean =>
      written.start <= start && end <= written.end && scope !== undefined && scope.start < written.start;
    const order = orderOf(reactions[0][side]);
    if (
      reactions.length > 1 &&
      (mentionsIn(entry.statement).some(varies) || reactions.some((each) => orderOf(each[side]) !== order))
    )
      return [];
    const label = labelOf(snapshot, written, value, reactions[0][side]);
    return label ? [{ position: placeOf(entry, written).end, label }] : [];
  };
  return [...hint('forward', 'reactants'), ...hint('reverse', 'products')];
}

function measureHints(snapshot: Snapshot, entry: Entry, bindings: Binding[], state: AnalysisState): Hint[] {
  if (state && 'problem' in state) return [];
  return bindings.flatMap(({ name, end }): Hint[] => {
    const members = [
      ...membersOf(snapshot, {
        entry,
        mention: mentionsIn(entry.statement).find(({ start }) => start === name.start)!,
      }),
    ];
    const measures = members
      .map((member) => meaningsOf(snapshot).get(member))
      .filter((meaning) => meaning?.kind === 'measure');
    if (measures.length === 0) return [];
    const { end: position } = placeOf(entry, { start: name.start, end });
    if (!state) return [{ position, label: '= …' }];
    const { measured } = state;
    const texts = measured.slice(0, MOST_SCENARIOS).map((each, scenario) => {
      const values = abridged(measures, ({ item }) => measuredText(snapshot, item, each, DIGITS), 2).join(', ');
      return measured.length > 1 ? `${scenarioTitle(snapshot, scenario)}: ${values}` : `= ${values}`;
    });
    const remarks = new Set(measured.flatMap((each) => ('problem' in each ? each.problem : each.doubt) ?? []));
    const label = [...texts, ...(measured.length > texts.length ? ['…'] : [])].join(' | ');
    return [{ position, label, tooltip: remarks.size > 0 ? [...remarks].join('\n') : undefined }];
  });
}

/** `state` is of this very snapshot, so a value is never that of an earlier text. */
export function hints(snapshot: Snapshot, firstLine: number, lastLine: number, state: AnalysisState): Hint[] {
  return snapshot.tree.entries.flatMap((entry, index, entries): Hint[] => {
    if (!entry.statement || entry.line > lastLine || (entries[index + 1]?.line ?? Infinity) <= firstLine) return [];
    const statement = innermostOf(entry.statement);
    if (statement.kind === 'reaction') return constantHints(snapshot, entry, statement);
    return statement.kind === 'measure' ? measureHints(snapshot, entry, statement.bindings, state) : [];
  });
}

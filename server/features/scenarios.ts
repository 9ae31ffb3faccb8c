import { listOf } from '../../engine/text/wording';
import { placeOf } from '../../grammar/place';
import { printExpression } from '../../grammar/print';
import type { Expression, SyntaxTree } from '../../grammar/syntax';
import { innermostOf } from '../../grammar/walk';
import type { ScenarioOutline } from '../messages';
import { sourceOf } from '../syntax/cursor';
import { statementsOf } from '../syntax/families';
import type { Snapshot } from '../workspace/snapshot';

/** Whether only the loader can tell how many scenarios and tests there are. */
export function repeatsScenarios({ entries }: SyntaxTree): boolean {
  return entries.some(
    ({ statement }) => statement?.kind === 'for' && ['simulate', 'expect'].includes(innermostOf(statement).kind),
  );
}

/** Each `simulate` with the `expect` lines below it. From the syntax alone, so errors elsewhere do not hide them. */
export function scenarioOutlines(file: Pick<Snapshot, 'tree' | 'expansions'>): ScenarioOutline[] {
  const scenarios: ScenarioOutline[] = [];
  for (const entry of file.tree.entries) {
    const text = (e: Expression): string => (entry.statement?.kind === 'for' ? printExpression(e) : sourceOf(entry, e));
    const statements = statementsOf(file, entry);
    const [first] = statements;
    if (first?.kind === 'expect') {
      // Tests are run and reported by the line, so a family of them is one.
      const written = innermostOf(entry.statement!) as typeof first;
      const names = written.values.map(({ name }) => name.text);
      const title = `t = ${sourceOf(entry, written.time)}: ${listOf(names, 'and', 4)}`;
      scenarios.at(-1)?.expectations.push({ title, place: placeOf(entry, first) });
    }
    for (const statement of statements) {
      if (statement.kind !== 'simulate') break;
      const title = statement.name?.text ?? `${text(statement.from)} .. ${text(statement.to)}`;
      scenarios.push({ title, place: placeOf(entry, statement), expectations: [] });
    }
  }
  return scenarios;
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { steadyRows } from '../../../engine/analysis/steady';
import { pilingText, steadyEntries } from '../../../engine/analysis/steady/entries';
import type { SteadyState } from '../../../engine/analysis/steady/types';
import { useJob, usePanel } from '../../context';
import { Exports } from '../../parts/exports';
import { SearchField } from '../../parts/fields';
import { Link } from '../../parts/link';
import { Messages, Notice, Outcome } from '../../parts/notices';
import { Results } from '../../parts/results';
import { Table } from '../../parts/table';
import { printedComplex, printedNumber } from '../../plot/axes';
import { FIRST_SHOWN, search } from '../../state/selection';
import { outputOf } from '../labels';

const printed = (value: number): string => printedNumber(value, 6);

function Found({ state }: { state: SteadyState }): JSX.Element {
  const { store, session } = usePanel();
  const { outline } = session;
  const [query, setQuery] = useState('');
  const initial = store.simulation.output?.result.inputs;
  const unit = (name: string): string => outputOf(outline, name)?.unit ?? '';
  return (
    <>
      <Notice kind={state.stable && state.reached ? 'note' : 'warning'}>{state.verdict}</Notice>
      {state.values.length > FIRST_SHOWN && <SearchField label="Search species" value={query} onInput={setQuery} />}
      <Table
        label="Steady state"
        rows={search(steadyEntries(state), query, ({ name }) => name)}
        columns={[
          {
            title: 'Species',
            kind: 'text',
            cell: ({ name }) => <Link place={outputOf(outline, name)?.place} text={name} />,
          },
          {
            title: 'Initial',
            cell: ({ name }) => <span class="muted">{printedNumber(initial?.get(name) ?? NaN, 6)}</span>,
          },
          {
            title: 'Steady',
            id: 'value',
            cell: ({ value, rate }) => (rate === undefined ? printed(value) : pilingText(rate, printed)),
          },
          ...(outline.units
            ? [{ title: 'Unit', kind: 'text' as const, cell: ({ name }: { name: string }) => unit(name) }]
            : []),
        ]}
      />
      {state.eigenvalues.length > 0 && (
        <details>
          <summary>Eigenvalues</summary>
          <Table
            label="Eigenvalues"
            rows={state.eigenvalues.filter(({ im }) => im >= 0)}
            columns={[
              {
                title: 'Mode',
                kind: 'text',
                cell: ({ re, im }) => `${re < 0 ? 'decays' : re > 0 ? 'grows' : 'lasts'}${im ? ', oscillating' : ''}`,
              },
              { title: 'Eigenvalue', cell: printedComplex },
              { title: 'Time scale', cell: ({ re }) => printedNumber(1 / Math.abs(re), 3) },
            ]}
          />
        </details>
      )}
    </>
  );
}

export function SteadyView(): JSX.Element {
  const answer = useJob('steady', usePanel().request);
  const result = answer.output?.result;
  const state = result?.status === 'ok' ? result : undefined;
  return (
    <div class="view">
      <div class="bar">
        <span class="muted">Where nothing changes any more, after all inputs and events</span>
        <Exports topic="steady state" rows={state && (() => steadyRows(state))} />
      </div>
      <Outcome answer={answer}>
        {result && result.status !== 'ok' && <Messages kind="warning" messages={[result.failure]} />}
        <Messages kind="warning" messages={state?.warnings ?? []} />
        <Messages kind="note" messages={result?.notes ?? []} />
      </Outcome>
      <Results answer={answer} waiting="Looking for the steady state…">
        {state && <Found state={state} />}
      </Results>
    </div>
  );
}

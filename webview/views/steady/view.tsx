import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { pilingText, steadyEntries, steadyRows, type SteadyState } from '../../../engine/analysis/steady';
import { useJob, usePanel } from '../../context';
import { Exports } from '../../parts/bar-buttons';
import { SearchField } from '../../parts/fields';
import { Link } from '../../parts/link';
import { Messages, Notice } from '../../parts/notices';
import { Results } from '../../parts/results';
import { Table } from '../../parts/table';
import { printedComplex, printedNumber } from '../../../jobs/figures/axes';
import { FIRST_SHOWN } from '../../../jobs/figures/plotted-names';
import { search } from '../../state/selection';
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
            cell: ({ name }) => <span class="muted">{printed(initial?.get(name) ?? NaN)}</span>,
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
  const notices = result && (
    <>
      <Messages kind="warning" messages={result.status === 'ok' ? result.warnings : [result.failure]} />
      <Messages kind="note" messages={result.notes} />
    </>
  );
  return (
    <div class="view">
      <div class="bar">
        <span class="muted">Where nothing changes any more, after all inputs and events</span>
        <Exports topic="steady state" of={state} rows={steadyRows} />
      </div>
      <Results answer={answer} notices={notices} waiting="Looking for the steady state…">
        {state && <Found state={state} />}
      </Results>
    </div>
  );
}

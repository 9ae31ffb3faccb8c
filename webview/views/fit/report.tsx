import type { JSX } from 'preact';
import type { Fit } from '../../../engine/analysis/fit/types';
import { usePanel } from '../../context';
import { Link } from '../../parts/link';
import { Figures } from '../../parts/results';
import { Table } from '../../parts/table';
import { printedNumber } from '../../../jobs/figures/axes';

/** Beyond this, the data fix a combination of two parameters much better than either. */
const STRONG_CORRELATION = 0.95;

function Correlations({ fit }: { fit: Fit }): JSX.Element {
  const cell = (value: number | null): JSX.Element => (
    <span class={Math.abs(value ?? 0) > STRONG_CORRELATION ? 'doubtful' : undefined}>
      {value === null ? '–' : value.toFixed(3).replace('-', '−')}
    </span>
  );
  return (
    <Table
      label="Correlations"
      rows={fit.parameters.map((_, row) => row).slice(1)}
      columns={[
        { title: 'Correlation', kind: 'text', cell: (row) => fit.parameters[row].name },
        ...fit.parameters.slice(0, -1).map(({ name }, column) => ({
          title: name,
          cell: (row: number) => column < row && cell(fit.correlations[row][column]),
        })),
      ]}
    />
  );
}

function Experiments({ fit }: { fit: Fit }): JSX.Element {
  return (
    <Table
      label="Experiments"
      rows={fit.experiments}
      columns={[
        { title: 'Experiment', kind: 'text', cell: ({ name }) => name },
        { title: 'Measurements', cell: ({ measurements }) => String(measurements) },
        { title: fit.weighted ? 'Weighted sum of squares' : 'Sum of squares', cell: ({ sse }) => printedNumber(sse) },
      ]}
    />
  );
}

export function FitReport({ fit }: { fit: Fit }): JSX.Element {
  const { inputs } = usePanel().session.outline;
  const rows = fit.parameters.map((one) => ({ ...one, input: inputs.find(({ name }) => name === one.name) }));
  return (
    <>
      <Table
        label="Fitted values"
        rows={rows}
        columns={[
          {
            title: 'Parameter',
            kind: 'text',
            cell: ({ name, input }) => (
              <span class="keyed">
                <Link place={input?.place} text={name} />
                <span class="muted">{input?.unit}</span>
              </span>
            ),
          },
          { title: 'From', cell: ({ start }) => <span class="muted">{printedNumber(start)}</span> },
          { title: 'Fitted', id: 'value', cell: ({ value }) => <strong>{printedNumber(value, 6)}</strong> },
          {
            title: 'Standard error',
            id: 'stderr',
            cell: ({ stderr, value, atBound }) =>
              stderr === null ? (
                <span class="doubtful">{atBound ? `on its ${atBound} bound` : 'not determined'}</span>
              ) : (
                `${printedNumber(stderr)} (${printedNumber(Math.abs((100 * stderr) / value), 2)}%)`
              ),
          },
        ]}
      />
      <Figures
        items={[
          [fit.weighted ? 'Weighted sum of squares' : 'Sum of squares', printedNumber(fit.sse, 5)],
          ['Degrees of freedom', String(fit.degreesOfFreedom)],
          ['Iterations', String(fit.iterations)],
        ]}
      />
      {fit.parameters.length > 1 && <Correlations fit={fit} />}
      {fit.experiments.length > 1 && <Experiments fit={fit} />}
    </>
  );
}

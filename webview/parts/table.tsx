import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

export interface TableColumn<Row> {
  title: string;
  /** Becomes `data-column`. */
  id?: string;
  description?: string;
  /** Numbers are the default, and are set to the right. */
  kind?: 'text' | 'bar';
  cell: (row: Row) => ComponentChildren;
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly TableColumn<Row>[];
  pageSize?: number;
  attributes?: (row: Row) => Record<`data-${string}`, string>;
}

export function Pager(props: {
  page: number;
  size: number;
  count: number;
  onTurn: (page: number) => void;
}): JSX.Element | null {
  const { page, size, count, onTurn } = props;
  if (count <= size) return null;
  const last = Math.min((page + 1) * size, count);
  return (
    <div class="bar pager">
      <span class="muted">
        {(page * size + 1).toLocaleString('en')}–{last.toLocaleString('en')} of {count.toLocaleString('en')}
      </span>
      <button disabled={page === 0} onClick={() => onTurn(page - 1)}>
        Previous
      </button>
      <button disabled={last === count} onClick={() => onTurn(page + 1)}>
        Next
      </button>
    </div>
  );
}

export function Table<Row>({ label, rows, columns, pageSize = 25, attributes }: Props<Row>): JSX.Element {
  const [turnedTo, turn] = useState(0);
  const page = turnedTo * pageSize < rows.length ? turnedTo : 0;
  return (
    <div>
      <div class="table">
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ title, kind, description }) => (
                <th scope="col" class={kind && `${kind}-cell`} title={description}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(page * pageSize, (page + 1) * pageSize).map((row) => (
              <tr {...attributes?.(row)}>
                {columns.map(({ id, kind, cell }) => (
                  <td class={kind && `${kind}-cell`} data-column={id}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager page={page} size={pageSize} count={rows.length} onTurn={turn} />
    </div>
  );
}

/** A bar to the right of the middle for a positive value, to the left for a negative one. */
export function SignedBar({ value, largest }: { value: number; largest: number }): JSX.Element {
  const width = 50 * Math.min(Math.abs(value) / largest || 0, 1);
  return (
    <div class="signed-bar" aria-hidden="true">
      <div class={value < 0 ? 'negative' : 'positive'} style={{ width: `${width}%` }} />
    </div>
  );
}

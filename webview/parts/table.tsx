import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';

const PAGE_SIZE = 25;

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
  attributes?: (row: Row) => Record<`data-${string}`, string>;
}

/** One page of the items, and the buttons that turn it if there are more. */
export function usePage<Item>(items: readonly Item[]): { shown: Item[]; pager: ComponentChildren; rewind: () => void } {
  const [turnedTo, turn] = useState(0);
  const count = items.length;
  const first = turnedTo < count ? turnedTo : 0;
  const last = Math.min(first + PAGE_SIZE, count);
  const pager = count > PAGE_SIZE && (
    <div class="bar pager">
      <span class="muted">
        {(first + 1).toLocaleString('en')}–{last.toLocaleString('en')} of {count.toLocaleString('en')}
      </span>
      <button disabled={first === 0} onClick={() => turn(first - PAGE_SIZE)}>
        Previous
      </button>
      <button disabled={last === count} onClick={() => turn(last)}>
        Next
      </button>
    </div>
  );
  return { shown: items.slice(first, last), pager, rewind: () => turn(0) };
}

export function Table<Row>({ label, rows, columns, attributes }: Props<Row>): JSX.Element {
  const { shown, pager } = usePage(rows);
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
            {shown.map((row) => (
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
      {pager}
    </div>
  );
}

/** A bar to the right of the middle for a positive value, to the left for a negative one. */
/** `color` is that of the row's curve, where it has one. */
export function SignedBar({ value, largest, color }: { value: number; largest: number; color?: string }): JSX.Element {
  const width = 50 * Math.min(Math.abs(value) / largest || 0, 1);
  return (
    <div class="signed-bar" aria-hidden="true">
      <div class={value < 0 ? 'negative' : 'positive'} style={{ width: `${width}%`, background: color }} />
    </div>
  );
}

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSize } from './use-size';

const ROW_HEIGHT = 22;
/** Rows beyond each edge, which the Tab key can reach and so scroll on. */
const SPARE_ROWS = 4;

interface Props<Item> {
  label: string;
  items: readonly Item[];
  keyOf: (item: Item) => string;
  children: (item: Item) => ComponentChildren;
}

/** Draws only the rows that can be seen. The up and down arrows move between them. */
export function VirtualList<Item>({ label, items, keyOf, children }: Props<Item>): JSX.Element {
  const [box, { height }] = useSize<HTMLDivElement>();
  const [scrolled, setScrolled] = useState(0);
  const top = Math.min(scrolled, items.length * ROW_HEIGHT - height);
  const first = Math.max(Math.floor(top / ROW_HEIGHT) - SPARE_ROWS, 0);
  const last = first + Math.ceil(height / ROW_HEIGHT) + 2 * SPARE_ROWS;

  function move(event: JSX.TargetedKeyboardEvent<HTMLElement>): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    const { nextElementSibling, previousElementSibling } = event.currentTarget;
    const row = event.key === 'ArrowDown' ? nextElementSibling : previousElementSibling;
    row?.querySelector<HTMLElement>('input, button')?.focus();
    event.preventDefault();
  }

  return (
    <div ref={box} class="virtual" onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}>
      <ul aria-label={label} style={{ height: items.length * ROW_HEIGHT }}>
        {items.slice(first, last).map((item, offset) => (
          <li
            key={keyOf(item)}
            aria-setsize={items.length}
            aria-posinset={first + offset + 1}
            style={{ top: (first + offset) * ROW_HEIGHT, height: ROW_HEIGHT }}
            onKeyDown={move}
          >
            {children(item)}
          </li>
        ))}
      </ul>
    </div>
  );
}

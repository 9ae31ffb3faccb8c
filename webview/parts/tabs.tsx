import type { JSX } from 'preact';

interface Props<Tab> {
  /** Of the list, and the start of each tab's id. */
  id: string;
  label: string;
  tabs: readonly Tab[];
  open: Tab;
  nameOf: (tab: Tab) => string;
  titleOf?: (tab: Tab) => string;
  onOpen: (tab: Tab) => void;
}

/** The attributes of the element that the tabs of `id` fill. */
export function panelOf(id: string): { id: string; role: 'tabpanel'; 'aria-labelledby': string } {
  return { id: `${id}-panel`, role: 'tabpanel', 'aria-labelledby': `${id}-open` };
}

/** Arrow keys move among the tabs and Enter opens one, since opening may start a long computation. */
export function Tabs<Tab>({ id, label, tabs, open, nameOf, titleOf, onOpen }: Props<Tab>): JSX.Element {
  function move(event: JSX.TargetedKeyboardEvent<HTMLElement>, from: number): void {
    const to = new Map([
      ['ArrowLeft', from - 1],
      ['ArrowRight', (from + 1) % tabs.length],
      ['Home', 0],
      ['End', -1],
    ]).get(event.key);
    if (to === undefined) return;
    event.preventDefault();
    [...(event.currentTarget.parentElement?.querySelectorAll('button') ?? [])].at(to)?.focus();
  }
  return (
    <div id={id} class="tabs" role="tablist" aria-label={label}>
      {tabs.map((tab, position) => (
        <button
          key={nameOf(tab)}
          id={tab === open ? `${id}-open` : undefined}
          role="tab"
          title={titleOf?.(tab)}
          aria-selected={tab === open}
          aria-controls={`${id}-panel`}
          tabIndex={tab === open ? 0 : -1}
          onClick={() => onOpen(tab)}
          onKeyDown={(event) => move(event, position)}
        >
          {nameOf(tab)}
        </button>
      ))}
    </div>
  );
}

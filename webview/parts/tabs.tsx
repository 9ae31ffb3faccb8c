import type { JSX } from 'preact';

interface Props<Name extends string> {
  names: readonly Name[];
  open: Name;
  onOpen: (name: Name) => void;
}

/** Arrow keys move among the tabs and Enter opens one, since opening may start a long computation. */
export function Tabs<Name extends string>({ names, open, onOpen }: Props<Name>): JSX.Element {
  function move(event: JSX.TargetedKeyboardEvent<HTMLElement>, from: number): void {
    const to = new Map([
      ['ArrowLeft', from - 1],
      ['ArrowRight', (from + 1) % names.length],
      ['Home', 0],
      ['End', -1],
    ]).get(event.key);
    if (to === undefined) return;
    event.preventDefault();
    [...(event.currentTarget.parentElement?.querySelectorAll('button') ?? [])].at(to)?.focus();
  }
  return (
    <div class="tabs" role="tablist" aria-label="Views">
      {names.map((name, position) => (
        <button
          role="tab"
          aria-selected={name === open}
          tabIndex={name === open ? 0 : -1}
          onClick={() => onOpen(name)}
          onKeyDown={(event) => move(event, position)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

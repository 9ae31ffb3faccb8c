import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { search } from '../state/selection';
import { Field, Select } from './fields';

const LONGEST_MENU = 40;
const MOST_SUGGESTIONS = 10;

interface Props {
  label: string;
  bare?: boolean;
  names: readonly string[];
  value: string | undefined;
  /** What to call the choice of no name, if that is allowed. */
  none?: string;
  onChange: (name: string | undefined) => void;
}

function Combobox({ names, value, none, onChange, ...field }: Props): JSX.Element {
  const [query, setQuery] = useState<string>();
  const [active, setActive] = useState(0);
  const found = query === undefined ? [] : search(names, query, (name) => name).slice(0, MOST_SUGGESTIONS);
  const options = none !== undefined && query === '' ? [undefined, ...found] : found;

  function type(text: string | undefined): void {
    setQuery(text);
    setActive(0);
  }
  function choose(position: number): void {
    if (position < options.length) onChange(options[position]);
    type(undefined);
  }
  function press(event: KeyboardEvent): void {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step !== 0 && query === undefined) type('');
    else if (step !== 0) setActive(Math.max(Math.min(active + step, options.length - 1), 0));
    else if (event.key === 'Enter') choose(active);
    else if (event.key === 'Escape') type(undefined);
    else return;
    event.preventDefault();
  }

  return (
    <Field {...field}>
      {(id) => (
        <span class="anchor">
          <input
            id={id}
            type="text"
            class="wide"
            role="combobox"
            spellcheck={false}
            autocomplete="off"
            aria-expanded={query !== undefined}
            aria-controls={`${id}-list`}
            aria-activedescendant={options.length > 0 ? `${id}-${active}` : undefined}
            value={query ?? value ?? ''}
            placeholder={value ?? none}
            onFocus={(event) => event.currentTarget.select()}
            onClick={() => query === undefined && type('')}
            onInput={(event) => type(event.currentTarget.value)}
            onBlur={() => type(undefined)}
            onKeyDown={press}
          />
          {query !== undefined && (
            // Pressing an option must not take the focus, which would close the list first.
            <ul id={`${id}-list`} class="menu" role="listbox" onMouseDown={(event) => event.preventDefault()}>
              {options.map((name, position) => (
                <li
                  id={`${id}-${position}`}
                  role="option"
                  aria-selected={position === active}
                  onClick={() => choose(position)}
                >
                  {name ?? none}
                </li>
              ))}
              {options.length === 0 && <li class="muted">No such name</li>}
            </ul>
          )}
        </span>
      )}
    </Field>
  );
}

/** A menu of a few names, or a search among many. */
export function NamePicker(props: Props): JSX.Element {
  const { names, none, ...rest } = props;
  if (names.length > LONGEST_MENU) return <Combobox {...props} />;
  const options = names.map((name): [string | undefined, string] => [name, name]);
  return <Select {...rest} options={none === undefined ? options : [[undefined, none], ...options]} />;
}

import type { JSX } from 'preact';
import { usePanel } from '../context';
import type { NamedValue } from '../state/saved';
import type { Session } from '../state/store';

interface Props {
  values: readonly NamedValue[];
  /** The text that the values were found for. The editor refuses them if it has changed since. */
  session: Session;
  /** Whose `with` takes the values, if not the open scenario's. -1 is none: they go to the declarations. */
  scenario?: number;
}

export function WriteBack({ values, session, scenario = session.outline.scenario }: Props): JSX.Element | null {
  const { store } = usePanel();
  const { editor } = store.host;
  if (!editor) return null;
  const { scenarios } = session.outline;
  const write = (): Promise<unknown> =>
    editor.writeValues({
      revision: session.revision,
      scenario: scenarios.length > 0 ? scenario : undefined,
      values: values.map(({ name, value }) => ({ name, value })),
    });
  return (
    <button
      class="primary"
      disabled={values.length === 0 || store.stale || session !== store.session}
      onClick={() => store.attempt(write)}
    >
      Write to file
    </button>
  );
}

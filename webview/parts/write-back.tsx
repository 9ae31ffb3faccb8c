import type { JSX } from 'preact';
import { usePanel } from '../context';
import type { NamedValue } from '../state/saved';
import type { Session } from '../state/store';

/** `session` is the text that the values were found for. The editor refuses them if it has changed since. */
export function WriteBack({
  values,
  session,
}: {
  values: readonly NamedValue[];
  session: Session;
}): JSX.Element | null {
  const { store } = usePanel();
  const { editor } = store.host;
  if (!editor) return null;
  const { scenarios, scenario } = session.outline;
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

import type { ComponentChildren, JSX } from 'preact';
import { usePanel } from '../context';
import type { Answer } from '../state/store';
import { isOutdated } from './notices';

interface Props {
  answer: Answer<unknown, unknown>;
  /** What to say until the first result. */
  waiting: string;
  children: ComponentChildren;
}

/** A view's results, faded while they do not answer the present question. */
export function Results({ answer, waiting, children }: Props): JSX.Element {
  const { store } = usePanel();
  if (!answer.output) return <p class="empty">{answer.status === 'running' && waiting}</p>;
  const superseded = answer.output.input !== answer.asked;
  const look = store.stale || isOutdated(answer) ? 'outdated' : superseded ? 'superseded' : '';
  return <div class={`results ${look}`}>{children}</div>;
}

/** A few headline numbers. */
export function Figures({
  items,
}: {
  items: readonly (readonly [label: string, value: string, note?: string])[];
}): JSX.Element {
  return (
    <dl class="figures">
      {items.map(([label, value, note]) => (
        <div>
          <dt>{label}</dt>
          <dd>
            {value} {note && <span class="muted">{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

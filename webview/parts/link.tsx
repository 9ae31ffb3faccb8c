import type { JSX } from 'preact';
import type { Place } from '../../grammar/diagnostic';
import { usePanel } from '../context';

/** A user's text, which goes to its line where there is an editor. */
export function Link({ place, text }: { place: Place | undefined; text: string }): JSX.Element {
  const { editor } = usePanel().store.host;
  if (!editor || !place) {
    return (
      <span class="name" title={text}>
        {text}
      </span>
    );
  }
  return (
    <button
      class="link name"
      title={`${text}: go to line ${place.start.line + 1}`}
      onClick={() => editor.reveal(place)}
    >
      {text}
    </button>
  );
}

/** `3: NO + O3 → NO2`. */
export function reactionText({ text, label }: { text: string; label?: string }): string {
  return `${label === undefined ? '' : `${label}: `}${text.replace(' <=> ', ' ⇌ ').replace(' -> ', ' → ')}`;
}

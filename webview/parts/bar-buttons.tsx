import type { JSX } from 'preact';
import { type Cell, csvLine } from '../../engine/text/csv';
import { usePanel, useTheme } from '../context';
import { fileName, inPieces, saveFile } from '../jobs/save';
import { imageOf } from '../plot/image';
import { Toggle } from './fields';

export function AxisToggles({ values = true }: { values?: boolean }): JSX.Element {
  const { store, saved, logTime } = usePanel();
  return (
    <span class="group tight">
      <Toggle
        label="Log t"
        title="Logarithmic time axis"
        on={logTime}
        onChange={(on) => store.update({ logTime: on })}
      />
      {values && (
        <Toggle
          label="Log y"
          title="Logarithmic vertical axis"
          on={saved.logValues}
          onChange={(logValues) => store.update({ logValues })}
        />
      )}
    </span>
  );
}

interface ExportsProps<Result> {
  /** Of the CSV button. */
  label?: string;
  /** Goes into the file's name. */
  topic?: string;
  /** Either a result and how it becomes rows, or what writes the file itself. With neither the buttons are greyed. */
  of?: Result;
  rows?: (result: Result) => Iterable<readonly Cell[]>;
  write?: (name: string) => void;
  /** The view's charts can be saved as well. */
  charts?: boolean;
}

function* linesOf(rows: Iterable<readonly Cell[]>): Generator<string> {
  for (const row of rows) yield csvLine(row);
}

export function Exports<Result>({
  label = 'Save CSV',
  topic,
  of,
  rows,
  write,
  charts,
}: ExportsProps<Result>): JSX.Element {
  const { store } = usePanel();
  const theme = useTheme();
  const nameOf = (extension: string): string => fileName(store.mechanism?.title, topic, extension);
  function saveCsv(): void {
    if (of && rows) store.attempt(() => saveFile(store.host, nameOf('csv'), inPieces(linesOf(rows(of)))));
    else write?.(nameOf('csv'));
  }
  function savePng(event: JSX.TargetedMouseEvent<HTMLElement>): void {
    const view = event.currentTarget.closest('[role=tabpanel]');
    if (view) store.attempt(async () => saveFile(store.host, nameOf('png'), [await imageOf(view, [], theme)]));
  }
  const button = (title: string, format: string, save: typeof savePng): JSX.Element => (
    <button aria-label={title} title={title} disabled={!of && !write} onClick={save}>
      <svg class="icon" viewBox="0 0 12 12" aria-hidden="true">
        <path d="M6 1v7M3 5l3 3l3-3M2 10.5h8" />
      </svg>
      {` ${format}`}
    </button>
  );
  return (
    <span class="group end tight">
      {button(label, 'CSV', saveCsv)}
      {charts && button('Save PNG', 'PNG', savePng)}
    </span>
  );
}

import type { JSX } from 'preact';
import { type Cell, csvLine } from '../../engine/csv';
import { usePanel, useTheme } from '../context';
import { fileName, inPieces, saveFile } from '../jobs/save';
import { imageOf } from '../plot/image';
import type { Series } from '../plot/series';

interface Props {
  /** Goes into the file's name. */
  topic?: string;
  /** Either the rows, or what writes the file itself. With neither the button is greyed. */
  rows?: () => Iterable<readonly Cell[]>;
  saveCsv?: (name: string) => void;
  /** With this the view's plots can be saved as well. */
  legend?: readonly Series[];
}

function* linesOf(rows: Iterable<readonly Cell[]>): Generator<string> {
  for (const row of rows) yield csvLine(row);
}

export function Exports({ topic, rows, saveCsv, legend }: Props): JSX.Element {
  const { store } = usePanel();
  const theme = useTheme();
  const name = (extension: string): string => fileName(store.mechanism?.title ?? 'mechanism', topic, extension);

  function csv(): void {
    if (rows) store.attempt(() => saveFile(store.host, name('csv'), inPieces(linesOf(rows()))));
    else saveCsv?.(name('csv'));
  }
  function png(event: JSX.TargetedMouseEvent<HTMLElement>): void {
    const view = event.currentTarget.closest('[role=tabpanel]');
    const keys = legend?.filter((series) => !series.unlisted) ?? [];
    if (view) store.attempt(async () => saveFile(store.host, name('png'), [await imageOf(view, keys, theme)]));
  }

  return (
    <span class="group end tight">
      <button aria-label="Save CSV" title="Save the numbers" disabled={!rows && !saveCsv} onClick={csv}>
        <DownArrow /> CSV
      </button>
      {legend && (
        <button aria-label="Save PNG" title="Save the picture" onClick={png}>
          <DownArrow /> PNG
        </button>
      )}
    </span>
  );
}

function DownArrow(): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 12 12" aria-hidden="true">
      <path d="M6 1v7M3 5l3 3l3-3M2 10.5h8" />
    </svg>
  );
}

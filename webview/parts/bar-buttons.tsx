import type { JSX } from 'preact';
import { type Cell, csvLine } from '../../engine/text/csv';
import type { FigureSize } from '../../jobs/figures/size';
import { usePanel } from '../context';
import { fileName, inPieces, saveFile } from '../jobs/save';
import { SaveFigure } from '../plot/save-figure';
import { Toggle } from './fields';

export function AxisToggles({
  values = true,
  across = 't',
}: {
  values?: boolean;
  across?: 't' | 'x' | false;
}): JSX.Element {
  const { store, saved, logTime } = usePanel();
  return (
    <span class="group tight">
      {across && (
        <Toggle
          label={`Log ${across}`}
          title={`Logarithmic ${across === 't' ? 'time' : 'horizontal'} axis`}
          on={logTime}
          onChange={(on) => store.update({ logTime: on })}
        />
      )}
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
  /** Either a result and how it becomes rows, or what writes the file itself. With neither its button is greyed. */
  of?: Result;
  rows?: (result: Result) => Iterable<readonly Cell[]>;
  write?: (name: string) => void;
  /** The view's charts can be saved as well. */
  charts?: boolean;
  /** Or its own picture can: this gives a whole SVG document. */
  drawing?: (size: FigureSize) => string;
}

function* linesOf(rows: Iterable<readonly Cell[]>): Generator<string> {
  for (const row of rows) yield csvLine(row);
}

function Download({ what }: { what: string }): JSX.Element {
  return (
    <>
      <svg class="icon" viewBox="0 0 12 12" aria-hidden="true">
        <path d="M6 1v7M3 5l3 3l3-3M2 10.5h8" />
      </svg>
      {` ${what}`}
    </>
  );
}

export function Exports<Result>({
  label = 'Save CSV',
  topic,
  of,
  rows,
  write,
  charts,
  drawing,
}: ExportsProps<Result>): JSX.Element {
  const { store } = usePanel();
  const nameOf = (extension: string): string => fileName(store.mechanism?.title, topic, extension);
  function saveCsv(): void {
    if (of && rows) store.attempt(() => saveFile(store.host, nameOf('csv'), inPieces(linesOf(rows(of)))));
    else write?.(nameOf('csv'));
  }
  return (
    <span class="group end tight">
      <button aria-label={label} title={label} disabled={!of && !write} onClick={saveCsv}>
        <Download what="CSV" />
      </button>
      {(charts || drawing) && (
        <SaveFigure nameOf={nameOf} drawing={drawing}>
          <Download what="Figure" />
        </SaveFigure>
      )}
    </span>
  );
}

import type { JSX } from 'preact';
import { rangeOver, type VariedRange } from '../../../engine/analysis/steady/continuation';
import { parseSweepValues } from '../../../engine/request/sweep-values';
import { shortNumber } from '../../../engine/text/wording';
import { usePanel } from '../../context';
import { TextField } from '../../parts/fields';
import { NamePicker } from '../../parts/name-picker';
import { suggestedValues } from '../sweep/axes-form';

/** What is saved when the user turns down the file's `sweep` line. */
const NOTHING = { name: '', range: '' };

/** The range, or why there is none. */
function rangeIn(name: string, values: string | readonly number[]): VariedRange | string {
  try {
    return rangeOver(name, typeof values === 'string' ? parseSweepValues(values) : values);
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}

/** The user's choice if it still applies, or else the file's first `sweep` line. */
export function useVaried(): VariedRange | undefined {
  const { saved, session } = usePanel();
  const { inputs, study } = session.outline;
  const chosen = saved.continuation;
  if (chosen?.name === NOTHING.name) return undefined;
  const ranges = [
    ...(chosen && inputs.some(({ name }) => name === chosen.name) ? [rangeIn(chosen.name, chosen.range)] : []),
    ...study.sweep.slice(0, 1).map(({ name, values }) => rangeIn(name, values)),
  ];
  return ranges.find((range) => typeof range !== 'string');
}

export function AlongFields({ varied }: { varied: VariedRange | undefined }): JSX.Element {
  const { store, session } = usePanel();
  const { inputs, study } = session.outline;
  const textOf = ({ from, to, log }: VariedRange): string =>
    `${shortNumber(from, 12)}..${shortNumber(to, 12)}${log ? ':log' : ''}`;

  function choose(name: string | undefined): void {
    const input = inputs.find((one) => one.name === name);
    if (!input) return store.update({ continuation: NOTHING });
    const written = rangeIn(input.name, study.sweep.find((line) => line.name === name)?.values ?? []);
    const range = typeof written === 'string' ? suggestedValues(input) : textOf(written);
    store.update({ continuation: { name: input.name, range } });
  }
  function setRange(name: string, range: string): string | undefined {
    const read = rangeIn(name, range);
    if (typeof read === 'string') return read;
    store.update({ continuation: { name, range } });
    return undefined;
  }

  return (
    <>
      <NamePicker
        label="Follow along"
        names={inputs.map(({ name }) => name)}
        none="nothing"
        value={varied?.name}
        onChange={choose}
      />
      {varied && (
        <span title="A range, 1..10, or a logarithmic one, 1e-3..1e3:log">
          <TextField wide label="over" value={textOf(varied)} onCommit={(text) => setRange(varied.name, text)} />
        </span>
      )}
    </>
  );
}

import fs from 'node:fs';
import type { Mechanism } from '../jobs/load';
import { valueEdits } from '../engine/model/write-back';
import { listOf } from '../engine/text/wording';
import { encodeLike } from '../grammar/decode';
import { applyEdits } from '../grammar/edits';
import { fileProblem } from '../library/files';
import { writeFileAtomically } from '../library/write-file';
import { Failure } from './failure';
import { readText } from './load';
import { tell } from './output';

/** Puts values into the file that a mechanism was loaded from, when it held `text`. Its encoding stays. */
export async function writeValues(
  { file, text, mechanism }: { file: string; text: string; mechanism: Mechanism },
  values: readonly { name: string; value: number }[],
  scenario: number | undefined,
): Promise<void> {
  if (values.length === 0) return tell(`No value has changed, so nothing is written to ${file}.`);
  if (readText(file) !== text) throw new Failure(`${file} has changed since it was read, so nothing is written to it.`);
  try {
    const edited = applyEdits(text, valueEdits(mechanism, values, scenario));
    await writeFileAtomically(file, encodeLike(fs.readFileSync(file), edited));
  } catch (error) {
    throw new Failure(`Cannot write ${file}: ${fileProblem(error)}.`);
  }
  tell(`Wrote ${listOf(values.map(({ name }) => name))} to ${file}.`);
}

import type { TextEdit } from '../../grammar/diagnostic';
import { formatText } from '../../grammar/format';
import type { Snapshot } from '../workspace/snapshot';

const LINE_END = /\r\n?|\n/;

/** The formatter keeps each line on its line, so only those that change are edited, and the cursor stays put. */
export function formatting({ file, text }: Snapshot): TextEdit[] {
  const [before, after] = [text.split(LINE_END), formatText(file, text).split(LINE_END)];
  return before.flatMap((old, line) => {
    // It may also end the last line.
    const formatted = line < before.length - 1 ? after[line] : after.slice(line).join(LINE_END.exec(text)?.[0] ?? '\n');
    const place = { file, start: { line, character: 0 }, end: { line, character: old.length } };
    return formatted === old ? [] : [{ place, text: formatted }];
  });
}

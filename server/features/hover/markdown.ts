// Users' text reaches Markdown only through these functions, so a name can never become a link, an image or HTML.
import path from 'node:path';
import type { Place } from '../../../grammar/diagnostic';
import { uriOf } from '../../workspace/files';

export function plain(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<>&|~#!$@]|:(?=\/)|(?<=www)\./gi, '\\$&');
}

function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(shortest, longest + 1));
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? ' ' : '';
  return `${fence}${padding}${text.replace(/\s+/g, ' ')}${padding}${fence}`;
}

export function codeBlock(lines: string[]): string {
  const text = lines.join('\n');
  const fence = fenceFor(text, 3);
  return `${fence}rxn\n${text}\n${fence}`;
}

/** `line 4`, or `base.rxn:4` in another file than `from`. */
export function lineLink({ file, start: { line } }: Place, from: string): string {
  const label = file === from ? `line ${line + 1}` : `${path.basename(file)}:${line + 1}`;
  // The editor opens no link to an unsaved buffer.
  return path.isAbsolute(file) ? `[${plain(label)}](${uriOf(file)}#L${line + 1})` : plain(label);
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function bullets(items: string[]): string {
  return items.map((item) => `- ${item}`).join('\n');
}

import fs from 'node:fs';
import os from 'node:os';
import { format, resolveConfig } from 'prettier';

export const PAGE = 'docs/performance.md';

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
  return [header, header.map((_, column) => (column === 0 ? '---' : '---:')), ...rows].map(line).join('\n');
}

/** Three digits, or a dash for what was not reached. */
export function figure(value: number | undefined): string {
  return value === undefined ? '–' : value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** Bold, to show that it misses its target. */
export function judged(value: number | undefined, isMet: (value: number) => boolean): string {
  return value === undefined || isMet(value) ? figure(value) : `**${figure(value)}**`;
}

export function geometricMean(values: number[]): number | undefined {
  if (values.length === 0) return undefined;
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function hardware(): string {
  const processors = os.cpus();
  return `${processors.length} cores of ${processors[0].model.trim()}, ${os.type()}, Node ${process.versions.node}`;
}

/** Puts each text between its section's markers, and leaves the rest of the page as it is. */
export async function writeSections(sections: Map<string, string>) {
  let page = fs.readFileSync(PAGE, 'utf8');
  for (const [name, text] of sections) {
    const [open, close] = [`<!-- bench: ${name} -->`, '<!-- bench: end -->'];
    const start = page.indexOf(open);
    if (start < 0) throw new Error(`${PAGE} has no "${open}".`);
    page = `${page.slice(0, start)}${open}\n\n${text}\n\n${page.slice(page.indexOf(close, start))}`;
  }
  fs.writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}

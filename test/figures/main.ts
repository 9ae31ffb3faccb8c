// Writes docs/published-figures.md from runs of the examples.
import { writeFileSync } from 'node:fs';
import { type Section, SECTIONS } from './figures';

const PAGE = 'docs/published-figures.md';
const INTRODUCTION = `# Published figures

Figures that others have published for the problems in \`examples/\`, with ours beside them. \`npm run figures\` writes this
page. They are counts and errors, so they do not depend on the speed of the machine. The published figures are quoted at
second hand.
`;

function table(rows: string[][]) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (cells: string[]) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |\n`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('');
}

function sectionText({ title, method, rows, difference }: Section) {
  return `\n## ${title}\n\n${method}\n\n${table([['Figure', 'Published', 'Ours'], ...rows])}\n${difference}\n`;
}

const page = INTRODUCTION + SECTIONS.map((measure) => sectionText(measure())).join('');
writeFileSync(PAGE, page);
process.stdout.write(page);

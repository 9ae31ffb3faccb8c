// `npm run accuracy -- [count] [first seed] [--no-verify]`: the long run of the promise's property test.
import { parseArgs } from 'node:util';
import { type Outcome, trial } from './trial';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'no-verify': { type: 'boolean' } } });
const [count = 2000, first = 1] = positionals.map(Number);
const counts = new Map<Outcome, number>();
for (let seed = first; seed < first + count; seed++) {
  const { outcome, detail } = trial(seed, values['no-verify'] ? { verify: 'off' } : {});
  counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  if (outcome !== 'right') console.log(`${outcome}, ${detail}\n`);
}
for (const [outcome, number] of counts) console.log(`${outcome}: ${number} (${((100 * number) / count).toFixed(2)}%)`);
process.exitCode = counts.has('silently wrong') ? 1 : 0;

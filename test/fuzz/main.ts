// npm run fuzz -- [--count N] [--seed FIRST] [FOLDER…]
// Spoils the examples, the samples and the files in the folders, and saves one input for each kind of fault.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { readSamples, SAMPLE_FOLDERS } from './samples';
import { fuzzerOf } from './trial';

const FAULT_FOLDER = 'out/fuzz';

const { values, positionals } = parseArgs({
  options: { count: { type: 'string', default: '20000' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const [first, count] = [Number(values.seed), Number(values.count)];
const samples = readSamples([...SAMPLE_FOLDERS, ...positionals]);
const trial = fuzzerOf(samples);
const kinds = new Set<string>();
const tally = { ran: 0, refused: 0, faults: 0 };
let slowest = { seed: first, ms: 0 };

for (let seed = first; seed < first + count; seed++) {
  const before = process.cpuUsage();
  const outcome = trial(seed);
  const ms = Math.round(process.cpuUsage(before).user / 1000);
  if (ms > slowest.ms) slowest = { seed, ms };
  tally[typeof outcome === 'string' ? outcome : 'faults']++;
  if (typeof outcome === 'string') continue;
  const trace = String(outcome.error.stack).split('\n').slice(0, 5);
  const kind = `${path.extname(outcome.file)} ${trace.slice(0, 2).join()}`;
  if (kinds.has(kind)) continue;
  kinds.add(kind);
  const saved = path.join(FAULT_FOLDER, `${seed}${path.extname(outcome.file)}`);
  fs.mkdirSync(FAULT_FOLDER, { recursive: true });
  fs.writeFileSync(saved, outcome.text);
  console.log(`${saved}, from ${outcome.file}:\n${trace.map((line) => line.slice(0, 200)).join('\n')}\n`);
}

console.log(
  `${count} mutants of ${samples.size} files: ${tally.ran} ran, ${tally.refused} were refused, ${tally.faults} faults.`,
);
console.log(`The slowest, seed ${slowest.seed}, took ${slowest.ms} ms of processor time.`);
process.exitCode = tally.faults > 0 ? 1 : 0;

import { RequestError } from './errors';
import { readTypedNumber } from '../text/typed-number';
import { countOf } from '../text/wording';

/** The most runs in one sweep, all its shards together. */
const MAX_SWEEP_RUNS = 1_000_000;

const RANGE = /^([^:]+?)\.\.([^:]+)(?::([^:]+))?(?::([^:]+))?$/;
const FORMS = 'Write a list, 1,2,5, or a range with a count, 1..10:4 or 1e-3..1e3:7:log.';
export const DEFAULT_COUNT = 11;

export function ensureSweepSize(count: number): void {
  if (count <= MAX_SWEEP_RUNS) return;
  throw new RequestError(
    `This sweep has ${countOf(count, 'run')}, past the limit of ${countOf(MAX_SWEEP_RUNS, 'run')}.`,
  );
}

/** `count` values, both ends among them. */
export function sweepRange(from: number, to: number, count: number, spacing: 'linear' | 'log'): number[] {
  if (!Number.isInteger(count) || count < 2) throw new RequestError('A range needs a whole count of 2 or more.');
  ensureSweepSize(count);
  if (spacing === 'log' && !(from > 0 && to > 0)) throw new RequestError('Both ends of a log range must be above 0.');
  const between = (a: number, b: number, index: number): number => (a * (count - 1 - index) + b * index) / (count - 1);
  const at = (index: number): number =>
    spacing === 'log' ? 10 ** between(Math.log10(from), Math.log10(to), index) : between(from, to, index);
  // Rounded, so that 0.3 is 0.3 in the results.
  const inner = Array.from({ length: count - 2 }, (_, index) => Number(at(index + 1).toPrecision(14)));
  return [from, ...inner, to];
}

function numberIn(text: string): number {
  const read = readTypedNumber(text);
  if ('value' in read) return read.value;
  throw new RequestError(`"${text.trim()}" is not a number. ${FORMS}`);
}

function valuesIn(item: string): number[] {
  const range = RANGE.exec(item.trim());
  if (!range) return [numberIn(item)];
  const options = [range[3], range[4]].flatMap((option) => option?.trim() ?? []);
  const spacing = options.find((option) => option === 'log' || option === 'linear');
  const counts = options.filter((option) => option !== spacing).map(numberIn);
  if (counts.length > 1) throw new RequestError(`"${item.trim()}" has two counts. ${FORMS}`);
  return sweepRange(numberIn(range[1]), numberIn(range[2]), counts.at(0) ?? DEFAULT_COUNT, spacing ?? 'linear');
}

/** Numbers and ranges, with commas between: `0,1e-3..1:4:log`. */
export function parseSweepValues(text: string): number[] {
  let count = 0;
  return text.split(',').flatMap((item) => {
    const values = valuesIn(item);
    ensureSweepSize((count += values.length));
    return values;
  });
}

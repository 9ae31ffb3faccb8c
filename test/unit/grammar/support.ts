import type { Fix, Position } from '../../../grammar/diagnostic';
import { parse } from '../../../grammar/parse';

const withoutSpans = (key: string, value: unknown) => (key === 'start' || key === 'end' ? undefined : value);

/** The same statements, wherever their parts stand. */
export function shapeOf(value: unknown) {
  return JSON.parse(JSON.stringify(value, withoutSpans));
}

export function statementsOf(text: string) {
  return shapeOf(parse('a.rxn', text).entries.flatMap(({ statement }) => statement ?? []));
}

export function applyFix(text: string, { edits }: Fix) {
  const lines = text.split(/(?<=\n)/);
  const offset = ({ line, character }: Position) => lines.slice(0, line).join('').length + character;
  return edits.reduceRight(
    (all, { place, text }) => all.slice(0, offset(place.start)) + text + all.slice(offset(place.end)),
    text,
  );
}

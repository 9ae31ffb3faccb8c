// How each kind of option is read: as text from a command line, or as a value from a program.
import type { Model } from '../engine/model/model';
import { RequestError } from '../engine/request/errors';
import type { RunRequest } from '../engine/run/types';
import { readTypedNumber } from '../engine/text/typed-number';
import { plainName } from '../grammar/names';

export interface Surroundings {
  model: Model;
  /** Throws if the file cannot be read. */
  readText(file: string): string;
}

/** `Given` is what a program gives, and `Value` what the request holds. Each function may throw `RequestError`. */
export interface OptionKind<Given = never, Value = unknown> {
  /** Stands for the value in the help. A switch has none. */
  placeholder?: string;
  choices?: readonly string[];
  /** `earlier` is what the same option gave before, for a list that adds up. */
  parse(this: void, text: string, earlier?: Value): Value;
  accept(given: Given): Value;
  /** What can be done only once the mechanism is loaded. */
  complete?(value: Value, surroundings: Surroundings): unknown;
}

const LIST_ITEM = /(?:"[^"]*"|\[[^\]]*\]|[^,])+/g;

export function ensure(holds: boolean, message: string): asserts holds {
  if (!holds) throw new RequestError(message);
}

export function itemsOf<Item>(given: Iterable<Item>, type: 'number' | 'string'): Item[] {
  const items = Symbol.iterator in Object(given) ? [...given] : [undefined];
  ensure(
    items.every((item) => typeof item === type),
    `Give a list of ${type}s.`,
  );
  return items as Item[];
}

/** PowerShell hands `1,10` to a script as `1 10`. The spaces in `6.7 × 10⁻³`, `1 .. 5` and `10 000` part nothing. */
export function withCommas(numbers: string): string {
  return numbers.includes(',') ? numbers : numbers.replace(/(?<=\d|log|linear) +(?=[-+]?\.?\d)(?!0\d)/g, ',');
}

function parseNumber(text: string): number {
  const read = readTypedNumber(text);
  ensure('value' in read, `"${text}" is not a number such as 0.04 or 3e7.`);
  return read.value;
}

function acceptNumber(given: number): number {
  ensure(typeof given === 'number', 'Give a number.');
  return given;
}

function wholeAboveZero(count: number, text = String(count)): number {
  ensure(Number.isInteger(count) && count > 0, `"${text}" is not a whole number above 0.`);
  return count;
}

/** A name may be written as in a file: `NO₂`, `[MBT.CHA]`, `"1,3-butadiene"`. */
export function parseName(text: string): string {
  return plainName(
    text
      .trim()
      .replace(/^\[(.*)\]$/, '$1')
      .replace(/^"(.*)"$/, '$1'),
  );
}

/** PowerShell hands `A,B` over as `A B`, which may also be one name. */
function partedAtSpaces(names: string[], { model }: Surroundings): string[] {
  if (!names.some((name) => name.includes(' '))) return names;
  const named = [...model.states, ...model.parameters, ...model.definitions].map(({ name }) => name);
  const known = new Set([...named, ...model.reactions.map(({ label }) => label)]);
  return names.flatMap((name) => {
    const parts = name.split(/ +/).map((part) => (known.has(part) ? part : parseName(part.replace(/^\[|\]$/g, ''))));
    return known.has(name) || !parts.some((part) => known.has(part)) ? [name] : parts;
  });
}

function parseSettings(text: string, earlier: RunRequest['set'] = []): RunRequest['set'] {
  const items = (text.match(LIST_ITEM) ?? ['']).flatMap((item) => item.split(/(?<==[-+.\deEdD]+) +(?=[^=]+=)/));
  const settings = items.map((item) => {
    const equals = item.lastIndexOf('=');
    ensure(equals > 0, 'Write NAME=VALUE, with a point for decimals: k1=0.5.');
    return { name: parseName(item.slice(0, equals)), value: parseNumber(item.slice(equals + 1)) };
  });
  return [...earlier, ...settings];
}

/** Of a kind whose only form is text. */
export function textKind<Value>(placeholder: string, parse: (text: string) => Value): OptionKind<string, Value> {
  const accept = (): never => {
    throw new RequestError('Give a string.');
  };
  return { placeholder, parse, accept };
}

export function oneOf<const Word extends string>(
  placeholder: string,
  choices: readonly Word[],
): OptionKind<Word, Word> {
  const parse = (text: string): Word => {
    ensure(choices.includes(text as Word), `Allowed choices are ${choices.join(', ')}.`);
    return text as Word;
  };
  return { placeholder, choices, parse, accept: parse };
}

export const SWITCH: OptionKind<boolean, boolean> = {
  parse: (text) => SWITCH.accept(text as never),
  accept(given) {
    ensure(typeof given === 'boolean', 'Give true or false.');
    return given;
  },
};

export const NUMBER: OptionKind<number, number> = { placeholder: 'number', parse: parseNumber, accept: acceptNumber };

export const TIME: OptionKind<number, number> = { ...NUMBER, placeholder: 'time' };

export const COUNT: OptionKind<number, number> = {
  placeholder: 'count',
  parse: (text) => wholeAboveZero(parseNumber(text), text),
  accept: (given) => wholeAboveZero(given),
};

/** The request holds milliseconds. */
export const SECONDS: OptionKind<number, number> = {
  placeholder: 'seconds',
  parse: (text) => 1000 * parseNumber(text),
  accept: (given) => 1000 * acceptNumber(given),
};

export const TIMES: OptionKind<number[], number[]> = {
  placeholder: 't1,t2,…',
  parse: (text) => withCommas(text).split(',').map(parseNumber),
  accept: (given) => itemsOf(given, 'number'),
};

export const NAME = textKind('name', parseName);

/** Split at the commas outside quotes and brackets. */
export const NAMES: OptionKind<string[], string[]> = {
  placeholder: 'a,b,…',
  parse: (text, earlier = []) => [...earlier, ...(text.match(LIST_ITEM) ?? []).map(parseName)],
  accept: (given) => itemsOf(given, 'string'),
  complete: partedAtSpaces,
};

export const SETTINGS: OptionKind<Record<string, number>, RunRequest['set']> = {
  placeholder: 'name=value',
  parse: parseSettings,
  accept: (given) => Object.entries(given).map(([name, value]) => ({ name, value })),
};

export interface NamedText {
  name: string;
  text: string;
}

/** No path has a line break, so a program may give a file's text in its place. A file that is named twice counts once. */
export const TEXT_FILES: OptionKind<string | string[], string[]> = {
  placeholder: 'file',
  parse: (file, earlier = []) => [...earlier, file],
  accept: (given) => itemsOf(given, 'string'),
  complete: (files, surroundings): NamedText[] =>
    files.flatMap((file, index) => {
      if (/[\r\n]/.test(file)) return [{ name: files.length > 1 ? `data ${index + 1}` : 'data', text: file }];
      return files.indexOf(file) < index ? [] : [{ name: file, text: surroundings.readText(file) }];
    }),
};

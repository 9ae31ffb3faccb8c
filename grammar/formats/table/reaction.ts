import { isSpeciesName, plainName } from '../../names';
import { parse } from '../../parse';
import { printName, printNumber, printReference } from '../../print';
import type { StatementOf } from '../../syntax';
import { looksLikeNumber } from '../cell-numbers';
import { quoted } from '../source-text';
import { Unreadable } from '../translation';
import { isReversible, type Table } from './cells';
import type { Cell, ReactionRow } from './layout';
import { keyOf, type Legend } from './legend';

const NOTHING = /^(0|∅|Ø|nothing|none|-|–|—)$/i;
const COEFFICIENT = /^(\d+([.,]\d+)?|\d+\/\d+|[¼-¾])$/;
const TRANSFORMED = /^(log|ln|lg|p ?K)|10 ?(\^|[⁺⁻]?[⁰¹²³⁴-⁹])|\be[+-]?\d/i;
const ARRHENIUS = /^(E ?_?a|Eₐ|E ?\/ ?R|E|n|b|B|β|beta|A)(\s|\(|\[|\/|$)|activation/;

function speciesText(name: string): string {
  return printName(plainName(name));
}

/** Sides of numbered species: `1 + 7`, `2 (4)`, or a cell for each with no signs between. */
function numberedSide(cells: string[], legend: Legend): string {
  const text = cells.join(' ');
  const terms = text.includes('+') ? text.split('+') : cells;
  const named = terms.map((term) => {
    const [, coefficient, last] = /^([\d./]+)(?:\s*[*×·]\s*|\s+|(?=[([]))(.+)$/.exec(term.trim()) ?? [
      '',
      '',
      term.trim(),
    ];
    const key = keyOf(last);
    if (key !== undefined && legend.has(key)) return `${coefficient} ${speciesText(legend.get(key)!)}`;
    if (NOTHING.test(last)) return '';
    if (/^\d+$/.test(key ?? ''))
      throw new Unreadable(`The legend has no species number ${key}. Add a row such as: ${key}, NO2`);
    return term;
  });
  return named.filter((term) => term !== '').join(' + ');
}

/** Puts back the `+` that a table with a cell for each species leaves out. */
function namedSide(cells: string[], isText: boolean): string {
  const tokens = cells.filter((cell) => !NOTHING.test(cell) || (cell === '-' && cells.length > 1));
  const isOpen = (token: string | undefined): boolean =>
    token === undefined || /^[-+−*]$/.test(token) || COEFFICIENT.test(token);
  const spelled = tokens.map((token, i) => {
    const needsPlus =
      !isText && !isOpen(tokens[i - 1]) && !/^[-+−*](\s|$)/.test(token) && !tokens[i - 1].endsWith(' +');
    const isOddName = /^\d+(,\d+)*-\p{L}\S*$/u.test(token) && !isSpeciesName(token);
    const text = isOddName ? speciesText(token) : token.replace(/(?<=^|[\s+])(\d+),(?=\d+\s*(\p{L}|$))/gu, '$1.');
    return needsPlus ? `+ ${text}` : text;
  });
  return spelled.join(' ');
}

/** The same statement with empty spans, since its text was made up here. */
function withoutSpans<T>(statement: T): T {
  return JSON.parse(
    JSON.stringify(statement, (key, value: unknown) => (key === 'start' || key === 'end' ? 0 : value)),
  ) as T;
}

export interface Converted {
  reaction: StatementOf<'reaction'>;
  /** For constants written as `k1 = 0.04`. */
  parameters: Map<string, number>;
  notes: string[];
}

function constantText({ text, heading }: Cell, table: Table, converted: Omit<Converted, 'reaction'>): string {
  if (TRANSFORMED.test(heading)) {
    throw new Unreadable(
      `The column ${quoted(heading)} holds logarithms or scaled values. Give the constants themselves.`,
      'import-unsupported',
    );
  }
  const [, name, written] = /^(?:([^=\s]{1,12})\s*=\s*)?(.*)$/s.exec(text)!;
  // A unit may follow the number: `6.7e-3 s⁻¹`.
  const unit = looksLikeNumber(written) ? null : /^(.{1,40}?)\s+((?![x×] ?10)[\p{L}(/][^*]*)$/u.exec(written);
  const hasUnit =
    unit !== null &&
    looksLikeNumber(unit[1]) &&
    !/exp|\bT\b|\d\.\d/.test(unit[2]) &&
    !/^\/ *(?![sh]\b|min\b)/.test(unit[2]);
  const value = table.numberIn(hasUnit ? unit[1] : written);
  if (typeof value === 'object') throw new Unreadable(value.problem);
  if (hasUnit) converted.notes.push(unit[2]);
  const isEquilibrium = /^(K(eq|c|_eq)?\b|[Ee]quil)/.test(name ?? heading);
  const prefix = isEquilibrium ? 'K = ' : '';
  if (value === undefined) return name === undefined ? prefix + text : text;
  if (name === undefined || /^(k|kf|kr|K|rate)$/.test(name))
    return (name === 'rate' ? 'rate = ' : prefix) + printNumber(value);
  converted.parameters.set(plainName(name), value);
  return prefix + printReference(plainName(name), false);
}

function checkNotes({ notes, constants }: ReactionRow, isText: boolean): void {
  const stray = notes.find(
    ({ text, heading }) => looksLikeNumber(text) && (ARRHENIUS.test(heading) || (heading === '' && !isText)),
  );
  if (stray) {
    const where = stray.heading === '' ? 'in a column with no heading' : `under ${quoted(stray.heading)}`;
    const message = `${quoted(stray.text)} ${where} may be a part of the rate constant. Give each constant in one cell, as a number or a formula such as 1.8e-12 * exp(-1370 / T).`;
    throw new Unreadable(message, 'import-unsupported');
  }
  if (constants.length === 0) throw new Unreadable('This reaction has no rate constant.');
}

export function convertRow(row: ReactionRow, table: Table, legend: Legend | undefined): Converted {
  checkNotes(row, table.isText);
  const { constants } = row;
  const notes = row.notes.map(({ text, heading }) =>
    heading !== '' && looksLikeNumber(text) ? `${heading}: ${text}` : text,
  );
  const converted = { parameters: new Map<string, number>(), notes };
  const kinetics = constants.map((cell) => constantText(cell, table, converted));
  kinetics[0] = kinetics[0].replace(/^K = /, isReversible(row.arrow) ? 'K = ' : '');
  const reversible =
    isReversible(row.arrow) || (row.arrow === '=' && constants.length === 2 && constants[1].heading !== '');
  if (!reversible && kinetics.length === 2 && kinetics[1] === '0' && constants[1].heading !== '') kinetics.pop();
  if (kinetics.length > (reversible ? 2 : 1)) {
    const cause =
      table.delimiter === ',' ? ' If it has decimal commas, separate the columns with semicolons or tabs.' : '';
    throw new Unreadable(
      `This row has ${kinetics.length} numbers where its reaction takes ${reversible ? 'two constants' : 'one constant'}.${cause}`,
    );
  }
  const [left, right] = [row.left, row.right].map((cells) =>
    legend ? numberedSide(cells, legend) : namedSide(cells, table.isText),
  );
  const text = `${left} ${reversible ? '<=>' : '->'} ${right} ; ${kinetics.join(', ')}`.replace(/\s+/g, ' ');
  const { entries, diagnostics } = parse('', text.trim());
  const [{ statement, comments }] = entries;
  if (statement?.kind !== 'reaction' || diagnostics.length > 0) {
    throw new Unreadable(`This row reads as ${quoted(text)}. ${diagnostics[0]?.message ?? 'That is not a reaction.'}`);
  }
  notes.push(...comments);
  return { reaction: withoutSpans(statement), ...converted };
}

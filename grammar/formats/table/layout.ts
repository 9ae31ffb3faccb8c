import { looksLikeNumber } from '../cell-numbers';
import type { Row } from '../delimited';
import type { Table } from './cells';

/** A cell that is not empty, with the heading of its column where the table has columns. */
export interface Cell {
  text: string;
  heading: string;
}

/** The parts of a row that holds a reaction. A side is its cells, without the empty ones. */
export interface ReactionRow {
  label?: string;
  left: string[];
  arrow: string;
  right: string[];
  constants: Cell[];
  notes: Cell[];
}

export interface Layout {
  header?: Row;
  reactions: Map<Row, ReactionRow>;
}

const CONSTANT_HEADING =
  /^(k(?!om|in)(?![a-z]{3})|rate(?! ?law)|constant|coeff|value|forward|reverse|backward|equil|(log|ln|lg|p) ?\S{0,3}k\b)|(rate|equilibrium) (const|coeff)|konstante|constante/i;
const LABEL_HEADING =
  /^(#|n[or°º]?\.?|num(ber)?|id|label|name|step|index|(reaction|rxn|eq(uation)?\.?) ?(no\.?|number|#|id))$/i;
const REACTANT_HEADING = /^(reactants?|educts?|substrates?) ?\d*$|^R\d$/i;
const PRODUCT_HEADING = /^products? ?\d*$|^P\d$/i;
const ROW_LABEL = /^[([]?(R?\d+(?:\.\d+)?[a-z]?)[)\].:]*$/;
const NAMED_CONSTANT = /^[^=]{1,12}=/;

const isFilled = (text: string): boolean => text !== '' && !/^[-–—]$/.test(text);
const isConstant = (text: string): boolean => looksLikeNumber(text.replace(NAMED_CONSTANT, '').trim());

function isHeader({ cells }: Row, table: Table): boolean {
  if (table.isText || cells.filter(isFilled).length < 2) return false;
  const hasReaction = cells.some((cell) => table.arrow.test(cell) && cell.length > 3) || cells.some(looksLikeNumber);
  return (
    !hasReaction &&
    cells.some(
      (cell) => CONSTANT_HEADING.test(cell) || /^(reaction|equation)s?$/i.test(cell) || PRODUCT_HEADING.test(cell),
    )
  );
}

/** A row cut at its arrow. `rest` is the products, unless the arrow's cell has them, and all that follows. */
interface Halves {
  before: Cell[];
  arrow: string;
  products?: string[];
  rest: Cell[];
}

function cut(row: Row, headings: string[], table: Table): Halves | undefined {
  const cells = row.cells.map((text, i) => ({ text, heading: headings[i] ?? '' }));
  const filled = (part: Cell[]): Cell[] => part.filter(({ text }) => isFilled(text));
  const at = cells.findIndex(({ text }) => table.arrow.test(text));
  if (at >= 0) {
    const { text, heading } = cells[at];
    const { 0: arrow, index } = table.arrow.exec(text)!;
    const [left, right] = [text.slice(0, index).trim(), text.slice(index + arrow.length).trim()];
    const before = filled([...cells.slice(0, at), { text: left, heading }]);
    const rest = filled(cells.slice(at + 1));
    // `T = 298 K` and `1 = NO2` are no reactions.
    const isRemark =
      arrow === '=' &&
      (table.isText
        ? rest.length < 2 || (isConstant(rest[0].text) && !rest.slice(1).some(({ text }) => isConstant(text)))
        : rest.length === 0);
    return isRemark
      ? undefined
      : { before, arrow, products: text === arrow ? undefined : [right].filter(isFilled), rest };
  }
  const first = headings.findIndex((heading) => PRODUCT_HEADING.test(heading));
  if (first < 0 || !headings.some((heading) => REACTANT_HEADING.test(heading)) || filled(cells).length < 2)
    return undefined;
  const end = headings.findIndex((heading, i) => i > first && heading !== '' && !PRODUCT_HEADING.test(heading));
  if (end < 0 || cells.length <= first) return undefined;
  return {
    before: filled(cells.slice(0, first)),
    arrow: '=',
    products: filled(cells.slice(first, end)).map(({ text }) => text),
    rest: filled(cells.slice(end)),
  };
}

/** A first cell may also be a coefficient or a numbered species, so labels are told by the whole column. */
function hasLabels(rows: Halves[]): boolean {
  const labels = rows.map(({ before }) => ROW_LABEL.exec(before[0]?.text ?? '')?.[1]);
  if (labels.includes(undefined) || new Set(labels).size < labels.length) return false;
  if (rows.some(({ before }) => before[1]?.text === '+') || rows.every(({ before }) => before.length === 1))
    return false;
  const numbers = labels.map((label) => Number.parseInt(label!.replace('R', '')));
  return rows.length > 1
    ? numbers.every((number, i) => i === 0 || number >= numbers[i - 1])
    : !/^[2-9]$/.test(rows[0].before[0].text);
}

function takeLabel({ before, products }: Halves, isLabelled: boolean): string | undefined {
  const { text, heading } = before[0] ?? { text: '', heading: '' };
  const isBesideEquation = products !== undefined && before.length > 1 && !REACTANT_HEADING.test(heading);
  const isMarked =
    before.length > 1 && (text.endsWith(':') || /^\(R?\d+\w?\)$|^\d+\w?[.)]$/.test(text)) && before[1].text !== '+';
  if (!isLabelled && !LABEL_HEADING.test(heading) && !isBesideEquation && !isMarked) return undefined;
  before.shift();
  return ROW_LABEL.exec(text)?.[1] ?? text.replace(/:$/, '');
}

/** Where the constants start among cells that begin with the products. */
function endOfProducts(rest: Cell[], usesPlus: boolean, trustsHeadings: boolean): number {
  if (trustsHeadings) {
    const at = rest.findIndex(({ heading }) => CONSTANT_HEADING.test(heading));
    return at < 0 ? rest.length : at;
  }
  const last = rest.findLastIndex(({ text }) => isConstant(text));
  if (last < 0) return Math.max(rest.length - 1, 0);
  if (!usesPlus) return last;
  // A number straight after the arrow or a sign is a coefficient or a species, if another number follows.
  return rest.findIndex(
    ({ text }, i) => i === last || (isConstant(text) && i > 0 && !/^[-+−]$/.test(rest[i - 1].text)),
  );
}

function splitConstants(cells: Cell[], trustsHeadings: boolean): Pick<ReactionRow, 'constants' | 'notes'> {
  const count = Math.max(
    1,
    cells.findIndex(({ text }) => !isConstant(text)) < 0
      ? cells.length
      : cells.findIndex(({ text }) => !isConstant(text)),
  );
  const isTaken = (cell: Cell, i: number): boolean =>
    trustsHeadings
      ? CONSTANT_HEADING.test(cell.heading) && !/unit/i.test(cell.heading)
      : i < count && (i === 0 || cell.heading === '');
  return { constants: cells.filter(isTaken), notes: cells.filter((cell, i) => !isTaken(cell, i)) };
}

/** Finds the header and the reactions, whether a reaction has one cell or a cell for each token. */
export function layoutOf(table: Table): Layout {
  const firstReaction = table.rows.findIndex((row) => !isHeader(row, table) && cut(row, [], table));
  const header = table.rows
    .slice(0, firstReaction < 0 ? undefined : firstReaction)
    .findLast((row) => isHeader(row, table));
  const headings = header?.cells ?? [];
  const halves = new Map<Row, Halves>();
  for (const row of table.rows) {
    const parts =
      row.line > (header?.line ?? -1) && !row.cells[0].startsWith('#') && !isHeader(row, table)
        ? cut(row, headings, table)
        : undefined;
    if (parts) halves.set(row, parts);
  }
  const all = [...halves.values()];
  const isLabelled = all.length > 0 && hasLabels(all);
  const usesPlus = table.isText || [...halves.keys()].some(({ cells }) => cells.includes('+'));
  // Rows of tokens may be ragged, and then a heading says nothing of the cells below it.
  const isUnderHeading = ({ rest, products }: Halves): boolean => {
    const at = rest.findIndex(({ heading }) => CONSTANT_HEADING.test(heading));
    return (
      at >= 0 &&
      (products !== undefined ||
        (rest[at - 1]?.text !== '+' &&
          rest[at + 1]?.text !== '+' &&
          rest[at].text !== '+' &&
          (isConstant(rest[at].text) || !rest.slice(at).some(({ text }) => isConstant(text)))))
    );
  };
  const trustsHeadings =
    2 * all.filter(isUnderHeading).length > all.length &&
    !all.some(({ rest }) => rest.some(({ text, heading }) => text === '+' && CONSTANT_HEADING.test(heading)));

  const reactions = new Map<Row, ReactionRow>();
  for (const [row, parts] of halves) {
    const label = takeLabel(parts, isLabelled);
    const { before, arrow, products, rest } = parts;
    const end = products ? 0 : endOfProducts(rest, usesPlus, trustsHeadings);
    const right = products ?? rest.slice(0, end).map(({ text }) => text);
    reactions.set(row, {
      label,
      left: before.map(({ text }) => text),
      arrow,
      right,
      ...splitConstants(rest.slice(end), trustsHeadings),
    });
  }
  return { header, reactions };
}

import type { Row } from './spacing';

/** A longer label, side or line stands out of its column, and does not push every other row aside. */
const WIDEST_CELLS = [64, 24, 48, 4, 64];
const WIDEST_BEFORE_COMMENT = 110;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

/** Columns on screen, in a font of fixed width. */
function widthOf(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  return (text.match(/\P{M}/gu)?.length ?? 0) + (text.match(WIDE)?.length ?? 0);
}

function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

function widest(texts: string[], limit: number): number {
  return texts.map(widthOf).reduce((most, width) => (width <= limit ? Math.max(most, width) : most), 0);
}

/** The rows as lines, with their labels, arrows, semicolons and comments in columns. */
export function aligned(rows: readonly Row[]): string[] {
  const widths = WIDEST_CELLS.map((limit, column) =>
    widest(
      rows.map(({ cells }) => cells?.[column] ?? ''),
      limit,
    ),
  );
  const codes = rows.map(({ cells, rest }) => {
    let [line, edge] = ['', 0];
    cells?.forEach((cell, column) => {
      if (widths[column] > 0) edge += widths[column] + 1;
      line = padded(cell ? `${line}${cell} ` : line, edge);
    });
    return line + rest;
  });
  const commented = codes.filter((code, i) => rows[i].comment && !code.includes('\n'));
  const margin = widest(commented, WIDEST_BEFORE_COMMENT);
  return codes.map((code, i) =>
    rows[i].comment ? `${padded(code, code.includes('\n') ? 0 : margin)}  ${rows[i].comment}` : code,
  );
}

/** The full MCM is about 2 MB as text, and ten times that as SBML. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;
/** Parentheses, calls, signs and powers inside one another. It bounds every recursion over an expression. */
export const MAX_NESTING = 100;
/** Files that include files. */
export const MAX_INCLUDE_DEPTH = 32;
/** Characters in one statement. A table of 50,000 points fits. */
export const MAX_STATEMENT_LENGTH = 2_000_000;
/** Lines in a file that is not XML, and statements in an import or with all includes. */
export const MAX_LINES = 200_000;
/** Characters in a file that is not XML. Each may become a node of the syntax tree. */
export const MAX_TEXT_LENGTH = 12_000_000;
/** After this many unreadable statements the text is no mechanism, and the rest of it is left unread. */
export const MAX_SYNTAX_ERRORS = 1000;
/** Of a CSV file of numbers. */
export const MAX_TABLE_ROWS = 500_000;
export const MAX_TABLE_CELLS = 5_000_000;
/** Opening and closing ones. A reaction takes about forty. */
export const MAX_XML_TAGS = 3_000_000;

const LINE_END = /\r\n?|\n/g;

/** A sentence that names the limit, if the text holds more of `what` than `most`. It looks no further than that. */
export function excessOf(text: string, what: RegExp, most: number, plural: string): string | undefined {
  const pattern = new RegExp(what);
  for (let count = 0; text.length > most && pattern.test(text);) {
    if (++count > most) return `This file passes the limit of ${most.toLocaleString('en')} ${plural}.`;
  }
  return undefined;
}

/** The same for the limits on a mechanism's text. */
export function mechanismExcess(text: string): string | undefined {
  if (text.length > MAX_TEXT_LENGTH)
    return `This file passes the limit of ${MAX_TEXT_LENGTH / 1e6} million characters.`;
  return excessOf(text, LINE_END, MAX_LINES, 'lines');
}

export function tableExcess(text: string): string | undefined {
  return excessOf(text, LINE_END, MAX_TABLE_ROWS, 'rows') ?? excessOf(text, /[,;\t|]| +/g, MAX_TABLE_CELLS, 'cells');
}

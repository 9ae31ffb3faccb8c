import { FORWARD_ARROW, KEYWORDS, REVERSIBLE_ARROW } from '../keywords';
import { BRACED, BRACKETED, MINUS, QUOTED, TIMES, WORD_PART } from '../names';

/** The source of one statement, or a blank or comment line. */
export interface LogicalLine {
  line: number;
  text: string;
}

export type StatementClass = 'keyword' | 'rate-equation' | 'reaction';

const OPAQUE = new RegExp(`${QUOTED}|${BRACKETED}|${BRACED}|#[^\\r\\n]*`, 'gu');
const MAY_BE_OPAQUE = /["“[{#\u200b]/;
const ARROW = new RegExp(`${REVERSIBLE_ARROW}|${FORWARD_ARROW}`, 'u');
const KEYWORD = `^(?:${KEYWORDS.join('|')})`;
const KEYWORD_FIRST = new RegExp(`${KEYWORD}(?!${WORD_PART})`, 'u');
const KEYWORD_AND_OPERAND = new RegExp(`${KEYWORD}\\s+(?!(?:and|or|with|within)\\s+[^\\s=,])[\\p{L}\\d_"]`, 'u');
const DERIVATIVE = /^d[^/=;]+\/\s*dt\s*=(?!=)/;
const ASSIGNMENT = /(?<![<>=!])=(?![=>])/;
const OPERATOR = `${MINUS}|${TIMES}|[+/^÷<>≤≥≠]|\\*\\*|\\.\\.|and|or|not|with|${ARROW.source}`;
const OPEN_END = new RegExp(`(?:[,;:=]|\\s(?:${OPERATOR}))$`, 'u');
const LONGEST_OPERATOR = 6;

/** The code of a line: no comment, and a bare `"` for whatever stands in quotes, brackets or braces. */
function skeletonOf(text: string): string {
  if (!MAY_BE_OPAQUE.test(text)) return text.trim();
  return text
    .replace(OPAQUE, (found) => (found[0] === '#' ? '' : '"'))
    .replaceAll('\u200b', ' ')
    .trim();
}

/** A keyword is a species where a reaction could have one: `at + B -> C`. Undefined if there is no code. */
export function classOf(text: string): StatementClass | undefined {
  const code = skeletonOf(text);
  if (code === '') return undefined;
  if (KEYWORD_FIRST.test(code) && (KEYWORD_AND_OPERAND.test(code) || !ARROW.test(code))) return 'keyword';
  return DERIVATIVE.test(code) ? 'rate-equation' : 'reaction';
}

function depthAfter(code: string, depth: number): number {
  for (let i = code.indexOf('('); i >= 0; i = code.indexOf('(', i + 1)) depth++;
  for (let i = code.indexOf(')'); i >= 0; i = code.indexOf(')', i + 1)) depth--;
  return depth;
}

function endsOpen(code: string): boolean {
  return OPEN_END.test(` ${code.slice(-LONGEST_OPERATOR)}`);
}

/**
 * The last line of the statement that starts on line `first`. It never runs on into a line that can only be a
 * statement of its own, so an unclosed parenthesis or a stray comma spoils one statement.
 */
function lastLineOf(lines: readonly string[], first: number): number {
  let code = skeletonOf(lines[first]);
  let depth = depthAfter(code, 0);
  if (depth <= 0 && !endsOpen(code)) return first;
  let [last, mayTakeArrow, mayTakeSemicolon] = [first, true, !KEYWORD_AND_OPERAND.test(code)];
  do {
    mayTakeSemicolon &&= !code.includes(';') && !ASSIGNMENT.test(code);
    mayTakeArrow &&= mayTakeSemicolon && !ARROW.test(code);
    let next = last + 1;
    while (next < lines.length && (code = skeletonOf(lines[next])) === '') next++;
    if (next === lines.length || KEYWORD_AND_OPERAND.test(code) || DERIVATIVE.test(code)) break;
    if ((!mayTakeArrow && ARROW.test(code)) || (!mayTakeSemicolon && code.includes(';'))) break;
    last = next;
    depth = depthAfter(code, depth);
  } while (depth > 0 || endsOpen(code));
  return last;
}

/** Splits a file at LF, CRLF and CR, and joins each statement with its continuation lines. */
export function* logicalLines(text: string): Generator<LogicalLine> {
  const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
  if (lines.at(-1) === '') lines.pop();
  const lineEndLength = (offset: number): number => (text.startsWith('\r\n', offset) ? 2 : 1);
  for (let line = 0, start = 0; line < lines.length;) {
    const last = lastLineOf(lines, line);
    let end = start + lines[line].length;
    for (let next = line + 1; next <= last; next++) end += lineEndLength(end) + lines[next].length;
    yield { line, text: last === line ? lines[line] : text.slice(start, end) };
    start = end + lineEndLength(end);
    line = last + 1;
  }
}

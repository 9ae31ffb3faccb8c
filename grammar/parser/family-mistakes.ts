import type { IToken } from 'chevrotain';
import type { Name } from '../syntax';
import { excerpt, type Problem, problem, replacing } from './problem';
import type { Scene } from './scene';
import * as T from './tokens';

const ATOM = '[\\p{L}\\d_]{1,40}';
const BOUND = `-?${ATOM}(?: ?[-+*/] ?${ATOM}){0,3}`;
/** The heads of other languages' loops: `i = 1 to 10`, `i in 1:10`, `i from 1 to 10 do`. */
const FOREIGN_RANGE = `(${ATOM})(?: *= *| +in +| +from +)(${BOUND})(?: +to +| *: *| *\\.\\. *)(${BOUND})`;
const FOREIGN_FOR = new RegExp(
  ` +(?:\\( *)?${FOREIGN_RANGE}(?: *\\))?(?: *:| +do\\b:?|(?= +(?!step|by)[\\p{L}\\d[]| *$))`,
  'uy',
);
const FOREIGN_SUM = new RegExp(`${FOREIGN_RANGE} *[:,;]`, 'uy');

const WRITTEN = 'A family is written like this:';

function respelled(pattern: RegExp, text: string, start: number, lead: string, form: string): Problem | undefined {
  pattern.lastIndex = start;
  const [written, index, from, to] = pattern.exec(text) ?? [];
  if (written === undefined || /^[\d ]+[:,]/.test(text.slice(start + written.length).slice(0, 20))) return undefined;
  const [span, range] = [{ start, end: start + written.length }, `${index} in ${from} .. ${to}:`];
  return problem('syntax', span, `${WRITTEN} ${form}.`, replacing(span, lead + range, `Write ${range}`));
}

function forHead({ text, tokens, here }: Scene): Problem | undefined {
  if (!T.is(tokens[0], T.keyword.for)) return undefined;
  const form = 'for i in 1 .. 10: P_{i} -> P_{i+1} ; k';
  const general = `${WRITTEN} ${form}. The index takes every whole number between the two, both included.`;
  return respelled(FOREIGN_FOR, text, T.spanOf(tokens[0]).end, ' ', form) ?? problem('syntax', here, general);
}

/** The `(` of the innermost call that is open where the parser stopped. */
function openCall({ tokens, index }: Scene): number {
  for (let i = index - 1, depth = 0; i > 0; i--) {
    depth += T.is(tokens[i], T.Close) ? 1 : T.is(tokens[i], T.Open) ? -1 : 0;
    if (depth < 0) return i;
  }
  return 0;
}

function sumHead(scene: Scene): Problem | undefined {
  const { text, tokens, found, here, needed } = scene;
  const open = openCall(scene);
  if (tokens[open - 1]?.image !== 'sum' || !found) return undefined;
  if (needed !== 'Range' && needed !== 'Colon' && !/^(?:=|for|from|in|:|\.\.)$/.test(found.image)) return undefined;
  const form = 'sum(i in 1 .. 10: P_{i})';
  const repaired = respelled(FOREIGN_SUM, text, tokens[open + 1].startOffset, '', form);
  return repaired ?? problem('syntax', here, `${WRITTEN} ${form}.`);
}

/** `P[i]` and `P_ {i}`, in a statement that a family repeats. */
function detachedIndex({ text, previous, found, here }: Scene): Problem | undefined {
  const [written, index] =
    /^[[{]([\p{L}_]\w*(?: ?[-+] ?\d+)?)[\]}]/u.exec(text.slice(here.start, here.start + 40)) ?? [];
  const isNamed = T.is(previous, T.Word) || T.is(previous, T.Species);
  if (!found || !isNamed || written === undefined) return undefined;
  const ranged = new RegExp(`\\b${/^[\p{L}\w]+/u.exec(index)![0]}\\s+in\\b`, 'u');
  if (!ranged.test(text.slice(0, here.start))) return undefined;
  const span = { start: T.spanOf(previous!).end, end: here.start + written.length };
  const name = `${excerpt(previous!.image)}{${index}}`;
  const message = `An index goes in braces, with no space before them: ${name}.`;
  return problem('syntax', span, message, replacing(span, `{${index}}`, `Write ${name}`));
}

export function familyMistake(scene: Scene): Problem | undefined {
  return sumHead(scene) ?? detachedIndex(scene) ?? forHead(scene);
}

const UNBRACED = /^(.+?)(?:_([\p{L}][\p{L}\d]*)([-+]\d+)?|_?\(([\p{L}][\p{L}\d]*)([-+]\d+)?\))$/u;

/**
 * `P_i+1` is a good name for an ion, so a family without its braces would run, as the same reaction many times over.
 * `K_i` may be meant as it is, so it counts only in a body that makes no use of the index.
 */
export function unbracedIndex(index: Name, body: readonly IToken[]): Problem | undefined {
  const suspects = body.flatMap((token) => {
    const isBare = T.is(token, T.Species) || T.is(token, T.Word);
    const [, stem, name, step, enclosed = name, offset = step] = (isBare && UNBRACED.exec(token.image)) || [];
    return enclosed === index.text ? [{ token, offset, braced: `${stem}_{${enclosed}${offset ?? ''}}` }] : [];
  });
  const isUsed = (): boolean =>
    body.some(
      ({ image }) =>
        image === index.text || (image.includes('{') && image.slice(image.indexOf('{')).includes(index.text)),
    );
  const culprit = suspects.find(({ offset }) => offset) ?? (suspects.length > 0 && !isUsed() ? suspects[0] : undefined);
  if (!culprit) return undefined;
  const span = T.spanOf(culprit.token);
  const message = `An index goes in braces: ${excerpt(culprit.braced)}. If ${excerpt(culprit.token.image)} is the whole name, put it in quotes.`;
  const others = suspects.filter((each) => each !== culprit && each.braced.startsWith(culprit.braced.split('{')[0]));
  const repair = replacing(span, culprit.braced, `Write ${excerpt(culprit.braced)}`);
  return problem('syntax', span, message, {
    ...repair,
    more: others.map(({ token, braced }) => ({ ...T.spanOf(token), text: braced })),
  });
}

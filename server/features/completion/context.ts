import { KEYWORD_HELP } from '../../syntax/keywords';
import { tailOf, type Typed, WORD_TAIL } from '../../syntax/typing';

/** What belongs at the cursor. `typed` is the part of it that is already there. */
export type Context = { typed: string } & (
  | { wants: 'nothing' | 'statement' | 'species' | 'bracketed' | 'state' | 'settable' | 'output' }
  | { wants: 'expression' | 'kinetics' | 'reverse' | 'option' | 'with' | 'quantity' | 'code' }
  | { wants: 'choice'; option: string }
  | { wants: 'unit'; quantity?: string }
  | { wants: 'file'; folder: string }
);

const NOTHING: Context = { wants: 'nothing', typed: '' };
/** Up to the last thing that separates terms. A coefficient before it is not part of it. */
const SPECIES_TAIL = /[\p{L}_][^\s,;:+>=*"]*\+?$/u;
const UNIT_TAIL = /[\p{L}°%]*$/u;

function enclosedContext({ opener, text }: NonNullable<Typed['inside']>, keyword?: string): Context {
  if (opener === '[') return { wants: 'bracketed', typed: text };
  if (opener === '{') return { wants: 'unit', typed: tailOf(text, UNIT_TAIL) };
  if (opener === '#')
    return /\ballow:[\w\s,-]*$/.test(text.slice(-200)) ? { wants: 'code', typed: tailOf(text, /[\w-]*$/) } : NOTHING;
  if (keyword !== 'include' && keyword !== 'table') return NOTHING;
  const name = Math.max(text.lastIndexOf('/'), text.lastIndexOf('\\')) + 1;
  return { wants: 'file', folder: text.slice(0, name), typed: text.slice(name) };
}

function expressionContext(text: string, wants: 'expression' | 'kinetics' | 'reverse' = 'expression'): Context {
  // Not within a number: the `e` of `1e-3` starts no name.
  if (/^\.?\d/.test(tailOf(text.replace(/\.\.(?=[^.]*$)/, '  '), /[\p{L}\p{N}_.]*$/u))) return NOTHING;
  return { wants, typed: tailOf(text, WORD_TAIL) };
}

/** `item` is the text since the last comma. */
function simulateContext(text: string, item: string): Context {
  const overrides = /\swith\s/.test(text);
  if (overrides) {
    const binding = item.split(/\swith\s/).at(-1)!;
    return binding.includes('=') ? expressionContext(text) : { wants: 'settable', typed: tailOf(text, SPECIES_TAIL) };
  }
  const typed = tailOf(text, WORD_TAIL);
  if (item !== text && /^\s*\w*$/.test(item)) return { wants: 'option', typed };
  const [, option, word] = /^\s*(solver|axis|jacobian)\s*=\s*([\w-]*)$/.exec(item) ?? [];
  if (option) return { wants: 'choice', option, typed: word };
  const afterValue = /[\p{L}\p{N})"]\s+$/u.test(text.slice(-100, text.length - typed.length));
  if (!text.includes('..')) return NOTHING;
  return afterValue ? { wants: 'with', typed } : expressionContext(text);
}

function reactionContext(text: string, item: string): Context {
  if (!text.includes(';')) {
    if (/^\s*d[^=]*\/\s*dt\s*=/.test(text)) return expressionContext(text);
    return { wants: /^\s*\p{L}*$/u.test(text) ? 'statement' : 'species', typed: tailOf(text, SPECIES_TAIL) };
  }
  const first = item.includes(';');
  const atStart = /^\s*\p{L}*$/u.test(item.slice(item.indexOf(';') + 1));
  return expressionContext(text, !atStart ? 'expression' : first ? 'kinetics' : 'reverse');
}

export function contextOf({ text, inside, parentheses }: Typed): Context {
  const word = /^\s*([a-z]+)\s/.exec(text)?.[1];
  const keyword = KEYWORD_HELP.has(word ?? '') ? word : undefined;
  if (inside) return enclosedContext(inside, keyword);
  const namesSpecies = (!keyword && !/[;=]/.test(text.replace(/<=+>|=+>/g, ''))) || keyword === 'steady';
  if (parentheses.length > 0 && !namesSpecies) return expressionContext(text);

  const item = text.slice(text.lastIndexOf(',') + 1);
  const name = (wants: 'species' | 'state' | 'settable' | 'output', part = item): Context =>
    part.includes('=') ? expressionContext(text) : { wants, typed: tailOf(text, SPECIES_TAIL) };
  const afterColon = item.slice(item.lastIndexOf(':') + 1);
  switch (keyword) {
    case undefined:
      return reactionContext(text, item);
    case 'simulate':
      return simulateContext(text, item);
    case 'species':
    case 'fixed':
    case 'steady':
    case 'algebraic':
      return name('species');
    case 'formula':
      return item.includes('=') ? NOTHING : name('species');
    case 'implicit':
      return name('state');
    case 'at':
    case 'when':
      return text.includes(':') ? name('settable', afterColon) : expressionContext(text);
    case 'expect':
      return text.includes(':') ? name('output', afterColon) : NOTHING;
    case 'units': {
      const [, quantity, typed] = /(\w+)\s*=\s*(.*)$/.exec(item.slice(-200)) ?? [];
      return quantity ? { wants: 'unit', quantity, typed } : { wants: 'quantity', typed: tailOf(text, WORD_TAIL) };
    }
    case 'constraint':
      return expressionContext(text);
    default:
      return item.includes('=') ? expressionContext(text) : NOTHING;
  }
}

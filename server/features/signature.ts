import type { Position } from '../../grammar/diagnostic';
import { plainName } from '../../grammar/names';
import type { Span } from '../../grammar/syntax';
import { callablesOf, callText } from '../syntax/functions';
import { tailOf, typedUpTo, WORD_TAIL } from '../syntax/typing';
import type { Snapshot } from '../workspace/snapshot';

export interface SignatureHelp {
  /** `parameters` are spans of `label`. */
  signatures: { label: string; description: string; parameters: Span[] }[];
  signature: number;
  parameter: number;
}

function parameterSpans(name: string, parameters: string[]): Span[] {
  let start = name.length + '('.length;
  return parameters.map(({ length }) => {
    const span = { start, end: start + length };
    start = span.end + ', '.length;
    return span;
  });
}

/** For the innermost call that is still open at the cursor. */
export function signatureAt(snapshot: Snapshot, position: Position): SignatureHelp | undefined {
  const { text, inside, parentheses } = typedUpTo(snapshot.tree, position);
  if (inside?.opener === '#') return undefined;
  for (const { at, commas } of parentheses.toReversed()) {
    const name = plainName(tailOf(text.slice(0, at), WORD_TAIL));
    const callable = callablesOf(snapshot).get(name);
    if (!callable) continue;
    const { forms, description, variadic } = callable;
    const signature = Math.max(
      0,
      forms.findIndex(({ length }) => commas < length),
    );
    return {
      signatures: forms.map((form) => ({
        label: callText(name, form, variadic),
        description,
        parameters: parameterSpans(name, form),
      })),
      signature,
      parameter: variadic ? Math.min(commas, forms[signature].length - 1) : commas,
    };
  }
  return undefined;
}

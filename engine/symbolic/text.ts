import { printReference } from '../../grammar/print';
import { decimalText } from './decimals';
import type { Expr } from './expr';
import { type IsSpecies, NO_SPECIES, partialOf } from './naming';
import { atLeast, atom, Binding, type Notation, printCondition, type Printed, printer } from './printer';

/** A name as an expression in a file would have it. */
export function nameText(name: string, isSpecies = NO_SPECIES): string {
  const partial = partialOf(name);
  if (partial) return `(∂${nameText(partial.of, isSpecies)}/∂${nameText(partial.by, isSpecies)})`;
  return printReference(name, isSpecies(name));
}

function called(name: string, args: readonly Printed[]): Printed {
  return atom(`${name}(${args.map(({ text }) => text).join(', ')})`);
}

function textNotation(isSpecies: IsSpecies): Notation {
  const notation: Notation = {
    ellipsis: '…',
    number: (value) => atom(Number.isFinite(value) ? decimalText(value) : value > 0 ? 'inf' : 'nan'),
    symbol: (name) => atom(nameText(name, isSpecies)),
    bracket: (text) => `(${text})`,
    product: (factors) => factors.join(' * '),
    quotient: (above, below) => ({
      text: `${atLeast(Binding.product, above, notation)} / ${atLeast(Binding.power, below, notation)}`,
      binding: Binding.product,
    }),
    power: (base, exponent) => ({
      text: `${atLeast(Binding.atom, base, notation)}^${atLeast(Binding.atom, exponent, notation)}`,
      binding: Binding.power,
    }),
    call: (name, args) =>
      name === 'clampedPower'
        ? notation.power(args[0], args[1])
        : (printCondition(name, args, name, notation) ?? called(name, args)),
    apply: (name, args, slope) => called(slope ? `${name}'` : name, args),
  };
  return notation;
}

/** In the syntax of a `.rxn` file. */
export function exprText(e: Expr, isSpecies = NO_SPECIES): string {
  return printer(textNotation(isSpecies))(e).text;
}

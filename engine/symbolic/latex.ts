import { decimalText } from './decimals';
import { type Builtin, type Expr, TIME } from './expr';
import { escapeLatex, nameLatex } from './latex-names';
import { type IsSpecies, NO_SPECIES } from './naming';
import { atLeast, atom, Binding, type Notation, printCondition, type Printed, printer } from './printer';

export { escapeLatex, nameLatex };

const OPERATORS: Partial<Record<Builtin, string>> = {
  '<=': '\\le',
  '>=': '\\ge',
  '==': '=',
  '!=': '\\ne',
  and: '\\land',
  or: '\\lor',
  not: '\\lnot',
  log10: '\\log_{10}',
  asin: '\\arcsin',
  acos: '\\arccos',
  atan: '\\arctan',
  gamma: '\\Gamma',
  digamma: '\\psi',
};

function numberLatex(value: number): Printed {
  if (!Number.isFinite(value)) return atom(value > 0 ? '\\infty' : '\\mathrm{NaN}');
  if (value === Math.PI) return atom('\\pi');
  const [digits, exponent] = decimalText(value).split('e');
  if (exponent === undefined) return atom(digits);
  const scale = `10^{${exponent}}`;
  return digits === '1'
    ? { text: scale, binding: Binding.power }
    : { text: `${digits} \\times ${scale}`, binding: Binding.product };
}

function bracket(text: string): string {
  return `\\left(${text}\\right)`;
}

function called(name: string, args: readonly Printed[]): Printed {
  return { text: `${name}${bracket(args.map(({ text }) => text).join(', '))}`, binding: Binding.power };
}

function raised(base: Printed, exponent: Printed): Printed {
  return { text: `${atLeast(Binding.atom, base, { bracket })}^{${exponent.text}}`, binding: Binding.power };
}

function callLatex(name: Builtin, args: readonly Printed[]): Printed {
  const [a, b, c] = args;
  switch (name) {
    case 'clampedPower':
      return raised(a, b);
    case 'sqrt':
      return atom(`\\sqrt{${a.text}}`);
    case 'abs':
      return atom(`\\left|${a.text}\\right|`);
    case 'floor':
    case 'ceil':
      return atom(`\\left\\l${name} ${a.text}\\right\\r${name}`);
    case 'factorial':
      return { text: `${atLeast(Binding.atom, a, { bracket })}!`, binding: Binding.power };
    case 'polygamma':
      return called(`\\psi^{(${a.text})}`, [b]);
    case 'delay': {
      const earlier = `${TIME} - ${atLeast(Binding.product, b, { bracket })}`;
      // Anything but a name, with a bracket after it, would read as a product.
      const text = a.isName
        ? `${a.text}{${bracket(earlier)}}`
        : `\\left.${atLeast(Binding.power, a, { bracket })}\\right|_{${earlier}}`;
      return { text, binding: Binding.power };
    }
    case 'if':
      return {
        text: `\\left\\{\\begin{array}{ll}{${b.text}} & \\text{if } ${a.text} \\\\ {${c.text}} & \\text{otherwise}\\end{array}\\right\\}`,
        binding: Binding.atom,
      };
    default:
      return (
        printCondition(name, args, OPERATORS[name] ?? name, { bracket }) ??
        called(OPERATORS[name] ?? `\\operatorname{${name}}`, args)
      );
  }
}

function latexNotation(isSpecies: IsSpecies): Notation {
  return {
    ellipsis: '\\ldots',
    number: numberLatex,
    symbol: (name) => ({ ...atom(nameLatex(name, isSpecies)), isName: name !== TIME }),
    bracket,
    product: (factors) =>
      factors.map((factor, index) => (index === 0 ? '' : /^\d/.test(factor) ? ' \\cdot ' : ' \\, ') + factor).join(''),
    quotient: (above, below) => ({ text: `\\frac{${above.text}}{${below.text}}`, binding: Binding.product }),
    power: raised,
    call: callLatex,
    apply: (name, args, slope) => called(`\\text{${escapeLatex(name)}}${slope ? "'" : ''}`, args),
  };
}

/** For math mode, in LaTeX with amsmath and in KaTeX. */
export function exprLatex(e: Expr, isSpecies = NO_SPECIES): string {
  return printer(latexNotation(isSpecies))(e).text;
}

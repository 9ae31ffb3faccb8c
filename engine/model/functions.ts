import { call, negate, num, ONE, power, product, quotient, sum, ZERO } from '../symbolic/build';
import type { Builtin, Expr } from '../symbolic/expr';
import { signOf } from '../symbolic/sign';

/** What the editor shows of a function. */
export interface DescribedFunction {
  parameters: string[];
  description: string;
}

export interface BuiltinFunction extends DescribedFunction {
  /** A second way to call it. */
  otherParameters?: string[];
  /** Whether more arguments may follow. */
  variadic?: boolean;
  /** `gasConstant` is in the model's unit of energy per mole. */
  build(args: Expr[], gasConstant: number): Expr;
}

function plain(name: Builtin, description: string, parameters = ['x'], variadic = false): [string, BuiltinFunction] {
  return [name, { parameters, variadic, description, build: (args) => call(name, args) }];
}

function arrhenius(args: Expr[], gasConstant: number): Expr {
  const [factor, exponent, energy, temperature] = args.length === 4 ? args : args.toSpliced(1, 0, ZERO);
  const boltzmann = call('exp', [negate(quotient(energy, product([num(gasConstant), temperature])))]);
  return product([factor, power(temperature, exponent), boltzmann]);
}

/** Troe (1983), with the width N = 0.75 - 1.27 log10 Fc, as IUPAC's evaluations and the MCM use it. */
function troe([low, high, thirdBody, centre]: Expr[]): Expr {
  const lowRate = product([low, thirdBody]);
  const reduced = quotient(lowRate, high);
  const width = sum([num(0.75), product([num(-1.27), call('log10', [centre])])]);
  const broadening = power(centre, quotient(ONE, sum([ONE, power(quotient(call('log10', [reduced]), width), num(2))])));
  // With no third body the logarithm is infinite, but the rate is simply that of the low-pressure limit.
  const fallOff = product([quotient(lowRate, sum([ONE, reduced])), broadening]);
  return call('if', [call('>', [reduced, ZERO]), fallOff, lowRate]);
}

/** What an expression may call without defining it. A user's function or table of the same name comes first. */
export const BUILTIN_FUNCTIONS: ReadonlyMap<string, BuiltinFunction> = new Map([
  plain('if', '`a` where the condition holds, and `b` elsewhere', ['condition', 'a', 'b']),
  plain('exp', 'e to the power x'),
  plain('ln', 'The natural logarithm'),
  ['log', plain('ln', 'The natural logarithm, as ln')[1]],
  plain('log10', 'The logarithm to base 10'),
  plain('sqrt', 'The square root'),
  ['pow', { parameters: ['x', 'p'], description: 'x^p', build: ([x, p]) => power(x, p) }],
  plain('abs', 'The absolute value'),
  ['sign', { parameters: ['x'], description: '1 above zero, -1 below it, and 0 at zero', build: ([x]) => signOf(x) }],
  plain('min', 'The smallest of its arguments', ['a', 'b'], true),
  plain('max', 'The largest of its arguments', ['a', 'b'], true),
  plain('floor', 'x rounded down'),
  plain('ceil', 'x rounded up'),
  plain('mod', 'The remainder a - b floor(a / b)', ['a', 'b']),
  plain('factorial', 'n!, of a whole number', ['n']),
  plain('gamma', 'The gamma function: gamma(n + 1) is n!'),
  plain('erf', 'The error function'),
  plain('erfc', '1 - erf(x), with all its digits for a large x'),
  plain('delay', 'x as it was `lag` earlier, and its initial value before the start', ['x', 'lag']),
  plain('sin', 'The sine of an angle in radians'),
  plain('cos', 'The cosine of an angle in radians'),
  plain('tan', 'The tangent of an angle in radians'),
  plain('asin', 'The inverse sine, in radians'),
  plain('acos', 'The inverse cosine, in radians'),
  plain('atan', 'The inverse tangent, in radians'),
  plain('atan2', 'The angle of the point (x, y), in radians', ['y', 'x']),
  plain('sinh', 'The hyperbolic sine'),
  plain('cosh', 'The hyperbolic cosine'),
  plain('tanh', 'The hyperbolic tangent'),
  plain('asinh', 'The inverse hyperbolic sine'),
  plain('acosh', 'The inverse hyperbolic cosine'),
  plain('atanh', 'The inverse hyperbolic tangent'),
  [
    'arrhenius',
    {
      parameters: ['A', 'Ea', 'T'],
      otherParameters: ['A', 'n', 'Ea', 'T'],
      description: 'A T^n exp(-Ea / (R T)), with T in K and a bare Ea in J/mol unless `units energy` says otherwise',
      build: arrhenius,
    },
  ],
  [
    'troe',
    {
      parameters: ['k0', 'kinf', 'M', 'Fc'],
      description:
        'Fall-off: k0 M / (1 + Pr) Fc^(1 / (1 + (log10(Pr) / N)^2)), Pr = k0 M / kinf, N = 0.75 - 1.27 log10(Fc)',
      build: troe,
    },
  ],
  [
    'michaelis_menten',
    {
      parameters: ['S', 'Vmax', 'Km'],
      description: 'Vmax S / (Km + S)',
      build: ([substrate, most, half]) => quotient(product([most, substrate]), sum([half, substrate])),
    },
  ],
  [
    'hill',
    {
      parameters: ['x', 'K', 'n'],
      description: 'x^n / (K^n + x^n)',
      build: ([x, half, n]) => call('occupancy', [quotient(x, half), n]),
    },
  ],
]);

function described(name: string, description: string, parameters = ['x']): [string, DescribedFunction] {
  return [name, { parameters, description }];
}

/** What only a measure may call: each gives one number of the whole run. A user's function comes first. */
export const MEASURE_FUNCTIONS: ReadonlyMap<string, DescribedFunction> = new Map([
  described('peak', 'The largest value of x in the run'),
  described('trough', 'The smallest value of x in the run'),
  described('time_of_peak', 'The time at which x is largest'),
  described('time_of_trough', 'The time at which x is smallest'),
  described('time_when', 'The first time at which the condition holds, or nan if it never does', ['condition']),
  described('integral', 'The integral of x over the time of the run'),
  described('initial', 'x at the start, after any event there'),
  described('final', 'x at the end of the run'),
  described('value_at', 'x at the given time', ['x', 'time']),
]);

/** What is written as a call, but which the loader rewrites: its argument is a name or a range, and not a value. */
export const REWRITTEN_FUNCTIONS: ReadonlyMap<string, DescribedFunction> = new Map([
  described('rate', 'dX/dt, the rate of change of a species or variable', ['X']),
  described('sum', 'The sum of the term for each whole i from first to last, and 0 if there is none', [
    'i in first .. last: term',
  ]),
]);

/** A user's name comes first. */
export const BUILTIN_CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['π', Math.PI],
  ['inf', Infinity],
  ['nan', NaN],
]);

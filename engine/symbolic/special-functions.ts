// The error function, and the gamma function with its logarithmic derivatives, which JavaScript lacks.

/** B₂, B₄, …: enough for both asymptotic series from `ASYMPTOTIC_FROM` on. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510, 43867 / 798];
const ASYMPTOTIC_FROM = 10;
const GAMMA_OVERFLOWS_AT = 172;
/** Below it, erf is the smaller of the two, and so the one to work out. */
const ERF_SERIES_UP_TO = 0.5;
const ERFC_UNDERFLOWS_AT = 28;
/** The trapezoidal rule with this step is off by exp(-(π / step)²), which is 7e-18. */
const STEP = 0.5;
const NODES = Array.from({ length: 13 }, (_, index) => ((13 - index) * STEP) ** 2);
const WEIGHTS = NODES.map((node) => Math.exp(-node));

export function erf(x: number): number {
  if (!(Math.abs(x) < ERF_SERIES_UP_TO)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let series = 1;
  for (let odd = 27; odd > 1; odd -= 2) series = 1 + (series * 2 * x * x) / odd;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * series * x;
}

/** `exp(-x²)`, without the rounding of the square, which the exponential would magnify. */
function gaussian(x: number): number {
  const head = Math.fround(x);
  return Math.exp(-head * head) * Math.exp((head - x) * (head + x));
}

/** The trapezoidal rule for (x / π) ∫ exp(-x² - u²) / (x² + u²) du, less what the poles at ±ix add to it. */
export function erfc(x: number): number {
  if (Math.abs(x) < ERF_SERIES_UP_TO) return 1 - erf(x);
  if (x < 0) return 2 - erfc(-x);
  if (x > ERFC_UNDERFLOWS_AT) return 0;
  let total = 0;
  for (let i = 0; i < NODES.length; i++) total += WEIGHTS[i] / (NODES[i] + x * x);
  const poles = x < Math.PI / STEP ? 2 / Math.expm1((2 * Math.PI * x) / STEP) : 0;
  return (STEP / Math.PI) * (2 * x * total + 1 / x) * gaussian(x) - poles;
}

export function factorial(n: number): number {
  if (!Number.isInteger(n) || n < 0) return NaN;
  let result = 1;
  for (let k = 2; k <= n && result < Infinity; k++) result *= k;
  return result;
}

/** `sin(πx)`, with all its digits near the whole numbers. */
function sinPi(x: number): number {
  const whole = Math.round(x);
  return (whole % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
}

/** As C's `tgamma`: infinite at 0, and undefined at the negative whole numbers, where its two sides differ in sign. */
export function gamma(x: number): number {
  if (x === 0 || x >= GAMMA_OVERFLOWS_AT) return Infinity;
  if (Number.isInteger(x)) return factorial(x - 1);
  if (x < -1) return -Math.PI / (x * sinPi(x)) / gamma(-x);
  let [shift, divisor] = [0, 1];
  while (x + shift < ASYMPTOTIC_FROM) divisor *= x + shift++;
  const z = x + shift;
  // Stirling's series, and the first order in what the shift has rounded away.
  let exponent = (x - (z - shift)) * Math.log(z);
  for (let k = BERNOULLI.length; k > 0; k--) exponent += BERNOULLI[k - 1] / (2 * k * (2 * k - 1) * z ** (2 * k - 1));
  // The whole power would overflow before the result does.
  const halfPower = z ** (z / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * Math.exp(exponent) * Math.exp(-z) * halfPower * halfPower) / divisor;
}

/** The derivative of that order of `π cot(πx)`, which is a polynomial in the cotangent. */
function cotangentDerivative(order: number, x: number): number {
  let coefficients = [0, 1];
  for (let done = 0; done < order; done++) {
    const known = coefficients;
    coefficients = [...known, 0].map((_, k) => -(k + 1) * (known[k + 1] ?? 0) - (k - 1) * (known[k - 1] ?? 0));
  }
  const cotangent = sinPi(x + 0.5) / sinPi(x);
  return Math.PI ** (order + 1) * coefficients.reduceRight((value, each) => value * cotangent + each);
}

/** The derivative of that order of the digamma function, which is `polygamma(0, x)`. Undefined at the poles. */
export function polygamma(order: number, x: number): number {
  const sign = order % 2 === 0 ? -1 : 1;
  if (x <= 0) return Number.isInteger(x) ? NaN : -sign * polygamma(order, 1 - x) - cotangentDerivative(order, x);
  let total = 0;
  for (; x < ASYMPTOTIC_FROM + 2 * order; x++) total += x ** -(order + 1);
  // The Euler-Maclaurin formula for the rest of that sum.
  total += (order === 0 ? -Math.log(x) : x ** -order / order) + x ** -(order + 1) / 2;
  let factor = (x ** -(order + 2) * (order + 1)) / 2;
  for (let k = 1; k <= BERNOULLI.length; k++) {
    total += BERNOULLI[k - 1] * factor;
    factor *= ((order + 2 * k) * (order + 2 * k + 1)) / ((2 * k + 1) * (2 * k + 2) * x * x);
  }
  return sign * factorial(order) * total;
}

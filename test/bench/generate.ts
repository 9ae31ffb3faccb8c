import { Random } from './random';

const INORGANIC = [
  'NO2 -> NO + O ; 1e-2 * sun',
  'O -> O3 ; 8e4',
  'O3 + NO -> NO2 ; 1.8e-14',
  'O3 -> 2 OH ; 3e-6 * sun',
  'OH + O3 -> HO2 ; 7e-14',
  'HO2 + NO -> OH + NO2 ; 8.5e-12',
  '2 HO2 -> H2O2 ; 3e-12',
  'H2O2 -> 2 OH ; 7e-6 * sun',
  'OH + NO2 -> HNO3 ; 1e-11',
  'OH + CO -> HO2 ; 2.3e-13',
  'OH + HCHO -> HO2 + CO ; 8.5e-12',
  'HCHO -> 2 HO2 + CO ; 3e-5 * sun',
];
const REACTIONS_PER_COMPOUND = 10;
/** A compound's fragments are among this many before it, or among this many of the smallest. */
const NEIGHBOURHOOD = 12;

/**
 * A day of made-up photochemistry with about this many reactions, in the shape of the Master Chemical Mechanism: each
 * compound breaks down through its radicals into smaller ones, a few oxidants meet everything, and one sum of all
 * peroxy radicals enters many rates. About three reactions a species.
 */
export function generateMechanism(reactions: number, seed = 1): string {
  const random = new Random(seed);
  const compounds = Math.max(1, Math.round((reactions - INORGANIC.length) / REACTIONS_PER_COMPOUND));
  const k = (low: number, high: number): string => random.magnitude(low, high).toExponential(2);
  const lines = [
    'param T = 298',
    'let sun = exp(-4 * (1 + cos(2 * pi * t / 86400)))',
    'let kNO = 2.7e-12 * exp(360 / T)',
    `let RO2 = ${Array.from({ length: compounds }, (_, i) => `P${i}`).join(' + ')}`,
    ...INORGANIC,
  ];
  for (let i = 0; i < compounds; i++) {
    const offset = (): number => random.below(Math.min(i, NEIGHBOURHOOD));
    const fragment = (): string => (i === 0 ? 'CO' : `V${random.next() < 0.7 ? i - 1 - offset() : offset()}`);
    lines.push(
      `V${i} + OH -> P${i} ; ${k(-12, -10.3)} * exp(${50 + random.below(400)} / T)`,
      `V${i} -> ${fragment()} + HO2 + CO ; ${k(-6.5, -4.5)} * sun`,
      `P${i} + NO -> R${i} + NO2 ; ${random.between(0.7, 1).toFixed(2)} * kNO`,
      `P${i} + HO2 -> H${i} ; ${k(-11.3, -10.7)}`,
      `P${i} -> 0.6 R${i} + 0.4 V${i} ; ${k(-13.5, -11.5)} * RO2`,
      `R${i} -> ${fragment()} + HCHO + HO2 ; ${k(4, 6.5)}`,
      `R${i} -> ${fragment()} + HO2 ; ${k(3.5, 5)}`,
      `H${i} + OH -> P${i} ; ${k(-11.7, -11)}`,
      `H${i} + OH -> V${i} + OH ; ${k(-11.5, -10.3)}`,
      `H${i} -> R${i} + OH ; 5e-6 * sun`,
    );
    if (i % 5 === 0)
      lines.push(`species V${i} = ${((2.5e11 * random.between(0.5, 1.5)) / compounds).toExponential(2)}`);
  }
  lines.push('species O3 = 7.5e11, NO2 = 1.2e11, CO = 2.5e12', 'simulate 0 .. 86400');
  return `${lines.join('\n')}\n`;
}

import { describe, expect, it } from 'vitest';
import { checkValues, simulate } from '../../support/simulate';
import { checkError, diagnosticsOf } from './support';

const { exp, sin, cos } = Math;

describe('a reactor', () => {
  it.each([
    ['reactor volume = 4, inflow = 1\nfeed A = 2\nA -> B ; 0.75', { A: 0.5 * (1 - exp(-2)), volume: 4 }],
    [
      'reactor volume = 4, inflow = 1, outflow = 1\nspecies A = 1\nfixed F = 3\nvar x = 5',
      { A: exp(-0.5), F: 3, x: 5 },
    ],
    ['param volume = 4\nreactor volume = volume, inflow = 1\nspecies A = 1', { A: exp(-0.5) }],
    ['reactor dilution = 1\nfeed A = sin(t)', { A: (sin(2) - cos(2) + exp(-2)) / 2 }],
    ['reactor dilution = t\nspecies A = 1', { A: exp(-2) }],
    ['reactor dilution = A\nspecies A = 1', { A: 1 / 3 }],
    ['reactor volume = 1, inflow = 2, outflow = 0\nfeed A = 1\nspecies B = 1', { A: 0.8, B: 0.2, volume: 5 }],
    ['reactor volume = 4, inflow = 1, outflow = 2\nspecies A = 1', { A: 0.5, volume: 2 }],
    ['reactor volume = 4, outflow = volume\nspecies A = 1', { A: 1, volume: 4 * exp(-2) }],
    ['reactor volume = 1, inflow = if(volume < 2, 1, 0), outflow = 0\nspecies A = 1', { A: 0.5, volume: 2 }],
    ['param q = 0\nreactor volume = 1, inflow = q\nspecies A = 1\nat t = 1: q = 3', { A: exp(-3) }],
    ['reactor dilution = 1\nfeed X = 1\nd[X]/dt = -X', { X: (1 - exp(-4)) / 2 }],
    ['reactor dilution = 1\nfeed I = 3\nI -> P ; 2\nsteady I', { I: 1, P: 2 * (1 - exp(-2)) }],
    [
      'units concentration = mM, time = min\nreactor volume = 500 {mL}, inflow = 15 {L/h}\nfeed A = 1 {M}',
      { A: 1000 * (1 - exp(-1)) },
    ],
  ])('%s', (text, expected) => void checkValues(text, 2, expected));

  it('follows a changed volume, and an including file replaces it', () => {
    checkValues(
      'reactor volume = 4, inflow = 1\nspecies A = 1',
      2,
      { A: exp(-2) },
      { set: [{ name: 'volume', value: 1 }] },
    );
    const files = { 'tank.rxn': 'reactor volume = 1, inflow = 1\nfeed A = 1' };
    expect(diagnosticsOf('include "tank.rxn"\nreactor volume = 2, inflow = 1\nfeed A = 2', files)).toEqual([]);
  });

  it('does not run on once it is empty', () => {
    const run = simulate('reactor volume = 1, inflow = 0, outflow = 1\nspecies A = 1\nsimulate 0 .. 3');
    expect(run.status).not.toBe('ok');
    expect(run.reached).toBeLessThan(1.01);
  });

  it.each([
    ['reactor volume = 1', '1 bad-vessel', 'needs a volume and a flow'],
    ['reactor inflow = 1', '1 bad-vessel', 'needs a volume and a flow'],
    ['reactor volume = 1, inflow = 1, dilution = 1', '1 bad-vessel', 'not both'],
    ['reactor volume = 1, inflw = 1', '1 bad-vessel', 'Did you mean inflow?'],
    ['reactor dilution = 1, dilution = 2', '1 bad-vessel', 'twice'],
    ['reactor dilution = 1\nreactor dilution = 2', '2 duplicate-definition', 'The reactor'],
    ['feed A = 1', '1 bad-vessel', 'needs a reactor'],
    ['reactor dilution = 1\nfeed A = 1\nfeed A = 2', '3 duplicate-definition', 'The feed of A'],
    ['reactor dilution = 1\nvar T = 300\nfeed T = 350', '3 not-a-species', 'only a species flows'],
    ['reactor dilution = 1\nfixed O2 = 1\nfeed O2 = 2', '3 not-a-species', 'a fixed species'],
    ['param volume = 1\nreactor volume = 2, inflow = 1', '2 duplicate-definition', 'volume'],
    ['reactor volume = 1, inflow = 1, outflow = 0\ndvolume/dt = 1', '1 conflicting-equations', 'determine the volume'],
    ['reactor volume = 1 {L}, inflow = 1 {1/s}', '1 unit-mismatch', 'L/s'],
    ['reactor dilution = 1 {s}', '1 unit-mismatch', '1/s'],
    ['reactor dilution = 1\nfeed A = 1 {K}', '2 unit-mismatch', 'mol/L'],
  ])('is refused: %s', (text, expected, mentions) => checkError(text, expected, mentions));

  it.each([
    [
      'balance N, O\nreactor dilution = 1\nfeed NO = 1, O3 = 1\nNO + O3 -> NO2 + O2 ; 1\nNO2 -> 0 ; 0 # allow: unbalanced-element',
      [],
    ],
    ['reactor dilution = 1\nfeed A = 1\n0 -> A ; 1\nA -> 0 ; 1', []],
    ['reactor dilution = 1\nfeed A = 1\nA + B -> C ; 1', ['3 never-fires']],
    ['reactor dilution = 1\nspecies NO2 = 1\nfeed N02 = 1\nNO2 -> NO ; 1', ['3 likely-typo']],
    ['reactor volume = 0, inflow = 1, outflow = 0\nfeed A = 1', ['1 empty-vessel']],
    ['reactor dilution = -1\nfeed A = 1', ['1 negative-constant']],
    ['reactor dilution = 1\nfeed A = -1', ['2 negative-concentration']],
    ['reactor dilution = if(t == 1, 1, 0)\nspecies A = 1, B = 1', ['1 instant-rate']],
  ])('is checked: %s', (text, expected) => expect(diagnosticsOf(text)).toEqual(expected));
});

describe('compartments', () => {
  const TWO = 'compartment small = 1: A\ncompartment large = 4: B\nspecies A = 1\n';

  it.each([
    [`${TWO}A -> B ; 1`, { A: exp(-2), B: (1 - exp(-2)) / 4 }],
    [`${TWO}A <=> B ; 1, 1`, { A: 0.2 + 0.8 * exp(-2.5) }],
    [`${TWO}0 -> B + A ; 1`, { A: 9, B: 2 }],
    [`${TWO}hv + A -> 2 B + C ; rate = 0.25`, { A: 0.5, B: 0.25, C: 0.5 }],
    [`${TWO}species B = 1\nB + 2 A -> B ; 1`, { A: 1 / 17, B: 1 }],
    ['compartment out = 5: F\nfixed F = 2\nF -> A ; 1', { A: 20 }],
    [
      'for i in 1 .. 2: compartment cell = 2: P_{i}\nspecies P_1 = 1\nP_1 -> P_2 + X ; 1',
      { P_2: 1 - exp(-2), X: 2 - 2 * exp(-2) },
    ],
  ])('carry amounts across: %s', (text, expected) => void checkValues(text, 2, expected));

  it.each([
    ['compartment c = 1 + t^2: A', 5],
    ['let r = 1 + t\nfunction cube(x) = x^3\ncompartment c = cube(r): A', 27],
    ['table grown = (0, 1), (1, 3), (4, 6)\ncompartment c = grown(t): A', 4],
    ['compartment c = min(1 + t, 2): A', 2],
    ['compartment c = 1: A\ndc/dt = c', exp(2)],
    ['var V = 1\ndV/dt = A * V\ncompartment c = V: A', 3],
    ['compartment c = 1 + W: A\n0 -> W ; 3', 7],
    ['compartment c = 1: A\nat t = 1: c = 4', 4],
    ['param r = 1, V = r^3\ncompartment c = V: A\nat t = 1: r = 2', 8],
    ['param V = 1\ncompartment c = V * (1 + t): A\nwhen A < 0.5: V = 0.1', 0.3],
    ['param a = 1, b = 0\ncompartment c = a + b: A\nat t = 1: a = 2\nat t = 1: b = 3', 5],
    ['compartment c = 1: A\ndc/dt = 1\nat t = 1: c = c / 4', 1.5],
    ['compartment c = 1: A\nevery 0.5 from 0.5: c = 2 * c', 16],
    ['species W = 1\ncompartment c = W: A\ncompartment d = if(t < 1, 1, 4): W', 0.25],
    ['compartment c = if(t < 1, 1, 3): A', 3],
    ['compartment c = if(t > 0, 3, 1): A', 3],
    ['compartment c = if(t >= 0, 1, 3): A', 1],
    ['compartment c = if(t <= 0.5, 1 + t, if(1 > t, 4, 2 * t + 1)): A', 5],
    ['compartment c = (t < 1) + 6 * (t >= 1): A', 6],
    ['param a = 1, b = 1\ncompartment c = 1 + (t > a) + 2 * (t > b and t < 9): A', 4],
  ])('keep the amount as the size changes: %s', (text, size) => {
    checkValues(`species A = 1\n${text}\nlet amount = A * c`, 2, { A: 1 / size, amount: 1 });
  });

  it('leave a concentration that the event sets itself as it says', () => {
    checkValues('species A = 1, B = 1\ncompartment c = 1: A, B\nat t = 1: c = 2, A = 7', 2, { A: 7, B: 0.5 });
  });

  it('keep the amount also where a parameter in between was given a value', () => {
    const text = 'species A = 1\nparam r = 1, V = 2 * r\ncompartment c = V: A\nat t = 1: r = 2\nlet amount = A * c';
    checkValues(text, 2, { amount: 10 }, { set: [{ name: 'V', value: 10 }] });
  });

  it.each([
    ['compartment c = 1: B', '2 unknown-name', 'B is not defined'],
    ['var x\ncompartment c = 1: x', '3 not-a-species', 'only species'],
    ['compartment c = 1: A\ncompartment d = 2: A', '3 duplicate-definition', 'The compartment of A'],
    ['species B\ncompartment c = 1: A\ncompartment c = 2: B', '4 duplicate-definition', 'c is already'],
    ['compartment c = 1 + A: A', '2 no-rate', 'the growth of c: it depends on itself'],
    ['reactor volume = 1, inflow = 1, outflow = 0\ncompartment c = volume: A', '3 bad-vessel', 'diluted twice'],
    ['compartment c = 1 + floor(t): A', '2 bad-vessel', 'may jump at floor(t)'],
    ['species B\ncompartment c = if(B > 1, 1, 2): A', '3 bad-vessel', 'may jump'],
    ['compartment c = 1: A\nwhen t > 1 after 1: c = 2', '3 bad-vessel', 'delayed event'],
    ['compartment c = 1 + t: A\nat t = 1: c = 2', '3 not-settable', 'follows its expression'],
    ['species B\ncompartment c = 1 {L}: A\ncompartment d = 1 {g}: B', '4 unit-mismatch', 'first compartment'],
  ])('are refused: %s', (text, expected, mentions) => checkError(`species A = 1\n${text}`, expected, mentions));

  it('are balanced in molecules, and not in concentrations', () => {
    const text = 'balance N, O\ncompartment gas = 9: N2O4\nspecies N2O4 = 1\nN2O4 <=> 2 NO2 ; 1, 1';
    expect(diagnosticsOf(text)).toEqual([]);
    expect(diagnosticsOf(text.replace('2 NO2', 'NO2'))).toEqual(['4 unbalanced-element']);
  });
});

import { describe, expect, it } from 'vitest';
import { evaluatorAtStart } from '../../../engine/model/values';
import { symbol } from '../../../engine/symbolic/build';
import { rateConstantUnit } from '../../../engine/units/system';
import { mechanismOf, modelOf } from '../../support/mechanism';

const AVOGADRO = 6.02214076e23;
const MOLECULES = 'concentration = molecule/cm3';

function checkValue(units: string, value: string, expected: number): void {
  const model = modelOf(`${units && `units ${units}`}\nparam x = ${value}`);
  expect(evaluatorAtStart(model, 0)(symbol('x')) / expected).toBeCloseTo(1, 11);
}

describe('conversion', () => {
  it.each([
    ['', '5 {mM}', 5e-3],
    ['', '2 {mol/m3}', 2e-3],
    ['', '6 {L/(mol min)}', 0.1],
    ['', '6 {dm³ mol⁻¹ min⁻¹}', 0.1],
    ['', '6 {M^-1·min^-1}', 0.1],
    ['', '6 {L/mol/min}', 0.1],
    ['', '6 {L/mol min}', 0.1],
    ['', '1e-12 {cm3 molecule-1 s-1}', 1e-15 * AVOGADRO],
    ['', '1 {cm^6/(molecule^2 s)}', 1e-6 * AVOGADRO ** 2],
    ['', '1 {mM^(1/2)/s}', Math.sqrt(1e-3)],
    ['', '25 {°C}', 298.15],
    ['', '-5 {degC}', 268.15],
    ['', '6 {°C/min}', 0.1],
    ['', '10 {kcal/mol}', 41_840],
    ['', '1 {eV}', 96_485.33212331],
    ['', '760 {Torr}', 101_325],
    ['', '21 {%}', 0.21],
    ['concentration = µM, time = min', '1e6 {1/(M s)}', 60],
    ['concentration = mg/L, time = day', '2 {g/m3/h}', 48],
    [MOLECULES, '1 {M}', AVOGADRO / 1000],
    [`${MOLECULES}, air = 2.5e19 molecule/cm3`, '40 {ppb}', 1e12],
    ['concentration = ppb', '2 {1/(ppm s)}', 2e-3],
    ['concentration = ppb', '50 {kJ/mol}', 5e4],
    ['concentration = ppm, time = min, air = 2.5e19 molecule/cm3', '1e-14 {cm3/(molecule s)}', 15],
    ['concentration = Torr', '1 {atm}', 760],
    ['pressure = bar', '2 {MPa}', 20],
    ['energy = kJ/mol', 'arrhenius(1, 8.31446261815324, 1000)', Math.exp(-1)],
    ['energy = eV', 'arrhenius(1, 8.31446261815324 {kJ/mol}, 1000 {K})', Math.exp(-1)],
    ['', '1 {atm} / (8 {J/(mol K)} * 300 {K})', 101.325 / 2400],
    [
      `${MOLECULES}, pressure = Torr, energy = kcal/mol`,
      '1 {atm} / (8 {J/(mol K)} * 300)',
      (0.101325 / 2400) * AVOGADRO,
    ],
    ['concentration = mM', '1 {atm} / (0.08 {L atm/(mol K)} * 300 {K})', 1000 / 24],
  ])('with units %j, %s', checkValue);

  it('labels the model and its values', () => {
    const model = modelOf('units time = min\nparam k = 1 {1/(mM s)}, j = k * 2 {mM}, bare = 1\nspecies A = 1');
    expect(model.units).toEqual({ concentration: 'mol/L', time: 'min' });
    expect([...model.parameters, ...model.states].map(({ unit }) => unit)).toEqual([
      'L/(mol min)',
      '1/min',
      undefined,
      'mol/L',
    ]);
    expect(modelOf('species A = 1').units).toBeUndefined();
  });

  it.each([
    ['mol/L', 0, 'mol/(L s)'],
    ['mol/L', 1, '1/s'],
    ['mol/L', 1.5, 'L^0.5/(mol^0.5 s)'],
    ['uM', 2, '1/(uM s)'],
    ['molecule cm-3', 3, 'cm6/(molecule^2 s)'],
  ])('in %s, a constant of order %d is in %s', (concentration, order, expected) => {
    expect(rateConstantUnit({ units: { concentration, time: 's' } }, order)).toBe(expected);
  });
});

describe('checking', () => {
  it.each([
    ['A + B -> C ; 1 {1/s}', 'unit-mismatch', 'order 2, so its rate constant must be in L/(mol s)'],
    [
      'param k = 1 {1/(M s)}\nlet j = k * exp(-100 / 300)\nA -> B ; j',
      'unit-mismatch',
      'in 1/s, but this is in L/(mol s)',
    ],
    ['A <=> B + C ; 1 {1/s}, 1 {1/s}', 'unit-mismatch', 'reverse reaction is of order 2'],
    ['A <=> B + C ; 1, K = 1 {1/M}', 'unit-mismatch', 'K must be in mol/L'],
    ['A -> B ; rate = 1 {1/s}', 'unit-mismatch', 'mol/(L s)'],
    ['2 A -> B ; arrhenius(1 {1/s}, 0.5, 1 {kJ/mol}, 300)', 'unit-mismatch', 'L/(mol s)'],
    ['A -> B ; arrhenius(1, 500 {K}, 300)', 'unit-mismatch', 'activation energy must be in J/mol'],
    ['function f(k) = k * [A]\nA -> B ; f(1 {1/s})', 'unit-mismatch', 'order 1'],
    ['species A = 1 {g}', 'unit-mismatch', 'concentration of A'],
    ['let x = 1 {s} + 1 {M}', 'unit-mismatch', 'cannot be added'],
    ['let x = exp(-50 {kJ/mol} / 300 {K})', 'unit-mismatch', 'argument of exp'],
    ['var T = 300 {K}\ndT/dt = 2 {K}', 'unit-mismatch', 'K/s'],
    ['species A\nwhen A > 1 {min}: A = 0', 'unit-mismatch', 'compared'],
    ['param k = 1 {1/s}\nsimulate 0 .. 1 {h} with k = 1 {M}', 'unit-mismatch', 'k must be in 1/s'],
    ['simulate 0 .. 1 {m}', 'unit-mismatch', 'time'],
    ['2 A -> B ; 1e-12 {cm3/s}', 'unit-mismatch', 'L/(mol s)'],
    ['species A = 40 {ppb}', 'unknown-unit', 'units air'],
    ['species A = 1 {mol/litre}', 'unknown-unit', '"litre"'],
    ['param T = 25 {C}', 'unknown-unit', '°C'],
    ['param x = 1 {mol/(L}', 'unknown-unit', 'cannot be read'],
    ['units time = M', 'unknown-unit', 'does not suit time'],
    ['units temperature = °C', 'unknown-unit', '25 {°C}'],
    ['units tme = s', 'unknown-unit', 'Did you mean time'],
    ['units time = s\nunits time = min', 'conflicting-units', 'already s'],
  ])('%j', (text, code, mentions) => {
    expect(mechanismOf(text).diagnostics).toMatchObject([{ code, message: expect.stringContaining(mentions) }]);
  });

  it.each([
    'A + B -> C ; 2 * 1 {1/(M s)}',
    '1/2 A -> B ; 1 {M^0.5/s}',
    'A -> B ; rate = 1 {mM/s} * [A] / (2 + [A]) * (1 + sin(t))',
    'A -> B ; rate = 1 {1/s} * sqrt([A] * [B]) * if(t < 1 {h}, 1, 0)',
    'param T = 300 {K}\nA -> B ; 1 {1/s} * exp(-5 {kJ/mol} / (8.314 {J/(mol K)} * T)) * (T / 300)^2',
    `units ${MOLECULES}\n2 A -> B ; 1e-12 {cm3/s}\nspecies A = 1e6 {cm-3}`,
    'param T = 300 {K}\nfixed M = 1 {bar} / (8.314 {J/(mol K)} * T)',
    'units concentration = M\nunits concentration = mol/L',
  ])('accepts %j', (text) => {
    expect(mechanismOf(text).diagnostics).toEqual([]);
  });
});

import { describe, expect, it } from 'vitest';
import { analyseSensitivity } from '../../../engine/analysis/sensitivity';
import { expectClose, simulatorOf } from './support';

const { exp, log } = Math;
const SERIES = 'param k1 = 0.5, k2 = 0.2\nspecies A = 2\nA -> B ; k1\nB -> C ; k2\n';

const withMeasures = (text: string, measures: string[]) =>
  simulatorOf(`${measures.map((e, i) => `measure m${i} = ${e}\n`).join('')}${text}`);

/** Holds the derivative of each expression, by each factor, to central differences of tight runs. */
function checkByDifferences(text: string, measures: string[], factors: string[], request = {}, within = 3e-4) {
  const simulator = withMeasures(text, measures);
  const columns = measures.map((_, i) => `m${i}`);
  const result = analyseSensitivity(simulator, { columns, parameters: factors, points: 1, ...request });
  expect([result.refusal, result.run.warnings]).toEqual([undefined, []]);
  factors.forEach((name, factor) => {
    const { value } = result.factors[factor];
    const step = 1e-4 * (value || 1);
    const [below, above] = [value - step, value + step].map(
      (moved) => simulator.run({ set: [{ name, value: moved }], rtol: 1e-12, times: [], measures: true }).measures!,
    );
    measures.forEach((expression, i) => {
      const { derivatives, values } = result.outputs[i];
      const [actual, expected] = [derivatives[factor][0], (above[i].value - below[i].value) / (2 * step)];
      const scale = Math.max(Math.abs(expected), (0.01 * Math.abs(values[0])) / (value || 1), 1e-9);
      const label = `${expression} by ${name} is ${actual}, should be ${expected}`;
      expect.soft(Math.abs(actual - expected) / scale, label).toBeLessThanOrEqual(within);
    });
  });
}

describe('the sensitivity of a measure', () => {
  it('agrees with closed forms', () => {
    const simulator = withMeasures(`${SERIES}simulate 0 .. 20`, ['time_of_peak(B)', 'peak(B)', 'time_when(A < 1)']);
    const { outputs } = analyseSensitivity(simulator, { columns: ['m0', 'm1', 'm2'], parameters: ['k1', 'A'] });
    const tmax = log(2.5) / 0.3;
    const byK1 = (1 / 0.5 - tmax) / 0.3;
    const top = 2 * exp(-0.2 * tmax);
    const expected = [
      [byK1, 0],
      [-0.2 * top * byK1, top / 2],
      [-log(2) / 0.25, 1],
    ];
    outputs.forEach(({ derivatives }, output) =>
      derivatives.forEach((series, factor) => {
        expectClose(series[0], expected[output][factor], 2e-5);
        expect(new Set(series).size).toBe(1);
      }),
    );
  });

  it.each([{}, { verify: 'off' }])('is right for each kind, also nested, with %o', (request) => {
    const measures = [
      'peak(B) / initial(A) * k2',
      'time_of_trough(rate(B))',
      'time_of_peak(B * sin(k1 * t))',
      'trough(A)',
      'peak(A)',
      'time_of_trough(A)',
      'final(B)',
      'value_at(B, 1 / k1)',
      'integral(B * k2)',
      'time_when(A < initial(A) / 2)',
      'value_at(A, time_of_peak(B))',
      'time_when(t > time_of_peak(B) and B < peak(B) / 2)',
      'integral((A - final(A))^2)',
      'time_of_trough((C - peak(B))^2)',
    ];
    checkByDifferences(`${SERIES}simulate 0 .. 12`, measures, ['k1', 'k2', 'A'], request);
  });

  it('follows the thresholds, kinks and pulses of its own expression', () => {
    const measures = [
      'integral(if(B > c, 1, 0))',
      'integral(if(t < 10 * c, A, 3))',
      'integral(abs(B - c))',
      'integral(floor(A / c))',
      'integral(A * exp(-((B - c) / 1e-3)^2))',
      'peak(min(A, B))',
      'time_of_peak(min(B, c))',
      'peak(if(A > c, C, 0))',
      'time_when(floor(C / c) > 1.5)',
      'time_of_peak(A / (1 + ((t - c) / 1e-4)^2))',
      'time_of_peak(exp(-((t - c) / 1e-5)^2) - (t - k1)^2)',
      'integral(B / (initial(A) - A))',
      'peak(k1 * B / (initial(A) - A))',
    ];
    checkByDifferences(`${SERIES}param c = 0.45\nsimulate 0 .. 12`, measures, ['k1', 'c']);
  });

  const DRUG = 'param k = 0.1, dose = 100, gap = 7, low = 30\nspecies D = 80\nD -> 0 ; k\n';
  const OF_DRUG = ['peak(D)', 'time_of_peak(D)', 'trough(D)', 'time_of_trough(D)', 'integral(D)', 'final(D)'];

  it.each([
    'every gap from gap: D = D + dose',
    'at t = gap: D = 2 * D + dose\nat t = 3 * gap: k = 2 * k',
    'when D < low: D = D + dose + t, low = 0.9 * low',
    'when D < low after gap: D = D + dose + t',
    '0 -> D ; if(t < gap, dose, 0)',
  ])('moves with %s', (line) => {
    const measures = [...OF_DRUG, 'time_when(D > 101)', 'value_at(D^2, time_of_trough(D))', 'integral(k * t)'];
    checkByDifferences(`${DRUG}${line}\nsimulate 0 .. 30`, measures, ['k', 'dose', 'gap', 'low', 'D']);
  });

  it('moves with a stop, and with the ends of the scenario', () => {
    const measures = [...OF_DRUG, 'final(t)', 'initial(t * D)'];
    checkByDifferences(
      `${DRUG}stop when D < low\nsimulate 0 .. 1e6`,
      [...measures, 'time_when(2 * D < 2 * low)'],
      ['k', 'low', 'D'],
    );
    checkByDifferences(`${DRUG}simulate gap .. low`, measures, ['k', 'gap', 'low']);
  });

  it('holds for fast and algebraic states', () => {
    const measures = ['time_of_peak(C)', 'peak(C)', 'time_when(C > 1e-9)', 'integral(C)', 'time_of_peak(rate(D))'];
    checkByDifferences(`${SERIES}C -> D ; 1e7\nsimulate 0 .. 12`, measures, ['k1', 'k2']);
    const constrained = `${SERIES}algebraic z = 0\nconstraint z^3 + z = k1 * B\nsimulate 0 .. 12`;
    checkByDifferences(constrained, ['time_of_peak(z)', 'time_when(z > 0.3)', 'integral(z)'], ['k1', 'k2']);
    const net = 'param k = 1\nspecies A = 1\nnet: A <=> B ; 1e10, 1e10\nB -> C ; k\nsimulate 0 .. 4';
    checkByDifferences(net, ['time_when(net < 0.1)', 'value_at(net, 1 / k)'], ['k'], {}, 1e-3);
  });

  it('holds for a trough at the very start of the last dosing interval', () => {
    const regimen =
      'param k = 0.1, tau = 12\nGut -> A ; 1\nA -> 0 ; k\nevery tau until 3.5 * tau: Gut = Gut + 1\nsimulate 0 .. 4 * tau';
    checkByDifferences(
      regimen,
      ['trough(if(t >= 3 * tau, A, 1e9))', 'time_of_trough(if(t >= 3 * tau, A, 1e9))'],
      ['k', 'tau'],
    );
  });

  it('holds for an integrand with kinks at 0', () => {
    const infusions = 'param k = 0.23\n0 -> X ; if(mod(t, 3.1) < 1.3, 1.05, 0)\nX -> 0 ; k\nsimulate 0 .. 3.9 * 3.1';
    checkByDifferences(infusions, ['integral(max(X - 1, 0))'], ['k']);
  });

  it('by a reaction reaches rate(X)', () => {
    const simulator = withMeasures(`${SERIES}let r = rate(B)\nsimulate 0 .. 12`, [
      'trough(rate(B))',
      'time_of_peak(rate(C))',
    ]);
    const request = { columns: ['m0', 'm1', 'r'], times: [1] };
    const [byReactions, byParameters] = (['reaction', 'parameter'] as const).map(
      (kind) => analyseSensitivity(simulator, { ...request, by: [kind] }).outputs,
    );
    byReactions.forEach(({ derivatives }, output) =>
      derivatives.forEach(([value], factor) => expectClose(value, byParameters[output].derivatives[factor][0])),
    );
  });

  it('is of the whole run wherever the rows end, and is among the default outputs', () => {
    const simulator = withMeasures(`${SERIES}simulate 0 .. 4`, ['final(A)']);
    const { outputs, times } = analyseSensitivity(simulator, { at: 1, points: 1 });
    expect([[...times], outputs.map(({ name }) => name)]).toEqual([[1], ['A', 'B', 'C', 'm0']]);
    expectClose(outputs[0].derivatives[0][0], -2 * exp(-0.5));
    expectClose(outputs[3].derivatives[0][0], -8 * exp(-2));
  });

  it('has its last row at a stop', () => {
    const simulator = withMeasures(`${SERIES}stop when A < 1\nsimulate 0 .. 40`, ['final(A)']);
    for (const columns of [['m0', 'A'], ['m0']]) {
      const { outputs, times } = analyseSensitivity(simulator, { columns, times: [1, 2, 3] });
      expect(times).toHaveLength(2);
      expectClose(times[1], 2 * log(2));
      expectClose(outputs[0].derivatives[0][1], 0);
      if (outputs[1]) expectClose(outputs[1].derivatives[0][1], -2 * log(2));
    }
  });

  it.each([
    ['time_when(A > 5)', '', /m0 has no value/],
    ['time_of_peak(-(t - 1)^4 + 0 * k1 + (k1 - 0.5) * t)', '', /m0 does not change smoothly/],
    ['peak(B)', 'B -> 0 ; delay(A, 1)', /cannot follow delay/],
    ['peak(delay(B, 1))', '', /cannot follow delay/],
    ['peak(B)', 'var x = 1\ndx/dt = x^2', /Measures need the whole run/],
  ])('of %s is refused with the reason', (measure, line, reason) => {
    const simulator = withMeasures(`${SERIES}${line}\nsimulate 0 .. 4`, [measure]);
    const { refusal, outputs } = analyseSensitivity(simulator, { columns: ['m0'], parameters: ['k1'] });
    expect(refusal).toMatch(reason);
    expect(outputs[0].derivatives[0].at(-1)).toBeNaN();
  });

  it('of a state is refused under delay()', () => {
    const { refusal } = analyseSensitivity(simulatorOf(`${SERIES}B -> 0 ; delay(A, 1)\nsimulate 0 .. 4`));
    expect(refusal).toMatch(/cannot follow delay/);
  });
});

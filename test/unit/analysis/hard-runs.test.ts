import { describe, expect, it, vi } from 'vitest';
import { runVerified } from '../../../engine/analysis/accuracy';
import { analyseSensitivity } from '../../../engine/analysis/sensitivity';
import { expectClose, runSweep, simulatorOf } from './support';

const { exp, log, PI, sin } = Math;

describe('derivatives where rates nearly cancel', () => {
  it.each([1e9, 1e12, 1e13])('are right beside an equilibrium with constants near %d', (fast) => {
    const simulator = simulatorOf(`
      param k = 0.37
      species A = 2.1, B = 1.3
      net: A <=> B ; ${1.3 * fast}, ${2.1 * fast}
      B -> C ; k
      measure late = time_when(t > 0.01 and net < 0.1), early = value_at(net, 2)
      simulate 0 .. 12`);
    const { outputs, run } = analyseSensitivity(simulator, { columns: ['A', 'net', 'early', 'late'], times: [2] });
    const [k, share] = [0.37, 1.3 / 3.4];
    const A = 2.1 * exp(-2 * share * k);
    const net = share * k * A;
    const late = log(21 * share * k) / (share * k);
    const expected = [
      [A, -2 * share * A],
      [net, net * (1 / k - 2 * share)],
      [net, net * (1 / k - 2 * share)],
      [late, (1 / (share * k) - late) / k],
    ];
    expect(run.warnings).toEqual([]);
    expect(outputs.slice(2).map(({ isSpent }) => isSpent[0])).toEqual([0, 0]);
    outputs.forEach(({ name, values, derivatives }, output) => {
      expectClose(values[0], expected[output][0], 1e-4, name);
      expectClose(derivatives[0][0], expected[output][1], 3e-4, `the derivative of ${name}`);
    });
  });

  it("are right for the flat trough of a rate in Robertson's problem", () => {
    const simulator = simulatorOf(`
      param k1 = 0.04
      species A = 1
      A -> B ; k1
      2 B -> B + C ; 3e7
      B + C -> A + C ; 1e4
      measure lowest = time_of_trough(rate(B))
      simulate 0 .. 0.1`);
    const [{ values, derivatives }] = analyseSensitivity(simulator, { columns: ['lowest'], points: 1 }).outputs;
    // From central differences of SciPy's DOP853 at rtol = 1e-13.
    expectClose(values[0], 8.329256e-3, 1e-4);
    expectClose(derivatives[0][0], -0.104873, 5e-4);
  });
});

describe('a run that stops at a tiny share of its span', () => {
  const CLOCK = 'species A = 1\nA -> B ; 1e-6\nstop when B > 1e-5\nsimulate 0 .. 1e9\n';

  it('is checked with steps that suit its length', () => {
    const run = runVerified(simulatorOf(`${CLOCK}0 -> P ; 1e-3 + 1 / (1 + (100 * (t * t - 14 * t + 49))^15)`));
    expect(run.warnings).toEqual([]);
    expectClose(run.columns.at(-1)!.values.at(-1), 0.01 + (0.2 * (PI / 30)) / sin(PI / 30), 1e-3);
  });

  it.each([
    ['a plot', (simulator) => runVerified(simulator).t],
    ['sensitivities', (simulator) => analyseSensitivity(simulator).times],
  ])('has rows all along for %s', (_, timesOf) => {
    const times: number[] = Array.from(timesOf(simulatorOf(CLOCK)));
    expectClose(times.at(-1), 10.00005, 1e-6);
    expect(Math.max(...times.slice(1).map((t, row) => t - times[row]))).toBeLessThan(0.2);
  });
});

describe('a window that opens or closes with a dose', () => {
  // Three periods are rounded to the dose's time, below it and above it.
  it.each([3, 2.3, 1.1, 0.7])('switches with it, for a period of %d', (tau) => {
    const simulator = simulatorOf(`
      param tau = ${tau}
      X -> 0 ; 0.2
      every tau until 3.5 * tau: X = X + 1
      measure low = trough(if(t >= 3 * tau, X, 1e9)), lower = trough(if(t > final(t) - tau, X, 1e9))
      measure high = peak(if(t < 3 * tau, X, 0)), dosed = value_at(X, time_when(t >= 3 * tau))
      measure area = integral(if(t >= final(t) - tau, X, 0))
      simulate 0 .. 4 * tau`);
    const exact = (period: number): number[] => {
      const left = exp(-0.2 * period);
      const third = 1 + left + left ** 2;
      const fourth = 1 + left * third;
      return [left * fourth, left * fourth, third, fourth, (fourth * (1 - left)) / 0.2];
    };
    const { outputs } = analyseSensitivity(simulator, { columns: ['low', 'lower', 'high', 'dosed', 'area'] });
    outputs.forEach(({ name, values, derivatives }, i) => {
      expectClose(values[0], exact(tau)[i], 1e-5, name);
      expectClose(derivatives[0][0], (exact(tau + 1e-5)[i] - exact(tau - 1e-5)[i]) / 2e-5, 1e-4, `${name} by tau`);
    });
  });
});

describe('a measure of a fast wave', () => {
  const runOf = (frequency) =>
    simulatorOf(`A -> B ; 1\nmeasure area = integral(sin(${frequency} * t))\nsimulate 0 .. 10`).run();

  it('is given up long before the limit that its pace leads to', () => {
    const { measures, notes } = runOf(1e7);
    expect(measures![0].value).toBeNaN();
    expect(notes[0].message).toMatch(/too often to follow: 4\d,\d+ times/);
  });

  it('is followed where that pace stays within the limit', () => {
    expectClose(runOf(6e3).measures![0].value, (1 - Math.cos(6e4)) / 6e3, 1e-3);
  });
});

it('names a compartment that outgrows the numbers', () => {
  const { failure } = simulatorOf('compartment cell = exp(t): A\nspecies A = 1\nsimulate 0 .. 1000').run();
  expect(failure!.message).toMatch(/^At t = 709.*cell has grown too large/);
});

it('spares a sweep the measures that it does not show', () => {
  const simulator = simulatorOf(
    'param k = 1\nspecies A = 1\nA -> B ; k\nmeasure half = time_when(B > peak(B) / 2)\nsweep k = 1, 2\nsimulate 0 .. 5',
  );
  const solving = vi.spyOn(simulator, 'solving');
  const { runs } = runSweep(simulator, { points: 3, columns: ['A'], verify: 'off' });
  expect(runs.map(({ measures }) => measures)).toEqual([undefined, undefined]);
  expect(solving).toHaveBeenCalledTimes(2);
  expect(runSweep(simulator, { points: 3 }).runs[0].measures).toHaveLength(1);
});

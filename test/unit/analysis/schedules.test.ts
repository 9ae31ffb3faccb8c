import { describe, expect, test } from 'vitest';
import { analyseBudget, budgetTargets } from '../../../engine/analysis/budget';
import { compareSolvers } from '../../../engine/analysis/compare';
import { analyseSensitivity } from '../../../engine/analysis/sensitivity';
import { analyseStiffness } from '../../../engine/analysis/stiffness';
import { expectClose, simulatorOf } from './support';

const { exp } = Math;
const DRUG = 'param k = 0.3\nspecies A = 1\nA -> B ; k\n';

describe('sensitivities', () => {
  test.each([
    ['every', 'param P = 1.3, s = 0.4, d = 2\nevery P from s until 6: A = A + d * t'],
    ['every from the start', 'param P = 1.3, d = 2\nevery P: A = A + d'],
    ['every from before the start', 'param P = 1.3, s = -3\nevery P from s: A = A + 1'],
    ['every from a start that moves', 'param P = 1.3, s = 0.6\nevery P: A = A + t\nsimulate s .. 7'],
    ['every until a time that moves along', 'param P = 1.3\nevery P until 3 * P: A = A + 1'],
    ['every with a period that it changes', 'param P = 0.7, g = 1.4\nparam Q = P\nevery Q: A = A + 1, Q = g * Q'],
    ['two every lines in step', 'param P = 1.3\nevery P: A = A + 1\nevery 2 * P: A = 2 * A'],
    ['a delayed event', 'param D = 1.5, c = 0.6\nwhen A < c after D: A = 1 + B, B = t'],
    ['a delay that follows the state', 'param D = 3\nwhen A < 0.6 after D * B: A = 1, k = k * A'],
    ['several pending firings', 'param D = 2.9, w = 5\nwhen sin(w * t) > 0.5 after D: A = B + 1'],
    ['a delayed event that another sets off', 'param T = 1, D = 2\nat t = T: A = 3\nwhen A > 2 after D: B = A * B'],
  ])('agree with differences across %s', (_, events) => {
    const simulator = simulatorOf(DRUG + events);
    const { outputs, factors, refusal } = analyseSensitivity(simulator, { times: [7], rtol: 1e-8 });
    expect(refusal).toBeUndefined();
    factors.forEach(({ name, value }, f) => {
      const [below, above] = [1 - 1e-5, 1 + 1e-5].map((by) =>
        simulator.run({ times: [7], rtol: 1e-12, set: [{ name, value: value * by }] }),
      );
      outputs.forEach((output, i) => {
        const difference = (above.columns[i].values[0] - below.columns[i].values[0]) / 2e-5;
        const error = Math.abs(output.derivatives[f][0] * value - difference);
        expect(error, `${output.name} by ${name}`).toBeLessThan(1e-5 * (Math.abs(difference) + 0.1));
      });
    });
  });

  test.each([
    ['every P: A = A + 1\nat t = 4: B = 0', /At t = 4, two events/],
    ['every P: A = A + 1\nevery 3: A = 2 * A', /At t = 6, two events/],
    ['every P until 6: A = A + 1', /At t = 6, an event falls on its own "until"/],
    ['every 3 from P - 2: A = A + 1', /very start/],
    ['when A < 0.5 after P - 2: A = 1', /delay of an event is 0/],
  ])('are refused where %j has none', (events, reason) => {
    const { refusal, outputs } = analyseSensitivity(simulatorOf(`${DRUG}param P = 2\n${events}`), { times: [7] });
    expect(refusal).toMatch(reason);
    expect(outputs[0].derivatives.map(([value]) => Number.isNaN(value))).toEqual([false, true]);
  });
});

describe('budgets', () => {
  function budgetOf(text, species, at) {
    const budget = analyseBudget(simulatorOf(text), { species, at });
    expect(Math.abs(budget.unexplained)).toBeLessThan(1e-8);
    return { ...budget, of: new Map(budget.terms.map((term) => [term.text, term.integral])) };
  }

  test('a thousand doses are one term', () => {
    const { of } = budgetOf(`${DRUG}every 0.01 from 0.01: A = A + 0.5`, 'A', 10);
    expect([...of.keys()]).toEqual(['the repeated event that sets A', 'A -> B']);
    expectClose(of.get('the repeated event that sets A'), 500, 1e-12);
  });

  test('a delayed event books the change that it makes on arrival', () => {
    const { of } = budgetOf(`${DRUG}when t >= 1 after 2: A = A + 1`, 'A', 4);
    expectClose(of.get('the delayed event that sets A'), 1 + exp(-0.3) - exp(-0.9));
  });

  test('flows are terms', () => {
    const { of } = budgetOf('reactor volume = 2, inflow = 1\nfeed A = 4\nA -> B ; 0.5', 'A', 3);
    expectClose(of.get('feed -> A'), 6);
    expectClose(of.get('A -> outflow'), -(2 + exp(-3)));
  });

  test('a delayed rate is a term, and a sum that holds a delay has no budget', () => {
    const text = `${DRUG}0 -> C ; delay(A, 2)\nlet both = A + delay(A, 2)`;
    expectClose(budgetOf(text, 'C', 5).terms[0].integral, 2 + (1 - exp(-0.9)) / 0.3);
    expect(budgetTargets(simulatorOf(text).model)).toEqual(['A', 'B', 'C']);
  });

  test('a stop ends it', () => {
    const { t, of } = budgetOf(`${DRUG}stop when A < 0.25`, 'A', 100);
    expectClose(t, Math.log(4) / 0.3);
    expectClose(of.get('A -> B'), -0.75);
  });
});

test('stiffness takes a delayed value as given, at the value that it had', () => {
  const text = 'species A = 1, X = 1\nA -> 0 ; 1\nX -> 0 ; 1000 * delay(A, 2)\n0 -> X ; delay(X, 1)';
  const { point, run } = analyseStiffness(simulatorOf(text), { at: 3 });
  expect(point.eigenvalues).toHaveLength(2);
  expectClose(point.fastest, 1000 * exp(-1));
  expectClose(point.lifetimes[1].lifetime, Math.E / 1000);
  expect(run.notes.map(({ code }) => code)).toEqual(['delays-as-given']);
});

describe('comparisons', () => {
  const errorsOf = (text, solvers) => compareSolvers(simulatorOf(text), { solvers }).results;

  test('each solver is judged up to its own stop, and by when that comes', () => {
    const [rodas, euler] = errorsOf(`${DRUG}stop when A < 0.5\nsimulate 0 .. 1e9`, ['rodas5', 'euler']);
    expect(rodas.error).toBeLessThan(1e-6);
    expectClose(euler.step, Math.LN2 / 0.3 / 1000, 1e-3);
    expect(euler.worst.name).toBe('t');
    expectClose(euler.error, (0.3 * euler.step) / 2, 1e-2);
  });

  test('a model with a delay', () => {
    const results = errorsOf('var y = 1\ndy/dt = -delay(y, 1)\nsimulate 0 .. 10', ['rodas5', 'ndf', 'rk4']);
    for (const { error } of results) expect(error ?? NaN).toBeLessThan(1e-5);
  });
});

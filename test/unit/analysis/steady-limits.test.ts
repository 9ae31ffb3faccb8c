import { describe, expect, test } from 'vitest';
import { findSteadyStates, kindText } from '../../../engine/analysis/steady';
import { continueSteadyStates } from '../../../engine/analysis/steady/continuation';
import { expectClose, simulatorOf } from './support';

const statesOf = (text) => findSteadyStates(simulatorOf(text), { verify: 'off' });
const follow = (text, vary) => continueSteadyStates(simulatorOf(text), { vary });
const valuesOf = ({ values }) => Object.fromEntries(values.map(({ name, value }) => [name, value]));

describe('a feed at the most that a step can take', () => {
  test.each([
    '0 -> S ; 1\nS -> 0 ; rate = S / (1 + S)',
    '0 -> S ; 1\nS -> 0 ; rate = tanh(S)',
    '0 -> S ; 1\nS -> P ; rate = 1 - exp(-S)',
    'species E = 1\n0 -> S ; 1\nE + S <=> ES ; 1, 1\nES -> E + P ; 1',
    '0 -> A ; 0.3\nA <=> S ; 1e3, 2e2\nS -> 0 ; rate = 0.1 * 3 * S^4 / (1e-12 + S^4)',
  ])('has no steady state, though the rates come to cancel in rounding: %#', (text) =>
    expect(statesOf(text)).toMatchObject({
      status: 'unbounded',
      failure: { message: expect.stringMatching(/[AS] grows without bound/) },
      states: [],
    }),
  );

  test.each([
    ['with a feed just below it', '0 -> S ; 1 - 2^-30\nS -> 0 ; rate = S / (1 + S)', 2 ** 30 - 1],
    ['where the step comes to its most', '0 -> S ; 1\nS -> 0 ; rate = min(1, S / 1e6)', 1e6],
    ['behind a fast exchange', '0 -> A ; 1e-6\nA <=> S ; 1e12, 1e12\nS -> 0 ; 1e-12', 1e6],
    ['where a slow supply ends', 'species A = 4\nA <=> B ; 1e9, 1e9\nA -> 0 ; 1\nA -> S ; 1\nS <=> T ; 1e9, 1e9', 1],
    ['after a dose', 'species S = 1\nS -> 2 S ; 1\nS -> 0 ; 1\nat t = 5: S = 3', 3],
  ])('is not mistaken for a growth that ends %s', (_, text, S) => {
    const { status, states } = statesOf(text);
    expect([status, states.length]).toEqual(['ok', 1]);
    expectClose(valuesOf(states[0]).S, S, 1e-6);
  });
});

describe('a compartment whose size is a variable', () => {
  const EPIDEMIC =
    'param k = 0.6\ncompartment c = 1: A, B\ndc/dt = c * (1 - c / 2.7)\nspecies A = 10, B = 0.1\nA + B -> 2 B ; 1\nB -> A ; k';

  test('has isolated states, with the amounts of the start', () => {
    const { states, continuum } = statesOf(EPIDEMIC);
    expect([continuum, ...states.map(kindText)]).toEqual([false, 'stable node', 'unstable saddle']);
    expectClose(valuesOf(states[0]).B, 10.1 / 2.7 - 0.6, 1e-7);
    expectClose(valuesOf(states[1]).A, 10.1 / 2.7, 1e-7);
  });

  test('may also stand still', () => {
    const { states } = statesOf(EPIDEMIC.replace('c * (1 - c / 2.7)', 'g * c\nparam g = 0'));
    expect(states.map((state) => valuesOf(state).A)).toEqual([expect.closeTo(0.6, 9), expect.closeTo(10.1, 9)]);
  });

  test('lists the state of the run once, though diluting a steady species loses a little', () => {
    const text = 'compartment c = 1: A, I\ndc/dt = 3 - c\nsteady I\nspecies A = 6\nA <=> I ; 2, 100\nI <=> B ; 100, 1';
    expect(statesOf(text)).toMatchObject({ states: [{ reached: true, isolated: true }], continuum: false });
  });

  test('has branches', () => {
    const { bifurcations, notes } = follow(EPIDEMIC, { name: 'k', from: 0.1, to: 5, log: false });
    expect([bifurcations.map(({ kind }) => kind), notes]).toEqual([['branch-point'], []]);
    expectClose(bifurcations[0].at, 10.1 / 2.7, 1e-8);
  });

  test('may follow its contents and the varied value, and trade with other sizes', () => {
    const text =
      'param p = 1\nvar w = 0.5\ncompartment c = p + w^2: A\ncompartment o = 7: B\ndw/dt = A - w\nspecies A = 6\nA <=> B ; 2, 1\nB <=> C ; 1, 1';
    const [{ points }, ...others] = follow(text, { name: 'p', from: 1, to: 3, log: false }).branches;
    expect([others, points.length > 50]).toEqual([[], true]);
    for (const { at: p, values } of points) {
      const [w] = values;
      expectClose((p + w * w) * w + 7 * 2 * w + 2 * w, 6 * (p + 0.25), 1e-10);
    }
  });

  test('is still a continuum where the way decides', () =>
    expect(statesOf('compartment c = 1: A, B, C\ndc/dt = 3 - c\nspecies A = 6\nA -> B ; 2\nA -> C ; 1').continuum).toBe(
      true,
    ));
});

test("Gray and Scott's isola is found where it takes up 1/77 of the range", () => {
  const text = 'param k = 1\nspecies A = 1, B = 0.1\n0 -> A ; k\nA -> 0 ; k\nB -> 0 ; k + 0.062\nA + 2 B -> 3 B ; 1';
  const { bifurcations } = follow(text, { name: 'k', from: 1e-8, to: 1e4, log: true });
  const folds = bifurcations.filter(({ kind }) => kind === 'fold');
  expect(folds.length).toBe(2);
  for (const { at: k } of folds) expectClose(4 * (k + 0.062) ** 2, k, 1e-10);
});

test('a toggle switch that starts symmetric is not said to choose a side without a note', () => {
  const toggle = (U) =>
    `species U = ${U}, V = 1\ndU/dt = 10 / (1 + V^2) - U\ndV/dt = 10 / (1 + U^2) - V\nsimulate 0 .. 10`;
  const { states, notes } = statesOf(toggle(1));
  const hasChosen = states.find(({ reached }) => reached)!.stable;
  expect(notes.map(({ code }) => code)).toEqual(hasChosen ? ['on-a-border'] : []);
  expect(statesOf(toggle(1.1)).notes).toEqual([]);
});

import { describe, expect, it, vi } from 'vitest';
import { ADAPTIVE, begin, FOR_DAES, METHODS, ROBERTSON, solve, STIFF } from './drive';

const DECAY = 'species A = 1\nA -> B ; 1 + t / 10';
const decayed = (t: number) => Math.exp(-t - t ** 2 / 20);
const ROBERTSON_AT_40 = [0.7158270687, 9.185534765e-6, 0.2841637457];

function expectNear(actual: ArrayLike<number>, expected: number[], within: number) {
  expected.forEach((value, i) => expect(Math.abs(actual[i] / value - 1)).toBeLessThan(within));
}

describe.each(METHODS)('$name', ({ name, fixedStep, kind }) => {
  const step = fixedStep === 'required' ? 1e-3 : undefined;

  it('lands on each stop, however near, and never looks past it', () => {
    const { stepper, system, runTo } = begin(DECAY, name, { end: 2, step });
    const rates = vi.spyOn(system, 'rates');
    for (const stop of [5e-324, 1e-20, 0.3, 0.3 + 2 ** -54, 0.7, 0.7 + 1e-12, 2]) {
      rates.mockClear();
      expect(runTo(stop)).toBe('ok');
      expect(stepper.t).toBe(stop);
      expect(rates.mock.calls.filter(([t]) => t > stop)).toEqual([]);
    }
    rates.mockRestore();
    expectNear(stepper.y, [decayed(2)], 2e-3);
  });

  it('takes the same steps whether or not it is interpolated', () => {
    const plain = solve(DECAY, name, { end: 1, step });
    const { stepper, counters, stateAt, runTo } = begin(DECAY, name, { end: 1, step });
    runTo(1, (from) => stateAt((from + stepper.t) / 2));
    expect({ y: [...stepper.y], counters }).toEqual({ y: plain.y, counters: plain.counters });
  });

  it('forgets its history at a restart', () => {
    const { stepper, runTo, jumpTo } = begin(DECAY, name, { end: 2, step });
    for (let dose = 1; dose <= 20; dose++) {
      runTo(dose * 0.0777);
      jumpTo([1, 0]);
    }
    runTo(2);
    expectNear(stepper.y, [decayed(2) / decayed(20 * 0.0777)], 1e-3);
  });

  it('stops where a rate is undefined, keeps its last step and names the state', () => {
    const { status, t, y, stepper } = solve('var a = 1, b = 1\nda/dt = -a\ndb/dt = sqrt(1 - t)', name, {
      end: 2,
      step,
    });
    expect(status).not.toBe('ok');
    expect(t).toBeCloseTo(1, 1);
    expectNear(y, [Math.exp(-t), 5 / 3], 2e-3);
    expect(stepper.culprit()).toBe(1);
  });

  it('counts every evaluation of the rates, those of a numeric Jacobian too', () => {
    const options = { end: 1, step, implicit: Uint8Array.of(1, 1) };
    const symbolic = solve(DECAY, name, options);
    const numeric = solve(DECAY, name, { ...options, numericJacobian: true });
    expectNear(numeric.y, symbolic.y, 1e-5);
    expect(numeric.counters.rhs > symbolic.counters.rhs).toBe(kind !== 'explicit');
  });
});

describe.each(ADAPTIVE)('%s under step control', (solver) => {
  it('obeys the first and the longest step', () => {
    const { stepper, runTo } = begin(DECAY, solver, { end: 5, firstStep: 1e-7, maxStep: 0.02 });
    const steps: number[] = [];
    runTo(5, (from) => steps.push(stepper.t - from));
    expect(steps[0]).toBe(1e-7);
    expect(Math.max(...steps)).toBeLessThan(0.020001);
  });

  it('stops at a blow-up and names the state', () => {
    const { status, t, stepper } = solve('var a = 1, b = 1\nda/dt = -a\ndb/dt = b^2', solver, { end: 2 });
    expect(status).toMatch(/step-too-small|not-finite|newton-failed/);
    expect(t).toBeCloseTo(1, 3);
    expect(stepper.culprit()).toBe(1);
  });

  it.each([1e-15, 1e15])('takes the same course when time is scaled by %d', (scale) => {
    const run = (unit: number) => solve(`species A = 1\n2 A -> B ; ${1 / unit}`, solver, { end: 10 * unit });
    const [plain, scaled] = [run(1), run(scale)];
    expectNear(scaled.y, plain.y, 1e-6);
    expect(Math.abs(scaled.counters.steps - plain.counters.steps)).toBeLessThan(3);
  });

  it('starts where a derivative is infinite', () => {
    const { status, y } = solve('var a = 0, b = 0, c = 0\nda/dt = 1\ndb/dt = sqrt(a)\ndc/dt = sqrt(t)', solver, {
      end: 1,
    });
    expect(status).toBe('ok');
    expectNear(y, [1, 2 / 3, 2 / 3], 1e-4);
  });
});

describe.each(STIFF)('%s on stiff problems', (solver) => {
  it.each([false, true])('solves Robertson, numeric Jacobian: %s', (numericJacobian) => {
    const { y, counters } = solve(ROBERTSON, solver, { end: 40, rtol: 1e-7, numericJacobian });
    expectNear(y, ROBERTSON_AT_40, 1e-5);
    expect(counters.steps).toBeLessThan(3000);
  });

  it('follows Robertson to 1e11', () => {
    const { y } = solve(ROBERTSON, solver, { end: 1e11, rtol: 1e-6, atol: 1e-20 });
    expectNear(y, [2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505], 1e-3);
  });

  it.each(solver === 'ndf' ? [1e-4] : [1e-4, 1e-9])(
    'does not step over the end of a saturated reaction, Km = %d',
    (km) => {
      const { status, y } = solve(`species A = 1\nA -> B ; rate = A / (${km} + A)`, solver, { end: 5, rtol: 1e-4 });
      expect(status).toBe('ok');
      expect(y).toEqual([expect.closeTo(0, 10), expect.closeTo(1, 10)]);
    },
  );

  it.each([1e-12, 1e-100])('lets a species go truly negative, atol = %d', (atol) => {
    const { y, counters } = solve('species A = 1\nA -> 0 ; rate = 1', solver, { end: 2, atol });
    expectNear(y, [-1], 1e-9);
    expect(counters.steps).toBeLessThan(200);
  });

  it('resolves a transient that is shorter than the spacing of the times', () => {
    const text = 'species A = 1\nA -> B ; 1e9\nA -> C ; rate = 1e9 * A^2';
    const { status, y } = solve(text, solver, { start: 1e10, end: 1e10 + 1 });
    expect(status).toBe('ok');
    expectNear(y.slice(1), [Math.LN2, 1 - Math.LN2], 1e-4);
  });
});

it.each(FOR_DAES)('%s solves Robertson with its total as a constraint', (solver) => {
  const text = `${ROBERTSON.replace(', C', '')}\nalgebraic C = 0\nconstraint A + B + C = 1`;
  expectNear(solve(text, solver, { end: 40, rtol: 1e-7, atol: 1e-11 }).y, ROBERTSON_AT_40, 1e-5);
});

it.each(['implicit-euler', 'bdf2', 'bdf3', 'bdf4', 'bdf5', 'bdf6', 'radau5', 'sdimsim3'])(
  '%s crosses the transient of Robertson in a fixed step',
  (solver) => expectNear(solve(ROBERTSON, solver, { end: 40, step: 0.5 }).y, ROBERTSON_AT_40, 1e-2),
);

it.each(['bdf2', 'bdf3', 'bdf4', 'bdf5', 'bdf6'])('%s solves a pendulum of index 3', (solver) => {
  const text = `var x = 1, y = 0, u = 0, v = 0
    algebraic tension = 0
    dx/dt = u
    dy/dt = v
    du/dt = -tension * x
    dv/dt = -tension * y - 1
    constraint x^2 + y^2 = 1`;
  // A quarter of the period is the complete elliptic integral K(1/√2).
  const { status, y } = solve(text, solver, { end: 1.854074677301372, step: 1e-3 });
  expect(status).toBe('ok');
  expectNear([y[1], y[2], y[4]], [-1, -Math.SQRT2, 3], 1e-3);
});

it('ndf makes one factorisation serve several steps', () => {
  const { counters } = solve(ROBERTSON, 'ndf', { end: 1e5, numericJacobian: true });
  expect(counters.factorizations).toBeLessThan(counters.steps / 3);
  expect(counters.jacobians).toBeLessThan(counters.steps / 10);
});

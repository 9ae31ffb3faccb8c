import { describe, expect, it } from 'vitest';
import { ADAPTIVE, begin, errorsOf, FOR_DAES, METHODS, STIFF } from './drive';

const ORDERS = new Map(
  Object.entries({
    ...{ rodas3: 3, rodas4: 4, rodas5: 5, ros23: 2, radau5: 5, michelsen: 3, sdimsim3: 3, dopri5: 5, euler: 1, rk4: 4 },
    ...{ 'implicit-euler': 1, midpoint: 2, bdf1: 1, bdf2: 2, bdf3: 3, bdf4: 4, bdf5: 5, bdf6: 6, 'imex-euler': 1 },
  }),
);
/** The collocation polynomial is a cubic. Every other curve is as accurate as the steps. */
const curveOrderOf = (solver: string) => (solver === 'radau5' ? 4 : ORDERS.get(solver)!);

const AUTONOMOUS = {
  text: 'var x = 1, y = 1\ndx/dt = -x^2\ndy/dt = -y * x - y',
  exact: (t: number) => [1 / (1 + t), Math.exp(-t) / (1 + t)],
};
const TIME_DEPENDENT = {
  text: 'var x = 1\ndx/dt = cos(t) * x^2 / 3',
  exact: (t: number) => [1 / (1 - Math.sin(t) / 3)],
};
const INDEX_1 = {
  text: `var x = 1
    algebraic z = 1
    dx/dt = -z * x
    constraint z^3 + z = (1 + sin(t))^3 + 1 + sin(t) + x - exp(cos(t) - 1 - t)`,
  exact: (t: number) => [Math.exp(Math.cos(t) - 1 - t), 1 + Math.sin(t)],
};
const PROTHERO_ROBINSON = {
  text: 'var x = 1\ndx/dt = -1e6 * (x - 1 - sin(t)) + cos(t)',
  exact: (t: number) => [1 + Math.sin(t)],
};
const CONSTRAINT_ALONE = { text: 'algebraic z = 1\nconstraint z = 1 + sin(t)', exact: PROTHERO_ROBINSON.exact };

function measuredOrders({ text, exact }, solver: string) {
  const [coarse, fine] = [1 / 32, 1 / 64].map((step) =>
    errorsOf(text, solver, { end: 2, step, rtol: 1e-12, atol: 1e-15 }, exact),
  );
  expect([coarse.status, fine.status]).toEqual(['ok', 'ok']);
  return { atEnds: Math.log2(coarse.atEnds / fine.atEnds), inside: Math.log2(coarse.inside / fine.inside) };
}

it('knows the order of every method that can take a fixed step', () => {
  expect([...ORDERS.keys()]).toEqual(METHODS.filter(({ fixedStep }) => fixedStep !== 'never').map(({ name }) => name));
});

describe.each([...ORDERS])('%s', (solver, order) => {
  it.each(Object.entries({ AUTONOMOUS, TIME_DEPENDENT }))(`has order ${order}: %s`, (_, problem) => {
    const { atEnds, inside } = measuredOrders(problem, solver);
    expect(atEnds).toBeGreaterThan(order - 0.4);
    expect(atEnds).toBeLessThan(order + 0.9);
    expect(inside).toBeGreaterThan(curveOrderOf(solver) - 0.4);
  });

  it('is as accurate when stops cut its steps short', () => {
    const step = 1 / 32;
    const options = { end: 2, step, rtol: 1e-12, atol: 1e-15 };
    const { atEnds } = errorsOf(TIME_DEPENDENT.text, solver, options, TIME_DEPENDENT.exact);
    const { stepper, runTo } = begin(TIME_DEPENDENT.text, solver, options);
    for (const stop of [0.3 * step, 0.5 + 1e-7 * step, 1 - 1e-7 * step, 1 + 0.4 * step, 2]) {
      expect(runTo(stop)).toBe('ok');
      expect(Math.abs(stepper.y[0] - TIME_DEPENDENT.exact(stop)[0])).toBeLessThan(2 * atEnds);
    }
  });
});

it.each(['rodas3', 'rodas4', 'rodas5', 'radau5', 'implicit-euler', 'bdf2', 'bdf3', 'bdf4', 'bdf5'])(
  '%s keeps its order on a DAE of index 1',
  (solver) => {
    const { atEnds, inside } = measuredOrders(INDEX_1, solver);
    expect(atEnds).toBeGreaterThan(ORDERS.get(solver)! - 0.4);
    expect(inside).toBeGreaterThan(Math.min(curveOrderOf(solver), 4) - 1.2);
  },
);

it('ndf rises to order 5', () => {
  const [loose, tight] = [1e-6, 1e-12].map((rtol) =>
    errorsOf(TIME_DEPENDENT.text, 'ndf', { end: 50, rtol, atol: 1e-20 }, TIME_DEPENDENT.exact),
  );
  const order = Math.log(loose.inside / tight.inside) / Math.log(tight.counters.steps / loose.counters.steps);
  expect(order).toBeGreaterThan(4.5);
  expect(order).toBeLessThan(5.8);
});

describe('under step control the whole curve follows the tolerance', () => {
  function check(solver: string, { text, exact }, numericJacobian: boolean) {
    const { status, atEnds, inside } = errorsOf(
      text,
      solver,
      { end: 10, rtol: 1e-6, atol: 1e-6, numericJacobian },
      exact,
    );
    expect(status).toBe('ok');
    expect(Math.max(atEnds, inside)).toBeLessThan(solver === 'ros23' ? 3e-4 : 1e-4);
  }

  describe.each([false, true])('numeric Jacobian: %s', (numeric) => {
    it.each(ADAPTIVE)('%s', (solver) => check(solver, TIME_DEPENDENT, numeric));
    it.each(STIFF)('%s, in a fast state', (solver) => check(solver, PROTHERO_ROBINSON, numeric));
    it.each(FOR_DAES)('%s, in an algebraic state', (solver) => check(solver, INDEX_1, numeric));
    it.each(FOR_DAES)('%s, with no differential state', (solver) => check(solver, CONSTRAINT_ALONE, numeric));
  });
});

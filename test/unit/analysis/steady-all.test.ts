import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findSteadyStates, kindText, searchText } from '../../../engine/analysis/steady';
import { example, expectClose, ring, simulatorOf } from './support';

const statesOf = (text, request = {}) => findSteadyStates(simulatorOf(text), { verify: 'off', ...request });
const valueOf = (state, name) => state.values.find((each) => each.name === name).value;

/** `expected` has a row a state: its kind, with a star if it is reached, and its values. */
function check(text, expected, { within = 1e-9, request = {} } = {}) {
  const result = statesOf(text, request);
  expect(result.states.map((state) => kindText(state) + (state.reached ? '*' : ''))).toEqual(
    expected.map(([kind]) => kind),
  );
  expected.forEach(([, values], index) => {
    for (const [name, value] of Object.entries<number>(values))
      expectClose(
        valueOf(result.states[index], name),
        value,
        value === 0 ? 0 : within,
        `${name} of state ${index + 1}`,
      );
  });
  return result;
}

/** Schlögl's model, with these steady states. */
function schlogl([a, b, c], start) {
  return `species X = ${start}\n0 -> X ; ${a * b * c}\nX -> 0 ; ${a * b + b * c + a * c}\n2 X -> 3 X ; ${a + b + c}\n3 X -> 2 X ; 1`;
}

describe('all steady states', () => {
  test.each([[[1, 2, 3]], [[1e-12, 1, 1e12]], [[1e-12, 2e-12, 3e-12]], [[1e11, 5e11, 1e12]], [[1, 5, 5.001]]])(
    "of Schlögl's model at %j",
    (roots) => {
      const [low, middle, high] = roots.map((X) => ({ X }));
      const result = check(schlogl(roots, roots[0] / 2), [
        ['stable node*', low],
        ['unstable node', middle],
        ['stable node', high],
      ]);
      expect(result).toMatchObject({ status: 'ok', search: 'finished', continuum: false });
      expectClose(valueOf(result, 'X'), roots[0]);
      expect(searchText(result)).toContain('no proof');
    },
  );

  test('behind an exchange that is 1e24 times as fast', () => {
    const text =
      'species X = 0.5\nX <=> Y ; 1e12, 1e12\n0 -> X ; 6e-12\nY -> 0 ; 11e-12\n2 X -> 3 X ; 6e-12\n3 X -> 2 X ; 1e-12';
    const { states } = statesOf(text, { maxSteps: 300 });
    expect(states.map((state) => [valueOf(state, 'Y'), state.stable])).toEqual(
      [1, 2, 3].map((Y) => [expect.closeTo(Y, 10), Y !== 2]),
    );
  });

  test('of a chemostat with Haldane kinetics, washout among them', () => {
    const [low, high] = [-1, 1].map((sign) => 7 / 3 + sign * Math.sqrt(49 / 9 - 2));
    check('species S = 10\nreactor dilution = 0.3\nfeed S = 10\n2 S + X -> 2 X ; rate = S / (1 + S + S^2 / 2) * X', [
      ['stable node', { S: low, X: (10 - low) / 2 }],
      ['unstable saddle', { S: high, X: (10 - high) / 2 }],
      ['stable node*', { S: 10, X: 0 }],
    ]);
  });

  test('of a toggle switch', () => {
    const [off, on] = [5 - Math.sqrt(24), 5 + Math.sqrt(24)];
    check('species U = 1\n0 -> U ; 10 / (1 + V^2)\n0 -> V ; 10 / (1 + U^2)\nU -> 0 ; 1\nV -> 0 ; 1', [
      ['stable node', { U: off, V: on }],
      ['unstable saddle', { U: 2, V: 2 }],
      ['stable node*', { U: on, V: off }],
    ]);
  });

  test('of Lotka and Volterra, which reaches neither', () =>
    check(
      'species X = 1, Y = 2\nX -> 2 X ; 1\nX + Y -> 2 Y ; 2\nY -> P ; 3\nsimulate 0 .. 10',
      [
        ['unstable saddle', { X: 0, Y: 0 }],
        ['neutral centre', { X: 1.5, Y: 0.5 }],
      ],
      { request: { maxSteps: 2000 } },
    ));

  test('of four competitors: any of them may be extinct', () => {
    const { states } = statesOf(
      'for i in 1 .. 4: species N_{i} = 0.1\nfor i in 1 .. 4: dN_{i}/dt = N_{i} * (2 - N_{i} - sum(j in 1 .. 4: N_{j}))',
    );
    expect(states).toHaveLength(16);
    for (const { values, stable } of states) {
      const present = values.filter(({ value }) => value !== 0);
      for (const { value } of present) expectClose(value, 2 / (1 + present.length), 1e-12);
      expect(stable).toBe(present.length === 4);
    }
  });

  test("of Edelstein's network, within its total", () => {
    // 8.5 A - A² + C - A B = 0 with C = 30 (A + 0.2) / (A + 2.2), so (A - 1) (A² - 5.3 A + 6) = 0.
    const states = [1, 2.65 - Math.sqrt(1.0225), 2.65 + Math.sqrt(1.0225)].map((A) => ({
      A,
      B: 60 / (A + 2.2),
      C: (30 * (A + 0.2)) / (A + 2.2),
    }));
    check('species A = 0.5, B = 30\nA <=> 2 A ; 8.5, 1\nA + B <=> C ; 1, 1\nC <=> B ; 1, 0.2', [
      ['stable node*', states[0]],
      ['unstable saddle', states[1]],
      ['stable node', states[2]],
    ]);
  });

  test('with a constraint', () =>
    check('var x = 0.5\nalgebraic z = 0\ndx/dt = 6 - 11 * x + 6 * z - x * z\nconstraint z = x^2', [
      ['stable node*', { x: 1, z: 1 }],
      ['unstable node', { x: 2, z: 4 }],
      ['stable node', { x: 3, z: 9 }],
    ]));

  test('where the run blows up', () => {
    const result = check('species A = 2\n2 A -> 3 A ; 1\nA -> 0 ; 1\nsimulate 0 .. 0.1', [
      ['stable node', { A: 0 }],
      ['unstable node', { A: 1 }],
    ]);
    expect(result.status).toBe('unbounded');
  });

  test('a double root is one state, whose stability the Jacobian does not show', () => {
    for (const rate of ['(x - 1)^2 * (3 - x)', '3 - 7 * x + 5 * x^2 - x^3'])
      check(
        `var x = 4\ndx/dt = ${rate}`,
        [
          ['degenerate', { x: 1 }],
          ['stable node*', { x: 3 }],
        ],
        { within: 1e-6 },
      );
  });

  test('an end product has the value that its total gives it, or piles up', () => {
    const { states } = statesOf(`${schlogl([1, 2, 3], 0.5)}\n0 -> P ; 2 * X\nspecies Q = 5\nQ -> R ; 1`);
    expect(states.map(({ accumulating }) => accumulating)).toEqual(
      [2, 4, 6].map((rate) => [{ name: 'P', rate: expect.closeTo(rate, 9) }]),
    );
    expect(states.map((state) => valueOf(state, 'R'))).toEqual([5, 5, 5].map((R) => expect.closeTo(R, 9)));
  });

  test('lets and labelled rates are worked out at each', () =>
    check(
      `${schlogl([1, 2, 3], 0.5)}\nlet square = X^2\nfast: X <=> Y ; 1e9, 3e9\nY -> 0 ; 3e-15`,
      [
        ['stable node*', { square: 1, fast: 1e-15 }],
        ['unstable saddle', { square: 4, fast: 2e-15 }],
        ['stable node', { square: 9, fast: 3e-15 }],
      ],
      { within: 1e-7, request: { columns: ['square', 'fast'] } },
    ));

  test('the totals are those that the events leave', () =>
    check('species A = 1\nA + B -> 2 B ; 1\nB -> A ; 2\nat t = 1: A = A + 4', [
      ['stable node', { A: 2, B: 3 }],
      ['unstable node*', { A: 5, B: 0 }],
    ]));

  test('the heat of an adiabatic vessel is a total too', () => {
    const text =
      'param b = 200\nspecies A = 1\nvar T = 300\nr: A <=> B ; 1e5 * exp(-5000 / T), 1e9 * exp(-10000 / T)\ndT/dt = b * r';
    expect(statesOf(text)).toMatchObject({ continuum: false, states: [{ reached: true, isolated: true }] });
  });

  test.each([
    'species S = 0.99, I = 0.01\nS + I -> 2 I ; 3\nI -> R ; 1',
    'species A = 1, B = 2\nA + B -> C ; 1\n2 B -> D ; 1',
    'species M = 5, P_1 = 1\nfor i in 1 .. 29: P_{i} + M -> P_{i+1} ; 1\nsimulate 0 .. 10',
    'var x = 3\ndx/dt = max(0, 1 - x) - max(0, x - 2)',
    'var x = 2, y = 1\ndx/dt = x * (1 - x^2 - y^2)\ndy/dt = 2 * y * (1 - x^2 - y^2)^3 + y * (1 - x^2 - y^2)',
  ])('a continuum is not listed as many: %s', (text) => {
    const result = statesOf(text);
    expect(result.continuum).toBe(true);
    expect(result.states.filter(({ values }) => values.some(({ value }) => value !== 0))).toMatchObject([
      { reached: true, isolated: false },
    ]);
    expect(searchText(result)).toContain('one of a continuum');
  });

  test('only for linear equations is the one state surely all', () => {
    const result = statesOf('species A = 1\nA <=> B ; 1, 2');
    expect([result.search, searchText(result)]).toEqual(['exhaustive', '']);
  });

  test('a search that does not end says so', () => {
    const result = statesOf('var x = 1\ndx/dt = sin(x)');
    expect(result.search).toBe('cut-short');
    expect(searchText(result)).toContain('cut short');
    for (const state of result.states) expect(Math.abs(Math.sin(valueOf(state, 'x')))).toBeLessThan(1e-5);
  });

  test('a large model has the state of its run, and a note', () =>
    expect(statesOf(`${ring(210)}simulate 0 .. 1e4`)).toMatchObject({
      search: 'skipped',
      states: [{ reached: true }],
      notes: expect.arrayContaining([expect.objectContaining({ code: 'not-searched' })]),
    }));

  test('the same each time', () => {
    const text = example('exothermic-tank.rxn');
    expect(statesOf(text).states).toEqual(statesOf(text).states);
  });
});

describe('polynomials with known roots', () => {
  /** Up to `most` of them, each from 1.2 to 1000 times the last. */
  const roots = (most) =>
    fc
      .tuple(
        fc.integer({ min: -9, max: 6 }),
        fc.array(fc.constantFrom(1.2, 1.5, 2, 7, 30, 1000), { minLength: 1, maxLength: most }),
      )
      .map(([decade, ratios]) =>
        ratios.map((_, i) => ratios.slice(0, i + 1).reduce((root, ratio) => root * ratio, 10 ** decade)),
      );
  /** The product of `1 - x / root`, multiplied out. */
  const polynomial = (all, x) =>
    all
      .reduce((before, root) => [...before, 0].map((each, power) => each - (before[power - 1] ?? 0) / root), [1])
      .map((coefficient, power) => `(${coefficient}) * (${x})^${power}`)
      .join(' + ');
  const request = { maxSteps: 100 };

  test('in one species', () =>
    fc.assert(
      fc.property(roots(7), (all) => {
        const { states } = statesOf(`species X = 0\ndX/dt = ${polynomial(all, 'X')}`, request);
        expect(states.map((state, i) => [valueOf(state, 'X') / all[i], state.stable])).toEqual(
          all.map((_, i) => [expect.closeTo(1, 8), i % 2 === 0]),
        );
      }),
      { seed: 13, numRuns: 25 },
    ));

  test('in two variables that are coupled', () =>
    fc.assert(
      fc.property(roots(4), fc.subarray([-7, -2, -1.5, 0.5, 1, 4], { minLength: 1, maxLength: 3 }), (xs, shares) => {
        const [p, q] = [polynomial(xs, 'x'), polynomial(shares, 'y / x')];
        const { states } = statesOf(`var x = ${xs[0] / 2}, y = 0\ndx/dt = ${p}\ndy/dt = ${q} + ${p}`, request);
        const expected = xs.flatMap((x) => shares.map((share) => [x, share * x]));
        expect(states.map(({ values }, i) => values.map(({ value }, j) => value / expected[i]?.[j]))).toEqual(
          expected.map(() => [1, 1].map((one) => expect.closeTo(one, 6))),
        );
      }),
      { seed: 13, numRuns: 12 },
    ));
});

describe('schedules, delays and vessels', () => {
  const FED = '0 -> A ; 2\nA -> 0 ; 1\nsimulate 0 .. 1\n';
  const noteCodes = ({ notes }) => notes.map(({ code }) => code);

  test('an endless "every" is left out', () => {
    const result = check(`${FED}every 1: A = A + 1`, [['stable node', { A: 2 }]]);
    expect(noteCodes(result)).toEqual(['events-left-out']);
  });

  test('after one that ends, the totals hold every dose once', () => {
    check('A <=> B ; 1, 3\nevery 7 until 700: A = A + 1\nsimulate 0 .. 1', [['stable node*', { A: 0.75 * 101 }]]);
    check('A <=> B ; 1, 3\nevery 1 from 1e5 until 1e5 + 3: A = A + 1\nsimulate 0 .. 1', [['stable node*', { A: 3 }]]);
  });

  test('a delayed event is waited for', () =>
    check('species A = 1\nA -> B ; 1\nwhen B > 0.5 after 1e6: A = A + 2\nsimulate 0 .. 1', [
      ['stable node*', { A: 0, B: 3.5 }],
    ]));

  test('"stop when" is left out', () => {
    const result = check(`${FED}stop when A > 1`, [['stable node*', { A: 2 }]]);
    expect(noteCodes(result)).toEqual(['stop-left-out']);
  });

  test('with a delay the values are given, but no stability', () => {
    // Without its delay the second state would be stable. With it, it is not.
    const text =
      'species X = 1.2\n0 -> X ; 0.2 * delay(X, 17) / (1 + delay(X, 17)^10)\nX -> 0 ; 0.1\nsimulate 0 .. 100';
    const result = check(
      text,
      [
        ['unknown', { X: 0 }],
        ['unknown', { X: 1 }],
      ],
      { request: { maxSteps: 1000 } },
    );
    expect(result).toMatchObject({ stable: null, eigenvalues: [], reached: false });
    expect(result.verdict).toContain('not known');
  });

  test('what is under way in a delay counts towards no total', () => {
    // A + B + 2 A is constant, and is 3 at the start.
    const text = 'species A = 1, B = 0\ndA/dt = B - A\ndB/dt = delay(A, 2) - B\nsimulate 0 .. 1';
    check(text, [['unknown*', { A: 0.75, B: 0.75 }]], { within: 1e-5 });
  });

  test('totals across compartments are of amounts', () =>
    check('compartment small = 3: A\ncompartment large = 7: B\nspecies A = 10\nA + B -> 2 B ; 1\nB -> A ; 0.6', [
      ['stable node', { A: 1.4, B: (30 - 3 * 1.4) / 7 }],
      ['unstable node*', { A: 10, B: 0 }],
    ]));

  test('a cell that grows for ever dilutes what is in it', () =>
    check('compartment cell = 1.5 * exp(0.02 * t): P\n0 -> P ; 2\nP -> 0 ; 0.01\nsimulate 0 .. 120', [
      ['stable node*', { P: 2 / 0.03 }],
    ]));

  test('a semibatch reactor has none', () =>
    expect(
      statesOf('reactor volume = 1, inflow = 1, outflow = 0\nfeed A = 1\nA -> B ; 1\nsimulate 0 .. 1'),
    ).toMatchObject({ status: 'unbounded', states: [] }));

  test('a measure has no steady value', () =>
    expect(() => statesOf(`${FED}measure top = peak(A)`, { columns: ['top'] })).toThrow(
      'top is a measure of a whole run',
    ));
});

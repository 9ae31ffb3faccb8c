import { describe, expect, test } from 'vitest';
import {
  continuationRows,
  continueSteadyStates,
  rangeOver,
  stretchesOf,
} from '../../../engine/analysis/steady/continuation';
import { parseSweepValues } from '../../../engine/request/sweep-values';
import { example, expectClose, ring, simulatorOf } from './support';

function follow(text, vary?, request = {}) {
  const [name, values] = vary?.split('=') ?? [];
  return continueSteadyStates(simulatorOf(text), {
    ...request,
    vary: name && rangeOver(name, parseSweepValues(values)),
  });
}

/** `expected` has the kind and the place of each. */
function expectBifurcations({ bifurcations }, expected, within = 1e-10) {
  expect(bifurcations.map(({ kind }) => kind)).toEqual(expected.map(([kind]) => kind));
  bifurcations.forEach(({ at }, i) => expectClose(at, expected[i][1], within));
}

const stabilities = ({ branches }) => branches.map((branch) => stretchesOf(branch).map(({ stable }) => stable));
const codes = (messages) => messages.map(({ code }) => code);

function bisect(f, low, high) {
  for (let i = 0; i < 100; i++)
    [low, high] = f((low + high) / 2) * f(low) > 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return low;
}

describe('the examples', () => {
  test('the S-curve of the exothermic tank', () => {
    const k = (T) => 1e8 * Math.exp(-7000 / T);
    const A = (T) => (2 * 0.1) / (0.1 + k(T));
    const feed = (T) => T + (0.01 * (T - 300) - 50 * k(T) * A(T)) / 0.1;
    const slope = (T) => 1.1 - (50 * 2 * 0.1 * k(T) * (7000 / T ** 2)) / (0.1 + k(T)) ** 2;
    const [ignition, extinction] = [bisect(slope, 290, 335), bisect(slope, 335, 400)];

    const result = follow(example('exothermic-tank.rxn'), undefined, { columns: ['A', 'T'] });
    expectBifurcations(
      result,
      [
        ['fold', feed(extinction)],
        ['fold', feed(ignition)],
      ],
      1e-13,
    );
    result.bifurcations.forEach(({ values }, i) => expectClose(values[1], [extinction, ignition][i], 1e-9));
    expect(stabilities(result)).toEqual([[true, false, true]]);
    const [{ points }] = result.branches;
    expect([points[0].at, points.at(-1).at]).toEqual([275, 305]);
    for (const {
      at,
      values: [left, T],
      stable,
    } of points) {
      expectClose(at, feed(T), 1e-11);
      expectClose(left, A(T), 1e-10);
      expect(stable).toBe(Math.abs(slope(T)) < 1e-8 ? null : slope(T) > 0);
    }
  });

  test.each([0.1, 0.5, 1, Math.SQRT2, 1.9])("the Brusselator's Hopf point, for a = %d", (a) => {
    const result = follow(example('brusselator.rxn'), undefined, { set: [{ name: 'a', value: a }] });
    expectBifurcations(result, [['hopf', 1 + a ** 2]]);
    expectClose(result.bifurcations[0].frequency, a, 1e-9);
    expect(stabilities(result)).toEqual([[true, false]]);
    for (const { at, values } of result.branches[0].points)
      expect(values).toEqual([a, at / a].map((value) => expect.closeTo(value, 9)));
  });
});

describe('continuation', () => {
  const HALDANE =
    'param D = 0.3\nspecies S = 10\nreactor dilution = D\nfeed S = 10\n2 S + X -> 2 X ; rate = S / (1 + S + S^2 / 2) * X';

  test.each(['D=0..1', 'D=1e-8..1e3:log'])('a chemostat over %s: the branch ends where it meets washout', (vary) => {
    const result = follow(HALDANE, vary);
    expectBifurcations(result, [
      ['branch-point', 10 / 61],
      ['fold', Math.SQRT2 - 1],
    ]);
    expect(stabilities(result)).toEqual(
      expect.arrayContaining([
        [false, true],
        [true, false],
      ]),
    );
    expect(result.branches).toHaveLength(2);
    const last = result.branches.find(({ ends }) => ends[1] === 'zero').points.at(-1);
    expect([last.at, ...last.values]).toEqual([expect.closeTo(10 / 61, 8), expect.closeTo(10, 7), 0]);
  });

  test('an isola, with a Hopf point on it', () => {
    // Gray and Scott: the folds are at D = 4 (D + k)², and the Hopf point at B² = k, where D √k = (D + k)².
    const result = follow(
      'param D = 1\nspecies A = 1\nreactor dilution = D\nfeed A = 1\nA + 2 B -> 3 B ; 1\nB -> C ; 0.01',
      'D=0..2',
    );
    const [low, high] = [-1, 1].map((sign) => (0.92 + sign * Math.sqrt(0.84)) / 8);
    expectBifurcations(result, [
      ['fold', low],
      ['hopf', 0.04 - Math.sqrt(0.0015)],
      ['fold', high],
    ]);
    expect(result.branches.map(({ ends }) => ends[0]).sort()).toEqual(['closed', 'range']);
  });

  test('a pitchfork is one branch point, and no fold', () => {
    expectBifurcations(
      follow('param a = 1\n0 -> U ; a / (1 + V^2)\n0 -> V ; a / (1 + U^2)\nU -> 0 ; 1\nV -> 0 ; 1', 'a=0..10'),
      [['branch-point', 2]],
    );
    const lorenz = follow(
      'param r = 1\nvar x = 1, y = 1, z = 1\ndx/dt = 10 * (y - x)\ndy/dt = x * (r - z) - y\ndz/dt = x * y - 8 / 3 * z',
      'r=0..30',
    );
    expectBifurcations(lorenz, [
      ['branch-point', 1],
      ['hopf', 470 / 19],
      ['hopf', 470 / 19],
    ]);
  });

  test('neither a neutral saddle nor a line of centres is a Hopf point', () => {
    expectBifurcations(follow('param p = 0\nvar x = 1, y = 1\ndx/dt = p * x + y - 1\ndy/dt = x - 2', 'p=-1..1'), []);
    expectBifurcations(
      follow('param a = 1\nspecies X = 1, Y = 2\nX -> 2 X ; a\nX + Y -> 2 Y ; 2\nY -> 0 ; 3', 'a=0.1..3'),
      [],
    );
  });

  test('along an initial value that sets a total', () => {
    const total = (A) => ((8.5 * A - A ** 2) * (A + 2.2)) / (A - 0.2);
    const slope = (A) => (18.7 + 12.6 * A - 3 * A ** 2) * (A - 0.2) - A * (8.5 - A) * (A + 2.2);
    const result = follow(
      'species A = 1, B = 30\nA <=> 2 A ; 8.5, 1\nA + B <=> C ; 1, 1\nC <=> B ; 1, 0.2',
      'B=20..40',
    );
    expectBifurcations(
      result,
      [bisect(slope, 0.5, 2), bisect(slope, 2, 5)].map((A) => ['fold', total(A)]),
    );
    expect(continuationRows(result)[0]).toEqual(['branch', 'B(0)', 'stability', 'bifurcation', 'A', 'B', 'C']);
  });

  test('what depends on the varied value follows it: parameters, initial values, "with" and sizes', () => {
    const text =
      'param p = 1, k = 2 * p, j = 0\ncompartment cell = p: A\nspecies A = p\nA <=> B ; k, j\nsimulate 0 .. 1 with j = p^2';
    const [{ points }] = follow(text, 'p=0.5..4').branches;
    // p A + B = p², and 2 p A = p² B.
    for (const { at: p, values } of points) expectClose(values[0], p ** 2 / (p + 2 / p), 1e-10);
    expect(points.length).toBeGreaterThan(50);
  });

  test.each([1e-12, 1, 1e12])('with a constraint, at a scale of %d', (scale) => {
    const text = `param p = 1, s = ${scale}\nvar x = 0\nalgebraic z = 0\ndx/dt = p - 11 * x + 6 * z - x * z / s\nconstraint z * s = x^2`;
    const folds = [-1, 1].map((sign) => ['fold', scale * (6 + (sign * 2) / Math.sqrt(27))]);
    expectBifurcations(follow(text, `p=0..${12 * scale}`), folds);
  });

  test('a small loop of hysteresis on a large offset', () => {
    const result = follow('param p = 0\nspecies X = 1000\ndX/dt = p + (X - 1000) - (X - 1000)^3', 'p=-3..5');
    expectBifurcations(
      result,
      [-1, 1].map((sign) => ['fold', (sign * 2) / Math.sqrt(27)]),
    );
  });

  test('a branch ends where a species would turn negative, or a value infinite', () => {
    const [drained] = follow('param p = 1\nspecies A = 1\ndA/dt = p - 1 - A', 'p=0..3').branches;
    expect([drained.ends, drained.points[0].at, drained.points[0].values]).toEqual([
      ['zero', 'range'],
      expect.closeTo(1, 8),
      [0],
    ]);
    const saturated = follow('param p = 1\n0 -> S ; p\nS -> 0 ; rate = 2 * S / (1 + S)', 'p=1..3');
    expect(saturated).toMatchObject({ warnings: [], bifurcations: [], branches: [{ ends: ['range', 'unbounded'] }] });
    expectClose(saturated.branches[0].points.at(-1).at, 2, 1e-8);
  });

  test('a state that hardly moves at the samples, and then runs far', () => {
    const result = follow('param p = 1\n0 -> A ; 1\nA -> 0 ; 1 - p^8', 'p=1e-9..2:log');
    expect(result).toMatchObject({ warnings: [], branches: [{ ends: ['range', 'unbounded'] }] });
  });

  test('a corner is passed, and a jump is told', () => {
    const corner = follow('param p = 1\n0 -> A ; p\nA -> 0 ; rate = max(A, 3 * A - 2)', 'p=0.1..4');
    expect(corner).toMatchObject({ warnings: [], bifurcations: [], branches: [{ ends: ['range', 'range'] }] });
    const jump = follow('param p = 1\n0 -> A ; p\nA -> 0 ; rate = A + if(A > 1, 1, 0)', 'p=0.1..4');
    expect(codes(jump.warnings)).toEqual(['branch-unfinished', 'branch-unfinished']);
  });

  test('with delays it marks folds, but no stability and no Hopf point', () => {
    const cubic = follow('param p = 0\nvar x = 0\ndx/dt = p + x - delay(x, 3)^3', 'p=-1..1');
    expectBifurcations(
      cubic,
      [-1, 1].map((sign) => ['fold', (sign * 2) / Math.sqrt(27)]),
    );
    expect([stabilities(cubic), codes(cubic.warnings)]).toEqual([[[null, null, null]], ['stability-unknown']]);
    expectBifurcations(
      follow(example('brusselator.rxn').replace('X       -> 0   ; 1', 'X -> 0 ; rate = delay(X, 1)')),
      [],
    );
  });

  test('events are left out with a warning, and inputs take their final values', () => {
    const result = follow('param p = 1\n0 -> A ; p * (1 - exp(-t))\nA -> 0 ; 2\nevery 1: A = 0', 'p=1..2');
    expect([codes(result.warnings), result.branches[0].points.at(-1).values]).toEqual([
      ['events-left-out'],
      [expect.closeTo(1, 12)],
    ]);
  });

  test('a rate that settles leaves the totals alone', () => {
    const result = follow('param p = 1\nspecies A = 1\nA <=> B ; p * (1 - exp(-t)), 1', 'p=1..3');
    expect([result.warnings, result.branches[0].points.at(-1).values[0]]).toEqual([[], expect.closeTo(0.25, 12)]);
  });

  test('rival products have no value, since the way there decides', () => {
    const result = follow('param p = 1\nspecies A = 1\nA -> B ; p\n2 A -> C ; 1', 'p=1..2');
    expect([codes(result.notes), result.branches[0].points[0].values]).toEqual([['no-steady-value'], [0, NaN, NaN]]);
  });

  test('an initial value that is in no total has no effect', () =>
    expect(codes(follow('0 -> A ; 1\nA -> 0 ; 1', 'A=0..1').notes)).toEqual(['no-effect']));

  test.each([
    ['param p = 1\n0 -> A ; p * sin(t)^2\nA -> 0 ; 1', 'p=1..2', 'time-dependent', 'does not settle'],
    ['param p = 1\n0 -> A ; 1 / (1 + exp(-p * t))\nA -> 0 ; 1', 'p=-1..2', 'time-dependent', 'changes its form'],
    ['param p = 1\nvar x = 0\ndx/dt = p + x^2', 'p=1..2', 'not-found', 'No steady state was found for p from 1 to 2'],
    ['species S = 1, I = 0.01\nS + I -> 2 I ; 3\nI -> R ; 1', 'S=1..2', 'not-found', 'continuum'],
    ['param p = 1\n0 -> A ; exp(-t)\nA <=> B ; p, 1', 'p=1..2', 'time-dependent', 'change a conserved total'],
    [
      'param p = 1\ncompartment c = 3 - exp(-t): A\nA <=> B ; p, 1',
      'p=1..2',
      'time-dependent',
      'change a conserved total',
    ],
    [ring(210), 'S0=1..2', 'too-large', 'the limit is 200 species'],
  ])('says why there is no answer: %#', (text, vary, status, words) =>
    expect(follow(text, vary)).toMatchObject({ status, failure: { message: expect.stringContaining(words) } }),
  );

  test.each([
    [undefined, {}, 'Say what to vary'],
    ['Q=1..2', {}, 'no parameter, species or variable called "Q"'],
    ['D=1', {}, 'two different'],
    ['D=1..2', { columns: ['top'] }, 'top is a measure'],
  ])('refuses --vary %s with %j', (vary, request, words) =>
    expect(() => follow(`${HALDANE}\nmeasure top = peak(X)`, vary, request)).toThrow(words),
  );
});

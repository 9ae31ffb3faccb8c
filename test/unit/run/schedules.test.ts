import { describe, expect, test } from 'vitest';
import { Simulator } from '../../../engine/run/simulator';
import { modelOf } from '../../support/mechanism';
import { checkFailure, checkValues, simulate } from '../../support/simulate';

const { exp, log } = Math;
const DECAY = 'param k = 1\nspecies A = 1\nA -> 0 ; k\nvar n = 0, x = 0\n';

/** The times at which the first event fires. */
function firingTimes(text, request) {
  const times = [];
  const firing = ({ t }, group) => group.forEach(({ event }) => event === 0 && times.push(t));
  const run = new Simulator(modelOf(DECAY + text)).run(request, { observer: { firing } });
  expect(run.failure?.message).toBeUndefined();
  return times;
}

describe('every', () => {
  test.each([
    ['from the start to the end', 'every 2: n = n + 1\nsimulate 1 .. 7', [1, 3, 5, 7]],
    ['to an until that rounding overshoots', 'every 0.1 from 0 until 0.3: n = 1\nsimulate 0 .. 1', [0, 0.1, 0.2, 0.3]],
    ['to an end that rounding overshoots', 'every 0.1 from 0.1: n = 1\nsimulate 0 .. 0.3', [0.1, 0.2, 0.3]],
    [
      'with a period that has lost digits',
      'every 1000.1 - 1000 from 0.2 until 0.3: n = 1\nsimulate 0 .. 1',
      [0.2, 0.3],
    ],
    ['to an until between two times', 'every 2 from 1 until 4.9: n = 1\nsimulate 0 .. 9', [1, 3]],
    ['from before the start', 'every 3 from -10: n = 1\nsimulate 0 .. 6', [2, 5]],
    ['from long before, through zero', 'every 0.1 from -100: n = 1\nsimulate -0.1 .. 0.15', [-0.1, 0, 0.1]],
    ['never, if until comes first', 'every 1 from 5 until 4: n = 1\nsimulate 0 .. 9', []],
    [
      'on from the last firing with a new period',
      'every k: n = 1\nat t = 2.5: k = 3\nsimulate 0 .. 9',
      [0, 1, 2, 5, 8],
    ],
    ['skipping what a new period has past', 'every 4 * k: n = 1\nat t = 6.5: k = 0.25\nsimulate 0 .. 8', [0, 4, 7, 8]],
    ['with a period that it doubles', 'every k: k = 2 * k\nsimulate 0 .. 20', [0, 2, 6, 14]],
    ['anew from a new from', 'param s = 99\nevery 2 from s: n = 1\nat t = 3: s = t\nsimulate 0 .. 8', [3, 5, 7]],
    ['once an instant, though it moves its from', 'param s = 1\nevery 2 from s: s = t\nsimulate 0 .. 6', [1, 3, 5]],
    [
      'to an until that is moved',
      'param e = 1\nevery 1 until e: n = 1\nat t = 2.5: e = 4\nsimulate 0 .. 9',
      [0, 1, 3, 4],
    ],
  ])('fires %s', (_, text, times) => {
    expect(firingTimes(text, {})).toEqual(times);
  });

  test('follows a parameter that is set for the run', () => {
    expect(firingTimes('every k: n = 1', { end: 5, set: [{ name: 'k', value: 2.5 }] })).toEqual([0, 2.5, 5]);
  });

  test.each([
    ['an at line', 'every 0.1 from 0.1: n = n + 1\nat t = 0.3: x = n', 0.3, { n: 3, x: 2 }],
    ['a condition on time', 'every 0.1 from 0.1: n = n + 1\nwhen t >= 0.7: x = n', 0.7, { n: 7, x: 6 }],
    ['another every line', 'every 1/7: n = n + 1\nevery 5/7: x = n', 5 / 7, { n: 6, x: 5 }],
    ['another dose, adding up', 'every 0.1: n = n + 1\nevery 0.3: n = n + 10', 0.9, { n: 50 }],
  ])('coincides with %s, and with the row', (_, events, t, expected) => {
    checkValues(DECAY + events, t, expected);
  });

  test.each(['0.1', '1 / 3', 'pi / 7'])('each row on a dose is after it, with a period of %s', (period) => {
    const run = simulate(`${DECAY}every ${period}: n = n + 1\nsimulate 0 .. 100 * ${period}, points = 101`);
    expect(run.of('n')).toEqual(run.t.map((_, row) => row + 1));
  });

  test('a row at t = 0 is after its dose too', () => {
    expect(simulate(`${DECAY}every 1: n = n + 1\nsimulate -1 .. 1, points = 3`).of('n')).toEqual([1, 2, 3]);
  });

  test.each(['rodas5', 'ndf'])('10,000 doses reach the geometric sum with %s', (solver) => {
    const text = `${DECAY}every 0.1 from 0.1: A = A + 1, n = n + 1`;
    const run = checkValues(text, 1000, { A: 1 / (1 - exp(-0.1)) }, { solver, within: 1e-4 });
    expect(run.warnings).toEqual([]);
  });

  test('each firing adds to the budget of steps', () => {
    const budgetOf = (text) => new Simulator(modelOf(DECAY + text)).settings({ end: 1e5 }).maxSteps;
    expect(budgetOf('every 1: n = 1') - budgetOf('at t = 1: n = 1')).toBeGreaterThan(100 * 1e5);
  });

  test.each([
    ['every k - 1: n = 1', /At t = 0, .* period is 0, and must be a positive/],
    ['every -k: n = 1', /period is -1/],
    ['every 1 from sqrt(-k): n = 1', /"from" is NaN/],
    ['every k: n = 1\nat t = 2.5: k = 0', /At t = 2.5, .* period is 0/],
    ['every 1e-9: n = 1', /would fire 10,000,000,001 times, and the limit is 1,000,000/],
    ['every k: k = k / 2', /At t = 1, .* lost in the rounding/],
  ])('%j fails at its line', (events, message) => {
    const run = checkFailure(DECAY + events, 'bad-schedule', message, { end: 10 });
    expect(run.failure.place.start.line).toBe(4);
  });

  test('a count past the limit is no fault where a stop may come first', () => {
    expect(simulate(`${DECAY}every 1: n = n + 1\nstop when n > 3`, { end: 1e9 }).reached).toBe(3);
  });

  test.each([
    ['every 12 until 72: A = A + 1', 72, 200],
    ['every 12: A = A + 1', 96, 500],
    ['every 1e-3 from 5: n = n + 1', 5, 20],
    ['when A < 0.5 after 1e6: A = 1', 1e6, 1e7],
  ])('the default span shows %j', (events, least, most) => {
    const { end } = new Simulator(modelOf(DECAY + events)).settings();
    expect(end).toBeGreaterThan(least);
    expect(end).toBeLessThanOrEqual(most);
  });
});

describe('when … after', () => {
  test.each([
    [
      'takes its right sides as the condition turns true',
      'when A < 0.5 after 2: x = A, n = t',
      3,
      { x: 0.5, n: log(2) },
    ],
    ['waits', 'when A < 0.5 after 2: x = 1', 2.6, { x: 0 }],
    ['fires though the condition is false again', 'when t > 1 and t < 1.5 after 2: A = 1', 4, { A: exp(-1) }],
    ['takes its delay then too', 'when A < 0.5 after 4 * A: A = 1\nat t = 1: A = 0.1', 4, { A: 2 * exp(-2) }],
    ['has several firings pending', 'when mod(t, 1) >= 0.5 after 10: x = t', 12.7, { x: 2.5 }],
    ['lets a later firing overtake', 'when mod(t, 1) >= 0.5 after 4 - 2 * t + 9 * (t > 2): x = t', 4, { x: 0.5 }],
    ['is a plain event with no delay', 'when t >= 1: n = n + 1\nwhen t >= 1 after k - 1: n = n + 2', 1, { n: 3 }],
    ['takes the values from before that instant', 'at t = 1: n = 5\nwhen t >= 1 after 1: x = n + 1', 2, { x: 1 }],
    ['arrives in the order of the lines', 'when t >= 0.2 after 0.1: n = 7\nat t = 0.3: n = n + 1', 0.3, { n: 8 }],
    ['also as the later line', 'at t = 0.3: n = n + 1\nwhen t >= 0.2 after 0.1: n = 7', 0.3, { n: 7 }],
    ['sets off others', 'when t >= 1 after 1: n = 1\nwhen n > 0: x = t', 3, { x: 2 }],
    ['never fires past the end', 'when t >= 1 after 5: n = 1', 5.9, { n: 0 }],
  ])('%s', (_, events, t, expected) => {
    checkValues(DECAY + events, t, expected);
  });

  test.each(['-k', 'sqrt(-A)'])('a delay of %s fails', (delay) => {
    checkFailure(`${DECAY}when t >= 1 after ${delay}: n = 1`, 'bad-schedule', /At t = 1, .* must be 0 or more/, {
      end: 2,
    });
  });
});

describe('stop when', () => {
  const STOP = `${DECAY}stop when A < 0.1\n`;

  test.each([{}, { points: 11 }, { times: [1, 2, 3, 4] }, { solver: 'rk4', step: 0.01, end: 1e12 }])(
    'ends the run and its rows with %j',
    (request) => {
      const run = simulate(STOP, { end: 10, ...request });
      expect(run.status).toBe('ok');
      expect(run.reached).toBeCloseTo(log(10), 5);
      expect(run.t.at(-1)).toBe(run.reached);
      expect(run.of('A').at(-1)).toBeCloseTo(0.1, 12);
      expect(run.endedBy.start.line).toBe(4);
      expect(run.notes.map(({ message }) => message)).toEqual([
        expect.stringMatching(/line 5 ended the run at t = 2.3025/),
      ]);
    },
  );

  test('keeps the rows before it, and gives a time that it falls on once', () => {
    expect(simulate(`${DECAY}stop when t >= 2.5`, { times: [1, 2, 3] }).t).toEqual([1, 2, 2.5]);
    expect(simulate(`${DECAY}stop when t >= 2`, { times: [1, 2, 3] }).t).toEqual([1, 2]);
    expect(simulate(`${DECAY}stop when t > 2`, { times: [1, 2, 3] }).t).toEqual([1, 2]);
  });

  test('has rows enough for a curve, however far off the end is', () => {
    const { t } = simulate('var x = 0\ndx/dt = 2 * t\nstop when x > 1', { end: 1e9 });
    expect(Math.max(...t.slice(1).map((time, row) => time - t[row]))).toBeLessThan(0.02);
    expect(t.length).toBeLessThan(250);
  });

  test('stops at once if it holds at the start', () => {
    const run = simulate(`${DECAY}at t = 0: n = 1\nstop when A > 0.1`, { times: [1, 2] });
    expect([run.status, run.reached, run.t, run.of('n')]).toEqual(['ok', 0, [0], [1]]);
  });

  test('lets the events of its instant fire, and what they set off', () => {
    const run = simulate(`${STOP}when A < 0.1: A = 1, n = 1\nwhen n > 0: x = 1`, { end: 10 });
    expect(run.reached).toBeCloseTo(log(10), 5);
    expect([run.of('A').at(-1), run.of('x').at(-1)]).toEqual([1, 1]);
  });

  test('leaves no mark on a run that ends first', () => {
    const run = simulate(STOP, { end: 1 });
    expect([run.endedBy, run.reached, run.notes]).toEqual([undefined, 1, []]);
  });

  test('the default span reaches it, also long after all has settled', () => {
    expect(simulate(`${DECAY}stop when t >= 1e7`).reached).toBe(1e7);
  });
});

describe('a vessel with no size', () => {
  const TANK = 'species A = 1\nA -> B ; 0.1\n';

  test.each([
    ['drains', 'reactor volume = 2, inflow = 0, outflow = 0.5', 4],
    ['drains while it is fed', 'reactor volume = 2, inflow = 0.5, outflow = 1\nfeed A = 1', 4],
    ['shrinks, so that its content grows without bound', 'compartment cell = 3 - t: A', 3],
  ])('fails where it %s', (_, vessel, t) => {
    expect(checkFailure(TANK + vessel, 'empty-vessel', /the vessel is empty/, { end: 10 }).reached).toBeCloseTo(t, 5);
  });

  test('fails at the start', () => {
    const set = [{ name: 'volume', value: -1 }];
    checkFailure(`${TANK}reactor volume = 2, inflow = 1`, 'empty-vessel', /At t = 0, volume is -1/, { end: 1, set });
  });
});

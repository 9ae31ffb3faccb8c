import { describe, expect, it } from 'vitest';
import { runVerified } from '../../../engine/analysis/accuracy';
import { checkExpectations } from '../../../engine/analysis/expectations';
import { finished } from '../../../engine/run/work';
import { run as question } from '../../../jobs/questions/run';
import { expectClose, simulatorOf } from './support';

const { exp, log } = Math;
const DECAY = 'param k = 0.5\nspecies A = 1\nA -> B ; k\n';

describe('the check of accuracy', () => {
  it.each([{}, { times: [1], columns: ['A', 'late'] }])(
    'refines a measure that one solve loses, with %o',
    (request) => {
      const simulator = simulatorOf(`${DECAY}measure late = time_when(A < 1e-25)\nsimulate 0 .. 200`);
      const exact = 50 * log(10);
      expect(Math.abs(simulator.run(request).measures![0].value / exact - 1) < 1e-3).toBe(false);
      const { measures, warnings, notes } = runVerified(simulator, request);
      expectClose(measures![0].value, exact);
      expect(warnings).toEqual([]);
      expect(notes[0].message).toMatch(/not exact enough for .*late/);
    },
  );

  it('names a measure that stays in doubt, and no other', () => {
    const simulator = simulatorOf(`${DECAY}measure left = final(A), given = initial(A)\nsimulate 0 .. 1`);
    const { warnings } = runVerified(simulator, {
      solver: 'euler',
      step: 0.1,
      verify: 'on',
      columns: ['left', 'given'],
    });
    expect(warnings.map(({ code, names, from }) => [code, names, from])).toEqual([['accuracy', ['left'], undefined]]);
  });

  it('lets a measure be zero but for error', () => {
    const measures = 'measure a = final(A + B) - initial(A + B), b = peak(abs(A + B - 1)), c = integral(A + B - 1)';
    const { warnings, notes } = runVerified(simulatorOf(`${DECAY}${measures}\nsimulate 0 .. 10`));
    expect([warnings, notes]).toEqual([[], []]);
  });

  it('takes stops that differ by the tolerances for the same', () => {
    const run = runVerified(simulatorOf(`${DECAY}stop when A < 0.01\nsimulate 0 .. 1e9`));
    expect([run.warnings, run.notes.map(({ code }) => code)]).toEqual([[], ['stop-condition']]);
    expect(run.accuracy).toBeLessThan(1e-4);
  });

  it.each([200, 1e6])('refines the time of a stop, in a span of %d', (end) => {
    const simulator = simulatorOf(`${DECAY}stop when A < 1e-25\nsimulate 0 .. ${end}`);
    const run = runVerified(simulator, { times: [end], columns: ['B'] });
    expectClose(run.reached, 50 * log(10), 3e-4);
    expect(run.warnings).toEqual([]);
  });
});

describe('expect', () => {
  const problemsOf = (text: string) =>
    checkExpectations(simulatorOf(text), 0).map(({ problems }) => problems.map(({ message }) => message));

  it('takes a measure from the whole run', () => {
    const text = `${DECAY}measure left = final(A)\nsimulate 0 .. 4\n`;
    expect(problemsOf(`${text}expect at t = 1: left = ${exp(-2)}, A = ${exp(-0.5)}`)).toEqual([[]]);
    expect(problemsOf(`${text}expect at t = 1: left = ${exp(-0.5)}`)[0][0]).toMatch(/^left is 0.13533/);
  });

  it('after a stop holds only of measures', () => {
    const text = `${DECAY}measure left = final(A)\nstop when A < 0.5\nsimulate 0 .. 4\n`;
    expect(problemsOf(`${text}expect at t = 4: left = 0.5\nexpect at t = 3: left = 0.5, A = 0.5`)).toEqual([
      [],
      ['A has no value at this time: "stop when" ended the run at t = 1.38629.'],
    ]);
  });

  it('says why a measure has no value', () => {
    const [[message]] = problemsOf(`${DECAY}measure m = value_at(A, 9)\nsimulate 0 .. 4\nexpect at t = 4: m = 1`);
    expect(message).toMatch(/^m is undefined, .*outside the run/);
  });
});

describe('the answer of a run', () => {
  const simulator = simulatorOf(
    'units time = min\nspecies A = 1\nA -> B ; 0.5\nmeasure __proto__ = time_when(A < 0.5), never = time_when(A > 2)\nsimulate 0 .. 4',
  );
  const answer = question.answer({ times: [1] }, { simulator, monitor: {} });

  it('has its measures in JSON, with units', () => {
    const { measures, units, ...rest } = question.json!(answer, {}, simulator.model);
    expect(Object.entries(measures!)).toEqual([
      ['__proto__', expect.closeTo(2 * log(2), 5)],
      ['never', NaN],
    ]);
    expect(new Map(Object.entries(units)).get('__proto__')).toBe('min');
    expect(rest).not.toHaveProperty('findings');
  });

  it('tells them beside CSV', () => {
    expect(question.remarks!(answer, {}, 'csv').notes!.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^__proto__ = 1\.38629\d min$/),
      'never = nan',
    ]);
  });

  it('has none if it is cancelled', () => {
    const stopped = finished(simulator.running({ maxStep: 1e-6 }, { monitor: { shouldStop: () => true } }));
    expect([stopped.status, stopped.measures!.map(({ value }) => value)]).toEqual(['stopped', [NaN, NaN]]);
  });
});

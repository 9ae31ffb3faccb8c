import katex from 'katex';
import { describe, expect, test } from 'vitest';
import type { SweepRequest } from '../../engine/analysis/sweep';
import { stabilityRegions } from '../../engine/analysis/compare';
import { fileName } from '../../webview/jobs/save';
import { MOST_CURVES, sweepOnCores, type SweepProgress } from '../../webview/jobs/sweep';
import { NAMED_TERMS, stacked } from '../../webview/views/budget/stack';
import { stabilityOf } from '../../webview/views/solvers/plots';
import { endValuesOf, familyOf, suitsLogAxis } from '../../jobs/figures/sweep-series';
import { formulas } from '../../jobs/panel/formulas';
import type { JobContext } from '../../jobs/workers/protocol';
import { modelOf, sourcesOf } from '../support/mechanism';
import { localSpawn } from './support';

describe('a budget', () => {
  test('piles gains and losses apart, also of a term that changes its sign', () => {
    const series = stacked(
      [0, 1],
      [
        { name: 'a', values: [1, 2] },
        { name: 'b', values: [3, -4] },
      ],
    );
    expect(series.map(({ name, y, unlisted }) => [name, Array.from(y), unlisted])).toEqual([
      ['a', [1, 2], false],
      ['b', [4, 2], false],
      ['b', [0, -4], true],
    ]);
  });

  test('lumps the small terms without letting them cancel', () => {
    const terms = Array.from({ length: NAMED_TERMS + 4 }, (_, rank) => ({ name: `r${rank}`, values: [(-1) ** rank] }));
    const rest = stacked([0], terms).filter(({ name }) => name === '4 more');
    expect(rest.map(({ readings }) => readings[0])).toEqual([2, -2]);
  });
});

describe('a sweep on three workers', () => {
  const sources = JSON.stringify(sourcesOf('param k = 1, end = 1\nspecies A = 1\nA -> B ; k\nsimulate 0 .. end'));
  const sweep = (vary: SweepRequest['vary'], stopEarly = false) =>
    new Promise<SweepProgress>((done, failed) => {
      const request = { vary, columns: ['A'], points: 5 };
      const ticket = sweepOnCores(localSpawn, 3)(
        { sources, request },
        { done, failed, stopped: failed, progress: () => stopEarly && ticket.stop() },
      );
    });
  const many = Array.from({ length: MOST_CURVES + 1 }, (_, index) => index / 100);

  test('gives every combination in order, and goes on past those that fail', async () => {
    const result = await sweep([
      { name: 'k', values: [2, 1] },
      { name: 'end', values: [1, -1] },
    ]);
    expect(result.runs.map(({ status }) => status)).toEqual(['ok', 'invalid', 'ok', 'invalid']);
    expect(familyOf(result).map(({ name }) => name)).toEqual(['k = 2, end = 1', 'k = 1, end = 1']);
    expect(endValuesOf(result)).toMatchObject([
      { name: 'end = 1', x: [1, 2], y: [expect.closeTo(Math.exp(-1), 5), expect.closeTo(Math.exp(-2), 5)] },
      { name: 'end = -1', y: [NaN, NaN] },
    ]);
  });

  test('keeps only the end values of many runs', async () => {
    const { runs } = await sweep([{ name: 'k', values: many }]);
    expect(runs.map(({ final }) => final[0])).toEqual(many.map((k) => expect.closeTo(Math.exp(-k), 5)));
    expect(runs.some(({ curves }) => curves)).toBe(false);
  });

  test('gives what it has when stopped', async () => {
    const { runs, count } = await sweep([{ name: 'k', values: many }], true);
    expect(runs.length).toBeGreaterThan(0);
    expect(runs.length).toBeLessThan(count);
  });

  test('says why it cannot start', () => expect(sweep([{ name: 'kk', values: [1] }])).rejects.toMatch('kk'));

  test.each([
    [[1, 10, 100], true],
    [[1, 50, 100], false],
    [[0, 1, 100], false],
  ])('%j suit a log axis: %s', (values, expected) => expect(suitsLogAxis(values)).toBe(expected));
});

test('an eigenvalue far outside a stability plot is drawn on its edge, with its true value', () => {
  const regions = stabilityRegions('euler');
  const { series } = stabilityOf(
    { solver: 'euler', regions, eigenvalues: [{ re: -1e6, im: 0, t: 2, stable: false }] },
    0,
  );
  expect(series[0]).toMatchObject({
    name: 'hλ, unstable',
    x: [regions[0].window.reMin],
    notes: ['hλ = −10⁶ at t = 2'],
  });
});

describe('formulas', () => {
  const page = (text: string, kind: 'equations' | 'jacobian') => {
    const model = modelOf(text);
    return formulas({ kind, states: [...model.states.keys()], request: {} }, { model } as JobContext);
  };

  test.each(['<img src=x>', '\\href{x}{y}', '$a^b_{c}%&#~', '水', '__proto__', 'α-pinene'])(
    '%s is typeset as text',
    (name) => {
      for (const kind of ['equations', 'jacobian'] as const) {
        const { rows, matrix = '' } = page(`species "${name}" = 1\n"${name}" -> B ; 2`, kind);
        for (const latex of [matrix, ...rows.flatMap((row) => row.formulas.map((formula) => formula.latex))]) {
          expect(katex.renderToString(latex, { strict: false, trust: true })).not.toMatch(/<(img|a) /);
        }
      }
    },
  );

  test('the Jacobian has its values at the start', () => {
    const { rows } = page('species A = 3\n2 A -> B ; 5\nsimulate 0 .. 1 with A = 2', 'jacobian');
    expect(rows.map((row) => row.formulas.map(({ value }) => value))).toEqual([[-40], [20]]);
  });

  test('a long sum is cut, and says so', () => {
    const { rows, abridged } = page(
      Array.from({ length: 100 }, (_, n) => `OH + X${n} -> 0 ; ${n + 1}`).join('\n'),
      'equations',
    );
    expect([abridged, rows[0].formulas[0].latex]).toEqual([true, expect.stringContaining('76 more terms')]);
  });
});

test("a species' name cannot turn a file's name into a path", () => {
  expect(fileName('smog.rxn', 'budget of ../../"NO₂"', 'csv')).toBe('smog-budget-of-NO₂.csv');
});

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, expectTypeOf, test } from 'vitest';
import { loadFile, loadText, RequestError, type ResultOf } from '../../library';
import { rxn } from '../support/command';

const TANK = 'examples/exothermic-tank.rxn';
const BLOWS_UP = 'species A = 2\n2 A -> 3 A ; 1\nA -> 0 ; 1\nsimulate 0 .. 0.1';
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rxn-steady-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

test('steady keeps its text for the state of the run, and lists the others below it', () => {
  const { code, out } = rxn(['steady', TANK, '--columns', 'T']);
  expect(code).toBe(0);
  expect(out).toMatch(
    /^The steady state is stable\.\n\nT {2}298\.17\d+\n\n3 steady states were found\. A search is no proof/,
  );
  expect(out).toMatch(/\n2 +unstable saddle +336\.78\d+\n3 +stable node, reached +298\.17/);
});

test('CSV has one state and a note, or all of them', () => {
  expect(rxn(['steady', TANK, '--format', 'csv'])).toMatchObject({
    out: expect.stringMatching(/^name,value/),
    err: expect.stringContaining('--all lists them'),
  });
  expect(rxn(['steady', TANK, '--format', 'csv', '--all']).out).toMatch(
    /^state,stability,kind,reached,A,B,T\s+1,stable,node,no,/,
  );
});

test('where the run leads to none it fails with no result, and only --all lists the others', () => {
  const file = path.join(folder, 'blows-up.rxn');
  fs.writeFileSync(file, BLOWS_UP);
  for (const format of ['text', 'csv', 'json']) {
    const err = expect.stringMatching(/^(?=[^]*without bound)(?=[^]*2 steady states.*--all lists them)/);
    expect(rxn(['steady', file, '--format', format])).toMatchObject({ code: 1, out: '', err });
  }
  expect(rxn(['steady', file, '--all'])).toMatchObject({ code: 1, out: expect.stringContaining('unstable node  1') });
});

test('the library throws there too, unless all are asked for', () => {
  expect(() => loadText(BLOWS_UP).steady()).toThrow(RequestError);
  expect(loadText(BLOWS_UP).steady({ all: true })).toMatchObject({
    status: 'unbounded',
    failure: { code: 'unbounded' },
    values: {},
    states: [{ values: { A: 0 } }, { stable: false }],
  });
});

test("the library's steady with vary is typed as continuation", () => {
  const tank = loadFile(TANK);
  const result = tank.steady({ vary: { T_feed: [295, 300] } });
  expectTypeOf(result).toEqualTypeOf<ResultOf<'continuation'>>();
  expectTypeOf<ReturnType<typeof tank.steady>>().toEqualTypeOf<ResultOf<'steady'>>();
  expect(result.bifurcations.map(({ kind }) => kind)).toEqual(['fold']);
});

test('steady --vary is continuation', () => {
  const { out } = rxn(['steady', 'examples/brusselator.rxn', '--vary', 'b=0..6', '--set', 'a=2']);
  expect(out).toMatch(/\n1 +stable +0 +5 \(Hopf\)\n1 +unstable +5 \(Hopf\) +6\n/);
  expect(out).toMatch(/\nHopf +1 +5 +2 +2\.5 +2 +3\.141593\n/);
});

test('the diagram as SVG has a dashed branch and two labelled folds', () => {
  const { out } = rxn(['continuation', TANK, '--format', 'svg', '--columns', 'T']);
  expect(out.match(/>fold</g)?.length).toBeGreaterThanOrEqual(2);
  expect(out).toContain('stroke-dasharray');
  expect(out).toContain('>T_feed = 292<');
});

test.each([
  [['--vary', 'a=1..2', '--vary', 'b=1..2'], 'varies one name'],
  [['--vary', 'b'], 'NAME=FROM..TO'],
  [['--vary', 'b=0..1:log'], 'above 0'],
])('continuation refuses %j', (args, words) =>
  expect(rxn(['continuation', 'examples/brusselator.rxn', ...args])).toMatchObject({
    code: 2,
    err: expect.stringContaining(words),
  }),
);

import { describe, expect, test, vi } from 'vitest';
import { restore, STATE_VERSION } from '../../webview/state/saved';
import { saveTrajectory } from '../../webview/views/plot/save-trajectory';
import { openPanel } from './support';

const decay = (k = 1, simulate = 'simulate 0 .. 1') =>
  `param k = ${k}\nspecies A = 1\nA -> B ; k\nlet total = A + B\n${simulate}`;
const SCENARIOS = 'simulate short: 0 .. 1\nsimulate long: 0 .. 3 with k = 2';

async function opened(text: string, stored?: unknown) {
  const panel = openPanel(stored);
  panel.type(text);
  await panel.settled();
  return panel;
}

describe('editing', () => {
  test('a burst of edits ends on the last', async () => {
    const panel = openPanel();
    for (const k of [1, 2, 3]) panel.type(decay(k));
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-3), 5);
    expect(panel.store.simulation.output?.input.session.revision).toBe(3);
  });

  test('an older text that arrives late is ignored', async () => {
    const panel = openPanel();
    panel.type(decay(2), 7);
    panel.type(decay(1), 6);
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-2), 5);
  });

  test('errors leave the last result, marked stale; taking them back needs no new run', async () => {
    const panel = await opened(decay());
    const { output } = panel.store.simulation;
    panel.breakText();
    expect([panel.store.stale, panel.store.simulation.output]).toEqual([true, output]);
    panel.type(decay());
    await panel.settled();
    expect([panel.store.stale, panel.store.session?.revision]).toEqual([false, 3]);
    expect(panel.store.simulation.output).toBe(output);
  });

  test('a slider outlasts other edits, but gives way to an edit of its own value', async () => {
    const panel = await opened(decay());
    panel.store.update({ values: [{ name: 'k', value: 2 }] });
    panel.type(decay(1, 'simulate 0 .. 2'));
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-4), 5);
    panel.type(decay(0.5, 'simulate 0 .. 2'));
    await panel.settled();
    expect(panel.store.saved.values).toEqual([]);
    expect(panel.final('A')).toBeCloseTo(Math.exp(-1), 5);
  });

  test('an end time typed in the panel gives way to one typed in the file', async () => {
    const panel = await opened(decay());
    panel.store.update({ end: 5 });
    panel.type(decay(1, 'simulate 0 .. 2'));
    await panel.settled();
    expect(panel.store.simulation.output?.result.end).toBe(2);
  });

  test('choices that name what is gone do not fail the run', async () => {
    const panel = await opened(decay(), {
      version: STATE_VERSION,
      scenario: 'gone',
      added: ['lost', 'total'],
      values: [{ name: 'old', value: 1 }],
    });
    expect(panel.final('total')).toBeCloseTo(1, 9);
  });
});

describe('scenarios', () => {
  test('a code lens chooses one, even before the first text is read', async () => {
    const panel = openPanel();
    panel.type(decay(1, SCENARIOS));
    panel.lens(1);
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-6), 5);
    expect(panel.store.session?.outline.inputs[0]).toMatchObject({ name: 'k', value: 2 });
  });

  test('the choice follows its name, and another choice drops the overrides', async () => {
    const panel = await opened(decay(1, SCENARIOS), { version: STATE_VERSION, scenario: 'long', end: 2 });
    panel.type(decay(1, `simulate first: 0 .. 9\n${SCENARIOS}`));
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-4), 5);
    panel.store.chooseScenario(1);
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-1), 5);
  });

  test("an adaptive solver does not inherit the file's fixed step", async () => {
    const panel = await opened(decay(1, 'simulate 0 .. 1, solver = euler, step = 0.5'));
    expect(panel.final('A')).toBe(0.25);
    panel.store.update({ solver: 'dopri5' });
    await panel.settled();
    expect(panel.final('A')).toBeCloseTo(Math.exp(-1), 6);
  });
});

describe('saved state', () => {
  test('brings the same run back', async () => {
    const before = await opened(decay(1, SCENARIOS));
    before.store.chooseScenario(1);
    before.store.update({ end: 1, values: [{ name: 'A', value: 5 }], logValues: true });
    await before.settled();
    const after = await opened(decay(1, SCENARIOS), before.stored());
    expect(after.store.saved).toEqual({ ...before.store.saved, file: 'test.rxn' });
    expect(after.final('A')).toBeCloseTo(5 * Math.exp(-2), 5);
  });

  test.each([null, 'text', [], { version: STATE_VERSION + 1, view: 'Fit' }])('%j is dropped', (stored) => {
    expect(restore(stored).view).toBe('Plot');
  });

  test('a damaged field is dropped alone', () => {
    const stored = { version: STATE_VERSION, view: 'Fit', rtol: -1, values: [null], solver: 'nope', hidden: 3 };
    expect(restore(stored)).toEqual({ ...restore(undefined), view: 'Fit' });
  });

  test("the command's request is where a new page starts", () => {
    const request = { solver: 'ode15s', times: [1, 7], columns: ['B'] };
    expect(restore(undefined, request)).toMatchObject({ solver: 'ndf', end: 7, hidden: 'all', added: ['B'] });
  });
});

describe('a long run', () => {
  test('can be stopped, and keeps the rows that it reached', async () => {
    const panel = openPanel();
    panel.type(decay(1, 'simulate 0 .. 1, solver = euler, step = 1e-8'));
    await vi.waitUntil(() => panel.store.simulation.progress, { timeout: 60_000 });
    panel.store.stop();
    await panel.settled();
    const { status, reached } = panel.store.simulation.output!.result;
    expect(status).toBe('stopped');
    expect(panel.final('A')).toBeCloseTo(Math.exp(-reached), 6);
  });

  test('is thinned for the plot, but not in its CSV', async () => {
    const panel = await opened(
      'units time = min\nspecies A = 1\nA -> "=B" ; 1\nsimulate 0 .. 1.5, solver = euler, step = 1e-5',
    );
    expect(panel.store.simulation.output?.result.t.length).toBeLessThanOrEqual(100_000);
    saveTrajectory(panel.store, 'out.csv');
    const lines = (await vi.waitUntil(() => panel.files.get('out.csv'), { timeout: 60_000 })).trimEnd().split('\n');
    expect(lines.slice(0, 2)).toEqual(["t (min),A (mol/L),'=B (mol/L)", '0,1,0']);
    expect(lines).toHaveLength(150_002);
    expect(lines.at(-1)).toBe(`1.5,${panel.final('A')},${panel.final('=B')}`);
  });
});

describe('the check of a run', () => {
  const REGROWTH =
    'param kill = 5\nspecies X = 0.5\nX -> 0 ; if(t < 10, kill, 0)\nX -> 2 X ; if(t < 10, 0, 1 - X)\nsimulate 0 .. 60';

  test('follows the first solve, and leaves a right curve as it is', async () => {
    const panel = await opened(decay());
    const first = panel.store.simulation.output?.result;
    expect(first?.accuracy).toBeNull();
    const checked = await panel.checked();
    expect(checked.accuracy).toBeLessThan(1e-5);
    expect(checked.columns).toBe(first?.columns);
  });

  test('replaces a wrong curve, also in what is saved', async () => {
    const panel = await opened(REGROWTH);
    expect(panel.final('X')).not.toBeCloseTo(1 / 3, 1);
    await panel.checked();
    expect(panel.final('X')).toBeCloseTo(1 / 3, 4);
    saveTrajectory(panel.store, 'run.csv');
    await vi.waitUntil(() => panel.files.has('run.csv'));
    expect(Number(panel.files.get('run.csv')?.trim().split(',').at(-1))).toBeCloseTo(1 / 3, 4);
  });

  test('never speaks for a later run', async () => {
    const panel = await opened(REGROWTH);
    await panel.checked();
    panel.store.update({ values: [{ name: 'kill', value: 0.1 }] });
    expect(panel.final('X')).toBeCloseTo(1 / 3, 4);
    await panel.settled();
    expect([panel.final('X'), panel.store.simulation.output?.result.accuracy]).toEqual([expect.closeTo(1, 4), null]);
  });

  test('gives way to an edit', async () => {
    const panel = await opened(REGROWTH);
    panel.store.check([]);
    panel.type(decay());
    await panel.settled();
    expect(panel.store.checkAnswer.status).toBe('idle');
    expect((await panel.checked()).columns.map(({ name }) => name)).toEqual(['A', 'B']);
  });
});

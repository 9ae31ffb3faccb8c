import { expect, test } from 'vitest';
import { restore, storable, VIEW_NAMES } from '../../webview/state/saved';
import { groupOf, lastViewOf, VIEW_GROUPS, withViewOpened } from '../../webview/state/view-groups';
import { openPanel } from './support';

test('every view is in exactly one group, and the plot is alone in the first', () => {
  expect(VIEW_GROUPS.flatMap(({ views }) => views).sort()).toEqual([...VIEW_NAMES].sort());
  expect(VIEW_GROUPS[0].views).toEqual(['Plot']);
});

test.each([
  ['Plot', 'Plot'],
  ['Equations', 'Understand'],
  ['Solvers', 'Solvers'],
  ['Stiffness', 'Understand'],
  ['Budget', 'Understand'],
  ['Network', 'Understand'],
  ['Sensitivity', 'Vary'],
  ['Steady state', 'Vary'],
  ['Sweep', 'Vary'],
  ['Fit', 'Fit data'],
])('state of version 1 that was left on %s opens there, under %s', (view, group) => {
  const saved = restore({ version: 1, view });
  expect([saved.view, groupOf(saved.view).name]).toEqual([view, group]);
});

test('a group opens where it was left, also after a reload', () => {
  let saved = restore({ version: 1, view: 'Network' });
  expect(lastViewOf(groupOf('Steady state'), saved)).toBe('Sweep');
  for (const view of ['Sensitivity', 'Steady state', 'Plot'] as const)
    saved = { ...saved, ...withViewOpened(view, saved) };
  saved = restore(JSON.parse(JSON.stringify(storable(saved))));
  expect(VIEW_GROUPS.map((group) => lastViewOf(group, saved))).toEqual([
    'Plot',
    'Network',
    'Steady state',
    'Fit',
    'Solvers',
  ]);
});

test("an edit of a line of the study ends the panel's choice of that kind, but moving the line does not", async () => {
  const text = (sweep: string) => `param k = 1\nspecies A = 1\nA -> B ; k\nfit k\n${sweep}\nsimulate 0 .. 1`;
  const chosen = {
    sweep: [{ name: 'A', values: '1, 2' }],
    continuation: { name: 'k', range: '0 .. 1' },
    fitted: ['A'],
  };
  const panel = openPanel({ version: 1, ...chosen });
  for (const sweep of ['sweep k = 1 .. 2', '\nsweep k = 1 .. 2']) {
    panel.type(text(sweep));
    await panel.settled();
    expect(panel.store.saved).toMatchObject(chosen);
  }
  panel.type(text('sweep k = 1 .. 3'));
  await panel.settled();
  expect(panel.store.saved).toMatchObject({ sweep: undefined, continuation: undefined, fitted: ['A'] });
});

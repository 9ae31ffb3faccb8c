import { expect, test } from 'vitest';
import { restore, storable, VIEW_NAMES } from '../../webview/state/saved';
import { groupOf, lastViewOf, VIEW_GROUPS, withViewOpened } from '../../webview/state/view-groups';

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

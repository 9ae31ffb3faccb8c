import assert from 'node:assert/strict';
import { assertClose } from '../panel-view';
import { until } from '../until';
import type { Tests } from './samples';

const TWO_RUNS = `param k = 1
species A = 1
A -> B ; k
measure left = final(A)
fit k
sweep k = 1, 2
simulate fast: 0 .. 1 with k = 2 * k
data "fast.csv"
simulate slow: 0 .. 1
data "slow.csv"
`;

export const FITTING_TESTS: Tests = {
  async 'two experiments are fitted with one click and written back, and the sweep follows its line'(workbench) {
    workbench.write('fast.csv', `t,A\n1,${Math.exp(-1)}\n`);
    workbench.write('slow.csv', `t,A\n1,${Math.exp(-0.5)}\n`);
    workbench.write('other.csv', `t,A\n1,${Math.exp(-3)}\n`);
    await workbench.open('two-runs.rxn', TWO_RUNS);
    const panel = await workbench.simulate('two-runs.rxn');
    await panel.open('Fit');
    await panel.ends('fast', Math.exp(-2));
    await panel.button('Fit').click();
    await panel.ends('slow', Math.exp(-0.5));
    await panel.button('Write to file').click();
    await workbench.shows(/^param k = 0.5\n[^]*with k = 2 \* k\n/);

    await panel.button('Open other…').click();
    await workbench.choosePath(workbench.path('other.csv'));
    await panel.ends('A, measured', Math.exp(-3));
    await panel.button('Fit').click();
    await panel.ends('A', Math.exp(-3));

    await panel.open('Sweep');
    await panel.ends('left', Math.exp(-2));
    await panel.frame.getByLabel('over').fill('3, 4');
    await workbench.page.keyboard.press('Enter');
    await panel.ends('left', Math.exp(-4));
    await workbench.replaceLine('sweep', 'sweep k = 1, 5');
    await until(async () => {
      const [{ x, y }] = await panel.plotted();
      assert.deepEqual(x, [1, 5]);
      assertClose(y[1], Math.exp(-5));
    });
  },
};

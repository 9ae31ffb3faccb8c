import assert from 'node:assert/strict';
import fs from 'node:fs';
import { assertClose } from '../panel-view';
import { until } from '../until';
import { decay, type Tests } from './samples';

/** It would run for hours. */
const ENDLESS = 'var A = 1, y = 0\ndA/dt = y\ndy/dt = -A\nsimulate 0 .. 1e10, max_steps = 1e9\n';
const HTML_NAME = '<img src=x id=injected>[a](https://example.org)';

export const FAULT_TESTS: Tests = {
  async 'after the language server crashes, the editor and the panel carry on'(workbench) {
    await workbench.open('crash.rxn', decay(1));
    const panel = await workbench.simulate('crash.rxn');
    await panel.ends('A', Math.exp(-1));
    const crashed = await workbench.serverProcess();
    process.kill(crashed, 'SIGKILL');
    await workbench.replaceLine('param', 'param k = 2');
    await panel.ends('A', Math.exp(-2));
    await workbench.hover(workbench.line('A -> B'), 'A', 'Lifetime 0.5');
    await until(async () => assert.notEqual(await workbench.serverProcess(), crashed));
  },

  async "after the panel's worker crashes, the next edit runs"(workbench) {
    await workbench.open('worker.rxn', decay(1));
    const others = new Set(workbench.page.workers());
    const panel = await workbench.simulate('worker.rxn');
    await panel.ends('A', Math.exp(-1));
    const isSolver = () => !self.name;
    let crashed = 0;
    for (const worker of workbench.page.workers()) {
      if (others.has(worker) || !(await worker.evaluate(isSolver))) continue;
      crashed++;
      await worker.evaluate(() =>
        queueMicrotask(() => {
          reportError(new Error('A crash, made by the test.'));
          close();
        }),
      );
    }
    assert.ok(crashed > 0);
    await workbench.replaceLine('param', 'param k = 2');
    await panel.ends('A', Math.exp(-2));
  },

  async 'an edit during a run replaces it'(workbench) {
    await workbench.open('endless.rxn', ENDLESS);
    const panel = await workbench.simulate('endless.rxn');
    await panel.status('running');
    for (const end of [1e9, 3, 1e8, 1])
      await workbench.replaceLine('simulate', `simulate 0 .. ${end}, max_steps = 1e9`);
    await panel.ends('A', Math.cos(1));
    await panel.status('done');
    await workbench.stiffness.getByText('undefined').waitFor();
    assertClose(await panel.endValue('A'), Math.cos(1));
  },

  async 'two panels each follow their own file'(workbench) {
    await workbench.open('one.rxn', decay(1));
    const one = await workbench.simulate('one.rxn');
    await one.ends('A', Math.exp(-1));
    await workbench.open('two.rxn', decay(2));
    const two = await workbench.simulate('two.rxn');
    await workbench.replaceLine('param', 'param k = 3');
    await two.ends('A', Math.exp(-3));
    await workbench.tab('Simulate one.rxn').click();
    await one.ends('A', Math.exp(-1));
  },

  async 'a panel follows its file when it is renamed, closed, deleted and made again'(workbench) {
    await workbench.open('before.rxn', decay(1));
    const panel = await workbench.simulate('before.rxn');
    await panel.ends('A', Math.exp(-1));
    await workbench.command('File: Reveal Active File in Explorer View');
    await workbench.page
      .locator('.explorer-folders-view:focus-within .monaco-list-row.focused', { hasText: 'before.rxn' })
      .click({ button: 'right' });
    await until(async () => {
      await workbench.page.getByRole('menuitem', { name: /^Rename/ }).click();
      await workbench.page.locator('.explorer-item input').fill('after.rxn', { timeout: 2000 });
    });
    await workbench.page.keyboard.press('Enter');
    await workbench.tab('Simulate after.rxn').waitFor();
    await workbench.tab('after.rxn').click({ button: 'middle' });
    await workbench.tab('after.rxn').waitFor({ state: 'hidden' });
    workbench.write('after.rxn', decay(2));
    await panel.ends('A', Math.exp(-2));
    fs.rmSync(workbench.path('after.rxn'));
    await panel.status('stale');
    workbench.write('after.rxn', decay(3));
    await panel.ends('A', Math.exp(-3));
  },

  async 'the export of a file with an error says where it is'(workbench) {
    await workbench.open('refused.rxn', `${decay(1)}oops\n`);
    await workbench.command('Rxn: Export');
    await workbench.pick('.xml');
    await workbench.notification('refused.rxn has an error on line 5').waitFor();
  },

  async 'a name that looks like HTML or a link stays text in the hover and the panel'(workbench) {
    await workbench.open('names.rxn', `species "${HTML_NAME}" = 1\n"${HTML_NAME}" -> B ; 1\nsimulate 0 .. 1\n`);
    const hover = await workbench.hover(workbench.line('simulate'), 'simulate', 'Fastest time scale');
    assert.ok((await hover.innerText()).includes(HTML_NAME));
    assert.equal(await hover.locator('img, a[data-href*="example.org"]').count(), 0);
    const panel = await workbench.simulate('names.rxn');
    await panel.ends(HTML_NAME, Math.exp(-1));
    await panel.button(HTML_NAME).waitFor();
    assert.equal(await panel.frame.locator('#injected').count(), 0);
  },

  async 'a panel keeps its settings over a reload of the window'(workbench) {
    await workbench.open('reload.rxn', decay(1));
    const panel = await workbench.simulate('reload.rxn');
    await panel.frame.getByLabel('End time').fill('2');
    await workbench.page.keyboard.press('Enter');
    await panel.ends('A', Math.exp(-2));
    await workbench.reload();
    const restored = await workbench.panel('reload.rxn');
    await restored.ends('A', Math.exp(-2));
    await workbench.replaceLine('param', 'param k = 2');
    await restored.ends('A', Math.exp(-4));
  },
};

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { until } from '../until';
import type { Workbench } from '../workbench';
import type { Tests } from './samples';

function stepOf({ page }: Workbench, title: string) {
  const step = page.locator('.getting-started-step', { has: page.getByText(title, { exact: true }) });
  return {
    select: () => step.getByText(title, { exact: true }).click(),
    press: (label: string) => step.locator('.monaco-button', { hasText: label }).click(),
    isDone: () => step.locator('.codicon.complete').waitFor(),
  };
}

async function hasHeading({ page }: Workbench, hasText: string) {
  const counts = await Promise.all(page.frames().map((frame) => frame.locator('h1', { hasText }).count()));
  return counts.includes(1);
}

/** The colours of the picture's first text and first curve, and those that the theme has for them. */
async function pictureColors({ page }: Workbench) {
  for (const frame of page.frames()) {
    if ((await frame.locator('polyline').count()) === 0) continue;
    return frame.evaluate(() => {
      const styleOf = (selector: string) => getComputedStyle(document.querySelector(selector)!);
      const themed = (name: string) =>
        Object.assign(new Option().style, { color: styleOf('body').getPropertyValue(`--vscode-${name}`) }).color;
      return {
        drawn: [styleOf('text').fill, styleOf('polyline').stroke],
        themed: ['foreground', 'charts-blue'].map(themed),
      };
    });
  }
  throw new Error('No page has the picture.');
}

export const FIRST_STEP_TESTS: Tests = {
  async 'first steps: the walkthrough leads to a plot beside the text'(workbench) {
    await workbench.command('Rxn: Get started');
    const [write, simulate] = ['Write a mechanism', 'Simulate it'].map((title) => stepOf(workbench, title));
    // VS Code shows whichever step's media it finishes last, so one page is awaited before the picture is asked for.
    await stepOf(workbench, 'Bring your own').select();
    await until(async () => assert.ok(await hasHeading(workbench, 'Bring your own')));
    await simulate.select();
    const { drawn, themed } = await until(() => pictureColors(workbench));
    assert.deepEqual(drawn, themed);

    await write.select();
    await write.press('Open a first mechanism');
    await workbench.shows(/A -> B ; 1/);
    await write.isDone();
    await simulate.select();
    await simulate.press('Simulate mechanism');
    await (await workbench.panel('Untitled')).ends('B', (Math.exp(-5) - Math.exp(-20)) / 0.75, 1e-3);
    await simulate.isDone();
    await workbench.shows(/A -> B ; 1/);
  },

  async 'first steps: a starting point with measurements is saved beside them, and replaces no others'(workbench) {
    async function saveAs(name: string) {
      await workbench.command('Rxn: New mechanism');
      await workbench.pick('Fit to data');
      await workbench.choosePath(workbench.path(name));
    }
    await saveAs('my-fit.rxn');
    await workbench.shows(/fit k1, k2/);
    await (await workbench.simulate('my-fit.rxn')).ends('A', Math.exp(-2.4));
    assert.equal(workbench.read('measured.csv'), fs.readFileSync('media/starters/measured.csv', 'utf8'));

    await workbench.reset();
    workbench.write('measured.csv', 't,A\n1,2\n');
    await saveAs('second-fit.rxn');
    await workbench.notification('that folder has another').waitFor();
    assert.equal(workbench.read('measured.csv'), 't,A\n1,2\n');
    assert.ok(!fs.existsSync(workbench.path('second-fit.rxn')));
  },
};

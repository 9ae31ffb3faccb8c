import assert from 'node:assert/strict';
import type { Page } from 'playwright-core';
import { until } from '../until';
import type { Tests } from './samples';

/** For each picture of the webview with this heading, whether it has been drawn. */
async function picturesUnder(page: Page, heading: string) {
  for (const frame of page.frames().slice(1))
    if (await frame.locator('h1', { hasText: heading }).count())
      return frame.locator('img').evaluateAll((all: HTMLImageElement[]) => all.map((each) => each.naturalWidth > 0));
  throw new Error(`No page has the heading ${heading}.`);
}

export const PICTURE_TESTS: Tests = {
  async "the extension's page has the README, with no blank picture"(workbench) {
    const { page } = workbench;
    await workbench.command('View: Show Extensions');
    await page.locator('.extension-list-item .name', { hasText: 'Rxn' }).first().click();
    await until(async () => assert.ok(!(await picturesUnder(page, 'Rxn: chemical kinetics')).includes(false)));
    await workbench.command('View: Show Explorer');
  },

  async 'the manual shows its picture'(workbench) {
    await workbench.command('Rxn: Open the manual');
    await workbench.pick('The editor');
    await until(async () => assert.deepEqual(await picturesUnder(workbench.page, 'The editor'), [true]));
  },
};

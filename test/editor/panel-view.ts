import assert from 'node:assert/strict';
import type { Frame, Page } from 'playwright-core';
import type { ViewName } from '../../webview/state/saved';
import { groupOf } from '../../webview/state/view-groups';
import { until } from './until';

interface Series {
  name: string;
  x: number[];
  y: number[];
}

export function assertClose(actual: number | undefined, expected: number, within = 1e-4) {
  assert.ok(Math.abs(actual! / expected - 1) <= within, `${actual} is not within ${within} of ${expected}`);
}

/** Clicks a view's group, and then the view where the group has several. Also for the page of `--format html`. */
export async function openView(frame: Frame | Page, view: ViewName) {
  const { name, views } = groupOf(view);
  await frame.locator('#groups').getByRole('tab', { name, exact: true }).click();
  if (views.length > 1) await frame.locator('#views').getByRole('tab', { name: view, exact: true }).click();
  await frame.locator(`[data-view="${view}"]`).waitFor();
}

/** The page inside a panel. */
export class PanelView {
  private constructor(readonly frame: Frame) {}

  /** Each webview is a frame that VS Code lays over its tab, and that holds the page in a frame of its own. */
  static async find(page: Page, name: string) {
    await page.locator('.tabs-container .tab.active', { hasText: `Simulate ${name}` }).waitFor();
    return until(async () => {
      for (const frame of page.frames()) {
        const overlay = await frame
          .parentFrame()
          ?.frameElement()
          .catch(() => undefined);
        if ((await overlay?.isVisible()) && (await frame.locator('main[data-status]').count()) > 0)
          return new PanelView(frame);
      }
      throw new Error(`No panel shows ${name}.`);
    });
  }

  open(view: ViewName) {
    return openView(this.frame, view);
  }

  button(name: string) {
    return this.frame.getByRole('button', { name, exact: true });
  }

  async status(status: 'running' | 'done' | 'failed' | 'stale') {
    await this.frame.locator(`main[data-status="${status}"]`).waitFor();
  }

  /** What the charts hold. */
  async plotted(): Promise<Series[]> {
    await this.frame.waitForFunction(() => !document.querySelector('canvas[aria-busy]'));
    return this.frame
      .locator('figure[data-plot]:visible')
      .evaluateAll((figures) => figures.flatMap((figure) => (figure as unknown as { plotted: Series[] }).plotted));
  }

  async endValue(name: string) {
    return (await this.plotted()).find((series) => series.name === name)?.y.at(-1);
  }

  /** Waits for a curve to end at a value. */
  async ends(name: string, value: number, within?: number) {
    await until(async () => assertClose(await this.endValue(name), value, within));
  }

  /** Drags a slider's thumb to a fraction of its track. */
  async drag(name: string, fraction: number) {
    const slider = this.frame.getByRole('slider', { name, exact: true });
    await slider.scrollIntoViewIfNeeded();
    const box = (await slider.boundingBox())!;
    const from = await slider.evaluate(({ value, min, max }: HTMLInputElement) => (+value - +min) / (+max - +min));
    const { mouse } = this.frame.page();
    await mouse.move(box.x + from * box.width, box.y + box.height / 2);
    await mouse.down();
    await mouse.move(box.x + fraction * box.width, box.y + box.height / 2, { steps: 8 });
    await mouse.up();
  }
}

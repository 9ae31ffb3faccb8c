import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import type { Locator, Page } from 'playwright-core';
import type { HostFolders } from './hosts/host';
import { PanelView } from './panel-view';
import { until } from './until';

/** For an action inside `until`, which starts again from its first step if the workbench was not ready for it. */
export const ONE_TRY = { timeout: 5000 };

/** VS Code as a user works it: by keyboard and mouse, with nothing but the packaged extension installed. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly folders: HostFolders,
  ) {}

  get editor() {
    return this.page.locator('.editor-group-container .editor-instance > .monaco-editor').first();
  }

  get stiffness() {
    return this.page.locator('.statusbar-item', { hasText: 'Stiffness ratio' });
  }

  async ready() {
    await this.page.locator('.monaco-workbench .statusbar-item').first().waitFor();
  }

  path(name: string) {
    return path.join(this.folders.workspace, name);
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(name: string, text: string) {
    fs.writeFileSync(this.path(name), text);
  }

  tab(name: string | RegExp) {
    return this.page.locator('.tabs-container .tab', { has: this.page.getByText(name, { exact: true }) });
  }

  notification(text: string | RegExp) {
    return this.page.locator('.notification-list-item-message', { hasText: text }).first();
  }

  private get quickInput() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  private row(label: string) {
    return this.page
      .locator('.quick-input-list .monaco-list-row', { has: this.page.getByText(label, { exact: true }) })
      .first();
  }

  /** Runs a command from the palette, by its whole title. */
  async command(title: string) {
    await until(async () => {
      // An open palette keeps its list, which lacks the commands of an extension that was still loading.
      if (await this.quickInput.isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.quickInput.fill(`>${title}`, ONE_TRY);
      await this.row(title).click(ONE_TRY);
    });
  }

  async pick(label: string) {
    await this.row(label).click();
  }

  /** Answers an open or a save dialog. */
  async choosePath(file: string) {
    await until(async () => assert.ok(path.isAbsolute(await this.quickInput.inputValue())));
    await this.page.locator('.quick-input-list .monaco-list-row').first().waitFor();
    await this.quickInput.fill(file);
    await this.page.locator('.quick-input-widget .monaco-progress-container.active').waitFor({ state: 'hidden' });
    await this.quickInput.press('Enter');
  }

  /** Writes the file first if a text is given. */
  async open(name: string, text?: string) {
    if (text !== undefined) this.write(name, text);
    await until(async () => {
      await this.page.keyboard.press('F1');
      await this.quickInput.fill(this.path(name), ONE_TRY);
      await this.row(name).click(ONE_TRY);
    });
    await this.page.locator(`.monaco-editor.focused[data-uri$="${encodeURIComponent(name)}"]`).waitFor();
  }

  line(text: string | RegExp) {
    return this.editor.locator('.view-line', { hasText: text }).first();
  }

  /** The lines in view. */
  async text() {
    const lines = await this.editor
      .locator('.view-lines > .view-line')
      .evaluateAll((all) =>
        all
          .toSorted((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((line) => line.textContent),
      );
    return lines.join('\n').replaceAll('\u00a0', ' ');
  }

  async shows(pattern: RegExp) {
    await until(async () => assert.match(await this.text(), pattern));
  }

  /** Within the first half of the first letter, but clear of the text cursor, which would count as an obstacle. */
  private async clickStartOf(line: Locator) {
    await line.click({ position: { x: 3, y: 5 } });
  }

  async focusText() {
    await this.clickStartOf(this.editor.locator('.view-line').first());
  }

  /** Types over the line that holds a text. */
  async replaceLine(old: string | RegExp, text: string) {
    await this.clickStartOf(this.line(old));
    await this.page.keyboard.press('Shift+End');
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press('Escape');
  }

  /** Rests the mouse on a word until the hover has the awaited text. */
  async hover(line: Locator, word: string, awaited: string | RegExp) {
    const hover = this.page.locator('.monaco-hover:visible', { hasText: awaited }).first();
    await until(async () => {
      await this.page.mouse.move(0, 0);
      await line
        .getByText(word)
        .first()
        .hover({ position: { x: 4, y: 8 }, ...ONE_TRY });
      await hover.waitFor(ONE_TRY);
    });
    return hover;
  }

  async simulate(name: string) {
    await this.command('Rxn: Simulate mechanism');
    return this.panel(name);
  }

  /** The visible panel of a file. */
  panel(name: string) {
    return PanelView.find(this.page, name);
  }

  /** The one at the bottom of the window, with the problems and the test results. */
  async hidePanel() {
    if (await this.page.locator('.part.panel').isVisible()) await this.command('View: Toggle Panel Visibility');
  }

  async reload() {
    const loaded = this.page.waitForEvent('domcontentloaded');
    await this.focusText();
    await this.command('Developer: Reload Window');
    await loaded;
    await this.ready();
  }

  async setTheme(name: string) {
    await this.command('Preferences: Color Theme');
    await this.pick(name);
    await this.page.locator(`.monaco-workbench.${name.includes('Light') ? 'vs' : 'vs-dark'}`).waitFor();
  }

  async trust() {
    const restricted = this.page.locator('.statusbar-item', { hasText: 'Restricted Mode' });
    await restricted.click();
    await this.page
      .locator('.workspace-trust-editor')
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await restricted.waitFor({ state: 'hidden' });
    await this.reset();
  }

  /** The language server that this VS Code started, as it names itself in its log. */
  serverProcess() {
    return until(() => {
      const logs = path.join(this.folders.userData, 'logs');
      const files = fs
        .readdirSync(logs, { recursive: true, encoding: 'utf8' })
        .filter((file) => /Rxn\.log$/.test(file));
      const newest = files
        .map((file) => path.join(logs, file))
        .sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs)[0];
      return Number([...fs.readFileSync(newest, 'utf8').matchAll(/serving as process (\d+)/g)].at(-1)![1]);
    });
  }

  /** Closes everything without saving. */
  async reset() {
    await this.page.keyboard.press('Escape');
    await this.page.locator('.part.statusbar').focus();
    await this.command('View: Close All Editors');
    await until(async () => {
      const discard = this.page.getByRole('button', { name: "Don't Save" });
      if (await discard.isVisible()) await discard.click(ONE_TRY);
      assert.equal(await this.page.locator('.tabs-container .tab').count(), 0);
    });
    if (await this.page.locator('.notification-toast').count())
      await this.command('Notifications: Clear All Notifications');
  }
}

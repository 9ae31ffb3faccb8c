import assert from 'node:assert/strict';
import { until } from '../until';
import { ONE_TRY } from '../workbench';
import { decay, type Tests } from './samples';

export const EDITING_TESTS: Tests = {
  async 'a mistake is underlined, and its quick fix mends it'(workbench) {
    const { page } = workbench;
    await workbench.open('typo.rxn', 'param rate1 = 1\nspecies A = 1\nA -> B ; rate1\nB -> C ; rat1\n');
    await workbench.editor.locator('.squiggly-error').waitFor();
    await workbench.line('B -> C').getByText('rat1').click();
    await until(async () => {
      await page.keyboard.press('ControlOrMeta+.');
      await page.locator('.action-widget .monaco-list-row.focused', { hasText: 'rate1' }).waitFor(ONE_TRY);
    });
    await page.keyboard.press('Enter');
    await workbench.shows(/B -> C ; rate1/);
    await page.locator('.squiggly-error').waitFor({ state: 'hidden' });
  },

  async 'completion, rename and formatting work from the keyboard'(workbench) {
    const { keyboard } = workbench.page;
    await workbench.open('keys.rxn', 'species Ozone = 1\nOzone->B;1\n');
    await keyboard.press('ControlOrMeta+End');
    await keyboard.type('B + Oz');
    await workbench.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'Ozone' }).waitFor();
    await keyboard.press('Tab');
    await keyboard.insertText(' -> C ; 2');
    await workbench.line('species').getByText('Ozone').click();
    await keyboard.press('F2');
    await workbench.page.locator('.rename-box input:focus').fill('O3');
    await keyboard.press('Enter');
    await workbench.shows(/species O3/);
    await workbench.command('Format Document');
    await workbench.shows(/O3 {5}-> B ; 1.*\nB \+ O3 -> C ; 2/);
  },

  async 'a study is completed to a whole simulate line, and its measure follows the text'(workbench) {
    const { keyboard } = workbench.page;
    await workbench.open('half.rxn', 'param k = 0.1\nspecies A = 2\nA -> B ; k\nmeasure half = time_when(A < 1)\n');
    await keyboard.press('ControlOrMeta+End');
    await keyboard.type('sim');
    await workbench.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'simulate 0 .. 10' }).waitFor();
    await keyboard.press('Tab');
    await keyboard.press('Tab');
    await keyboard.type('5');
    await workbench.shows(/= never[^]*simulate 0 \.\. 5/);
    await workbench.replaceLine('param', 'param k = 0.2');
    await workbench.shows(/= 3\.466/);
  },

  async 'a study with a family shows what it expands to, and is renamed as one'(workbench) {
    const { page } = workbench;
    await workbench.open('chain.rxn', 'species Poly_1 = 1\nfor i in 1 .. 99: Poly_{i} -> Poly_{i+1} ; 1\n');
    // The code lens moves the lines when it comes, and that closes a hover.
    await page.locator('.codelens-decoration', { hasText: 'Simulate' }).waitFor();
    await workbench.hover(workbench.line('for i'), 'for', /99 reactions[^]*Poly_100/);
    await page.mouse.move(0, 0);
    await page.keyboard.press('Escape');
    await workbench.line('species').getByText('Poly_1').click();
    await page.keyboard.press('F2');
    await page.locator('.rename-box input:focus').fill('Q_1');
    await page.keyboard.press('Enter');
    await workbench.shows(/Q_1 = 1\n.*: Q_\{i\} -> Q_\{i\+1\}/);
  },

  async "a link in the stiffness hover goes to the reaction's line"(workbench) {
    await workbench.open('link.rxn', 'species A = 1\nA -> B ; 0.5\nB -> C ; 1000\nsimulate 0 .. 10\n');
    await workbench.stiffness.getByText('2000').click();
    await workbench.page.locator('.monaco-editor .monaco-hover a', { hasText: 'line 3' }).click();
    await workbench.page.locator('.statusbar-item', { hasText: 'Ln 3,' }).waitFor();
  },

  async "unsaved edits of an included file and of a table's file reach the plot"(workbench) {
    workbench.write('base.rxn', 'param k = 1\n');
    workbench.write('light.csv', 't,light\n0,1\n');
    await workbench.open(
      'whole.rxn',
      'include "base.rxn"\ntable light = "light.csv"\nspecies A = 1\nA -> B ; k * light(t)\nsimulate 0 .. 1\n',
    );
    const panel = await workbench.simulate('whole.rxn');
    await panel.ends('A', Math.exp(-1));
    workbench.write('light.csv', 't,light\n0,0.5\n');
    await panel.ends('A', Math.exp(-0.5));
    await workbench.open('base.rxn');
    await workbench.replaceLine('param', 'param k = 2');
    await panel.ends('A', Math.exp(-1));
    await workbench.open('light.csv');
    await workbench.replaceLine('0,0.5', '0,1.5');
    await panel.ends('A', Math.exp(-3));
  },

  async 'expect lines run in the Test Explorer'(workbench) {
    const { page } = workbench;
    await workbench.open(
      'tests.rxn',
      `${decay(1)}expect at t = 1 within 1e-4: A = 0.36788\nexpect at t = 1 within 1e-4: B = 0.5\n`,
    );
    await workbench.editor.locator('.testing-run-glyph').first().waitFor();
    await workbench.command('Test: Run Tests in Current File');
    await workbench.editor.locator('.testing-run-glyph.codicon-testing-passed-icon').waitFor();
    await page
      .getByText(/B is 0\.6321\d*, expected 0\.5/)
      .first()
      .waitFor();
    await workbench.command('Testing: Focus on Test Explorer View');
    await until(() => page.locator('.test-explorer').getByText('hires.rxn').waitFor(ONE_TRY));
    assert.match(await page.locator('.test-explorer').innerText(), /1\/2/);
    await workbench.command('View: Show Explorer');
    await workbench.hidePanel();
  },
};

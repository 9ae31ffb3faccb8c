import assert from 'node:assert/strict';
import { assertClose } from '../panel-view';
import { until } from '../until';
import { decay, ROBERTSON, type Tests } from './samples';
import { VIEW_TESTS } from './views';

/** At t = 1000, by SciPy's Radau at rtol = 1e-10. */
const SMOG = { NO2: 0.9581374828, NO: 0.02186437521, C4H8: 0.3385741559, O3: 2.327574815, HO: 2.617098398e-5 };
const ROBERTSON_A_AT_40 = 0.7158270687;

export const SIMULATION_TESTS: Tests = {
  ...VIEW_TESTS,

  async 'smog.rxn: hover for the stiffness ratio, then simulate from the palette'(workbench) {
    await workbench.open('smog.rxn');
    const hover = await workbench.hover(workbench.line(/^simulate/), 'simulate', /Fastest time scale/);
    const ratio = /Stiffness ratio ([\d.e]+)/.exec(await hover.innerText())![1];
    // It is 3.32e11 at t = 100, so no less at its worst.
    assert.ok(Number(ratio) >= 3.32e11, ratio);
    assert.match(await hover.innerText(), /O -> O3/);
    const cost = /Cost: about ([\d.e]+ explicit steps against \d+ implicit)/.exec(await hover.innerText())![1];
    assert.equal((await workbench.stiffness.innerText()).trim(), `Stiffness ratio ${ratio} · ${cost}`);

    const panel = await workbench.simulate('smog.rxn');
    await panel.status('done');
    for (const [name, value] of Object.entries(SMOG)) await panel.ends(name, value);
    assert.equal((await panel.plotted())[0].x.at(-1), 1000);
    const [text, plot] = await Promise.all([workbench.editor.boundingBox(), panel.frame.locator('main').boundingBox()]);
    assert.ok(plot!.x >= text!.x + text!.width - 1, 'The panel is beside the text.');
  },

  async 'a curve is checked, replaced if it is wrong, and warned of if nothing settles it'(workbench) {
    const regrowth = 'X -> 0 ; if(t < 10, kill, 0)\nX -> 2 X ; if(t < 10, 0, 1 - X)\nsimulate 0 .. 12 * kill\n';
    await workbench.open('regrowth.rxn', `param kill = 0.1\nspecies X = 0.5\n${regrowth}`);
    const panel = await workbench.simulate('regrowth.rxn');
    const footer = panel.frame.locator('footer');
    await footer.getByText(/· checked to 1e-\d/).waitFor();
    await workbench.replaceLine('param', 'param kill = 5');
    await footer.getByText(/refined, checked to/).waitFor();
    await panel.ends('X', 1 / 3, 1e-3);
    await workbench.replaceLine('param', 'param kill = 80');
    await panel.frame.getByRole('alert').getByText('The accuracy of X is in doubt').waitFor();
  },

  async 'the code lens runs its own scenario, and the title button opens the panel'(workbench) {
    await workbench.open('lens.rxn', `${decay(1)}simulate fast: 0 .. 1 with k = 3\n`);
    await workbench.page.locator('.codelens-decoration a', { hasText: 'Simulate mechanism' }).nth(1).click();
    await (await workbench.panel('lens.rxn')).ends('A', Math.exp(-3));
    await workbench.reset();
    await workbench.open('lens.rxn');
    await workbench.page.locator('.editor-actions').getByRole('button', { name: 'Simulate mechanism' }).click();
    await (await workbench.panel('lens.rxn')).ends('A', Math.exp(-1));
  },

  async 'the plot follows unsaved edits, and stays as stale while there are errors'(workbench) {
    await workbench.open('edits.rxn', decay(1));
    const panel = await workbench.simulate('edits.rxn');
    await panel.ends('A', Math.exp(-1));
    // It arrives letter by letter, so no beginning of it may be a sound line.
    await workbench.replaceLine('param', 'param k = * 2');
    await panel.status('stale');
    await workbench.editor.locator('.squiggly-error').first().waitFor();
    assertClose(await panel.endValue('A'), Math.exp(-1));
    await workbench.replaceLine('param', 'param k = 2');
    await panel.ends('A', Math.exp(-2));
    await panel.status('done');
  },

  async 'three solvers are compared on Robertson'(workbench) {
    await workbench.open('compare.rxn', ROBERTSON);
    const panel = await workbench.simulate('compare.rxn');
    await panel.open('Solvers');
    const steps = new Map<string, number>();
    for (const solver of ['rodas4', 'ndf', 'dopri5']) {
      await panel.frame.getByRole('checkbox', { name: solver, exact: true }).setChecked(true);
      const cell = panel.frame.locator(`tr[data-solver="${solver}"][data-status="ok"] td[data-column="steps"]`);
      steps.set(solver, Number((await cell.innerText()).replace(/\D/g, '')));
      await panel.ends(solver, ROBERTSON_A_AT_40);
    }
    assert.ok(steps.get('rodas4')! > 10 && steps.get('ndf')! > 10);
    assert.ok(steps.get('dopri5')! > 50 * Math.max(steps.get('rodas4')!, steps.get('ndf')!), 'The explicit one pays.');
  },

  async 'a slider redraws the plot, and is written back as one undoable edit'(workbench) {
    await workbench.open('slider.rxn', decay(1));
    const panel = await workbench.simulate('slider.rxn');
    await panel.button('Sliders').click();
    await panel.drag('k', 0.6);
    await panel.drag('A', 0.7);
    const valueOf = async (name: string) =>
      Number(await panel.frame.getByLabel(`Value of ${name}`, { exact: true }).inputValue());
    const [k, A] = [await valueOf('k'), await valueOf('A')];
    assert.ok(k !== 1 && A !== 1);
    await panel.ends('A', A * Math.exp(-k), 1e-3);
    await panel.button('Write to file').click();
    await workbench.shows(new RegExp(`^param k = ${k}\nspecies A = ${A}\n`));
    await workbench.focusText();
    await workbench.page.keyboard.press('ControlOrMeta+Z');
    await workbench.shows(/^param k = 1\nspecies A = 1\n/);
    await panel.ends('A', Math.exp(-1));
  },

  async 'a species in the panel goes to its line'(workbench) {
    await workbench.open('reveal.rxn', decay(1));
    const panel = await workbench.simulate('reveal.rxn');
    await panel.button('B').click();
    await workbench.page.locator('.statusbar-item', { hasText: 'Ln 3,' }).waitFor();
    assert.equal(await workbench.tab('reveal.rxn').count(), 1);
  },

  async 'the panel saves its numbers as CSV'(workbench) {
    await workbench.open('save.rxn', decay(2));
    const panel = await workbench.simulate('save.rxn');
    await panel.status('done');
    await panel.button('Save CSV').click();
    await workbench.choosePath(workbench.path('saved.csv'));
    const rows = (await until(() => workbench.read('saved.csv'))).trim().split('\n');
    assert.equal(rows[0], 't,A,B');
    assertClose(Number(rows.at(-1)!.split(',')[1]), Math.exp(-2));
  },
};

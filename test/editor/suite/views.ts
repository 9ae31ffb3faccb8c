import assert from 'node:assert/strict';
import { until } from '../until';
import { decay, type Tests } from './samples';

export const VIEW_TESTS: Tests = {
  async 'views are reached by keyboard, and a group opens where it was left'(workbench) {
    await workbench.open('views.rxn', decay(1));
    const panel = await workbench.simulate('views.rxn');
    const [{ frame }, { keyboard }] = [panel, workbench.page];
    const shows = (name: string) => frame.getByRole('tabpanel', { name, exact: true }).waitFor();
    await panel.status('done');
    await panel.open('Plot');
    await keyboard.press('ArrowRight');
    await shows('Plot');
    await keyboard.press('Enter');
    await shows('Equations');
    // Past the end time and the settings.
    for (const key of ['Tab', 'Tab', 'Tab', 'End', 'Enter']) await keyboard.press(key);
    await shows('Stiffness');

    await panel.open('Plot');
    await frame.getByRole('tab', { name: 'Understand' }).click();
    await shows('Stiffness');
  },

  async 'the network follows the chosen element, and is saved as SVG'(workbench) {
    await workbench.open('pollu.rxn');
    const panel = await workbench.simulate('pollu.rxn');
    const node = (name: string) => panel.frame.locator('.network .node text').getByText(name, { exact: true });
    await panel.open('Network');
    await node('HCHO').waitFor();
    await panel.frame.getByLabel('Follow').selectOption('N atoms');
    await node('HNO3').waitFor();
    assert.equal(await node('HCHO').count(), 0);
    await panel.button('Save figure').click();
    await panel.button('Save SVG').click();
    await workbench.choosePath(workbench.path('paths.svg'));
    await until(() => assert.match(workbench.read('paths.svg'), />HNO3<[^]*Net flux of N atoms/));
  },
};

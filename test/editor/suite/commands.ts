import assert from 'node:assert/strict';
import { until } from '../until';
import { FIRST_STEP_TESTS } from './first-steps';
import { decay, type Tests } from './samples';

export const COMMAND_TESTS: Tests = {
  ...FIRST_STEP_TESTS,

  async 'the panel of a new mechanism follows it when it is saved'(workbench) {
    await workbench.command('Rxn: New mechanism');
    await workbench.pick('A first mechanism');
    await workbench.shows(/A -> B ; 1/);
    await (await workbench.simulate('Untitled')).status('done');
    await workbench.page.keyboard.press('ControlOrMeta+S');
    await workbench.choosePath(workbench.path('mine.rxn'));
    const panel = await workbench.panel('mine.rxn');
    await workbench.tab('mine.rxn').click();
    await workbench.replaceLine(/^simulate/, 'simulate 0 .. 1');
    await panel.ends('A', Math.exp(-1));
  },

  async 'a KPP file is imported and runs'(workbench) {
    workbench.write(
      'small.def',
      '#DEFVAR\nA = IGNORE; B = IGNORE;\n#EQUATIONS\n<R1> A = B : 2.0 ;\n#INITVALUES\nA = 1.0;\n#INLINE F90_INIT\nTSTART = 0\nTEND = 1\n#ENDINLINE\n',
    );
    await workbench.command('Rxn: Import mechanism');
    await workbench.choosePath(workbench.path('small.def'));
    await workbench.shows(/R1: +A -> B ; 2/);
    await (await workbench.simulate('Untitled')).ends('A', Math.exp(-2));
  },

  async 'what an import cannot carry over is listed with its line'(workbench) {
    workbench.write('table.csv', 'reaction,k\nA -> B,1\nB -> -> C,2\n');
    await workbench.command('Rxn: Import mechanism');
    await workbench.choosePath(workbench.path('table.csv'));
    await workbench.notification('The import of table.csv is incomplete').waitFor();
    await workbench.page.locator('.markers-panel .monaco-list-row', { hasText: /rxn import.*Ln 3,/ }).waitFor();
    await workbench.hidePanel();
  },

  async 'a table on the clipboard is pasted as reactions'(workbench) {
    await workbench.open('paste.rxn', 'species A = 1\n');
    await workbench.page.evaluate(() => navigator.clipboard.writeText('Reaction\tk\nA + B → C\t6,7E-3\nC → A\t2,5\n'));
    await workbench.page.keyboard.press('ControlOrMeta+End');
    await workbench.command('Rxn: Paste as reactions');
    await workbench.shows(/^species A = 1\n# Reaction, k\nA \+ B -> C ; (0\.0067|6\.7e-3).*\nC +-> A ; 2\.5/);
  },

  async 'the unsaved text is exported as SBML'(workbench) {
    await workbench.open('export.rxn', decay(1));
    await workbench.replaceLine('param', 'param k = 7.25');
    await workbench.command('Rxn: Export');
    await workbench.pick('.xml');
    await workbench.choosePath(workbench.path('export.xml'));
    assert.match(await until(() => workbench.read('export.xml')), /<parameter id="k"[^>]* value="7.25"/);
  },
};

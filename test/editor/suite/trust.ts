import fs from 'node:fs';
import path from 'node:path';
import type { Tests } from './samples';

export const TRUST_TESTS: Tests = {
  async 'an include outside the workspace is read only once the workspace is trusted'(workbench) {
    fs.writeFileSync(path.join(workbench.folders.root, 'outside.rxn'), 'param k = 2\n');
    await workbench.open('trust.rxn', 'include "../outside.rxn"\nspecies A = 1\nA -> B ; k\nsimulate 0 .. 1\n');
    const panel = await workbench.simulate('trust.rxn');
    await panel.frame.getByText('the workspace is not trusted').waitFor();
    await workbench.trust();
    await workbench.open('trust.rxn');
    await (await workbench.simulate('trust.rxn')).ends('A', Math.exp(-2));
  },
};

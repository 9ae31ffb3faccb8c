import assert from 'node:assert/strict';
import fs from 'node:fs';
import { distanceFrom, readFigure } from '../../support/figure';
import { assertClose } from '../panel-view';
import { until } from '../until';
import type { Tests } from './samples';

const STUDY = `units concentration = mol/L, time = s
param k = 0.01
species A = 0.002
A -> B ; k
measure yield = final(B) / initial(A)
plot A in mM, time in min
plot yield against k
sweep k = 0.005, 0.01, 0.02
simulate 0 .. 120
data "study.csv"
`;

export const STUDY_TESTS: Tests = {
  async 'a study shows its plot, data and sweep with no click, and saves as a figure'(workbench) {
    workbench.write('study.csv', 't,A\n30,0.0015\n90,0.0008\n');
    await workbench.open('study.rxn', STUDY);
    const panel = await workbench.simulate('study.rxn');
    await until(async () => {
      const plotted = await panel.plotted();
      const [curve, data, sweep] = ['A', 'A, measured', 'yield'].map((name) =>
        plotted.find((one) => one.name === name)!,
      );
      assertClose(curve.x.at(-1), 2);
      assertClose(curve.y.at(-1), 2 * Math.exp(-1.2));
      for (const [row, value] of [0.5, 1.5, 1.5, 0.8].entries()) assertClose([...data.x, ...data.y][row], value);
      assert.deepEqual(sweep.x, [0.005, 0.01, 0.02]);
      for (const [row, k] of sweep.x.entries()) assertClose(sweep.y[row], 1 - Math.exp(-120 * k));
    });
    const measures = panel.frame.getByRole('list', { name: 'Measures' });
    await measures.getByText('0.69881').waitFor();

    await panel.button('Sliders').click();
    await panel.frame.getByLabel('Value of k').fill('0.02');
    await workbench.page.keyboard.press('Enter');
    await measures.getByText('0.90928').waitFor();

    for (const format of ['SVG', 'PNG']) {
      await panel.button('Save figure').click();
      await panel.frame.getByLabel('Size').selectOption({ label: 'Slide' });
      await panel.button(`Save ${format}`).click();
      await workbench.choosePath(workbench.path(`study.${format.toLowerCase()}`));
    }
    const { charts } = await until(() => readFigure(workbench.read('study.svg')));
    assert.ok(distanceFrom((t) => 2 * Math.exp(-1.2 * t), charts[0].of('A').line) < 1e-3);
    assert.equal(charts[1].of('yield').circles.length, 3);
    const png = await until(() => fs.readFileSync(workbench.path('study.png')));
    // Width and height, and pixels to the metre: 160 by 90 mm at 600 dpi.
    assert.deepEqual(
      [16, 20, 41].map((at) => png.readUInt32BE(at)),
      [3780, 2126, 23_622],
    );
  },
};

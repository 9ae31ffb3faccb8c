// The panel in a real VS Code: from a key to a new curve, and the first plot of very large runs.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { PanelView } from '../editor/panel-view';
import { packageExtension, withWorkbench } from '../editor/session';
import type { Workbench } from '../editor/workbench';
import { type Bench, tell } from './bench';
import { figure, judged, table } from './report';
import { median } from './timing';

const TARGET_MS = 100;
const KEYSTROKES = 9;
const BETWEEN_KEYSTROKES_MS = 1000;
const EDITED = ['robertson', 'akzo-dae', 'hires', 'smog', 'pollu'];
const ONE_REACTION = 'A -> B ; 1\nspecies A = 1\nsimulate 0 .. 1\n';
const TEN_MILLION_STEPS = 'var x = 1, v = 0\ndx/dt = v\ndv/dt = -x\nsimulate 0 .. 1e5, solver = rk4, step = 0.01\n';

/** Resolves, with the time, once the first chart holds other numbers than now. */
function nextDrawing({ frame }: PanelView) {
  return frame.evaluate(async () => {
    const end = () =>
      (document.querySelector('figure[data-plot]') as unknown as { plotted: { x: number[] }[] }).plotted[0].x.at(-1);
    for (const before = end(); end() === before;) await new Promise((resolve) => setTimeout(resolve, 2));
    return Date.now();
  });
}

/** Types digits onto the end time of a scenario put at the top. */
async function redrawMs(workbench: Workbench, name: string) {
  const { page } = workbench;
  await workbench.open(`${name}.rxn`, `simulate 0 .. 100.\n${workbench.read(`${name}.rxn`)}`);
  const panel = await workbench.simulate(`${name}.rxn`);
  await panel.status('done');
  await workbench.focusText();
  await page.keyboard.press('End');
  const times: number[] = [];
  for (let key = 1; key <= KEYSTROKES; key++) {
    const drawn = nextDrawing(panel);
    await pause(BETWEEN_KEYSTROKES_MS);
    const pressed = Date.now();
    await page.keyboard.press(`${key}`);
    times.push((await drawn) - pressed);
  }
  return median(times);
}

async function firstPlot(workbench: Workbench, name: string, text: string) {
  await workbench.open(name, text);
  const began = performance.now();
  const panel = await workbench.simulate(name);
  const longestPause = panel.frame.evaluate(async () => {
    let longest = 0;
    while (!document.querySelector('main[data-status="done"] figure[data-plot]')) {
      const before = performance.now();
      await new Promise((resolve) => setTimeout(resolve, 0));
      longest = Math.max(longest, performance.now() - before);
    }
    return longest;
  });
  const pauseMs = await longestPause;
  return [figure((performance.now() - began) / 1000), figure(pauseMs)];
}

export async function panelSection({ problems }: Bench): Promise<string> {
  const edits: string[][] = [];
  const plots: string[][] = [];
  packageExtension();
  await withWorkbench(async (workbench) => {
    await workbench.trust();
    for (const name of EDITED) {
      edits.push([name, judged(await redrawMs(workbench, name), (value) => value <= TARGET_MS)]);
      tell(...edits.at(-1)!);
      await workbench.reset();
    }
    const large = problems
      .filter(({ name }) => name.startsWith('MCM'))
      .map(({ name, file }) => [
        name,
        fs.readFileSync(file, 'utf8').replace('include "', `$&${path.resolve(file, '..')}/`),
      ]);
    const runs = [['One reaction', ONE_REACTION], ...large, ['10,000,000 steps', TEN_MILLION_STEPS]];
    for (const [index, [name, text]] of runs.entries()) {
      plots.push([name, ...(await firstPlot(workbench, `large-${index}.rxn`, text))]);
      tell(...plots.at(-1)!);
      await workbench.reset();
    }
  });
  return [
    table(['Example', 'Key to new curve, ms'], edits),
    table(['Run', 'Command to first plot, s', 'Longest pause of the panel, ms'], plots),
  ].join('\n\n');
}

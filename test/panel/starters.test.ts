import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { filesReadBy, STARTERS } from '../../client/commands/starters';
import { runVerified } from '../../engine/analysis/accuracy';
import { checkMechanism } from '../../engine/checks';
import { Simulator } from '../../engine/run/simulator';
import { formatText } from '../../grammar/format';
import { mechanismOf } from '../support/mechanism';

const read = (file) => fs.readFileSync(file, 'utf8');
const mechanismsIn = (folder) => fs.readdirSync(folder).filter((file) => file.endsWith('.rxn'));

/** As "New mechanism" copies it: with the files that it is seen to read, and no others. */
function copyOf(folder, file) {
  const text = read(`${folder}/${file}`);
  return mechanismOf(text, Object.fromEntries(filesReadBy(text).map((name) => [name, read(`${folder}/${name}`)])));
}

test('each starting point is offered', () =>
  expect(STARTERS.map(({ name }) => `${name}.rxn`).sort()).toEqual(mechanismsIn('media/starters').sort()));

describe.each(STARTERS.filter(({ name }) => name !== 'empty'))('the starting point $name', ({ name }) => {
  test('is formatted, and runs without a warning', () => {
    const text = read(`media/starters/${name}.rxn`);
    const mechanism = copyOf('media/starters', `${name}.rxn`);
    expect(formatText('main.rxn', text)).toBe(text);
    expect(checkMechanism(mechanism)).toEqual([]);
    expect(runVerified(new Simulator(mechanism.model), {})).toMatchObject({ status: 'ok', warnings: [] });
  });
});

test.each(mechanismsIn('examples'))('a copy of %s has all that it reads', (file) =>
  expect(copyOf('examples', file).diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]),
);

test("the walkthrough's media, commands and starting points exist", () => {
  const { walkthroughs, commands } = JSON.parse(read('package.json')).contributes;
  const { steps } = walkthroughs[0];
  expect(steps.map(({ media }) => media.markdown ?? media.svg).filter((file) => !fs.existsSync(file))).toEqual([]);
  const text = JSON.stringify(steps);
  const named = Array.from(text.matchAll(/(?:command|onCommand):(?:toSide:)?([\w.]+)/g), ([, id]) => id);
  expect(commands.map(({ command }) => command)).toEqual(expect.arrayContaining(named));
  const given = Array.from(text.matchAll(/rxn\.new\?([^)]+)/g), ([, query]) => JSON.parse(decodeURIComponent(query)));
  expect(given).toEqual([[STARTERS[0].name]]);
});

import { expect, test } from 'vitest';
import { eventually, ROBERTSON, useEditor } from './editor';

const editor = useEditor({ analysisSeconds: 100 });

async function hover(marked: string): Promise<string | undefined> {
  const cursor = await editor.type(marked);
  return eventually(async () => {
    const markdown = (await editor.request('textDocument/hover', cursor))?.contents.value;
    if (markdown?.includes('being analysed')) throw new Error('Still analysing.');
    return markdown;
  });
}

async function check(marked: string, ...expected: string[]) {
  const markdown = await hover(marked);
  for (const part of expected) expect(markdown).toContain(part);
}

const PAIR = 'species A = 1\nA -> B ; 1000\nB -> C ; 0.5\n';

test.each([
  [
    'a species',
    'param k = 4\nspecies A = 1\n2 ‸A -> B ; k\n',
    'starting at **1**',
    'd[A]/dt = -2 * k * [A]^2',
    'J[A, A] = -4 * k * [A]',
    'Lifetime **0.0625** at t = 0',
    'Conserved: `[A] + 2 [B]`',
  ],
  ['a variable', 'var T = 300 # temperature\nd‸T/dt = -2 * T\n', 'variable `T`', 'temperature', 'dT/dt = -2 * T'],
  [
    'a reaction',
    'species A = 1\nfixed M = 2\n2 A + M ‸-> B ; 3\n',
    'rate = 3 * [A]^2 * [M]',
    'd[A]/dt -= 2 * rate',
    'd[B]/dt += rate',
    '[M] is fixed',
  ],
  [
    'an equilibrium',
    'units time = min\nspecies A = 1\n2 A <‸=> B ; 6, K = 3\n',
    '**6 L/(mol min)** forward',
    '**2 1/min** reverse',
  ],
  ['a label', 'species A = 1\nr: A -> B ; 3\nlet flux = ‸r\n', 'reaction `r: A -> B`'],
  [
    'a parameter',
    'param a = 3, ‸b = a / 2\nspecies A = 1\nA -> B ; b\nsimulate hot: 0 .. 1 with b = 9\n',
    'parameter `b` = **1.5**',
    'b = a / 2',
    '`9` in scenario `hot`',
  ],
  ['a converted parameter', 'param ‸k = 6 {1/min}\nspecies A = 1\nA -> B ; k\n', '**0.1 1/s**'],
  [
    'a let',
    'species A = 2\nlet k = 3 * A + t\nA -> B ; ‸k\nsimulate 1 .. 2\n',
    '`k` = **7** at the start',
    'k = 3 * [A] + t',
  ],
  ['a function', 'function f(x) = 2 * x\nlet k = ‸f(1)\n', 'function f(x) = 2 * x'],
  ['an argument', 'param x = 1\nfunction f(x) = 2 * ‸x\n', 'argument `x`'],
  ['a rate law', 'let k = ‸troe(1, 2, 3, 0.6)\n', 'troe(k0, kinf, M, Fc)', 'Fall-off'],
  ['a table', 'table light = (0, 0), (10, 2)\nlet k = ‸light(t)\n', '2 points, from x = 0 to 10'],
  ['time', 'let k = ‸t\n', '`t` is time'],
  ['a keyword', '‸param k = 1\n', 'Constants'],
  ['an option', `${PAIR}simulate 0 .. 1, solver = ode‸15s\n`, 'solver `ndf`'],
  ['a species while another line has an error', `${PAIR.replace('A ->', '‸A ->')}oops\n`, 'd[A]/dt = -1000 * [A]'],
  [
    'simulate',
    `${PAIR}‸simulate 0 .. 100\n`,
    '**Stiffness ratio 2000**',
    '**Cost: about 30000 explicit steps against ',
    'fastest rate 1000 × span 100 = 1e5',
    'Fastest time scale **0.001**, in `A`',
    'Slowest time scale **2**, in `B`',
    'implicit solver',
    '0.002 for euler',
  ],
  [
    'each scenario',
    `${PAIR.replace('0.5', 'k')}param k = 1\nsimulate 0 .. 1\n‸simulate b: 0 .. 1 with k = 100\n`,
    'Stiffness ratio 10*',
  ],
  [
    'a ratio that grows',
    `${ROBERTSON}‸simulate 0 .. 40\n`,
    '**Stiffness ratio 1.58e5** at its worst, at t = 40; 1 at the start',
  ],
  [
    'a large ratio over a short span',
    `${PAIR}‸simulate 0 .. 0.005\n`,
    'ratio 2000',
    '**Cost: little, as stability needs only 2 explicit steps against ',
  ],
  ['no decaying mode', 'species A = 1\nA -> 2 A ; 1\n‸simulate 0 .. 1\n', 'no mode decays'],
  ['a run that fails', 'var y = 1\ndy/dt = y^2\n‸simulate 0 .. 2\n', 'only the run up to t = 1'],
  ['simulate with errors', `${PAIR}oops\n‸simulate 0 .. 1\n`, 'Mend the errors'],
  ['a steady species', `${PAIR}steady ‸B\n`, '0 = 1000 * [A] - 0.5 * [B]', 'index 1'],
  ['a constraint', 'var x = 0\nalgebraic y = 1\ndx/dt = y\n‸constraint x = sin(t)\n', 'index 2'],
  ['simulate of a DAE', 'var x = 0\nalgebraic y = 1\ndx/dt = y\nconstraint x = sin(t)\n‸simulate 0 .. 1\n', 'index 2'],
])('%s', (_title, marked, ...expected) => check(marked, ...expected));

test('the reactions behind a mode link to their lines, in other files too', async () => {
  await editor.save('fast (1).rxn', '\nA -> B ; 1000\n');
  await check(
    'include "fast (1).rxn"\nspecies A = 1\nB -> C ; 0.5\n‸simulate 0 .. 100\n',
    `\`A -> B\`, [fast (1).rxn:2](${editor.uri('fast (1).rxn')}#L2)`,
    `\`B -> C\`, [line 3](${editor.uri('main.rxn')}#L3)`,
  );
});

test.each(['# a com‸ment\n', '‸\n', 'let k = ‸unknown\n'])('nothing to say of %j', async (marked) => {
  expect(await hover(marked)).toBeUndefined();
});

test.each(['<img src=x>', '[a](https://example.org)', '`` **b** ```', '$(zap) \\'])(
  'the name %s stays text',
  async (name) => {
    const text = `species "${name}" = 1 # ${name}\n"${name}" -> B ; 1000\nB -> C ; 1\nsimulate 0 .. 10\n`;
    for (const before of ['"', '->', 'simulate']) {
      const markdown = (await hover(text.replace(before, `‸${before}`)))!;
      expect(markdown).toContain(name);
      const outsideCode = markdown
        .replace(/\\.|(`+)(?!`)[^]*?(?<!`)\1(?!`)/g, '')
        .replace(/\[line \d\]\(file:[^)]*\)/g, '');
      expect(outsideCode).not.toMatch(/[<[`$]|\*\*b|:\/\//);
    }
  },
);

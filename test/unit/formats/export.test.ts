// Whether the programs run and agree with us is for `npm run test:exports`, which needs the other tools.
import { parseXml } from '@rgrove/parse-xml';
import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { exportFileName, type ExportFormat, exportModel, type ExportRequest } from '../../../formats/export';
import { Identifiers } from '../../../formats/writing/identifiers';
import { planProgram } from '../../../formats/writing/program/plan';
import type { Routine } from '../../../formats/writing/program/routine';
import { SymbolicJacobian } from '../../../engine/model/jacobian';
import { loadMechanism } from '../../../jobs/load';
import { Simulator } from '../../../engine/run/simulator';
import { evaluator } from '../../../engine/symbolic/evaluate';
import { AWKWARD_NAMES, EVERY_FUNCTION } from '../../support/awkward-mechanisms';
import { modelOf } from '../../support/mechanism';

function exported(text: string, format: ExportFormat, request?: ExportRequest): string {
  const result = exportModel(modelOf(text), format, request);
  if ('problems' in result) throw new Error(result.problems.join(' '));
  return result.text;
}

describe('the plan of a program', () => {
  it('computes the Jacobian of the model', () => {
    const model = modelOf(EVERY_FUNCTION);
    const plan = planProgram(model, {});
    const values = new Map([
      ['t', 0],
      ...model.states.map(({ name }, index): [string, number] => [name, plan.settings.y0[index]]),
    ]);
    function run({ steps, results }: Routine): number[] {
      const evaluate = evaluator((name) => values.get(name)!);
      for (const { name, value } of steps) values.set(name, evaluate(value));
      return results.map(evaluate);
    }
    run({ steps: plan.constants, results: [] });
    const entries = run(plan.jacobian);
    const jacobian = new SymbolicJacobian(model);
    plan.jacobian.rows.forEach((row, entry) => {
      const [expected = 0] = jacobian.valuesAtStart(0)(
        jacobian.row(row).filter(({ column }) => column === plan.jacobian.columns[entry]),
      );
      expect(entries[entry]).toBeCloseTo(expected, 12);
    });
    expect(entries.filter((value) => value !== 0).length).toBe(
      model.states.flatMap((_, row) => jacobian.valuesAtStart(0)(jacobian.row(row))).filter(Boolean).length,
    );
  });

  it('stops on both sides of each pulse and at each event', () => {
    const { stops } = planProgram(
      modelOf('0 -> A ; if(mod(t, 400) > 399.99, 1, 0)\nat t = 7: A = 0\nsimulate 0 .. 1000'),
      {},
    );
    expect(stops.map(([, after]) => Number(after.toFixed(6)))).toEqual([7, 399.99, 400, 799.99, 800, 1000]);
    for (const [before, after] of stops.slice(0, -1)) expect(before).toBeLessThan(after);
  });

  it('keeps a sum that all rates use out of the Jacobian', () => {
    const names = Array.from({ length: 50 }, (_, index) => `R${index}`);
    const text = [
      `let RO2 = ${names.join(' + ')}`,
      ...names.map((name) => `${name} -> 0 ; RO2`),
      'simulate 0 .. 1',
    ].join('\n');
    expect(planProgram(modelOf(text), {}).jacobian).toMatchObject({ leftOut: ['RO2'], rows: [...names.keys()] });
  });
});

describe('refusals', () => {
  const dae = 'var x\nalgebraic z\ndx/dt = z\n';
  it.each<[string, ExportFormat, string]>([
    [`${dae}constraint z = x`, 'python', 'the constraint z = x on line 4'],
    ['A -> I ; 1\nI -> P ; 1\nsteady I', 'c', 'hold I steady'],
    [`${dae}constraint x = sin(t)`, 'matlab', 'index 2'],
    [`${dae}constraint x = sin(t)`, 'sbml', 'index 2'],
    ['A -> B ; 1\nlet old = delay(A, 1)\nB -> 0 ; old', 'matlab', 'The delay() on line 2'],
    ['function f(x) = erf(x)\nA -> B ; f(A)', 'sbml', 'no erf, which is used on line 2'],
    ['var x\nat t = 1: x = gamma(x)', 'sbml', 'no gamma, which is used on line 2'],
    ['var x\nparam p = 1, q = 2 * p\nevery q: x = 1, p = 2', 'sbml', 'on line 3 cannot be written: its times follow p'],
    ['var x\nevery 1e-9: x = 1', 'python', 'too many'],
    ['A -> B ; 1\nwhen A == 1: A = 2', 'c', 'exact equality'],
    ['A -> B ; if(t > B, 1, 0)', 'python', 'both the time and B'],
    ['param on = 1\nA -> B ; if(t > on, 1, 0)\nat t = 1: on = 5', 'c', 'both the time and on'],
    ['A -> B ; floor(1e6 * t)', 'c', 'too many'],
    ['param k = 1', 'python', 'no species'],
    ['param k = 1, j = k\nat t = 1: k = 2\nat t = 2: j = 3', 'sbml', 'the parameter j'],
  ])('%j as %s', (text, format, mentions) => {
    expect(exportModel(modelOf(`${text}\nsimulate 0 .. 1`), format)).toEqual({
      problems: [expect.stringContaining(mentions)],
    });
  });
});

describe('names', () => {
  it('become distinct identifiers, and a plain one stays', () => {
    const names = ['OH-', 'OH_minus', 'lambda', 'lambda_', '1,3-diene', '__proto__', 'é', 'γ', 'δ'];
    const ids = new Identifiers(names, ['lambda']);
    expect(names.map((name) => ids.of(name))).toEqual([
      'OH_minus_',
      'OH_minus',
      'lambda_2',
      'lambda_',
      'x1_3_diene',
      'x__proto__',
      'e',
      'x_',
      'x__',
    ]);
  });

  it('stay out of the code of a program', () => {
    const code = {
      c: exported(AWKWARD_NAMES, 'c').replace(/"(\\.|[^"\\\n])*"|\/\*[^]*?\*\//g, ''),
      python: exported(AWKWARD_NAMES, 'python').replace(/"""[^]*?"""|"(\\.|[^"\\\n])*"|#.*/g, ''),
      matlab: exported(AWKWARD_NAMES, 'matlab').replace(/(?<=[ ([])'(''|[^'\n])*'|%.*/g, ''),
    };
    for (const text of Object.values(code)) expect(text).not.toMatch(/cmd\(|\\input|<b>|it's|[^\n -~]/);
  });

  it('stay text in LaTeX', () => {
    const text = exported(AWKWARD_NAMES, 'latex', { name: '100% a_b' });
    expect(text).toContain('100\\% a\\_b');
    expect(text).not.toContain('\\input');
    const blocks = text.match(/\\begin\{align\*\}[^]*?\\end\{align\*\}/g)!;
    expect(blocks).toHaveLength(4);
    for (const block of blocks) katex.renderToString(block, { displayMode: true, strict: 'ignore', output: 'mathml' });
  });
});

describe('the name of a MATLAB file', () => {
  const decay = modelOf('A -> B ; 1\nsimulate 0 .. 1');

  it.each([
    ['index-2', 'index_2'],
    ['my model (2)', 'my_model_2'],
    ['smog.v2', 'smog_v2'],
    ['2step', 'model_2step'],
    ['_draft', 'draft'],
    ['Zersetzung-Ä', 'Zersetzung_A'],
    ['反応', 'model'],
    ['end', 'model_end'],
    ['end!', 'model_end'],
    ['ode15s', 'model_ode15s'],
    ['rhs', 'model_rhs'],
    ['a'.repeat(64), 'a'.repeat(63)],
  ])('cannot be %s, but %s', (stem, usable) => {
    expect(exportFileName('matlab', stem)).toBe(`${usable}.m`);
    expect(exportModel(decay, 'matlab', { name: stem })).toEqual({
      text: expect.stringContaining(`function [times, states] = ${usable}()`),
      warnings: [`MATLAB cannot run a file named ${stem}.m. Name it ${usable}.m.`],
    });
    expect(exportModel(decay, 'matlab', { name: usable }).warnings).toEqual([]);
    expect(exportFileName('c', stem)).toBe(`${stem}.c`);
    expect(exportModel(decay, 'c', { name: stem }).warnings).toEqual([]);
  });

  it('shadows no function that an export calls', () => {
    const dae =
      'table f = (0, 1), (1, 2)\nparam k = 1\nA -> I ; k * f(t)\nI -> P ; 9\nsteady I\nat t = 1: k = 2\nsimulate 0 .. 2';
    const code = [EVERY_FUNCTION, dae]
      .map((text) => exported(text, 'matlab'))
      .join('')
      .replace(/(?<=[ ([])'(''|[^'\n])*'|%.*/g, '');
    const matches = (pattern) => new Set(Array.from(code.matchAll(pattern), ([name]) => name));
    const variables = matches(/\w+(?=(, \w+)*\]? = )|(?<=^function .*\(.*)\w+/gm);
    const called = [...matches(/(?<![.\w])\w+(?=\()|(?<=@)\w+/g)].filter((name) => !variables.has(name));
    expect(called).toContain('ode15s');
    expect(called.filter((name) => exportFileName('matlab', name) === `${name}.m`)).toEqual(['mechanism']);
  });
});

describe('SBML', () => {
  it('keeps names that are no ids, and carries units', () => {
    expect(() => parseXml(exported(AWKWARD_NAMES, 'sbml'))).not.toThrow();
    const text = exported('units concentration = uM, time = min\nspecies OH- = 1', 'sbml');
    expect(text).toContain('<species id="OH_minus" name="OH-"');
    expect(text).toContain('kind="mole" exponent="1" scale="0" multiplier="0.000001"');
    expect(text).toContain('kind="second" exponent="1" scale="0" multiplier="60"');
  });

  it('writes an exponent as MathML has it in math, and as XML Schema has it in an attribute', () => {
    const text = exported(
      'param k = 1e-7, most = -1 / 0\nA -> B ; min(k * 2.5e-12, 1e21, 0.001 * A, max(most, 0 / 0))',
      'sbml',
    );
    expect(text).toContain('<cn type="e-notation">2.5<sep/>-12</cn>');
    expect(text).toContain('<cn type="e-notation">1<sep/>21</cn>');
    expect(text).toContain('<cn>0.001</cn>');
    expect(text).toContain('<notanumber/>');
    expect(text).toContain('id="k" value="1e-7"');
    expect(text).toContain('id="most" value="-INF"');
  });

  it.each([
    EVERY_FUNCTION,
    'param k = 1, j = 2 * k\nspecies A = 1\ntable f = (0, 1), (1, 2)\nA -> (f(t)) B - 0.1 C ; j\nat t = 0.5: k = 3, A = A + 1\nsimulate 0 .. 1 with A = 2',
    'species A = 1\nA -> I ; 1\nI -> P ; 100\nsteady I\nwhen P > 0.3: A = 1\nsimulate 0 .. 1',
  ])('reads back to the same result %#', (text) => {
    const request = { times: [1], rtol: 1e-9, columns: modelOf(text).states.map(({ name }) => name) };
    const { model, diagnostics } = loadMechanism('model.xml', exported(text, 'sbml'));
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const [ours, theirs] = [modelOf(text), model].map((each) => new Simulator(each).run(request).columns);
    ours.forEach(({ name, values }, column) => expect(theirs[column].values[0], name).toBeCloseTo(values[0], 6));
  });
});

import { describe, expect, test } from 'vitest';
import {
  always,
  compartment,
  define,
  event,
  initially,
  math,
  parameter,
  rate,
  reaction,
  sbml,
  species,
  zero,
} from './sbml-builder';
import { checkReport, checkRun, imported, statementsOf } from './support';

const { E, PI, exp, log } = Math;
const variable = (id, value) => parameter(id, `value=${value} constant=false`);
const cell = compartment('c', 'size=2');
const growing = [compartment('c', 'size=2 constant=false'), rate('c', '2')];
const A = species('A', 'initialConcentration=3');

describe('MathML', () => {
  test.each([
    ['(plus)', 0],
    ['(times)', 1],
    ['(plus 2)', 2],
    ['(minus 2)', -2],
    ['(minus 5 (minus 3 1))', 3],
    ['(divide 8 (divide 4 2))', 4],
    ['(power -2 2)', 4],
    ['(power (power 2 3) 2)', 64],
    ['(minus (power 2 2))', -4],
    ['(root 9)', 3],
    ['(root (degree 3) 8)', 2],
    ['(log 100)', 2],
    ['(log (logbase 2) 8)', 3],
    ['(ln exponentiale)', 1],
    ['(quotient -7 2)', -3],
    ['(rem -7 2)', -1],
    ['(rem 7 -2)', 1],
    ['(ceiling -1.5)', -1],
    ['(factorial 4)', 24],
    ['(min 3)', 3],
    ['(max 1 5 2)', 5],
    ['(sec 1)', 1 / Math.cos(1)],
    ['(coth 1)', 1 / Math.tanh(1)],
    ['(arccot -1)', -PI / 4],
    ['(arcsec 2)', PI / 3],
    ['(arccsch 2)', Math.asinh(0.5)],
    ['(arcsech 0.5)', Math.acosh(2)],
    ['(and)', 1],
    ['(or)', 0],
    ['(xor)', 0],
    ['(and 5)', 1],
    ['(xor true true true)', 1],
    ['(xor 2 3)', 0],
    ['(implies false false)', 1],
    ['(implies true false)', 0],
    ['(not 3)', 0],
    ['(plus true true)', 2],
    ['(lt 1 2 3)', 1],
    ['(lt 1 3 2)', 0],
    ['(eq 2 2 2)', 1],
    ['(eq (lt 1 2) true)', 1],
    ['(times 3 (geq 2 2))', 3],
    ['(not (or false (and true false)))', 1],
    ['(piecewise (otherwise 4))', 4],
    ['(piecewise (piece 1 false) (piece 2 3))', 2],
    ['(divide 1 infinity)', 0],
    ['(gt (minus infinity) 0)', 0],
    ['(eq notanumber notanumber)', 0],
    ['(semantics (times PI time))', 2 * PI],
    ['avogadro', 6.02214179e23],
  ])('%s is %d', (formula, value) => checkRun(sbml([variable('x', 0), always('x', formula)]), 2, { x: value }));

  test.each([
    ['<cn type="e-notation"> 1.5 <sep/> -2 </cn>', 0.015],
    ['<cn type="rational"> -1 <sep/> 4 </cn>', -0.25],
  ])('%s is %d', (literal, x) => {
    const text = sbml([variable('x', 0), always('x', '7')])['model.xml'].replace('<cn> 7 </cn>', literal);
    checkRun({ 'model.xml': text }, 1, { x });
  });

  test('a sum may be nested far deeper than an expression', () => {
    const sum = `${'(plus 1 '.repeat(400)}1${')'.repeat(400)}`;
    checkRun(sbml([variable('x', 0), always('x', sum)]), 1, { x: 401 });
  });
});

describe('models', () => {
  const decay = reaction('R', 'A', '', '(times c A)');
  test.each([
    ['a reaction id is an amount per time', [cell, A, decay], { A: 3 / E, R: 6 / E }],
    [
      'amounts',
      [cell, species('A', 'initialConcentration=3 hasOnlySubstanceUnits=true'), reaction('R', 'A', '', 'A')],
      { A: 6 / E },
    ],
    [
      'no dimensions',
      [compartment('c', 'spatialDimensions=0'), species('A', 'initialAmount=3'), reaction('R', 'A', '', 'A')],
      { A: 3 / E },
    ],
    [
      'transport',
      [cell, compartment('d', 'size=4'), A, species('B', 'initialAmount=4', 'd'), reaction('R', 'A', 'B', '2')],
      { A: 2, B: 1.5 },
    ],
    [
      'a boundary species',
      [
        cell,
        species('A', 'initialAmount=4 boundaryCondition=true'),
        species('B', 'initialAmount=0'),
        reaction('R', 'A', 'B', 'A'),
      ],
      { A: 2, B: 1 },
    ],
    [
      'a boundary species with a rule',
      [
        cell,
        species('A', 'initialAmount=0 boundaryCondition=true'),
        species('B', 'initialAmount=0'),
        rate('A', '4'),
        reaction('R', 'A', 'B', 'A'),
      ],
      { A: 4, B: 1 },
    ],
    ['a species on both sides', [cell, A, reaction('R', 'A, A', 'A stoichiometry=3', '2')], { A: 4 }],
    ['a negative stoichiometry', [cell, A, reaction('R', 'A stoichiometry=-2', '', '1')], { A: 4 }],
    [
      'dilution',
      [...growing, A, species('K', 'initialConcentration=1 constant=true'), reaction('R', '', 'A', '2')],
      { A: 2, K: 0.5 },
    ],
    ['a rate rule is for the concentration', [...growing, A, rate('A', '1')], { A: 4 }],
    ['a size from a concentration', [...growing, A, initially('c', '(times 2 A)')], { c: 8, A: 2.25 }],
    ['a size from a rule', [compartment('c', 'constant=false'), always('c', '(plus 1 time)'), A], { A: 1.5 }],
    [
      'a local parameter hides a global',
      [cell, A, parameter('k', 'value=9'), reaction('R', 'A', '', 'k', { locals: 'id=k value=2' })],
      { A: 2, k: 9, R_k: 2 },
    ],
    ['a local parameter hides a species', [cell, A, reaction('R', 'A', '', 'A', { locals: 'id=A value=2' })], { A: 2 }],
    [
      'a varying stoichiometry',
      [cell, A, reaction('R', '', 'A id=n stoichiometry=0 constant=false', '4'), rate('n', '1')],
      { A: 4, n: 1 },
    ],
    ['an initial stoichiometry', [cell, A, reaction('R', '', 'A id=n', '1'), initially('n', '(times 2 A)')], { A: 6 }],
    [
      'a constant keeps its start',
      [
        variable('x', 1),
        rate('x', '1'),
        parameter('p', ''),
        parameter('q', ''),
        initially('q', 'p'),
        initially('p', '(plus x time)'),
      ],
      { q: 1 },
    ],
    [
      'a constant from a rate',
      [compartment('c'), A, decay, parameter('p', ''), initially('p', 'R')],
      { p: 3, R: 3 / E },
    ],
    [
      'functions',
      [
        define('g', '(lambda (bvar t) (@f t (@one)))'),
        define('f', '(lambda (bvar x) (bvar y) (minus x y))'),
        define('one', '(lambda 1)'),
        variable('x', 0),
        always('x', '(@g 5)'),
      ],
      { x: 4 },
    ],
    [
      'rateOf',
      [...growing, A, reaction('R', '', 'A stoichiometry=2', '1'), variable('x', 0), always('x', '(rateOf A)')],
      { x: -0.5 },
    ],
    [
      'rateOf in a function',
      [
        define('f', '(lambda (bvar a) (times 2 (rateOf a)))'),
        variable('x', 0),
        variable('y', 0),
        rate('y', '3'),
        rate('x', '(@f y)'),
      ],
      { x: 6 },
    ],
    [
      'missing mathematics',
      [
        cell,
        A,
        variable('x', 2),
        always('x', ''),
        initially('x', ''),
        zero(''),
        reaction('R', 'A', '', ''),
        event('', { x: '1' }),
        event('(gt time 0.5)', { x: '' }),
      ],
      { x: 2, A: 3 },
    ],
    [
      'algebraic rules are matched',
      [variable('x', 0), variable('y', 0), zero('(plus x y)'), zero('(minus x time)')],
      { x: 1, y: -1 },
    ],
    ['an algebraic species', [cell, A, decay, species('B', ''), zero('(minus 3 (plus A B))')], { B: 3 - 3 / E }],
    ['an algebraic size', [compartment('c', 'constant=false'), zero('(minus (plus 2 time) c)'), A], { c: 3, A: 2 }],
    [
      'an algebraic stoichiometry',
      [cell, A, reaction('R', '', 'A id=n constant=false', '1'), zero('(minus n 4)')],
      { A: 5 },
    ],
    [
      'an algebraic rule leaves what an event sets',
      [variable('p', 1), variable('x', 1), zero('(minus p x)'), event('(gt time 0.5)', { p: '3' })],
      { x: 3 },
    ],
    [
      'ids that mean something in Rxn',
      [
        define('exp', '(lambda (bvar pi) (times PI pi))'),
        ...['t', 'pi', 'and', 'if', 'ln', '_k', '__proto__', 'rate', 'K', 'inf', 'param'].map((id) =>
          parameter(id, 'value=2'),
        ),
        variable('x', 0),
        always('x', '(plus t time (@exp 1) (exp 1) (ln ln) PI pi and if _k __proto__ rate K inf param)'),
      ],
      { x: 21 + 2 * PI + E + log(2), t_: 2 },
    ],
    [
      'species named like keywords',
      [
        compartment('c'),
        ...['species', 'hv', 'E2', 'or'].map((id) => species(id, 'initialAmount=1')),
        reaction('when', 'species, hv', 'E2 stoichiometry=2, or', '0.5'),
      ],
      { species: 0.5, hv_: 0.5, E2: 2, or: 1.5, when: 0.5 },
    ],
  ])('%s', (_, parts, expected) => checkRun(sbml(parts), 1, expected));

  test('conversion factors', () => {
    const parts = [
      cell,
      parameter('f', 'value=2'),
      parameter('g', 'value=6'),
      A,
      species('B', 'initialAmount=0 conversionFactor=g'),
    ];
    checkRun(sbml([...parts, reaction('R', 'A', 'B', '1'), reaction('S', 'A', '', '1')], 'conversionFactor=f'), 1, {
      A: 1,
      B: 3,
      S: 1,
    });
  });

  test('mass action is written as such', () => {
    const law = '(times c (minus (times kf A A) (times B kr)))';
    const parts = [
      compartment('c'),
      A,
      species('B', 'initialAmount=0'),
      parameter('kf', 'value=1'),
      parameter('kr', 'value=2'),
    ];
    expect(statementsOf(imported(sbml([...parts, reaction('R', 'A stoichiometry=2', 'B', law)])).text)).toContain(
      'R: 2 A <=> B ; kf, kr',
    );
  });
});

describe('events', () => {
  const half = '(geq time 0.5)';
  const [x, y] = [variable('x', 1), variable('y', 2)];
  const double = (options) => event(half, { x: '(times 2 x)' }, options);
  const changing = compartment('c', 'size=2 constant=false');
  test.each([
    ['assignments are simultaneous', [x, y, event(half, { x: 'y', y: 'x' })], { x: 2, y: 1 }],
    [
      'true from the start',
      [x, y, event('true', { x: '5' }), event('true', { y: '5' }, { flags: 'initialValue=false' })],
      { x: 1, y: 5 },
    ],
    ['true just after the start', [x, event('(gt time 0)', { x: '5' })], { x: 5 }],
    ['a number as a trigger', [x, y, event('(minus x 1)', { y: '7' }), event(half, { x: '3' })], { y: 7 }],
    ['an exclusive or', [x, event('(xor (gt time 0.2) (gt time 0.4) (gt time 0.6))', { x: '(times 2 x)' })], { x: 4 }],
    [
      'a piecewise trigger',
      [x, event('(piecewise (piece true (gt time 0.5)) (otherwise false))', { x: 'time' })],
      { x: 0.5 },
    ],
    [
      'a trigger in a function',
      [define('late', '(lambda (bvar a) (gt a 0.5))'), x, event('(@late time)', { x: 'time' })],
      { x: 0.5 },
    ],
    ['a trigger on a rate', [x, y, rate('y', 'y'), event('(gt (rateOf y) 4)', { x: 'time' })], { x: log(2) }],
    ['a moment as a trigger', [x, event('(eq time 0.5)', { x: '3' })], { x: 3 }],
    ['a dependent constant stays', [x, parameter('p', ''), initially('p', 'x'), double({})], { x: 2, p: 1 }],
    ['values from the trigger time', [x, double({}), double({})], { x: 2 }],
    ['values from the execution time', [x, double({}), double({ rest: 'useValuesFromTriggerTime=false' })], { x: 4 }],
    [
      'one event cancels another',
      [
        x,
        y,
        ...['x', 'y'].map((id) =>
          event(`(and ${half} (lt (plus x y) 5))`, { [id]: '10' }, { flags: 'persistent=false' }),
        ),
      ],
      { x: 10, y: 2 },
    ],
    ['a new size keeps the amount', [changing, A, event(half, { c: '6' })], { A: 1 }],
    ['a concentration is set before the size', [changing, A, event(half, { c: '6', A: '9' })], { A: 3 }],
    [
      'a new size through a rule',
      [changing, y, always('c', 'y'), A, rate('A', '2'), event(half, { y: '8' })],
      { A: 2 },
    ],
    [
      'a boundary species is set',
      [
        cell,
        species('A', 'initialAmount=0 boundaryCondition=true'),
        species('B', 'initialAmount=1'),
        reaction('R', 'A, B', '', '(times A B)'),
        event(half, { A: '4' }),
      ],
      { A: 4, B: 0.5 * exp(-1) },
    ],
    [
      'a stoichiometry is set',
      [cell, A, reaction('R', '', 'A id=n stoichiometry=0 constant=false', '4'), event(half, { n: '1' })],
      { A: 4 },
    ],
  ])('%s', (_, parts, expected) => checkRun(sbml(parts), 1, expected));
});

describe('what is refused or assumed', () => {
  const x = variable('x', 1);
  const namespace = (name) => `xmlns:p="http://www.sbml.org/sbml/level3/version1/${name}/version1" p:required="false"`;
  const raw = (text) => ({ 'model.xml': text });
  test.each([
    [sbml([x, event('true', { x: '2' }, { extra: `<priority>${math('1')}</priority>` })]), /:3: error .*priority/],
    [sbml([cell, A, reaction('R', 'A', '', '1', { rest: 'fast=true' })]), /:4: error .*R is a fast reaction/],
    [sbml([x], 'p:strict=true', namespace('fbc')), /:1: error .*package "fbc"/],
    [sbml([['Parameters', '<p:listOfSubmodels/>']], '', namespace('comp')), /:2: error .*package "comp"/],
    [
      sbml([x, ['Parameters', '<p:listOfLayouts/>']], '', namespace('layout')),
      /^[^\n]*:3: warning .*package "layout"[^\n]*$/,
    ],
    [sbml([x, rate('x', '(curl x)')]), /:3: error .*<curl>/],
    [sbml([x, rate('x', 'y')]), /:3: error .*id "y"/],
    [sbml([x, x]), /:3: error .*x is used twice/],
    [sbml([x, rate('x', '1'), always('x', '1')]), /:4: error .*two rules/],
    [sbml([x, zero('x'), zero('(minus x 1)')]), /:4: error .*overdetermined/],
    [sbml([parameter('x', 'value=1,5')]), /:2: error .*"1,5" is not a number/],
    [sbml([['Wishes', '']]), /:2: error .*listOfWishes/],
    [sbml([x, ['Constraints', `<constraint>${math('true')}</constraint>`]]), /:3: warning .*constraint/],
    [sbml([x, parameter('k', ''), rate('x', 'k')]), /:3: warning import-undefined.*: k\./],
    [sbml([compartment('c', ''), A]), /:2: warning .*c has no initial value/],
    [sbml([x, rate('x', `${'(exp '.repeat(200)}x${')'.repeat(200)}`)]), /:3: error .*nested/],
    [raw('<sbml level="1" version="2"/>'), /level 1/],
    [raw('<html/>'), /<html>, not <sbml>/],
    [raw('<sbml>\n<model>\n</sbml>'), /:3: error .*well-formed/],
    [raw('<!DOCTYPE sbml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>\n<sbml>&b;</sbml>'), /:2: error .*entit/],
    [raw(`${'<a>'.repeat(2000)}${'</a>'.repeat(2000)}`), /nested more than 1000/],
    [raw('<a>'.repeat(200_000)), /nested more than 1000/],
  ])('%#', (files, report) => checkReport(files, report));
});

import { test } from 'vitest';
import { always, compartment, define, event, initially, math, parameter, rate, sbml, species } from './sbml-builder';
import { checkReport, checkRun } from './support';

const variable = (id, value = 0) => parameter(id, `value=${value} constant=false`);
const after = (delay, options = {}) => ({ extra: `<delay>${math(delay)}</delay>`, ...options });
const [x, y, z] = [variable('x', 1), variable('y'), variable('z')];
const rising = rate('x', '1');

test('a delayed event assigns what it took at its trigger, apart from an event with the same trigger', () => {
  const events = [event('(gt x 2)', { y: 'x' }, after('x')), event('(gt x 2)', { z: '7' })];
  checkRun(sbml([x, y, z, rising, ...events]), 2.9, { y: 0, z: 7 });
  checkRun(sbml([x, y, z, rising, ...events]), 3.1, { y: 2, z: 7 });
});

test('a delay of 0 is none, whatever the flags', () => {
  const flags = { rest: 'useValuesFromTriggerTime=false', flags: 'persistent=false' };
  checkRun(sbml([x, y, rising, event('(gt x 2)', { y: 'x' }, after('0', flags))]), 3, { y: 2 });
});

test('delay gives the initial value before the start, also in a function and beside one named delay', () => {
  const functions = [define('late', '(lambda (bvar a) (delay a 2))'), define('delay', '(lambda (bvar a) a)')];
  const model = sbml([...functions, x, y, z, rising, always('y', '(delay x 1)'), rate('z', '(@late x)')]);
  checkRun(model, 3, { y: 3, z: 3.5 });
});

test('an earlier event of the instant does not change the past', () => {
  const later = event('(gt x 2)', { y: '(delay x 0.5)' }, { rest: 'useValuesFromTriggerTime=false' });
  checkRun(sbml([x, y, rising, event('(gt x 2)', { x: '(times 2 x)' }), later]), 3, { y: 1.5 });
});

const growing = [compartment('c', 'size=1 constant=false'), species('A', 'initialConcentration=1'), rate('c', '1')];
const guarded = (lag) => `(piecewise (piece 0 (lt time ${lag})) (otherwise (delay time 2)))`;

test('a delay that is kept from reading before the start may be of the time', () => {
  checkRun(sbml([y, rate('y', guarded(2))]), 4, { y: 2 });
});

test.each([
  [
    [x, event('true', { x: '2' }, after('1', { rest: 'useValuesFromTriggerTime=false' }))],
    /:3: error .*after the delay/,
  ],
  [[x, event('true', { x: '2' }, after('1', { flags: 'persistent=false' }))], /:3: error .*cancelled/],
  [[...growing, event('true', { A: '2' }, after('1'))], /:5: error .*A in a compartment whose size changes/],
  [[y, rate('y', '(delay time 1)')], /:3: error .*before the start/],
  [[y, rate('y', guarded(1))], /:3: error .*before the start/],
  [[x, y, always('x', '(sin time)'), rate('y', '(delay x 1)')], /:5: error .*before the start/],
  [[x, y, initially('x', '(sin time)'), rate('y', '(delay x 1)')], /:5: error .*before the start/],
  [[define('f', '(lambda (bvar a) (delay a 1))'), y, rate('y', '(@f time)')], /:2: error .*before the start/],
  [[x, y, rising, rate('y', '(delay (rateOf x) 1)')], /:5: error .*before the start/],
  [[y, rate('y', '(delay y)')], /:3: error .*a value and a time/],
])('what means something else in SBML is refused %#', (parts, expected) => checkReport(sbml(parts), expected));

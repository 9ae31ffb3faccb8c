import { expect, test } from 'vitest';
import { checkMechanism } from '../../../engine/checks';
import { mechanismOf } from '../../support/mechanism';
import { checkValues } from '../../support/simulate';
import { applyFix } from '../grammar/support';

/** A `|` stands for a line end. */
const whole = (text: string) =>
  `${text.replaceAll(' | ', '\n')}\nparam dose = 5, T = 12  # allow: unused-parameter\nsimulate 0 .. 30`;
const diagnosticsOf = (text: string) => checkMechanism(mechanismOf(text));

function warningOf(text: string) {
  const found = diagnosticsOf(whole(text));
  expect(found.map(({ code, place }) => [code, place.start.line])).toEqual([['instant-rate', 0]]);
  expect(found[0].message).toContain('event');
  return found[0];
}

test.each([
  ['0 -> A ; if(t == 12, dose, 0) | A -> 0 ; 0.1', 'at t = 12: A = A + dose\n', 5 * Math.exp(-1.8)],
  ['0 -> A ; if(12 == t, dose, 0)', 'species A = 0\nat t = 12: A = A + dose\n', 5],
  ['0 -> 2 A ; (t == T) * dose', 'at t = T: A = A + 2 * dose', 10],
  ['0 -> A ; if(t == 0, dose, 0)', 'at t = 0:', 5],
  ['0 -> A ; if(t == 12 or t == 2 * T, dose, 0)', 'at t = 2 * T: A = A + dose', 10],
  ['0 -> A ; (t == 12) * dose + (t == 24)', 'at t = 24: A = A + 1', 6],
  ['0 -> A ; if(t != 12, 0, dose)', 'at t = 12: A = A + dose', 5],
  ['0 -> A ; if(t >= 12 and t <= 12, dose, 0)', 'at t = 12: A = A + dose', 5],
  ['0 -> A ; if(mod(t, 12) == 0, dose, 0)', 'when mod(t, 12) == 0, or at start: A = A + dose', 15],
  ['0 -> A ; if(mod(t, T), 0, dose)', 'when mod(t, T) == 0', 15],
  ['0 -> A ; if(mod(t, 12) == 6 and t < 10, dose, 0)', 'A = A + if(t < 10, dose, 0)', 5],
  ['0 -> A ; if(t - T == 0, dose, 0)', 'when t - T == 0', 5],
  ['0 -> A ; feed | let due = t == 12, feed = due * dose', 'at t = 12: A = A + dose', 5],
  ['0 -> A ; dose * spike(t, T) | function spike(x, x0) = if(x == x0, 1, 0)', 'at t = T: A = A + dose', 5],
  ['0 -> A ; if(hours == 6, dose, 0) | let hours = t / 2', 'when hours == 6', 5],
  ['G -> A ; rate = if(t == 12, G / 2, 0) | species G = 8', 'at t = 12: G = G - G / 2, A = A + G / 2', 4],
  ['0 -> A ; 1 + if(t == 12, dose, 0)  # feed', '0 -> A ; 1  # feed\nat t = 12', 35],
  ['dA/dt = if(t == 12, dose, 0) - 0.1 * A | var A', 'dA/dt = -0.1 * A\nat t = 12: A = A + dose', 5 * Math.exp(-1.8)],
  ['dA/dt = (1 + 1) - (t == 12) * dose - (3 - 2) | var A', 'A = A - dose', 25],
  ['dA/dt = 1 - (A - A + 2) + (t == 12) | var A', 'dA/dt = 1 - (A - A + 2)\n', -29],
  ['dA/dt = (if(t == 12, dose, 0)) | var A', 'dA/dt = 0\n', 5],
  ['0 -> A ; if(t == 12, dose, 0) | units concentration = mM, time = h', 'at t = 12: A = A + dose', 5],
])('%s becomes an event', (text, words, A) => {
  const fixed = applyFix(whole(text), warningOf(text).fixes![0]);
  expect(fixed).toContain(words);
  expect(diagnosticsOf(fixed)).toEqual([]);
  checkValues(fixed, 30, { A }, { within: 1e-4 });
});

test.each([
  '0 -> A ; if(t == 12, dose, 1)',
  'A -> 0 ; if(t == 12, 0.5, 0) | species A = 1',
  'A -> 0 ; rate = if(t == 12, 0, A / (1 + A)) | species A = 1',
  '0 -> A ; if(t == 12 or mod(t, 6) == 0, dose, 0)',
  '0 -> A ; if(t == 12 or t == T, dose, 0)',
  '0 -> A ; if(t == 12, dose, 1 / (1 + t))',
  'feed: 0 -> A ; if(t == 12, dose, 0) | let shown = feed',
  '0 -> A ; if(t == 12, r, 0) | param r = 1 {M/s}',
  'A + L -> 0 ; 1 | fixed L = t == 12 | species A = 1',
])('%s warns, but no event is the same', (text) => expect(warningOf(text).fixes).toBeUndefined());

test.each([
  'species A | when t == 12: A = A + dose',
  '0 -> A ; 1 | let mark = t == 12',
  'species A | let due = mod(t, 12) == 0 | when due: A = A + dose',
  '0 -> A ; if(floor(t) == 12, dose, 0)',
  '0 -> A ; if(mod(floor(t / 12), 2) == 0, dose, 0)',
  '0 -> A ; if(t - mod(t, 12) == 12, dose, 0)',
  '0 -> A ; if(max(t, 12) == 12, dose, 0)',
  '0 -> A ; if(t * (t > 12) == 0, dose, 0)',
  '0 -> A ; if(light(t) == 0, dose, 0) | table light = (0, 0), (5, 0), (6, 1)',
  '0 -> A ; if(T == 12, dose, 0)',
  '0 -> A ; if(B == 0, dose, 0) | 0 -> B ; t > 5',
  '0 -> A ; if(t == 12 or t > 12, dose, 0)',
  '0 -> A ; if(t >= 12 and t <= 13, dose, 0)',
  '0 -> A ; if(t == 0, 1, sin(t) / t)',
  '0 -> A ; if(t == 0, 0, dose / sqrt(t))',
  '0 -> A ; if(t != T, sinc, 1) | let sinc = sin(t - T) / (t - T)',
  '0 -> A ; if(t == 0, 0, exp(-ln(t)^2))',
  '0 -> A ; if(t == 0, 0, dose * t^(dose - 1))',
  '0 -> A ; 1 / (sqrt(t) + (t == 0))',
  '0 -> A ; if(sin(t) == 0, 1, sin(2 * t) / sin(t))',
  '0 -> A ; if(t == 0, 1, B / C) | 0 -> B + C ; 1',
])('%s is sound', (text) => expect(diagnosticsOf(whole(text))).toEqual([]));

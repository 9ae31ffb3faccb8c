import fs from 'node:fs';
import { expect } from 'vitest';
import { Simulator } from '../../../engine/run/simulator';
import { finished } from '../../../engine/run/work';
import { sweepPlan, sweepRuns } from '../../../jobs/questions/sweep';
import { modelOf } from '../../support/mechanism';

export const simulatorOf = (text) => new Simulator(modelOf(text));

export const example = (name) => fs.readFileSync(`examples/${name}`, 'utf8');

/** Relative, or absolute where 0 is expected. */
export function expectClose(actual, expected, within = 1e-5, label = 'it') {
  const error = Math.abs((actual ?? NaN) - expected) / (Math.abs(expected) || 1);
  expect(error, `${label} is ${actual}, should be ${expected}`).toBeLessThanOrEqual(within);
}

/** `count` species in a ring, each in equilibrium with the next. The eigenvalues are `-4 sin²(πk / count)`. */
export function ring(count) {
  const reactions = Array.from({ length: count }, (_, i) => `S${i} <=> S${(i + 1) % count} ; 1, 1`);
  return `species S0 = 1\n${reactions.join('\n')}\n`;
}

/** A whole sweep, as one worker runs it. */
export function runSweep(simulator, request, monitor = {}) {
  const context = { simulator, monitor };
  const { indices, ...plan } = sweepPlan(request, context);
  return { ...plan, runs: finished(sweepRuns({ request, indices }, context)) };
}

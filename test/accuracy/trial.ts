// Holds one random mechanism to the promise, by a rule of its own and against a far tighter run of another method.
import { runVerified } from '../../engine/analysis/accuracy';
import { Simulator } from '../../engine/run/simulator';
import type { RunRequest, Trajectory } from '../../engine/run/types';
import { modelOf } from '../support/mechanism';
import { randomMechanism } from './random-mechanism';

const POINTS = 41;
const PROMISED = 1e-3;
/** Of its peak: below this, a value has decayed to nothing. */
const NOTHING = 1e-8;
const REFERENCES = [
  { solver: 'radau5', rtol: 1e-11 },
  { solver: 'rodas4', rtol: 1e-11 },
];
/** The references must agree this well for there to be a right answer. */
const KNOWN = 1e-5;

export type Outcome = 'right' | 'warned' | 'failed' | 'silently wrong' | 'no reference';

function worstError(run: Trajectory, reference: Trajectory, until = Infinity) {
  let worst = { error: 0, where: '' };
  reference.columns.forEach(({ name, values }, column) => {
    const peak = Math.max(...values.map(Math.abs));
    values.forEach((value, row) => {
      const actual = run.columns[column].values[row];
      const error = actual === value ? 0 : Math.abs(actual - value) / Math.max(Math.abs(value), NOTHING * peak);
      if (reference.t[row] > until || error <= worst.error) return;
      worst = { error: error || Infinity, where: `${name}(${reference.t[row]}) is ${actual}, should be ${value}` };
    });
  });
  return worst;
}

/** `options` are those of the run that is tried. */
export function trial(seed: number, options: RunRequest = {}): { outcome: Outcome; detail: string } {
  const { text, columns, shortest, end } = randomMechanism(seed);
  const simulator = new Simulator(modelOf(text));
  const request = { columns, points: POINTS };
  const tight = { ...request, atol: 1e-100, maxStep: Math.min(shortest / 2, end / 500), maxSteps: 200_000 };
  const told = (outcome: Outcome, detail = '') => ({ outcome, detail: `seed ${seed}: ${detail}\n${text}` });
  const run = runVerified(simulator, { ...request, ...options });
  if (run.failure) return told('failed', run.failure.message);
  const doubt = run.warnings.find(({ code }) => code === 'accuracy');

  const [reference, second] = REFERENCES.map((each) => simulator.run({ ...tight, ...each }));
  const isKnown = !reference.failure && !second.failure && worstError(second, reference).error <= KNOWN;
  if (!isKnown)
    return doubt ? told('warned', doubt.message) : told('no reference', (reference.failure ?? second.failure)?.message);
  // A warning covers only what comes after its time.
  const { error, where } = worstError(run, reference, doubt?.from);
  if (error > PROMISED) return told('silently wrong', where);
  return doubt ? told('warned', doubt.message) : told('right');
}

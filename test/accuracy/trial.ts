// Holds one random mechanism to the promise, by a rule of its own and against a far tighter run of another method.
import { runVerified } from '../../engine/analysis/accuracy';
import { Simulator } from '../../engine/run/simulator';
import type { RunRequest, RunView, Trajectory } from '../../engine/run/types';
import { modelOf } from '../support/mechanism';
import { randomMechanism } from './random-mechanism';

const POINTS = 41;
const PROMISED = 1e-3;
/** Of its peak: below this, a value has decayed to nothing. */
const NOTHING = 1e-8;
/** Of the largest value: a difference of two `tanh` has too few digits for anything below this. */
const BLURRED = 1e-11;
const REFERENCES = [
  { solver: 'radau5', rtol: 1e-11 },
  { solver: 'rodas4', rtol: 1e-11 },
  { solver: 'ndf', rtol: 1e-11 },
  { solver: 'rodas5', rtol: 1e-11 },
];
/** Two references must agree this well for there to be a right answer. */
const KNOWN = 1e-5;

export type Outcome = 'right' | 'warned' | 'failed' | 'silently wrong' | 'no reference';

type Reference = Trajectory & { peaks: number[] };

function worstError(run: Trajectory, reference: Reference, until = Infinity, floor = 0) {
  let worst = { error: 0, where: '' };
  reference.columns.forEach(({ name, values }, column) => {
    const peak = Math.max(reference.peaks[column] ?? 0, ...values.map(Math.abs));
    values.forEach((value, row) => {
      const actual = run.columns[column].values[row];
      const error = actual === value ? 0 : Math.abs(actual - value) / Math.max(Math.abs(value), NOTHING * peak, floor);
      if (reference.t[row] > until || error <= worst.error) return;
      worst = { error: error || Infinity, where: `${name}(${reference.t[row]}) is ${actual}, should be ${value}` };
    });
  });
  return worst;
}

function referenceOf(simulator: Simulator, request: RunRequest): Reference | undefined {
  const runs: Reference[] = [];
  for (const method of REFERENCES) {
    const peaks = simulator.model.states.map(() => 0);
    const see = ({ y }: RunView) => peaks.forEach((peak, row) => (peaks[row] = Math.max(peak, Math.abs(y[row]))));
    const observer = { started: see, stepped: see, jumped: see };
    const run = { ...simulator.run({ ...request, ...method }, { observer }), peaks };
    if (run.failure) continue;
    const confirmed = runs.find((earlier) => worstError(run, earlier).error <= KNOWN);
    if (confirmed) return confirmed;
    runs.push(run);
  }
  return undefined;
}

/** `options` are those of the run that is tried. */
export function trial(seed: number, options: RunRequest = {}): { outcome: Outcome; detail: string } {
  const { text, exactText, columns, shortest, end } = randomMechanism(seed);
  const request = { columns, points: POINTS };
  const exact = new Simulator(modelOf(exactText));
  const atolFor = exact.model.states.map(({ name }) => ({ name, value: 1e-100 }));
  const tight = { ...request, atolFor, maxStep: Math.min(shortest / 2, end / 500), maxSteps: 200_000 };
  const told = (outcome: Outcome, detail = '') => ({ outcome, detail: `seed ${seed}: ${detail}\n${text}` });
  const run = runVerified(new Simulator(modelOf(text)), { ...request, ...options });
  if (run.failure) return told('failed', run.failure.message);
  const doubt = run.warnings.find(({ code }) => code === 'accuracy');

  const reference = referenceOf(exact, tight);
  if (!reference) return doubt ? told('warned', doubt.message) : told('no reference');
  // A warning covers only what comes after its time.
  const floor = text === exactText ? 0 : BLURRED * Math.max(...reference.peaks);
  const { error, where } = worstError(run, reference, doubt?.from, floor);
  if (error > PROMISED) return told('silently wrong', where);
  return doubt ? told('warned', doubt.message) : told('right');
}

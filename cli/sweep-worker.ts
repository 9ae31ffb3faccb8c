// One thread of `rxn sweep`. It compiles the model once, and takes the next run that no other thread has taken.
import { parentPort, workerData } from 'node:worker_threads';
import { type SweepRequest, sweepRun } from '../engine/analysis/sweep';
import type { Model } from '../engine/model/model';
import { Simulator } from '../engine/run/simulator';

export interface SweepJob {
  model: Model;
  request: SweepRequest;
  indices: number[];
  /** In shared memory: how many of `indices` are taken. */
  taken: Int32Array;
}

const { model, request, indices, taken } = workerData as SweepJob;
const simulator = new Simulator(model);
for (let turn; (turn = Atomics.add(taken, 0, 1)) < indices.length;) {
  parentPort!.postMessage(sweepRun(simulator, request, indices[turn]));
}

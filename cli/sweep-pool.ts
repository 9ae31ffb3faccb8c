import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { type SweepRequest, type SweepRun, sweepRun } from '../engine/analysis/sweep';
import type { Simulator } from '../engine/run/simulator';
import type { SweepJob } from './sweep-worker';

/** A sweep that is over by then would only be slowed by starting threads. */
const HEAD_START_MS = 100;

function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${text}\x1b[K`);
}

async function inThreads(job: SweepJob, threads: number, receive: (run: SweepRun) => void): Promise<void> {
  const workers = Array.from({ length: threads }, () =>
    new Worker(path.join(__dirname, 'sweep-worker.js'), { workerData: job }).on('message', receive),
  );
  try {
    await Promise.all(workers.map((worker) => once(worker, 'exit')));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Runs these combinations of a sweep on up to `jobs` threads, and gives them in order. */
export async function runOnThreads(
  simulator: Simulator,
  request: SweepRequest,
  indices: number[],
  jobs: number,
): Promise<SweepRun[]> {
  const runs: SweepRun[] = [];
  let nextShown = performance.now() + 1000;
  const receive = (run: SweepRun): void => {
    runs.push(run);
    if (performance.now() < nextShown) return;
    nextShown = performance.now() + 200;
    showProgress(`Run ${runs.length} of ${indices.length}`);
  };

  const handOver = performance.now() + HEAD_START_MS;
  const isOutOfTime = (): boolean => jobs > 1 && indices.length - runs.length > 1 && performance.now() > handOver;
  while (runs.length < indices.length && !isOutOfTime()) {
    const run = sweepRun(simulator, request, indices[runs.length], { shouldStop: isOutOfTime });
    if (run.status !== 'stopped') receive(run);
  }
  const rest = indices.slice(runs.length);
  const job = { model: simulator.model, request, indices: rest, taken: new Int32Array(new SharedArrayBuffer(4)) };
  await inThreads(job, Math.min(jobs, rest.length), receive);
  showProgress('');
  return runs.sort((a, b) => a.index - b.index);
}

import { parentPort } from 'node:worker_threads';
import type { Monitor } from '../../engine/run/types';
import type { JobMessage } from './job-runner';
import { JOBS } from './jobs';

parentPort!.on('message', ({ name, params, stop }: JobMessage) => {
  const job = JOBS[name] as (params: unknown, monitor: Monitor) => unknown;
  try {
    parentPort!.postMessage(job(params, { shouldStop: () => Atomics.load(stop, 0) !== 0 }));
  } catch (error) {
    parentPort!.postMessage({ problem: error instanceof Error ? error.message : String(error) });
  }
});

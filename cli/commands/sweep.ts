import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { Sweep, SweepRun } from '../../engine/analysis/sweep';
import { finished } from '../../engine/run/work';
import { type Request, sweep, sweepPlan, sweepRuns } from '../../jobs/questions/sweep';
import { Lane } from '../../jobs/workers/lane';
import { spread } from '../../jobs/workers/spread';
import { threadSpawn } from '../../library/workers';
import { chartedSweep, svgForm, withSize } from '../figure';
import { type Asked, registerQuestion } from '../question-command';
import { progressLine } from '../output';

/** A sweep that is over by then would only be slowed by starting threads. */
const HEAD_START_MS = 100;

export async function onAllCores({ request, sources, context }: Asked<Request>): Promise<Sweep> {
  const { indices, ...plan } = sweepPlan(request, context);
  const cores = Math.min(request.jobs ?? Infinity, availableParallelism(), indices.length);
  const handOver = cores < 2 ? Infinity : performance.now() + HEAD_START_MS;
  const line = progressLine();
  context.monitor = { progress: line.progress, shouldStop: () => performance.now() > handOver };
  const runs = finished(sweepRuns({ request, indices }, context));
  const lanes = Array.from({ length: cores }, () => new Lane(threadSpawn));
  await spread(lanes, JSON.stringify(sources), {
    job: 'sweepRuns',
    items: indices.slice(runs.length),
    paramsOf: (batch) => ({ request, indices: batch }),
    gather: (batch: SweepRun[]) => line.progress(runs.push(...batch) / indices.length),
  }).finally(line.clear);
  return { ...plan, runs: runs.sort((a, b) => a.index - b.index) };
}

export function registerSweep(program: Command): void {
  const answer = (asked: Asked<Request>): Promise<Sweep> =>
    asked.flags.format === 'svg' ? chartedSweep(asked, onAllCores) : onAllCores(asked);
  registerQuestion(program, 'sweep', withSize(sweep), { answer, forms: { svg: svgForm } });
}

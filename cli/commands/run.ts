import type { Command } from 'commander';
import { runVerified } from '../../engine/analysis/accuracy';
import type { Model } from '../../engine/model/model';
import { Simulator } from '../../engine/run/simulator';
import { runResult, trajectoryCsv } from '../../engine/run/trajectory-formats';
import type { RunRequest, Trajectory } from '../../engine/run/types';
import { Failure } from '../failure';
import { loadChecked } from '../load';
import {
  addOutputOptions,
  addRunOptions,
  addTrajectoryOptions,
  type OutputOptions,
  parseCount,
  requestOf,
} from '../options';
import { reportRun, withProgress, writeResult } from '../output';
import { panelPage } from '../page';
import { optimiseOnlyLongWork } from '../tiering';

interface Options extends RunRequest, OutputOptions<'csv' | 'json' | 'html'> {
  repeat?: number;
}

function bestOf(repeat: number, simulator: Simulator, request: RunRequest): Trajectory {
  const first = withProgress('Solving', (monitor) => runVerified(simulator, request, monitor));
  for (let done = 1; done < repeat; done++) {
    const { solveMs, verifyMs } = runVerified(simulator, request).stats;
    first.stats.solveMs = Math.min(first.stats.solveMs, solveMs);
    first.stats.verifyMs = Math.min(first.stats.verifyMs, verifyMs);
  }
  return first;
}

/** Series by series, since a large result does not fit in one string. */
function* trajectoryJson(model: Model, trajectory: Trajectory): Generator<string> {
  const { series, ...rest } = runResult(model, trajectory);
  yield `${JSON.stringify(rest).slice(0, -1)},"series":{`;
  for (const [index, [name, values]] of Object.entries(series).entries()) {
    yield `${index > 0 ? ',' : ''}${JSON.stringify(name)}:${JSON.stringify(values)}`;
  }
  yield '}}\n';
}

async function run(file: string, options: Options): Promise<void> {
  // Repeats measure warm code, which later optimising would put off.
  if (!options.repeat) optimiseOnlyLongWork();
  const { model } = loadChecked(file);
  const request = requestOf(options);
  if (model.states.length === 0 && !request.columns)
    throw new Failure(
      `${file} has no species or variable to simulate. Add a reaction, or name other values with --columns.`,
    );
  const trajectory = bestOf(options.repeat ?? 1, new Simulator(model), request);
  const write = { csv: trajectoryCsv, json: trajectoryJson, html: () => panelPage(file, model, request) };
  await writeResult(write[options.format](model, trajectory), options.out);
  reportRun(trajectory);
}

export function register(program: Command): void {
  const command = program.command('run <file>').description('simulate a mechanism and print its trajectory');
  addOutputOptions(addTrajectoryOptions(addRunOptions(command)), ['csv', 'json', 'html'])
    .option('--repeat <count>', 'solve this many times; solveMs is the best', parseCount)
    .action(run);
}

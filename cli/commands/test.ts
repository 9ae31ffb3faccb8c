import type { Command } from 'commander';
import { checkExpectations, type ExpectationResult } from '../../engine/analysis/expectations';
import { scenarioIndex } from '../../engine/run/settings';
import { Simulator } from '../../engine/run/simulator';
import type { RunRequest } from '../../engine/run/types';
import { Failure } from '../failure';
import { loadChecked } from '../load';
import { addOutputOptions, addRunOptions, type OutputOptions, requestOf } from '../options';
import { json, placeText, tell, writeResult } from '../output';

interface Outcome extends ExpectationResult {
  scenario?: string;
}

function testFile(file: string, request: RunRequest): Outcome[] {
  const { model } = loadChecked(file);
  const simulator = new Simulator(model);
  const indices =
    request.scenario === undefined ? [...model.scenarios.keys()] : [scenarioIndex(model, request.scenario)];
  const outcomes = indices.flatMap((index) =>
    checkExpectations(simulator, index, request).map((result) => ({
      ...result,
      scenario: model.scenarios[index].name,
    })),
  );
  if (outcomes.length === 0) tell(`${file} has no expect line to test.`);
  return outcomes;
}

function outcomeText({ expectation, scenario, passed, problems }: Outcome): string {
  const title = `${placeText(expectation.place)}: ${passed ? 'passed' : 'FAILED'}`;
  const subject = `${scenario ? `${scenario} ` : ''}at t = ${expectation.time}`;
  return `${title}: ${subject}\n${problems.map(({ message }) => `  ${message}\n`).join('')}`;
}

function outcomeJson({ expectation: { place, time }, scenario, passed, problems }: Outcome): object {
  const messages = problems.map(({ message }) => message);
  return { file: place.file, line: place.start.line + 1, scenario: scenario ?? null, t: time, passed, messages };
}

async function test(files: string[], options: RunRequest & OutputOptions<'text' | 'json'>): Promise<void> {
  let brokenFiles = 0;
  const outcomes = files.flatMap((file) => {
    try {
      return testFile(file, requestOf(options));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.message) tell(`error: ${error.message}`);
      brokenFiles++;
      return [];
    }
  });
  const passed = outcomes.filter((outcome) => outcome.passed).length;
  const failed = outcomes.length - passed + brokenFiles;
  const text = (): string[] => [...outcomes.map(outcomeText), `${passed} passed, ${failed} failed\n`];
  await writeResult(options.format === 'json' ? json(outcomes.map(outcomeJson)) : text(), options.out);
  if (failed > 0) throw new Failure();
}

export function register(program: Command): void {
  const command = program.command('test <files...>').description('run the `expect` lines');
  addOutputOptions(addRunOptions(command), ['text', 'json']).action(test);
}

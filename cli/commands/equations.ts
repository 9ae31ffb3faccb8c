import type { Command } from 'commander';
import { equationsListing } from '../../engine/model/listings';
import type { Style } from '../../engine/model/readable';
import { loadChecked } from '../load';
import { addOutputOptions, type OutputOptions } from '../options';
import { writeResult } from '../output';

async function printEquations(file: string, { format, out }: OutputOptions<Style>): Promise<void> {
  await writeResult(equationsListing(loadChecked(file).model, format), out);
}

export function register(program: Command): void {
  const command = program.command('equations <file>').description('print the rate equations');
  addOutputOptions(command, ['text', 'latex']).action(printEquations);
}

import type { Command } from 'commander';
import { QUESTIONS } from '../../jobs/questions';
import { registerQuestion } from '../question-command';
import { registerCheck } from './check';
import { registerContinuation } from './continuation';
import { registerExport } from './export';
import { registerFit } from './fit';
import { registerFmt } from './fmt';
import { registerImport } from './import';
import { registerLsp } from './lsp';
import { registerRun } from './run';
import { registerSweep } from './sweep';
import { registerTest } from './test';

type Register = (program: Command) => void;

/** Each question, and then the subcommands that add to a question or are none. */
export const COMMANDS = new Map<string, Register>([
  ...Object.entries(QUESTIONS).map(([name, question]): [string, Register] => [
    name,
    (program) => registerQuestion(program, name, question),
  ]),
  ['check', registerCheck],
  ['run', registerRun],
  ['test', registerTest],
  ['continuation', registerContinuation],
  ['sweep', registerSweep],
  ['fit', registerFit],
  ['export', registerExport],
  ['import', registerImport],
  ['fmt', registerFmt],
  ['lsp', registerLsp],
]);

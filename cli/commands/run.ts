import type { Command } from 'commander';
import type { RunRequest } from '../../engine/run/types';
import { run } from '../../jobs/questions/run';
import { Failure } from '../failure';
import { chartedRun, svgForm, withSize } from '../figure';
import { panelPage } from '../page';
import { answerHere, type Asked, registerQuestion } from '../question-command';
import { optimiseOnlyLongWork } from '../tiering';
import { onAllCores } from './sweep';

export function registerRun(program: Command): void {
  registerQuestion(program, 'run', withSize(run), {
    prepare(_file, { repeat }) {
      // Repeats measure warm code, which later optimising would put off.
      if (!repeat) optimiseOnlyLongWork();
    },
    answer(asked: Asked<RunRequest>) {
      const { sources, mechanism, request, flags } = asked;
      const { states, study } = mechanism.model;
      const hasColumns = states.length > 0 || request.columns;
      if (flags.format === 'svg' && (hasColumns || study.plots.length > 0)) return chartedRun(asked, onAllCores);
      if (hasColumns) return answerHere(run, asked);
      const advice = 'Add a reaction, or name other values with --columns.';
      throw new Failure(`${sources.file} has no species or variable to simulate. ${advice}`);
    },
    forms: { html: ({ sources, request }) => panelPage(sources, request), svg: svgForm },
  });
}

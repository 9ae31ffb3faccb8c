import { runVerified } from '../engine/analysis/accuracy';
import { analyseStiffness, stiffnessDiagnostics, type StiffnessReport } from '../engine/analysis/stiffness';
import { conservationLaws } from '../engine/model/conservation';
import { RequestError } from '../engine/request/errors';
import { ACCURACY } from '../engine/run/sanity-checks';
import type { Trajectory } from '../engine/run/types';
import type { Diagnostic } from '../grammar/diagnostic';
import type { JobContext } from './context';

/** One for each of the model's measures, and what the check of accuracy has against them, if anything. */
export type Measured = { values: NonNullable<Trajectory['measures']>; doubt?: string } | { problem: string };

/** What the editor works out after each edit, for hovers, hints and diagnostics. */
export interface Overview {
  /** One a scenario, or one for a file that has none. */
  reports: (StiffnessReport | { problem: string })[];
  /** Likewise, but none if the file has no measure. */
  measured: Measured[];
  diagnostics: Diagnostic[];
  laws: ReturnType<typeof conservationLaws>;
}

/** Gives each scenario its share of the time that is left. */
function forEachScenario<Result>(
  { model, monitor }: JobContext,
  deadline: number,
  work: (scenario: number | undefined, budgetMs: number) => Result,
): (Result | { problem: string })[] {
  const scenarios = model.scenarios.length > 0 ? [...model.scenarios.keys()] : [undefined];
  return scenarios.map((scenario, done) => {
    const budgetMs = (deadline - performance.now()) / (scenarios.length - done);
    if (budgetMs <= 0 || monitor.shouldStop?.()) return { problem: 'The scenarios above it used up the time allowed.' };
    try {
      return work(scenario, budgetMs);
    } catch (error) {
      if (error instanceof RequestError) return { problem: error.message };
      throw error;
    }
  });
}

function measure({ simulator, monitor }: JobContext, scenario: number | undefined, budgetMs: number): Measured {
  const deadline = performance.now() + budgetMs;
  const shouldStop = (): boolean => performance.now() > deadline || monitor.shouldStop?.() === true;
  const run = runVerified(simulator, { scenario, times: [], columns: [], measures: true }, { shouldStop });
  if (run.status === 'stopped') return { problem: 'The time allowed by the setting rxn.analysis.seconds ran out.' };
  if (run.failure) return { problem: run.failure.message };
  return { values: run.measures!, doubt: run.warnings.find(({ code }) => code === ACCURACY)?.message };
}

export function overview({ budgetMs }: { budgetMs: number }, context: JobContext): Overview {
  const { mechanism, model, simulator, monitor } = context;
  const began = performance.now();
  const measured =
    model.measures.length > 0
      ? forEachScenario(context, began + budgetMs / 2, (scenario, share) => measure(context, scenario, share))
      : [];
  const reports = forEachScenario(context, began + budgetMs, (scenario, share) =>
    analyseStiffness(simulator, { scenario, budgetMs: share }, monitor),
  );
  const found = reports.map((report) => ('problem' in report ? undefined : report));
  const diagnostics = stiffnessDiagnostics(mechanism, { simulator, monitor, reports: found, budgetMs: 0 });
  return { reports, measured, diagnostics, laws: conservationLaws(model) };
}

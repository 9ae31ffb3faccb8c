import type { Cell } from '../../csv';
import type { Model } from '../../model/model';
import type { RunSummary } from '../../run/types';
import { countOf, listOf, shortNumber } from '../../wording';
import { isDifferential } from './blocks';
import type { Mode, StiffnessReport } from './types';

export function timeText(time: number, unit: string | undefined): string {
  return unit ? `${shortNumber(time)} ${unit}` : shortNumber(time);
}

/** How far the run got, if not to its end. */
function extent({ status, reached }: RunSummary): string {
  return status === 'ok' ? '' : ` up to t = ${shortNumber(reached)}`;
}

export function explicitCost(steps: number, run: RunSummary): string {
  return `about ${shortNumber(Math.ceil(steps), 2)} steps${run.status === 'stopped' ? '' : extent(run)}`;
}

export function solverAdvice({ states }: Model, stiff: boolean, explicitSteps: number, run: RunSummary): string {
  if (!states.every(isDifferential)) return 'Its constraints call for an implicit solver, such as the default.';
  if (!stiff)
    return `It is not stiff${extent(run)}: an explicit solver such as dopri5 will do, and so will the default.`;
  const taken = run.status === 'ok' ? `, where ${run.solver} takes ${countOf(run.stats.steps, 'step')}` : '';
  return `It calls for an implicit solver, such as the default: an explicit one would need ${explicitCost(explicitSteps, run)}${taken}.`;
}

function modeText({ timeScale, species }: Mode, unit: string | undefined): string {
  const names = listOf(species.map(({ name }) => name));
  return names ? `${timeText(timeScale, unit)} (${names})` : timeText(timeScale, unit);
}

/** The ratio and the time scales, in two sentences. */
export function stiffnessSummary({ point, start, worst }: StiffnessReport, timeUnit?: string): string {
  const { t, ratio, fastestMode, slowestMode } = point;
  if (ratio === null || !fastestMode || !slowestMode) {
    return `No mode decays at t = ${timeText(t, timeUnit)}, so there is no stiffness ratio.`;
  }
  const when = `${t === worst.t ? 'at its worst, ' : 'at '}t = ${timeText(t, timeUnit)}`;
  const atStart = t === start.t || start.ratio === null ? '' : ` (${shortNumber(start.ratio)} at the start)`;
  return (
    `The stiffness ratio is ${shortNumber(ratio)}${point.estimated ? ' (an estimate)' : ''} ${when}${atStart}. ` +
    (ratio === 1
      ? `The one time scale is ${modeText(fastestMode, timeUnit)}.`
      : `Time scales run from ${modeText(fastestMode, timeUnit)} to ${modeText(slowestMode, timeUnit)}.`)
  );
}

export function stiffnessRows({ samples }: StiffnessReport): Cell[][] {
  return [
    ['t', 'ratio', 'fastest time scale', 'slowest time scale', 'estimated'],
    ...samples.map(({ t, ratio, fastest, slowest, estimated }) => [
      t,
      ratio,
      fastest && 1 / fastest,
      slowest && 1 / slowest,
      estimated,
    ]),
  ];
}

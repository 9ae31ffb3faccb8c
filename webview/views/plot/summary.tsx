import type { JSX } from 'preact';
import { REFINED } from '../../../engine/analysis/accuracy/verdict';
import { ACCURACY } from '../../../engine/run/sanity-checks';
import { countOf, listOf, shortNumber } from '../../../engine/text/wording';
import { usePanel } from '../../context';
import type { Store } from '../../state/store';
import type { Simulation } from '../../../jobs/panel/simulate';

/** Two solves cannot show an error below this. */
const FINEST_EXPONENT = -8;

function pinnedText({ question, simulation }: NonNullable<Store['pinned']>): string {
  const values = (question.params.request.set ?? []).map(({ name, value }) => `${name} = ${shortNumber(value, 4)}`);
  return `Thin dashes: the pinned run (${simulation.solver}${values.length > 0 ? `, ${listOf(values, 'and', 4)}` : ''})`;
}

/** A few words on the check, and what they mean. */
function checkText({ checkAnswer }: Store, { accuracy, warnings, notes }: Simulation): [string, string] {
  if (checkAnswer.status === 'running') return ['checking…', 'A tighter solve is under way.'];
  if (warnings.some(({ code }) => code === ACCURACY)) return ['in doubt', 'Do not rely on the shaded part.'];
  if (accuracy === null) {
    return [
      'not checked',
      checkAnswer.error ?? 'A run is checked if it reaches its end, and has no given atol or step.',
    ];
  }
  const bound = `checked to 1e${Math.max(Math.ceil(Math.log10(accuracy)), FINEST_EXPONENT)}`;
  const refined = notes.find(({ code }) => code === REFINED);
  return refined
    ? [`refined, ${bound}`, refined.message]
    : [bound, 'A tighter solve agrees to this share of each value.'];
}

/** `others` counts the measurements that are not of this run. */
export function Summary({ run, others }: { run: Simulation; others: number }): JSX.Element {
  const { store } = usePanel();
  const { steps, solveMs } = run.stats;
  const [check, meaning] = checkText(store, run);
  return (
    <footer class="bar small-print muted">
      <span title={run.solverReason}>
        {run.solver} · {countOf(steps, 'step')} ·{' '}
        {solveMs < 1000 ? `${shortNumber(solveMs, 2)} ms` : `${shortNumber(solveMs / 1000, 2)} s`}
        {run.thinned && ' · thinned for display'}
        {store.simulation.status === 'done' && <span title={meaning}> · {check}</span>}
      </span>
      {others > 0 && <span>Not drawn: {countOf(others, 'measurement')} under other conditions</span>}
      {store.pinned && (
        <span class="group end">
          {pinnedText(store.pinned)}
          <button class="link" onClick={() => store.pin(false)}>
            Unpin
          </button>
        </span>
      )}
    </footer>
  );
}

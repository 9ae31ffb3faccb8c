// A family against the same lines written out: from the text to the diagnostics.
import { checkMechanism } from '../../engine/checks';
import { ParseCache } from '../../grammar/parse';
import { loadMechanism } from '../../jobs/load';
import { figure, judged, table } from './report';
import { bestInTurn } from './timing';

const LINES = 10_000;
const ROUNDS = 15;
const START = 'species M = 1, P_1 = 0.01\nparam kp = 1.';

export function familiesSection(): string {
  const lengths = Array.from({ length: LINES }, (_, index) => index + 1);
  const family = `for i in 1 .. ${LINES}: P_{i} + M -> P_{i+1} ; kp / i\nlet mass = sum(i in 1 .. ${LINES}: i * P_{i})`;
  const reactions = lengths.map((i) => `P_${i} + M -> P_${i + 1} ; kp / ${i}\n`).join('');
  const written = `${reactions}let mass = ${lengths.map((i) => `${i} * P_${i}`).join(' + ')}`;
  let keystrokes = 0;
  const rows = [false, true].map((isEdit) => {
    const [short, long] = bestInTurn(
      ROUNDS,
      [family, written].map((text) => {
        const cache = isEdit ? new ParseCache() : undefined;
        return () => checkMechanism(loadMechanism('bench.rxn', `${START}${++keystrokes}\n${text}`, undefined, cache));
      }),
    );
    return [isEdit ? 'A keystroke on another line' : 'Opening', judged(short, (ms) => ms <= long), figure(long)];
  });
  return table(['Milliseconds', 'As a family', 'Written out'], rows);
}

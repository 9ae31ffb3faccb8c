import type { Command } from 'commander';
import { tell } from './output';

/** The options that choose what is worked on, with what to do instead. Dropping one of two would pass for an answer to both. */
const GIVEN_ONCE = new Map([
  ['scenario', 'Run the command once for each scenario.'],
  ['species', 'Run the command once for each, or name a let that is their sum.'],
  ['at', 'Run the command once for each time.'],
  ['times', 'Give one list, with commas.'],
  ['to', 'Run the command once for each format.'],
]);

/** The last value of an option counts, so that a script can override its own. */
export function checkRepeats(command: Command): void {
  for (const [name, advice] of GIVEN_ONCE) {
    let earlier: string | undefined;
    command.on(`option:${name}`, (value: string) => {
      if (earlier !== undefined && value !== earlier) {
        const problem = `--${name} is given twice, as "${earlier}" and "${value}".`;
        tell(`warning repeated-option: ${problem} Only the last counts. ${advice}`);
      }
      earlier = value;
    });
  }
}

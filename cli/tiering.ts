import { setFlagsFromString } from 'node:v8';

/** About ten times V8's own number of bytecode bytes that a function runs before it is optimised. */
const INTERRUPT_BUDGET = 600_000;

/**
 * For a process that reads and solves one mechanism. Most of its functions finish before their optimised code is
 * ready, and compiling that code takes up to a third of the processor time.
 */
export function optimiseOnlyLongWork(): void {
  // The flag is that of Node 20. V8 prints an error for one that it does not know.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(`--interrupt-budget=${INTERRUPT_BUDGET}`);
}

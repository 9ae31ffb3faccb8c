import type { Workbench } from '../workbench';

/** Tests by their titles. */
export type Tests = Record<string, (workbench: Workbench) => Promise<void>>;

/** A ends at exp(-k). */
export function decay(k: number) {
  return `param k = ${k}\nspecies A = 1\nA -> B ; k\nsimulate 0 .. 1\n`;
}

export const ROBERTSON = 'A -> B ; 0.04\n2 B -> B + C ; 3e7\nB + C -> A + C ; 1e4\nspecies A = 1\nsimulate 0 .. 40\n';

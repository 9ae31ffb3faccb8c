import { setTimeout as pause } from 'node:timers/promises';

/** A bound on hangs only: a slow machine takes longer, and still passes. */
export const PATIENCE_MS = Number(process.env.RXN_PATIENCE_SECONDS ?? 120) * 1000;
const POLL_MS = 50;

/** Tries until the attempt does not throw, and gives its result. Out of patience, it throws the last error. */
export async function until<Result>(attempt: () => Result | Promise<Result>): Promise<Result> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await pause(POLL_MS);
  }
}

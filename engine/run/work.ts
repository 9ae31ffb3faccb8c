/** Slow work that pauses every few milliseconds, so that a caller with messages to answer can let them in. */
export type Work<Result> = Generator<void, Result>;

/** Does it all without a pause. */
export function finished<Result>(work: Work<Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** Times that differ by no more than this are one instant: `0.1 * 3` is `0.3`. */
export function roundingAt(t: number): number {
  return 4 * Number.EPSILON * Math.abs(t);
}

const TIDY_DIGITS = 12;

/**
 * The short decimal that a sum of times stands for, if only rounding parts the two: `0.2 + 0.1` is `0.3`, and so meets
 * whatever else is written for that time. `largestTerm` counts where terms cancel.
 */
export function tidyTime(sum: number, largestTerm = 0): number {
  if (Number.isInteger(sum) || !Number.isFinite(sum)) return sum;
  const scale = Math.max(Math.abs(sum), largestTerm);
  const digits = TIDY_DIGITS - Math.floor(Math.log10(scale / Math.abs(sum)));
  const tidy = digits < 1 ? 0 : Number(sum.toPrecision(digits));
  return Math.abs(tidy - sum) <= roundingAt(scale) ? tidy : sum;
}

/** Rows times columns of one result: 800 MB of numbers. */
export const MAX_OUTPUT_VALUES = 100_000_000;
/** The most steps that one run may be allowed. */
export const MAX_STEPS = 1_000_000_000;

/** Rows times columns of one result: 400 MB of numbers. */
export const MAX_OUTPUT_VALUES = 50_000_000;
/** The most steps that one run may be allowed. */
export const MAX_STEPS = 1_000_000_000;

/** Rows times columns of one result: 400 MB of numbers. */
export const MAX_OUTPUT_VALUES = 50_000_000;
/** The most steps that one run may be allowed. */
export const MAX_STEPS = 1_000_000_000;
/** In one factorisation: those of a dense matrix of about 1,800 rows. */
export const MAX_LU_PRODUCTS = 2_000_000_000;
/** What a run keeps of its past for `delay`: 160 MB of numbers. */
export const MAX_HISTORY_VALUES = 20_000_000;
/** Switches and events in a run that has no `max_steps` of its own. */
export const MAX_JUMPS = 1_000_000;

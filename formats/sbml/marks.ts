// The `name`s by which the reader knows what the writer has meant.

/** Of a priority that only says what the order of its events would mean as lines of Rxn. */
export const LINE_ORDER = 'Order of the lines in Rxn';

/** Of a constraint that stands for `stop when`. */
export const STOP_CONDITION = 'The run ends here in Rxn';

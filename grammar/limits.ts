/** The full MCM is about 2 MB as text, and ten times that as SBML. */
export const MAX_FILE_BYTES = 64 * 2 ** 20;
/** Parentheses, calls, signs and powers inside one another. It bounds every recursion over an expression. */
export const MAX_NESTING = 100;
/** Files that include files. */
export const MAX_INCLUDE_DEPTH = 32;
/** Characters in one statement. A table of 50,000 points fits. */
export const MAX_STATEMENT_LENGTH = 2_000_000;
/** Lines in one `.rxn` file. */
export const MAX_LINES = 1_000_000;
/** After this many unreadable statements the text is no mechanism, and the rest of it is left unread. */
export const MAX_SYNTAX_ERRORS = 1000;

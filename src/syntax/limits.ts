/** How deep `(`, `[` and `{` may nest, all counted together. */
export const MAX_BRACKET_DEPTH = 250;

/** How deep type arguments may nest, as in `List<List<…>>`. */
export const MAX_TYPE_ARGUMENT_DEPTH = 50;

/**
 * How many constructs that nest without brackets one statement or expression may chain: `?:`, `->`, casts,
 * assignments, labels, and `if`, `for`, `while` or `do` without braces. An `else if` chain has no limit.
 */
export const MAX_UNBRACKETED_DEPTH = 250;

/** How deep `(`, `[` and `{` may nest, all counted together. */
export const MAX_BRACKET_DEPTH = 250;

/** How deep type arguments may nest, as in `List<List<…>>`. */
export const MAX_TYPE_ARGUMENT_DEPTH = 30;

/** How many casts may apply to one operand, as in `(A) (B) value`. */
export const MAX_CASTS_IN_A_ROW = 16;

/**
 * How many constructs that nest without brackets one statement or expression may chain: `?:`, `->`, assignments,
 * and `if`, `for`, `while` or `do` without braces. An `else if` chain that stands directly in a block has no limit.
 */
export const MAX_UNBRACKETED_DEPTH = 250;

// How large an order may be. The compiler lets a type loop 1,000 times and nest 100 deep, and these
// stay within that. The run time refuses the same orders, and problems.ts words the refusals.

export const maxCharacters = 10_000;

/** Names and symbols together. */
export const maxTokens = 500;

/** Brackets inside brackets. */
export const maxBracketDepth = 30;

/** Suffixes in a row, as in `a+?`. */
export const maxSuffixes = 3;

/** The largest number in a count such as `{1,4}`. */
export const maxCount = 500;

/** Rules that each begin with the next. */
export const maxRuleDepth = 30;

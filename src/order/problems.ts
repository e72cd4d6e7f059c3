// What can be wrong with an order, worded once for the compiler and for run time.
// `%` stands for the culprit.

export const notAnOrder =
  "An order is a string, or { start, states: { state: { method: state } } }";
export const notLiteral = "The % must be a literal: write it in place, or add 'as const'";
export const unknownOption = "Unknown option '%'";
export const tooLong =
  "The order is too long: the limit is 500 names and symbols, in 10000 characters";
export const tooDeep = "% nest too deeply: the limit is 30";
export const tooManySuffixes = "Too many suffixes in a row: the limit is 3";
export const emptyOrder = "The order is empty";
export const emptyBrackets = "Empty brackets '()'";
export const emptyAlternative = "Empty alternative: '%' needs a call on each side";
export const unbalanced = "Unbalanced bracket '%'";
export const nothingToRepeat = "Nothing to repeat before '%'";
export const badCount =
  "Bad count '{%}': write {3}, {1,4} or {2,}, the smaller number first; the limit is 500";
export const badRule = "Bad rule after '<': write <name>";
export const badCharacter = "Unexpected character '%': white space separates calls";
export const inRule = "In rule '%': ";
export const unknownRule = "Unknown rule '%'";
export const leftRecursion = "Left recursion: rule '%' can reach itself before any call";
export const unknownState = "Unknown state '%'";
export const alwaysAndOrdered = "Method '%' is both in the order and in 'always'";
export const alwaysAndProperty = "Method '%' is both in 'properties' and in 'always'";
export const unknownProperty = "Unknown property '%': the class has no such field or getter";
export const methodAsProperty = "Method '%' is in 'properties', which is for fields";
export const unknownMethod =
  "Unknown method '%': the class has no such method (a field does not count)";
export const reservedName = "Reserved name '%': rename the method";

/** Thrown by `fluent` for a bad definition, in the words that the compiler uses for it. */
export class DefinitionError extends Error {
  override readonly name = "DefinitionError";
  /** Test this rather than `instanceof` where both the ESM and the CommonJS copy may be loaded. */
  readonly code = "STEPCHAIN_BAD_DEFINITION";
}

// Worded<"Unknown rule '%'", "a"> -> "Unknown rule 'a'". No culprit, no problem: `never`.
export type Worded<
  Problem extends string,
  Culprit,
> = Problem extends `${infer Before}%${infer After}`
  ? `${Before}${Culprit extends symbol ? "[symbol]" : Culprit & (string | number)}${After}`
  : never;

export function worded(problem: string, culprit: unknown): string {
  return problem.replace("%", () => String(culprit));
}

export function refuse(problem: string, culprit?: unknown): never {
  throw new DefinitionError(worded(problem, culprit));
}

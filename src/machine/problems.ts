import type { notLiteral, Worded } from "../order/problems.js";

// What can be wrong with a machine's table, beside what can be wrong with any order. Each is worded
// once for the compiler and for run time. `%` stands for the culprit.

export const notATable = "A table is { field, start, states: { state: { method: state } } }";
export const unknownField = "Unknown field '%'";
export const badField = "The field '%' must be a string or a number";
export const reserved = "The table cannot name '%'";
export const notOnResult = "Unknown method '%'";
export const notOnClass = "Unknown method '%'. For a field, pass a function, not a class";

// Only the compiler can find these.
export type LooseTable = Worded<typeof notLiteral, "table">;
export const brandedField = "The field '%' has a brand, so a test of it cannot narrow a step";
export const missingState = "Missing state '%': the field may have that value";
export const extraState = "Unknown state '%': the field cannot have that value";

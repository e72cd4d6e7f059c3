import type { Stored } from "./values.js";

/** What a database's catalog says of a table, as far as batching depends on it. */
export interface TableFacts {
  /** `undefined` for a column that the catalog does not show. */
  column(name: string): ColumnFacts | undefined;
  /** Whether the database lets no two rows agree in all of these columns. */
  isUnique(names: readonly string[]): boolean;
}

export interface ColumnFacts {
  /** Whether rows that set it give the same result in any order. Not so if it is unique. */
  readonly orderFree: boolean;
  /** Whether a batch finds the same rows for this key value as a statement of its own does. */
  canFind(value: Stored): boolean;
  /** Whether the database holds this value equal to no other that also passes this test. */
  isCanonical(value: Stored): boolean;
}

export const always = (): boolean => true;
export const never = (): boolean => false;

/** A table that nothing keeps from being batched. `toSQL()` assumes it, as it cannot ask. */
export const plainTable: TableFacts = {
  column: () => ({ orderFree: true, canFind: always, isCanonical: always }),
  isUnique: always,
};

/** A table whose rows must run one by one. */
export const unbatchable: TableFacts = { column: () => undefined, isUnique: never };

/** An integer with one spelling: `7`, `7n` or `"7"`, but not `"07"`. */
export function isInteger(value: Stored): boolean {
  if (typeof value === "string") return /^(0|-?[1-9]\d*)$/.test(value);
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

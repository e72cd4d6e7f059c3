import type { Path } from "./shape.js";

/**
 * How an ORM's names and values become the database's. It is asked once for each table of a chain,
 * with the name given to `updateTable` and that name split at its dot. Any part may throw `badInput`.
 */
export type Mapping = (table: string, path: Path) => TableMapping;

export interface TableMapping {
  readonly path: Path;
  column(name: string): string;
  /**
   * Converts what the caller gave for a column, `null` included, before it is checked. An `amount`
   * is that of an `increment`. A value may become an `Expression`. If this throws, the value is refused with the error's message.
   */
  encode?(name: string, value: unknown, role: "value" | "key" | "amount"): unknown;
  /**
   * Columns to set in each row that sets any, unless the row sets them itself. The values go through
   * `encode`, apart from an `Expression`.
   */
  automatic?(): Iterable<readonly [name: string, value: unknown]>;
}

export const unmapped: Mapping = (_table, path) => ({ path, column: (name) => name });

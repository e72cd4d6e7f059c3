import type { Row } from "../plan/rows.js";
import { type Cell, Expression, type Stored } from "../plan/values.js";
import type { Statement } from "./script.js";

/** How an engine writes the parts of a statement. Each part adds its own parameters. */
export interface Spelling {
  /** Quoted. */
  readonly table: string;
  quote(column: string): string;
  /** The right side of `column = ...` in SET. */
  value(column: string, cell: Exclude<Cell, Expression>, parameters: unknown[]): string;
  /** The test that a key column has a value. */
  equals(column: string, value: Stored, parameters: unknown[]): string;
}

export function updateOne(spelling: Spelling, row: Row): Statement {
  const parameters: unknown[] = [];
  const set = row.shape.columns.map((column, at) => {
    const cell = row.values[at] as Cell;
    const value = cell instanceof Expression ? cell.sql : spelling.value(column, cell, parameters);
    return `${spelling.quote(column)} = ${value}`;
  });
  const where = keyTest(spelling, row, parameters);
  return { sql: `UPDATE ${spelling.table} SET ${set.join(", ")} WHERE ${where}`, parameters };
}

/** A SELECT of the rows that the key matches. `around` is given its `FROM ... WHERE ...`. */
export function selectOne(
  spelling: Spelling,
  row: Row,
  around: (from: string) => string,
): Statement {
  const parameters: unknown[] = [];
  const where = keyTest(spelling, row, parameters);
  return { sql: around(`FROM ${spelling.table} WHERE ${where}`), parameters };
}

export function keyTest(spelling: Spelling, { shape, key }: Row, parameters: unknown[]): string {
  return shape.target.keys
    .map((column, at) => spelling.equals(column, key[at] as Stored, parameters))
    .join(" AND ");
}

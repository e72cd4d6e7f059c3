import type { Row } from "../../plan/rows.js";
import type { Path } from "../../plan/shape.js";
import { plainTable } from "../../plan/table-facts.js";
import { Addition, type Cell, Expression, type Stored } from "../../plan/values.js";
import { chunks } from "../chunks.js";
import type { Table } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import type { Statement } from "../script.js";
import { batchUpdate, limits, lock, travelsAsArrays } from "./batch.js";
import type { Description } from "./describe.js";
import { inspect } from "./inspect.js";
import { bareParameter, bind, fitting } from "./values.js";

export function tableOf(path: Path, description: Description): Table {
  const table = doubleQuoted(...path);

  function assigned(column: string, cell: Cell, parameters: unknown[]): string {
    if (cell instanceof Expression) return cell.sql;
    if (!(cell instanceof Addition)) return bind(cell, column, description, parameters);
    return `${doubleQuoted(column)} + ${bind(cell.digits, column, description, parameters)}`;
  }

  function where({ shape, key }: Row, parameters: unknown[]): string {
    return shape.target.keys
      .map(
        (name, at) =>
          `${doubleQuoted(name)} = ${bind(key[at] as Stored, name, description, parameters)}`,
      )
      .join(" AND ");
  }

  function update(row: Row): Statement {
    const parameters: unknown[] = [];
    const set = row.shape.columns.map(
      (name, at) => `${doubleQuoted(name)} = ${assigned(name, row.values[at] as Cell, parameters)}`,
    );
    return {
      sql: `UPDATE ${table} SET ${set.join(", ")} WHERE ${where(row, parameters)}`,
      parameters,
    };
  }

  return {
    exists: description.types?.size !== 0,
    fitting(column) {
      const type = description.types?.get(column);
      return type && fitting(type, description);
    },
    update,
    bareParameter: (value) => bareParameter(value, description),
    count(row) {
      const parameters: unknown[] = [];
      // Not every view can be locked. The lock also applies the row security of an UPDATE.
      const locking = description.isView ? "" : " FOR NO KEY UPDATE";
      const found = `SELECT FROM ${table} WHERE ${where(row, parameters)}${locking}`;
      return { sql: `SELECT count(*)::int AS matches FROM (${found}) AS found`, parameters };
    },
    countMeans: () => (description.undercounts ? "changed" : "matched"),
    batching: {
      assumed: plainTable(),
      inspect: () => inspect(path),
      *updates(group, judge) {
        for (const chunk of chunks(group, limits)) {
          yield chunk.length === 1 ? update(chunk[0]) : batchUpdate(chunk, judge, description);
        }
      },
      // The planner can count the rows of the other form, and may then choose to scan.
      locksInOrder: (group, facts) => facts.isLookedUp && travelsAsArrays(group, description),
      lock: (rows) => lock(rows, description),
    },
  };
}

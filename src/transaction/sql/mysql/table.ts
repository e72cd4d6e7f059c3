import type { Row } from "../../plan/rows.js";
import type { Path, Target } from "../../plan/shape.js";
import { plainTable } from "../../plan/table-facts.js";
import { Addition, type Cell, Expression } from "../../plan/values.js";
import type { Table } from "../dialect.js";
import { backticked } from "../names.js";
import type { Statement } from "../script.js";
import { batchUpdate, chunksOf, lock } from "./batch.js";
import { type Columns, folded } from "./describe.js";
import { inspect } from "./inspect.js";
import { fitting, parameter, sum } from "./values.js";

export function tableOf(path: Path, described: Columns | undefined, countsMatches: boolean): Table {
  const table = backticked(...path);
  const columns: Columns = described ?? new Map();

  function assigned(name: string, cell: Cell, parameters: unknown[]): string {
    if (cell instanceof Expression) return cell.sql;
    parameters.push(cell instanceof Addition ? cell.digits : parameter(cell));
    return cell instanceof Addition
      ? sum(backticked(name), "?", columns.get(folded(name))?.kind)
      : "?";
  }

  function where({ shape, key }: Row, parameters: unknown[]): string {
    for (const value of key) parameters.push(parameter(value));
    return shape.target.keys.map((name) => `${backticked(name)} = ?`).join(" AND ");
  }

  function update(row: Row): Statement {
    const parameters: unknown[] = [];
    const set = row.shape.columns.map(
      (name, at) => `${backticked(name)} = ${assigned(name, row.values[at] as Cell, parameters)}`,
    );
    return {
      sql: `UPDATE ${table} SET ${set.join(", ")} WHERE ${where(row, parameters)}`,
      parameters,
    };
  }

  function isUnique({ keys }: Target): boolean {
    const chosen = keys.map((name) => columns.get(folded(name)));
    const primary = [...columns.values()].filter(({ key }) => key === "PRI");
    const coversPrimary = primary.length > 0 && primary.every((column) => chosen.includes(column));
    return coversPrimary || chosen.some((column) => column?.key === "UNI");
  }

  return {
    exists: true, // Or `describe` would have failed.
    fitting(name, role) {
      const column = columns.get(folded(name));
      return column && fitting(column, role);
    },
    update,
    bareParameter: parameter,
    count(row) {
      const parameters: unknown[] = [];
      const sql = `SELECT count(*) AS matches FROM ${table} WHERE ${where(row, parameters)} FOR UPDATE`;
      return { sql, parameters };
    },
    countMeans(target) {
      if (countsMatches) return "matched";
      return isUnique(target) ? "either" : "changed";
    },
    batching: {
      inspect: () => inspect(path, columns),
      assumed: plainTable((value) => (value instanceof Uint8Array ? "bytes" : "value")),
      *updates(group, judge) {
        for (const chunk of chunksOf(group)) {
          yield chunk.length === 1 ? update(chunk[0]) : batchUpdate(chunk, judge, columns);
        }
      },
      locksInOrder: () => true,
      lock: (rows) => lock(rows, columns),
    },
  };
}

import type { Row } from "../../plan/rows.js";
import type { Path, Target } from "../../plan/shape.js";
import { plainTable } from "../../plan/table-facts.js";
import { Addition } from "../../plan/values.js";
import type { Table } from "../dialect.js";
import { backticked } from "../names.js";
import type { Statement } from "../script.js";
import { type Spelling, selectOne, updateOne } from "../single-row.js";
import { batchUpdate, chunksOf, lock } from "./batch.js";
import { type Columns, folded } from "./describe.js";
import { inspect } from "./inspect.js";
import { coercion, parameter, sum } from "./values.js";

export function tableOf(path: Path, described: Columns | undefined, countsMatches: boolean): Table {
  const columns: Columns = described ?? new Map();

  const spelling: Spelling = {
    table: backticked(...path),
    quote: backticked,
    value(column, cell, parameters) {
      const isSum = cell instanceof Addition;
      parameters.push(isSum ? cell.digits : parameter(cell));
      return isSum ? sum(backticked(column), "?", columns.get(folded(column))?.kind) : "?";
    },
    equals(column, value, parameters) {
      parameters.push(parameter(value));
      return `${backticked(column)} = ?`;
    },
  };
  const update = (row: Row): Statement => updateOne(spelling, row);

  function isUnique({ keys }: Target): boolean {
    const chosen = keys.map((name) => columns.get(folded(name)));
    const primary = [...columns.values()].filter(({ key }) => key === "PRI");
    const coversPrimary = primary.length > 0 && primary.every((column) => chosen.includes(column));
    return coversPrimary || chosen.some((column) => column?.key === "UNI");
  }

  return {
    exists: true, // Or `describe` would have failed.
    coercion(name, role) {
      const column = columns.get(folded(name));
      return column && coercion(column, role);
    },
    update,
    bareParameter: parameter,
    count: (row) =>
      selectOne(spelling, row, (from) => `SELECT count(*) AS matches ${from} FOR UPDATE`),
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

import type { Row } from "../../plan/rows.js";
import { plainTable } from "../../plan/table-facts.js";
import { Addition } from "../../plan/values.js";
import { chunks } from "../chunks.js";
import type { Table } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import type { Statement } from "../script.js";
import { type Spelling, selectOne, updateOne } from "../single-row.js";
import { batchUpdate, limits, lock, travelsAsArrays } from "./batch.js";
import type { Description } from "./describe.js";
import { inspect } from "./inspect.js";
import { bareParameter, bind, coercion } from "./values.js";

export function tableOf(description: Description): Table {
  const { path } = description;
  const spelling: Spelling = {
    table: doubleQuoted(...path),
    quote: doubleQuoted,
    value: (column, cell, parameters) =>
      cell instanceof Addition
        ? `${doubleQuoted(column)} + ${bind(cell.digits, column, description, parameters)}`
        : bind(cell, column, description, parameters),
    equals: (column, value, parameters) =>
      `${doubleQuoted(column)} = ${bind(value, column, description, parameters)}`,
  };
  const update = (row: Row): Statement => updateOne(spelling, row);

  return {
    exists: description.types?.size !== 0,
    settableColumn: (name) =>
      description.types?.get(name)?.isGenerated === false ? name : undefined,
    coercion(column, role) {
      const type = description.types?.get(column);
      return type && coercion(type, role, description);
    },
    update,
    bareParameter: (value) => bareParameter(value, description),
    count(row) {
      // The lock also applies the row security of an UPDATE.
      const locking = description.canLock ? " FOR NO KEY UPDATE" : "";
      return selectOne(
        spelling,
        row,
        (from) => `SELECT count(*)::int AS matches FROM (SELECT ${from}${locking}) AS found`,
      );
    },
    countMeans: description.undercounts ? "changed" : "matched",
    assumedFacts: plainTable(),
    batching: {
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

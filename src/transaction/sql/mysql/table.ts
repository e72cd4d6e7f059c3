import type { Row } from "../../plan/rows.js";
import type { Path, Target } from "../../plan/shape.js";
import { plainTable } from "../../plan/table-facts.js";
import { Addition } from "../../plan/values.js";
import type { CountTrial, Table } from "../dialect.js";
import { backticked } from "../names.js";
import { control, type Statement } from "../script.js";
import { keyTest, type Spelling, selectOne, updateOne } from "../single-row.js";
import { batchUpdate, chunksOf, lock } from "./batch.js";
import { coercion } from "./coercion.js";
import { type Columns, folded, keyScaleOf, mostDigits } from "./describe.js";
import { inspect } from "./inspect.js";
import { parameter, sum } from "./values.js";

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
      const known = columns.get(folded(column));
      // Oracle's MySQL would compare a decimal with digits as two doubles.
      const key =
        known?.kind === "decimal" ? `CAST(? AS DECIMAL(${mostDigits}, ${keyScaleOf(known)}))` : "?";
      return `${backticked(column)} = ${key}`;
    },
  };
  const update = (row: Row): Statement => updateOne(spelling, row);

  function isUnique({ keys }: Target): boolean {
    const chosen = keys.map((name) => columns.get(folded(name)));
    const primary = [...columns.values()].filter(({ key }) => key === "PRI");
    const coversPrimary = primary.length > 0 && primary.every((column) => chosen.includes(column));
    return coversPrimary || chosen.some((column) => column?.key === "UNI");
  }

  const countTrial: CountTrial = {
    isUnique,
    *run(row) {
      const parameters: unknown[] = [];
      const found = (): string => keyTest(spelling, row, parameters);
      const set = row.shape.columns.map((name) => `${backticked(name)} = ${backticked(name)}`);
      // The second test keeps the variable from being set for another row, or before any is read.
      const where = `${found()} AND IF(${found()}, @stepchain_reached := 1, 0)`;
      yield control("SET @stepchain_reached = 0");
      const { matched } = yield {
        sql: `UPDATE ${spelling.table} SET ${set.join(", ")} WHERE ${where}`,
        parameters,
      };
      if (matched > 0) return "counted";
      const { rows } = yield control("SELECT @stepchain_reached AS reached");
      return Number(rows[0]?.reached) === 1 ? "not counted" : "not reached";
    },
  };

  return {
    exists: true, // Or `describe` would have failed.
    settableColumn: (name) =>
      columns.get(folded(name))?.isDerived === false ? folded(name) : undefined,
    coercion(name, role) {
      const column = columns.get(folded(name));
      return column && coercion(column, role);
    },
    update,
    bareParameter: parameter,
    count: (row) =>
      selectOne(spelling, row, (from) => `SELECT count(*) AS matches ${from} FOR UPDATE`),
    countMeans: countsMatches ? "matched" : "unknown",
    countTrial,
    assumedFacts: plainTable((value) => (value instanceof Uint8Array ? "bytes" : "value")),
    batching: {
      inspect: (sets) => inspect(path, columns, sets),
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

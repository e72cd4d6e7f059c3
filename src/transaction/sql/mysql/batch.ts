import { type Assignment, assignmentsOf } from "../../plan/groups.js";
import type { Judge } from "../../plan/obstacles.js";
import type { Row } from "../../plan/rows.js";
import type { Target } from "../../plan/shape.js";
import { Addition, type Cell, type Expression, isInteger, type Stored } from "../../plan/values.js";
import { type Chunk, chunks, keysOnly, type Limits } from "../chunks.js";
import type { Match } from "../dialect.js";
import { backticked } from "../names.js";
import type { Script, Statement } from "../script.js";
import { type Column, type Columns, characterSetOf, folded } from "./describe.js";
import { parameter, sum } from "./values.js";

// A batch joins the numbers 1, 2, 3... to the table, and `ELT(number, ?, ?, ?...)` picks each row's
// key and values. So the rows are locked in call order, and no value passes through a column of a
// derived table, whose type could cut it with no warning.

const number = "stepchain_rows.stepchain_number";

/** The smallest `max_allowed_packet` that a batch is sure to fit. */
export const packetNeeded = 2 ** 20;

// A character takes at most 3 bytes, escaped or not.
const limits: Limits = { rows: 1000, cells: 65_535, characters: packetNeeded / 4 };

/** Where only some rows set a column, each row's choice of value must fit a byte. */
const mostMixedRows = 250;

export function chunksOf(group: readonly Row[]): Iterable<Chunk> {
  const isMixed = group.some(({ shape }) => shape !== group[0]?.shape);
  return chunks(group, isMixed ? { ...limits, rows: mostMixedRows } : limits);
}

export function batchUpdate(chunk: Chunk, judge: Judge, columns: Columns): Statement {
  const { target } = chunk[0].shape;
  const parameters: unknown[] = [];
  const join = joined(chunk, columns, parameters);
  const set = assignmentsOf(chunk, judge).map((assignment) => {
    const current = qualified(target, assignment.name);
    return `${current} = ${assigned(assignment, current, columns.get(folded(assignment.name)), parameters)}`;
  });
  return { sql: `UPDATE ${join} SET ${set.join(", ")}`, parameters };
}

function assigned(
  { form, cells }: Assignment,
  current: string,
  column: Column | undefined,
  parameters: unknown[],
): string {
  switch (form) {
    case "expression":
      return (cells[0] as Expression).sql;
    case "addition":
      return sum(current, picked(cells, parameters, "0"), column?.kind);
    case "number":
      return `CAST(${picked(cells, parameters)} AS SIGNED)`;
    default:
      return picked(cells, parameters, asExactText(current, column));
  }
}

/** Lets a column's own value stand among the parameters, and lose nothing there. */
function asExactText(current: string, column: Column | undefined): string {
  // As text, a FLOAT has only six digits. A double has all that it needs.
  if (column?.kind === "float") return `${current} + 0e0`;
  const characterSet = (column && characterSetOf(column)) ?? "utf8mb4";
  return characterSet === "utf8mb4" ? current : `CONVERT(${current} USING utf8mb4)`;
}

/** The SQL that gives each row its cell as a string, and `otherwise` to a row that has none. */
function picked(
  cells: readonly (Cell | undefined)[],
  parameters: unknown[],
  otherwise = "NULL",
): string {
  const given = cells.filter((cell) => cell !== undefined);
  for (const cell of given) {
    parameters.push(cell instanceof Addition ? cell.digits : parameter(cell as Stored));
  }
  const placeholders = ", ?".repeat(given.length);
  if (given.length === cells.length) return `ELT(${number}${placeholders})`;
  return `ELT(ORD(MID(x'${choices(cells)}', ${number}, 1)), ${otherwise}${placeholders})`;
}

/** A byte for each row: 1 if it has no cell, and from 2 on for those that do. [a, none, b] -> 020103 */
function choices(cells: readonly (Cell | undefined)[]): string {
  let hex = "";
  let last = 1;
  for (const cell of cells) {
    if (cell !== undefined) last++;
    hex += cell === undefined ? "01" : last.toString(16).padStart(2, "0");
  }
  return hex;
}

export function* lock(rows: readonly Row[], columns: Columns): Script<Match[]> {
  const matches: Match[] = [];
  let before = 0;
  for (const chunk of chunks(keysOnly(rows), limits)) {
    const { target } = chunk[0].shape;
    const identity = target.keys.map((name) => `HEX(${qualified(target, name)})`).join(", ");
    const parameters: unknown[] = [];
    const join = joined(chunk, columns, parameters);
    const reply = yield {
      sql: `SELECT ${number} AS number, CONCAT_WS(',', ${identity}) AS identity FROM ${join} FOR UPDATE`,
      parameters,
    };
    for (const row of reply.rows) {
      matches.push({ position: before + Number(row.number) - 1, identity: String(row.identity) });
    }
    before += chunk.length;
  }
  return matches;
}

function joined(chunk: Chunk, columns: Columns, parameters: unknown[]): string {
  const { target } = chunk[0].shape;
  const tests = target.keys.map((name, at) => {
    const values = chunk.map(({ key }) => key[at] as Stored);
    const given = picked(values, parameters);
    return `${qualified(target, name)} = ${comparable(given, values, columns.get(folded(name)))}`;
  });
  return `${numbers(chunk.length)} STRAIGHT_JOIN ${backticked(...target.path)} ON ${tests.join(" AND ")}`;
}

/** Makes a key compare with its column as a parameter of its own does. */
function comparable(given: string, values: Stored[], column: Column | undefined): string {
  // Against a string, an integer would be compared as a double.
  const isIntegerColumn = column
    ? column.kind === "integer"
    : values.every((value) => typeof value !== "string" && isInteger(value));
  if (isIntegerColumn) return `CAST(${given} AS DECIMAL(65))`;
  if (column?.kind !== "text") return given;
  return `CONVERT(${given} USING ${characterSetOf(column)}) COLLATE ${column.collation}`;
}

/** A table of the numbers from 1 to `count`, in order. */
function numbers(count: number): string {
  const side = Math.ceil(Math.sqrt(count));
  const selects = Array.from({ length: side }, (_, at) => `SELECT ${at} AS n`);
  const fromZero = `(${selects.join(" UNION ALL ")})`;
  return (
    `(SELECT ${side} * high.n + low.n + 1 AS stepchain_number ` +
    `FROM ${fromZero} AS high, ${fromZero} AS low ORDER BY 1 LIMIT ${count}) AS stepchain_rows`
  );
}

function qualified({ path }: Target, column: string): string {
  return backticked(...path, column);
}

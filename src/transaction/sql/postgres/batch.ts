import { type Assignment, assignmentsOf } from "../../plan/groups.js";
import type { Judge } from "../../plan/obstacles.js";
import type { Row } from "../../plan/rows.js";
import type { Target } from "../../plan/shape.js";
import { Addition, type Cell, type Expression, type Stored } from "../../plan/values.js";
import { type Chunk, chunks, keysOnly, type Limits } from "../chunks.js";
import type { Match } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import type { Script, Statement } from "../script.js";
import type { Description } from "./describe.js";
import { arrayParameter, bind, fitsInArray, jsonCast, typeOf } from "./values.js";

// A batch joins the table to a list of its rows, whose fields are the keys and then the values.
// The table keeps its own name, by which an ORM's SQL expression may refer to it.

const list = "stepchain_rows";

// The protocol allows twice as many parameters, but some clients write the count as a signed number.
export const limits: Limits = { rows: Infinity, cells: 32_767, characters: 2 ** 23 };

/** One field of the list. */
type Field =
  /** Values of a column's type. */
  | { readonly column: string; readonly values: Stored[] }
  /** stepchain's own. */
  | { readonly type: "boolean" | "int"; readonly values: boolean[] | number[] };

export function batchUpdate(chunk: Chunk, judge: Judge, description: Description): Statement {
  const { target } = chunk[0].shape;
  const fields = keyFields(chunk);
  const set = assignmentsOf(chunk, judge).map(
    (assignment) => `${doubleQuoted(assignment.name)} = ${assigned(assignment, target, fields)}`,
  );
  const { sql, parameters } = listOf(fields, chunk, description);
  return {
    sql: `UPDATE ${doubleQuoted(...target.path)} SET ${set.join(", ")} FROM ${sql} WHERE ${joined(target)}`,
    parameters,
  };
}

/** The SQL for a column's new value. Adds the fields that it reads. */
function assigned({ name, form, cells }: Assignment, target: Target, fields: Field[]): string {
  if (form === "expression") return (cells[0] as Expression).sql;
  const values = cells.map((cell) =>
    cell instanceof Addition ? cell.digits : ((cell ?? null) as Stored),
  );
  const given = addField(fields, { column: name, values });
  const current = qualified(target, name);
  const value = form === "addition" ? `${current} + ${given}` : given;
  if (!cells.includes(undefined)) return value;
  const isSet = addField(fields, {
    type: "boolean",
    values: cells.map((cell) => cell !== undefined),
  });
  return `CASE WHEN ${isSet} THEN ${value} ELSE ${current} END`;
}

export function* lock(rows: readonly Row[], description: Description): Script<Match[]> {
  const matches: Match[] = [];
  let first = 0;
  for (const chunk of chunks(keysOnly(rows), limits)) {
    const { target } = chunk[0].shape;
    const fields = keyFields(chunk);
    const position = addField(fields, { type: "int", values: chunk.map((_, at) => first + at) });
    const identity = `ROW(${target.keys.map((name) => qualified(target, name)).join(", ")})::text`;
    const { sql, parameters } = listOf(fields, chunk, description);
    // Rows are locked after they are sorted.
    const reply = yield {
      sql:
        `SELECT ${position} AS position, ${identity} AS identity FROM ${doubleQuoted(...target.path)}, ${sql} ` +
        `WHERE ${joined(target)} ORDER BY 1 FOR NO KEY UPDATE OF ${qualified(target)}`,
      parameters,
    };
    for (const row of reply.rows) {
      matches.push({ position: Number(row.position), identity: String(row.identity) });
    }
    first += chunk.length;
  }
  return matches;
}

function keyFields(chunk: Chunk): Field[] {
  return chunk[0].shape.target.keys.map((column, at) => ({
    column,
    values: chunk.map(({ key }) => key[at] as Stored),
  }));
}

/** Gives the SQL that reads the field. */
function addField(fields: Field[], field: Field): string {
  fields.push(field);
  return `${list}.v${fields.length - 1}`;
}

export function travelsAsArrays(rows: readonly Row[], description: Description): boolean {
  const allFit = (names: readonly string[], cells: readonly Cell[]): boolean =>
    cells.every((cell, at) => fitsInArray(cell, names[at] as string, description));
  return rows.every(
    ({ shape, key, values }) => allFit(shape.target.keys, key) && allFit(shape.columns, values),
  );
}

function listOf(fields: Field[], chunk: Chunk, description: Description): Statement {
  const form = travelsAsArrays(chunk, description) ? unnested : listed;
  const { sql, parameters } = form(fields, description);
  return { sql: `(${sql}) AS ${list} (${fields.map((_, at) => `v${at}`).join(", ")})`, parameters };
}

/** One array for each field. This form is about twice as fast. */
function unnested(fields: Field[], description: Description): Statement {
  // The subquery hides the array's length. Knowing it, the planner scans the whole table for each batch.
  const arrays = fields.map((field, at) =>
    "type" in field
      ? `unnest((SELECT $${at + 1}::${field.type}[]))`
      : `unnest((SELECT COALESCE($${at + 1}${jsonCast(field.column, description, "[]")}, ARRAY${typeOf(description, field.column)})))`,
  );
  return {
    sql: `SELECT ${arrays.join(", ")}`,
    parameters: fields.map(({ values }) => arrayParameter(values, description)),
  };
}

/** One parameter for each value, under a row of nulls that gives the types and matches nothing. */
function listed(fields: Field[], description: Description): Statement {
  const parameters: unknown[] = [];
  const types = fields.map((field) =>
    "type" in field ? "NULL" : typeOf(description, field.column),
  );
  const rows = (fields[0] as Field).values.map((_, at) =>
    fields.map((field) => {
      const value = field.values[at] as Stored;
      if ("type" in field || value === null) return String(value);
      return bind(value, field.column, description, parameters);
    }),
  );
  const texts = [types, ...rows].map((row) => `(${row.join(", ")})`);
  return { sql: `VALUES ${texts.join(", ")}`, parameters };
}

function qualified({ path }: Target, ...column: string[]): string {
  return doubleQuoted(path[1] ?? path[0], ...column);
}

function joined(target: Target): string {
  return target.keys.map((name, at) => `${qualified(target, name)} = ${list}.v${at}`).join(" AND ");
}

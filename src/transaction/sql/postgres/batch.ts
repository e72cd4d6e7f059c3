import type { Row } from "../../plan/row.js";
import type { Target } from "../../plan/shape.js";
import type { Stored } from "../../plan/values.js";
import { byShape, type Chunk, chunks, totalSize } from "../chunks.js";
import type { Match } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import type { Script, Statement } from "../script.js";
import { parameter } from "./values.js";

// The rows of a batch are a table `v`, with the keys and then the values as `v0`, `v1`, ...

// The protocol allows twice this, but some clients write the count as a signed number.
const mostParameters = 32_767;
const mostCharacters = 2 ** 23;

export function* updates(window: readonly Row[]): Iterable<Statement> {
  for (const group of byShape(window)) {
    const { target, columns } = group[0].shape;
    const names = [...target.keys, ...columns];
    const set = columns.map((name, at) => `${doubleQuoted(name)} = v.v${target.keys.length + at}`);
    const update = `UPDATE ${doubleQuoted(...target.path)} AS t SET ${set.join(", ")}`;

    const hasArrays = group.some(({ values }) => values.some(Array.isArray));
    const rows = hasArrays ? mostParameters / names.length : Infinity;
    for (const chunk of chunks(group, { rows, size: mostCharacters }, sizeOfRow)) {
      const { sql, parameters } = (hasArrays ? listed : unnested)(chunk, names);
      yield {
        sql: `${update} FROM (${sql}) AS v (${aliases(names)}) WHERE ${joined(target)}`,
        parameters,
      };
    }
  }
}

export function* matches(target: Target, window: readonly Row[]): Script<Match[]> {
  const found: Match[] = [];
  const identity = `ROW(${target.keys.map((name) => `t.${doubleQuoted(name)}`).join(", ")})::text`;
  let first = 0;
  for (const chunk of chunks(window, { rows: Infinity, size: mostCharacters }, sizeOfKey)) {
    const { sql, parameters } = unnested(chunk, target.keys);
    const numbered = `${sql}, generate_series(${first}, ${first + chunk.length - 1})`;
    const { rows } = yield {
      sql:
        `SELECT v.n, ${identity} AS identity FROM ${doubleQuoted(...target.path)} AS t, ` +
        `(${numbered}) AS v (${aliases(target.keys)}, n) WHERE ${joined(target)}`,
      parameters,
    };
    for (const row of rows) found.push({ position: Number(row.n), identity: String(row.identity) });
    first += chunk.length;
  }
  return found;
}

/** One array for each column. This is the fast form, but `unnest` would flatten array values. */
function unnested(chunk: Chunk, names: readonly string[]): Statement {
  const { target } = chunk[0].shape;
  // The subquery hides the array's length. Knowing it, the planner scans the whole table for each batch.
  const arrays = names.map(
    (name, at) => `unnest((SELECT COALESCE($${at + 1}, ARRAY${typeOf(target, name)})))`,
  );
  return {
    sql: `SELECT ${arrays.join(", ")}`,
    parameters: names.map((_, at) => chunk.map((row) => cell(row, at))),
  };
}

/** One parameter for each value, under a row of nulls that gives the types and matches nothing. */
function listed(chunk: Chunk, names: readonly string[]): Statement {
  const parameters: unknown[] = [];
  const types = names.map((name) => typeOf(chunk[0].shape.target, name));
  const rows = chunk.map((row) => names.map((_, at) => `$${parameters.push(cell(row, at))}`));
  return {
    sql: `VALUES (${[types, ...rows].map((row) => row.join(", ")).join("), (")})`,
    parameters,
  };
}

// Lends a parameter the column's type without its length or domain. A cast to the whole type would
// cut or round a value in silence, and a key would then find the wrong row.
function typeOf({ path }: Target, name: string): string {
  return `(SELECT COALESCE(t.${doubleQuoted(name)}, NULL) FROM ${doubleQuoted(...path)} AS t WHERE false)`;
}

function cell({ key, values }: Row, at: number): unknown {
  return parameter((at < key.length ? key[at] : values[at - key.length]) as Stored);
}

function aliases(names: readonly string[]): string {
  return names.map((_, at) => `v${at}`).join(", ");
}

function joined({ keys }: Target): string {
  return keys.map((name, at) => `t.${doubleQuoted(name)} = v.v${at}`).join(" AND ");
}

function sizeOfKey({ key }: Row): number {
  return totalSize(key);
}

function sizeOfRow({ key, values }: Row): number {
  return totalSize(key) + totalSize(values);
}

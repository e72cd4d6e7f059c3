import type { Path } from "../../plan/shape.js";
import { unbatchable } from "../../plan/table-facts.js";
import { Addition, JsonText, type Stored } from "../../plan/values.js";
import type { Table } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import { type Script, statement } from "../script.js";
import { type Spelling, selectOne, updateOne } from "../single-row.js";
import { amountOf, checkingAdditions, refusalIn, sum } from "./sum.js";

/**
 * How an integer is sent. The clients bind every number as a float, which a TEXT column would store
 * as '12.0'. So it is bound as a bigint, or cast in the statement.
 */
export type Integers = "bigint" | "cast";

interface Description {
  /** The declared types, by the column's name in lower case. */
  readonly types: ReadonlyMap<string, string>;
  /** The names, in lower case, of the columns that are not generated. */
  readonly settable: ReadonlySet<string>;
  /** Whether `changes` may leave out a row that matched: in a view, or after an IGNORE. */
  readonly undercounts: boolean;
}

export function* describe(path: Path, integers: Integers): Script<Table> {
  const name = path[1] ?? path[0];
  const schema = path.length === 2 ? path[0] : null;
  const { rows: columns } = yield statement(
    "SELECT name, type, hidden FROM pragma_table_xinfo(?, ?)",
    name,
    schema,
  );
  const types = new Map(
    columns.map(({ name, type }) => [String(name).toLowerCase(), String(type)]),
  );
  // `hidden` is 2 for a VIRTUAL column, and 3 for a STORED one.
  const plain = columns.filter(({ hidden }) => Number(hidden) < 2);
  const settable = new Set(plain.map(({ name }) => String(name).toLowerCase()));

  // A name with no schema may be in any of them, and a temporary trigger may be on any table.
  const { rows: schemas } = yield statement("SELECT name FROM pragma_database_list");
  const entries = schemas.map(
    (one) => `SELECT type, tbl_name, sql FROM ${doubleQuoted(String(one.name))}.sqlite_master`,
  );
  if (entries.length === 0) return tableOf(path, integers);
  const { rows: found } = yield statement(
    `SELECT type, sql FROM (${entries.join(" UNION ALL ")}) ` +
      "WHERE tbl_name = ? COLLATE NOCASE AND (type = 'view' OR sql LIKE '%IGNORE%')",
    name,
  );
  const undercounts = found.some(
    ({ type, sql }) => type === "view" || /\bIGNORE\b/i.test(String(sql)),
  );
  return tableOf(path, integers, { types, settable, undercounts });
}

const noBatches = "SQLite runs in the process, so a batch has no round trips to save";

export function tableOf(path: Path, integers: Integers, description?: Description): Table {
  const typeOf = (column: string): string => description?.types.get(column.toLowerCase()) ?? "";
  // Without its table, a misspelt name in double quotes can be read as a string.
  const qualified = remembering((column) => doubleQuoted(path[1] ?? path[0], column));

  function bind(value: Stored, parameters: unknown[]): string {
    const bound = parameter(value);
    if (integers === "bigint" || typeof bound !== "bigint") {
      parameters.push(bound);
      return "?";
    }
    parameters.push(Number.isSafeInteger(Number(bound)) ? Number(bound) : String(bound));
    // The plus drops the cast's affinity, by which the key 7 would match the text '007'.
    return "+CAST(? AS INTEGER)";
  }

  const spelling: Spelling = {
    table: doubleQuoted(...path),
    quote: remembering(doubleQuoted),
    value(column, cell, parameters) {
      if (!(cell instanceof Addition)) return bind(cell, parameters);
      // Each earlier column has added a parameter, unless an ORM set it by SQL.
      const place = parameters.length;
      return sum(qualified(column), typeOf(column), bind(amountOf(cell), parameters), place);
    },
    equals: (column, value, parameters) => `${qualified(column)} = ${bind(value, parameters)}`,
  };

  return {
    exists: description?.types.size !== 0,
    settableColumn: (name) =>
      description?.settable.has(name.toLowerCase()) ? name.toLowerCase() : undefined,
    coercion: (column, role) => (role === "value" ? checkingAdditions(typeOf(column)) : undefined),
    update: (row) => updateOne(spelling, row),
    refusalIn,
    bareParameter: integers === "bigint" ? parameter : unlessInteger,
    count: (row) => selectOne(spelling, row, (from) => `SELECT count(*) AS matches ${from}`),
    countMeans: description?.undercounts ? "changed" : "matched",
    assumedFacts: unbatchable(noBatches),
    batching: undefined,
  };
}

/** A statement with a cast is written anew for each row, and quoting is most of that work. */
function remembering(quote: (name: string) => string): (name: string) => string {
  const quoted = new Map<string, string>();
  return (name) => {
    if (!quoted.has(name)) quoted.set(name, quote(name));
    return quoted.get(name) as string;
  };
}

function unlessInteger(value: Stored): unknown {
  const bound = parameter(value);
  return typeof bound === "bigint" ? undefined : bound;
}

function parameter(value: Stored): unknown {
  if (typeof value === "string") return value;
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value === "boolean") return BigInt(value);
  if (value instanceof JsonText) return value.text;
  return value instanceof Date ? value.toISOString() : value;
}

import { badInput, messageOf } from "../../errors.js";
import type { Mapping, TableMapping } from "../../plan/mapping.js";
import { Expression, Unstorable } from "../../plan/values.js";
import type { Dialect } from "../../sql/dialect.js";
import { backticked } from "../../sql/names.js";
import { encodeAmount, encodeValue } from "./encode.js";
import { expressionOf } from "./expression.js";
import { type Column, type Database, isSql, partsOf, type TableParts } from "./internals.js";
import { namesThrough } from "./names.js";

/** By the name that `updateTable` takes. */
export type Tables = ReadonlyMap<string, TableParts>;

export function tablesIn(schema: object): Tables {
  const tables = new Map<string, TableParts>();
  for (const [name, value] of Object.entries(schema ?? {})) {
    const parts = partsOf(value);
    if (parts) tables.set(name, parts);
  }
  if (tables.size > 0) return tables;
  throw badInput("drizzle() needs an object of Drizzle tables, as in drizzle(db, { users })");
}

export function mappingOf(tables: Tables, database: Database, dialect: Dialect): Mapping {
  return (table) => {
    const parts = tables.get(table);
    if (parts) return tableMapping(table, parts, database, dialect);
    const known = [...tables.keys()].join(", ");
    throw badInput(`drizzle() was given no table "${table}". It has: ${known}`, { table });
  };
}

type Setting = readonly [property: string, value: unknown];

function tableMapping(
  table: string,
  parts: TableParts,
  database: Database,
  dialect: Dialect,
): TableMapping {
  const { schema, name, columns } = parts;
  const nameOf = namesThrough(database, parts.table);
  const codecs = database.dialect?.codecs;

  function columnOf(property: string): Column {
    const column = columns.get(property);
    if (column) return column;
    const message = `The Drizzle table "${table}" has no property "${property}"`;
    throw badInput(message, { table, column: property });
  }

  function encode(property: string, value: unknown, role: "value" | "key" | "amount"): unknown {
    const column = columnOf(property);
    if (role === "amount") return encodeAmount(column, value, codecs);
    const encoded = encodeValue(column, value, codecs);
    if (!isSql(encoded)) return encoded;
    if (role === "key")
      throw new Unstorable("a custom type whose toDriver gives SQL cannot be a key");
    return expressionOf(encoded, nameOf, dialect);
  }

  const selfUpdating = [...columns].filter(([, column]) => column.onUpdateFn);

  function automatic(): Setting[] {
    const settings = new Map<string, unknown>();
    for (const [property, column] of selfUpdating) {
      let value = valueOnUpdate(property, column);
      if (value instanceof Expression && dialect.engine === "mysql") {
        const places = [...placesBefore(column, value)];
        for (const [read, unchanged] of places) {
          if (!settings.has(read)) settings.set(read, unchanged);
        }
        value = new Expression(value.sql, places.length > 0);
      }
      settings.set(property, value);
    }
    return [...settings];
  }

  function valueOnUpdate(property: string, column: Column): unknown {
    try {
      const value = column.onUpdateFn?.();
      return isSql(value) ? expressionOf(value, nameOf, dialect) : value;
    } catch (cause) {
      const message = `The $onUpdate of "${property}" in "${table}" failed: ${messageOf(cause)}`;
      throw badInput(message, { table, column: property, cause });
    }
  }

  /**
   * MySQL sets columns from left to right, and Drizzle lists them in the table's order. So its SQL
   * reads the new value of an earlier column. Each such column is set to itself first, which holds
   * that place for the row's own value.
   */
  function* placesBefore(reader: Column, { sql }: Expression): Iterable<Setting> {
    const words = sql.toLowerCase().split(/[^\p{L}\d_$]+/u);
    for (const [property, column] of columns) {
      if (column === reader) return;
      const columnName = nameOf(column);
      const isRead =
        words.includes(columnName.toLowerCase()) || sql.includes(backticked(columnName));
      if (isRead && !column.generated) yield [property, new Expression(backticked(columnName))];
    }
  }

  return {
    path: schema === undefined ? [name] : [schema, name],
    column: (property) => nameOf(columnOf(property)),
    encode,
    ...(selfUpdating.length > 0 && { automatic }),
  };
}

import { checkMembers } from "../check-client.js";
import { type Column, type Database, drizzlePackage } from "./internals.js";

/** Gives a column's name in the database. */
export type NameOf = (column: Column) => string;

// ... where "users"."full_name"
const lastName = /(["`])((?:(?!\1).|\1\1)+)\1$/s;

/**
 * Each version applies `casing` in a place of its own. So Drizzle is asked to write a statement that
 * ends in the column, and the name is read back. The statement is never run.
 */
export function namesThrough(database: Database, table: object): NameOf {
  const names = new Map<Column, string>();
  return (column) => {
    const known = names.get(column);
    if (known !== undefined) return known;
    const { sql } = database.delete(table).where(column.getSQL()).toSQL();
    const [, quote = "", quoted] = lastName.exec(sql) ?? [];
    checkMembers(drizzlePackage, { "quoted column names in toSQL()": quoted !== undefined });
    const name = (quoted as string).replaceAll(quote + quote, quote);
    names.set(column, name);
    return name;
  };
}

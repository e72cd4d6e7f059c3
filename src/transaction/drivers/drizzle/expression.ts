import { Expression, JsonText, type Stored, stored } from "../../plan/values.js";
import type { Dialect } from "../../sql/dialect.js";
import { hexOf } from "../../sql/hex.js";
import { backticked, doubleQuoted } from "../../sql/names.js";
import { textOf } from "../../sql/postgres/values.js";
import type { Sql } from "./internals.js";
import type { NameOf } from "./names.js";

/**
 * The SQL that an `$onUpdate` or a custom type gave, with its parameters written in. Drizzle can
 * write them in too, but leaves a backslash unescaped, with which a MySQL string can be broken out of.
 */
export function expressionOf(sql: Sql, nameOf: NameOf, dialect: Dialect): Expression {
  function literal(value: unknown): string {
    const checked = stored(value, dialect.objection);
    return checked === null ? "NULL" : literals[dialect.engine](checked);
  }
  const query = sql.toQuery({
    casing: { getColumnCasing: nameOf },
    escapeName: dialect.engine === "mysql" ? backticked : doubleQuoted,
    escapeString: literal,
    escapeParam: (_index, value) => literal(value),
  });
  return new Expression(query.sql);
}

type Literal = (value: NonNullable<Stored>) => string;

// Each means the same whatever the server's settings for backslashes.
const literals: Record<Dialect["engine"], Literal> = {
  // Like a parameter, a quoted literal takes its type from where it stands.
  postgres: (value) => `E'${textOf(value).replace(/['\\]/g, "$&$&")}'`,
  mysql: (value) => untypedLiteral(value, (hex) => `_utf8mb4 X'${hex}'`),
  sqlite: (value) => untypedLiteral(value, (hex) => `+CAST(X'${hex}' AS TEXT)`),
};

function untypedLiteral(value: NonNullable<Stored>, fromHex: (hex: string) => string): string {
  // Without the brackets, a negative number after a minus would start a comment.
  if (typeof value !== "string" && typeof value !== "object") return `(${value})`;
  if (value instanceof Uint8Array) return `X'${hexOf(value)}'`;
  if (value instanceof Date) throw new TypeError("a Date in SQL has no one form. Pass a string");
  const text = value instanceof JsonText ? value.text : String(value);
  if (!/[\\\0]/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  return fromHex(hexOf(new TextEncoder().encode(text)));
}

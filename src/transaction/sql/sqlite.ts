import { fieldOf, messageOf } from "../errors.js";
import type { Dialect } from "./dialect.js";
import { doubleQuoted } from "./names.js";
import { statement } from "./script.js";

/** SQLite has no round trips to save, so it has no batches. */
export const sqliteDialect: Dialect = {
  engine: "sqlite",

  objection(value) {
    if (typeof value === "number") return Number.isNaN(value) ? "SQLite has no NaN" : undefined;
    if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) {
      return "the bigint does not fit SQLite's 64 bits";
    }
    return Array.isArray(value)
      ? "SQLite has no arrays. To store JSON, wrap it in json()"
      : undefined;
  },

  parameter(value) {
    // The clients bind every number as a float, which a TEXT column would store as '12.0'.
    if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : value;
    if (typeof value === "boolean") return BigInt(value);
    return value instanceof Date ? value.toISOString() : value;
  },

  update({ target: { path, keys }, columns }) {
    const set = columns.map((name) => `${doubleQuoted(name)} = ?`);
    // Without its table, a misspelt name in double quotes can be read as a string.
    const where = keys.map((name) => `${doubleQuoted(...path.slice(-1), name)} = ?`);
    return `UPDATE ${doubleQuoted(...path)} SET ${set.join(", ")} WHERE ${where.join(" AND ")}`;
  },

  *begin() {
    try {
      yield statement("BEGIN IMMEDIATE");
      return true;
    } catch (error) {
      if (messageOf(error).includes("within a transaction")) return false;
      throw error;
    }
  },

  // better-sqlite3 gives the result code by name, and node:sqlite by number.
  isConflict: (error) =>
    String(fieldOf(error, "code")).startsWith("SQLITE_BUSY") ||
    Number(fieldOf(error, "errcode")) % 256 === 5,

  isAnswer: () => true,
};

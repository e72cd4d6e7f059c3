import { causesOf, fieldOf, messageOf } from "../../errors.js";
import type { Stored } from "../../plan/values.js";
import type { Dialect, Failure, TransactionState } from "../dialect.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { control, type Reply, type Script, statement } from "../script.js";
import { describe, type Integers, tableOf } from "./table.js";

function dialectWith(integers: Integers): Dialect {
  return {
    engine: "sqlite",
    objection,
    storesAnyValue: true,
    failureOf,
    describe: (path) => describe(path, integers),
    assume: (path) => tableOf(path, integers),
    begin: "BEGIN IMMEDIATE",
    transactionState,
    asksByBeginning: true,
    holdsTransaction,
    foundNoTransaction,
    connectionName,
  };
}

/** For any client. Its parameters hold no bigint, which a logger's `JSON.stringify` would refuse. */
export const sqliteDialect: Dialect = /* @__PURE__ */ dialectWith("cast");

/** For a database that stepchain calls itself. A shape has one statement, whatever its values. */
export const directSqliteDialect: Dialect = /* @__PURE__ */ dialectWith("bigint");

function objection(value: Stored): string | undefined {
  if (typeof value === "number") return Number.isNaN(value) ? "SQLite has no NaN" : undefined;
  if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) {
    return "the bigint does not fit SQLite's 64 bits";
  }
  return Array.isArray(value)
    ? "SQLite has no arrays. To store JSON, wrap it in json()"
    : undefined;
}

const busy = 5;
const primaryCodeMask = 0xff;

// better-sqlite3 gives the result code by name, and node:sqlite by number.
function failureOf(error: unknown): Failure {
  for (const cause of causesOf(error)) {
    const code = String(fieldOf(cause, "code"));
    const number = Number(fieldOf(cause, "errcode"));
    if (code.startsWith("SQLITE_BUSY") || (number & primaryCodeMask) === busy) return "conflict";
    if (code.includes("SQLITE_")) return "refused";
  }
  return "unanswered";
}

function says(error: unknown, words: string): boolean {
  return causesOf(error).some((cause) => messageOf(cause).includes(words));
}

function foundNoTransaction(error: unknown): boolean {
  return says(error, "no transaction is active");
}

function* transactionState(): Script<TransactionState> {
  try {
    yield control("BEGIN");
  } catch (error) {
    if (says(error, "within a transaction")) return "open";
    throw error;
  }
  try {
    yield control("ROLLBACK");
  } catch (error) {
    // It holds no write, so either way of ending it will do.
    if (!foundNoTransaction(error)) yield control("END");
  }
  return "none";
}

// A savepoint shows only that statements share a connection, as it starts a transaction if it must.
// The setting `foreign_keys` shows the rest: inside a transaction, it cannot be changed.
function* holdsTransaction(): Script<boolean> {
  if (!(yield* holdsSavepoint((error) => says(error, "no such savepoint")))) return false;
  const before = yield* foreignKeys();
  yield control(`PRAGMA foreign_keys = ${!before}`);
  if ((yield* foreignKeys()) === before) return true;
  yield control(`PRAGMA foreign_keys = ${before}`);
  return false;
}

function* foreignKeys(): Script<boolean> {
  const { rows } = yield control("SELECT foreign_keys AS enforced FROM pragma_foreign_keys");
  return Number(rows[0]?.enforced) === 1;
}

// A file has one writer at a time, so its path will do. A database in memory has no name, and is
// given one in a temporary view, which only its own connection sees.
function* connectionName(): Script<Reply> {
  const file = yield statement("SELECT file AS name FROM pragma_database_list WHERE seq = 0");
  if (file.rows[0]?.name !== "") return file;
  yield control(
    `CREATE TEMP VIEW IF NOT EXISTS stepchain_connection AS SELECT '${Math.random()}' AS name`,
  );
  return yield statement("SELECT name FROM temp.stepchain_connection");
}

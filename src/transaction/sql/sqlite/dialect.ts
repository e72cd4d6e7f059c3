import type { Path } from "../../plan/shape.js";
import type { Stored } from "../../plan/values.js";
import type { Dialect, TransactionState } from "../dialect.js";
import { doubleQuoted } from "../names.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { control, known, type Reply, type Script, type Statement, statement } from "../script.js";
import { failureOf, says } from "./failures.js";
import { guardByView, unguarded } from "./guard.js";
import { describe, type Integers, tableOf } from "./table.js";

function dialectWith(integers: Integers, guard: Dialect["guard"]): Dialect {
  return {
    engine: "sqlite",
    objection,
    storesAnyValue: true,
    failureOf,
    describe: (path) => describe(path, integers),
    assume: (path) => tableOf(path, integers),
    begin: "BEGIN IMMEDIATE",
    writeLock,
    transactionState,
    asksByBeginning: true,
    holdsTransaction,
    foundNoTransaction,
    guard,
    connectionName,
  };
}

/** For any client. Its parameters hold no bigint, which a logger's `JSON.stringify` would refuse. */
export const sqliteDialect: Dialect = /* @__PURE__ */ dialectWith("cast", guardByView);

/**
 * For a database that stepchain calls itself, so that no other code comes between two statements.
 * A shape has one statement, whatever its values.
 */
export const directSqliteDialect: Dialect = /* @__PURE__ */ dialectWith("bigint", () =>
  known(unguarded),
);

function objection(value: Stored): string | undefined {
  if (typeof value === "number") return Number.isNaN(value) ? "SQLite has no NaN" : undefined;
  if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) {
    return "the bigint does not fit SQLite's 64 bits";
  }
  return Array.isArray(value)
    ? "SQLite has no arrays. To store JSON, wrap it in json()"
    : undefined;
}

function writeLock(path: Path, column: string): Statement {
  const set = `${doubleQuoted(column)} = NULL`;
  return control(`/* Takes the write lock. */ UPDATE ${doubleQuoted(...path)} SET ${set} WHERE 0`);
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

// A temporary view is seen only by its own connection. To ask for the file's path counts as reading
// the file, and so is left for a server that allows nothing temporary.
function* connectionName(): Script<Reply> {
  try {
    yield control(
      `CREATE TEMP VIEW IF NOT EXISTS stepchain_connection AS SELECT '${Math.random()}' AS name`,
    );
  } catch {
    return yield statement("SELECT file AS name FROM pragma_database_list WHERE seq = 0");
  }
  return yield statement("SELECT name FROM temp.stepchain_connection");
}

import { badInput, fieldOf } from "../errors.js";
import { type Driver, driverOf, type Job, type Session } from "../run/driver.js";
import { type Reply, returnsRows, runSync, type SendSync } from "../sql/script.js";
import { directSqliteDialect } from "../sql/sqlite/dialect.js";
import { checkClient } from "./check-client.js";

interface SqliteDatabase {
  prepare(sql: string): SqliteStatement;
  /** better-sqlite3 has this. */
  readonly inTransaction?: boolean;
  /** node:sqlite has this, from Node 22.16. */
  readonly isTransaction?: boolean;
}

interface SqliteStatement {
  run(...parameters: unknown[]): { changes: number | bigint };
}

/**
 * A driver for a better-sqlite3 `Database` or a node:sqlite `DatabaseSync`.
 *
 * `execute()` does all its work before it returns, so no other code's statement can join the
 * transaction. For the same reason a timer cannot abort it.
 *
 * @example
 * ```ts
 * import Database from "better-sqlite3";
 * import { sqlite, transaction } from "stepchain/transaction";
 *
 * const driver = sqlite(new Database("shop.db"));
 * await transaction(driver).updateTable("users").row(1).column("name", "Ada").getTransaction().execute();
 * ```
 */
export function sqlite(database: SqliteDatabase): Driver {
  checkClient(database, ["prepare"], "sqlite() needs a better-sqlite3 or node:sqlite database");
  return driverOf({
    dialect: directSqliteDialect,
    // Only a callback can start a second job during the first, which must not become part of it.
    async run(job) {
      if (running.has(database)) await undefined;
      return runOn(database, job);
    },
    runSync(job) {
      if (running.has(database))
        throw badInput("executeSync() cannot be called from a callback of another run");
      return runOn(database, job);
    },
  });
}

const needsNoProof = "A synchronous database object is one connection";

const running = new WeakSet<SqliteDatabase>();

function runOn<Result>(database: SqliteDatabase, job: Job<Result>): Result {
  const sendSync = sender(database);
  const isOpen = (): boolean | undefined => database.inTransaction ?? database.isTransaction;
  const session: Session = {
    inTransaction: isOpen(),
    needsNoProof,
    identity: database,
    sendSync,
    hasEnded: () => isOpen() === false,
  };
  running.add(database);
  try {
    return runSync(job(session), sendSync);
  } finally {
    running.delete(database);
  }
}

interface Reader {
  all?(...parameters: unknown[]): Reply["rows"];
}

const noRows: [] = [];

function sender(database: SqliteDatabase): SendSync {
  const statements = new Map<string, SqliteStatement>();
  return ({ sql, parameters }) => {
    let statement = statements.get(sql);
    if (!statement) {
      if (returnsRows(sql)) return { matched: 0, rows: read(database, sql, parameters) };
      statement = database.prepare(sql);
      statements.set(sql, statement);
    }
    return { matched: Number(statement.run(...parameters).changes), rows: noRows };
  };
}

// These outlive a run. To prepare the catalog's queries takes ten times as long as a short run does.
const readers = new WeakMap<SqliteDatabase, Map<string, Reader>>();
const mostReaders = 100;

function read(database: SqliteDatabase, sql: string, parameters: unknown[]): Reply["rows"] {
  const known = readers.get(database) ?? new Map<string, Reader>();
  readers.set(database, known);
  try {
    const rows = known.get(sql)?.all?.(...parameters);
    if (rows) return rows;
  } catch (error) {
    // A node:sqlite database that was closed and opened again has lost its statements.
    if (fieldOf(error, "code") !== "ERR_INVALID_STATE") throw error;
  }
  const reader = database.prepare(sql) as Reader;
  if (known.size === mostReaders) known.clear();
  known.set(sql, reader);
  return reader.all?.(...parameters) ?? noRows;
}

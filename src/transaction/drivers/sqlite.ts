import { badInput } from "../errors.js";
import { type Driver, driverOf, type Job } from "../run/driver.js";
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

const running = new WeakSet<SqliteDatabase>();

function runOn<Result>(database: SqliteDatabase, job: Job<Result>): Result {
  const sendSync = sender(database);
  const inTransaction = database.inTransaction ?? database.isTransaction;
  running.add(database);
  try {
    return runSync(job({ inTransaction, identity: database, sendSync }), sendSync);
  } finally {
    running.delete(database);
  }
}

type Prepared = (parameters: unknown[]) => Reply;

function sender(database: SqliteDatabase): SendSync {
  const statements = new Map<string, Prepared>();
  return ({ sql, parameters }) => {
    let prepared = statements.get(sql);
    if (!prepared) {
      prepared = prepare(database, sql);
      statements.set(sql, prepared);
    }
    return prepared(parameters);
  };
}

const noRows: [] = [];

function prepare(database: SqliteDatabase, sql: string): Prepared {
  const statement: SqliteStatement & { all?(...parameters: unknown[]): Reply["rows"] } =
    database.prepare(sql);
  if (returnsRows(sql))
    return (parameters) => ({ matched: 0, rows: statement.all?.(...parameters) ?? noRows });
  return (parameters) => ({ matched: Number(statement.run(...parameters).changes), rows: noRows });
}

import { type Driver, driverOf, type Job } from "../run/driver.js";
import { runSync, type SendSync } from "../sql/script.js";
import { sqliteDialect } from "../sql/sqlite.js";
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
    dialect: sqliteDialect,
    async run(job) {
      // Only `onProgress` can start a second job during the first, which must not become part of it.
      if (running.has(database)) await undefined;
      running.add(database);
      try {
        return runOn(database, job);
      } finally {
        running.delete(database);
      }
    },
  });
}

const running = new WeakSet<SqliteDatabase>();
const noRows: [] = [];

function runOn(database: SqliteDatabase, job: Job): number {
  const prepared = new Map<string, SqliteStatement>();
  const sendSync: SendSync = ({ sql, parameters }) => {
    let statement = prepared.get(sql);
    if (!statement) {
      statement = database.prepare(sql);
      prepared.set(sql, statement);
    }
    return { matched: Number(statement.run(...parameters).changes), rows: noRows };
  };
  const inTransaction = database.inTransaction ?? database.isTransaction;
  return runSync(job({ inTransaction, sendSync }), sendSync);
}

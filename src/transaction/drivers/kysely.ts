import { badInput } from "../errors.js";
import { type Driver, driverOf } from "../run/driver.js";
import type { Dialect } from "../sql/dialect.js";
import { mysqlDialect } from "../sql/mysql/dialect.js";
import { postgresDialect } from "../sql/postgres/dialect.js";
import { type Reply, runAsync, type Send } from "../sql/script.js";
import { sqliteDialect } from "../sql/sqlite.js";
import { checkClient } from "./check-client.js";
import { namingThrough, type UpdateNode, updateNode } from "./kysely-names.js";

interface KyselyDatabase {
  readonly isTransaction: boolean;
  getExecutor(): object;
}

interface Executor {
  transformQuery(node: UpdateNode, id: object): UpdateNode;
  compileQuery(node: UpdateNode, id: object): { sql: string };
  provideConnection<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result>;
}

interface Connection {
  executeQuery(query: object): Promise<{ numAffectedRows?: bigint; rows: Reply["rows"] }>;
}

/**
 * A driver for a `Kysely` instance or `Transaction`, on PostgreSQL, MySQL or SQLite. Its `DB`
 * interface works as the schema. Plugins that rename apply, such as `CamelCasePlugin` and `withSchema`.
 *
 * Inside `db.transaction()`, pass `trx`. With `db`, the rows go to another connection.
 *
 * @example
 * ```ts
 * import type { Generated, Kysely } from "kysely";
 * import { kysely, transaction } from "stepchain/transaction";
 *
 * interface DB { users: { id: Generated<number>; name: string } }
 * declare const db: Kysely<DB>;
 *
 * await transaction<DB>(kysely(db)).updateTable("users").row(1).column("name", "Ada").getTransaction().execute();
 * ```
 */
export function kysely(database: KyselyDatabase): Driver {
  checkClient(database, ["getExecutor"], "kysely() needs a Kysely instance or transaction");
  const executor = database.getExecutor() as Executor;
  return driverOf({
    dialect: dialectOf(executor),
    naming: namingThrough((node) => executor.transformQuery(node, newQueryId())),
    // A transaction, too, lends its connection to one borrower at a time. An instance may be in a
    // transaction that was begun with raw SQL.
    run: (job) =>
      executor.provideConnection((connection) =>
        runAsync(job({ inTransaction: database.isTransaction || undefined }), sender(connection)),
      ),
  });
}

// The spelling of its SQL tells the engine, also for a third-party dialect or a minified class.
function dialectOf(executor: Executor): Dialect {
  const { sql } = executor.compileQuery(updateNode(["t"], "c"), newQueryId());
  if (sql.endsWith('"c" = $1')) return postgresDialect;
  if (sql.endsWith("`c` = ?")) return mysqlDialect;
  if (sql.endsWith('"c" = ?')) return sqliteDialect;
  throw badInput("kysely() needs a PostgreSQL, MySQL or SQLite dialect");
}

function sender(connection: Connection): Send {
  return async ({ sql, parameters }) => {
    const query = { kind: "RawNode", sqlFragments: [sql], parameters: [] };
    const { numAffectedRows, rows } = await connection.executeQuery({
      sql,
      parameters,
      query,
      queryId: newQueryId(),
    });
    return { matched: Number(numAffectedRows ?? 0), rows, command: rows[0]?.command };
  };
}

function newQueryId(): object {
  return { queryId: "stepchain" };
}

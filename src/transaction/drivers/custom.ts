import { badInput, causesOf, fieldOf } from "../errors.js";
import { type Driver, driverOf } from "../run/driver.js";
import type { Dialect } from "../sql/dialect.js";
import { mysqlDialect } from "../sql/mysql/dialect.js";
import { couldNotPrepare } from "../sql/mysql/failures.js";
import { postgresDialect } from "../sql/postgres/dialect.js";
import { type Reply, returnsRows, runAsync, type Send } from "../sql/script.js";
import { sqliteDialect } from "../sql/sqlite/dialect.js";
import { checkClient } from "./check-client.js";
import { inTurn } from "./turns.js";

interface CustomClient {
  /** It decides the placeholders too: `$1` on PostgreSQL, and `?` on the others. */
  readonly engine: "postgres" | "mysql" | "sqlite";
  /**
   * Runs one statement in your transaction, and rejects with the client's own error. `rows` is read
   * after a SELECT, WITH or SHOW, and `rowCount` after an UPDATE.
   */
  // biome-ignore lint/suspicious/noExplicitAny: each client has its own type for parameters
  query(sql: string, parameters: any[]): PromiseLike<CustomResult> | CustomResult;
}

interface CustomResult {
  /** An object for each row. */
  readonly rows: readonly unknown[];
  readonly rowCount: number | bigint | null | undefined;
}

/**
 * A driver for any other client, inside a transaction that you opened. It works under a savepoint
 * and commits nothing. Outside a transaction, `execute()` is refused before it writes.
 *
 * @example
 * ```ts
 * import type { PoolClient } from "pg";
 * import { custom, transaction } from "stepchain/transaction";
 * declare const client: PoolClient; // After BEGIN.
 *
 * const driver = custom({ engine: "postgres", query: (sql, parameters) => client.query(sql, parameters) });
 * await transaction(driver).updateTable("users").row(1).column("name", "Ada").getTransaction().execute();
 * ```
 */
export function custom(client: CustomClient): Driver {
  checkClient(client, ["query"], "custom() needs { engine, query }, where query is a function");
  const dialect = dialectOf(client.engine);
  const send = sender(client);
  return driverOf({
    dialect,
    run: (job) =>
      inTurn(client, async () => {
        const connection = await connectionName(dialect, send);
        return inTurnByName(connection, () =>
          runAsync(job({ inTransaction: undefined, isHeldByCaller: true, cannotBegin }), send),
        );
      }),
  });
}

const cannotBegin =
  "custom() works only inside a transaction that you opened. Its query must use that transaction, and not the pool";

function dialectOf(engine: unknown): Dialect {
  if (engine === "mysql") return mysqlDialect;
  if (engine === "sqlite") return sqliteDialect;
  if (engine === "postgres") {
    const { failureOf } = postgresDialect;
    return { ...postgresDialect, failureOf: (error) => failureOf(underPrisma(error) ?? error) };
  }
  throw badInput('The engine of custom() must be "postgres", "mysql" or "sqlite"');
}

/** Prisma drops the server's error, and keeps its SQLSTATE in its own error for a raw query. */
function underPrisma(error: unknown): object | undefined {
  const own = causesOf(error).find((cause) => fieldOf(cause, "code") === "P2010");
  const meta = fieldOf(own, "meta");
  const fromAdapter = fieldOf(fieldOf(meta, "driverAdapterError"), "cause");
  const code = fieldOf(fromAdapter, "originalCode") ?? fieldOf(meta, "code");
  return /^[\dA-Z]{5}$/.test(String(code)) ? { severity: "ERROR", code } : undefined;
}

// A result of the wrong shape must not pass for "no such row", which a run may be told to skip.
function sender(client: CustomClient): Send {
  return async ({ sql, parameters }) => {
    let result: unknown;
    try {
      result = await client.query(sql, parameters);
    } catch (cause) {
      throw couldNotPrepare(cause) ? badInput(mustNotPrepare, { cause }) : cause;
    }
    return {
      rows: returnsRows(sql) ? rowsIn(result) : [],
      matched: sql.startsWith("UPDATE") ? countIn(result) : 0,
    };
  };
}

const mustNotPrepare =
  "This server cannot prepare SAVEPOINT and the like. The query of custom() must send a statement that has no parameters as plain text";

function rowsIn(result: unknown): Reply["rows"] {
  const rows = fieldOf(result, "rows");
  const isNamed = (row: unknown): boolean => typeof row === "object" && !Array.isArray(row);
  if (Array.isArray(rows) && rows.every(isNamed)) return rows;
  throw badInput("The query of custom() must give { rows } for a SELECT, with an object for each");
}

function countIn(result: unknown): number {
  const count = fieldOf(result, "rowCount");
  if (typeof count === "bigint" || Number.isInteger(count)) return Number(count);
  throw badInput("The query of custom() must give { rowCount } for an UPDATE, as a number");
}

/**
 * Two drivers may wrap one transaction, and if their runs mixed, one's rollback would undo the
 * other's rows. Only the database can tell.
 */
async function connectionName(dialect: Dialect, send: Send): Promise<string> {
  const { rows } = await runAsync(dialect.connectionName(), send);
  if (rows[0]?.name !== undefined) return `${dialect.engine} ${rows[0].name}`;
  throw badInput("The query of custom() gave no rows for a SELECT that has one");
}

// On the global object, so that the ESM and the CommonJS copy wait for each other too.
const key = Symbol.for("stepchain.namedConnections");
const shared = globalThis as { [key]?: Map<string, { runs: number }> };

async function inTurnByName<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  shared[key] ??= new Map();
  const connection = shared[key].get(name) ?? { runs: 0 };
  shared[key].set(name, connection);
  connection.runs++;
  try {
    return await inTurn(connection, work);
  } finally {
    connection.runs--;
    if (connection.runs === 0) shared[key].delete(name);
  }
}

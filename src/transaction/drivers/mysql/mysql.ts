import { badInput, fieldOf } from "../../errors.js";
import { type Driver, driverOf, type Job } from "../../run/driver.js";
import type { Signal } from "../../run/options.js";
import { directMysqlDialect } from "../../sql/mysql/dialect.js";
import { endChain } from "../../sql/mysql/transactions.js";
import type { Reply, Send } from "../../sql/script.js";
import { runCancelling } from "../cancelling.js";
import { checkClient } from "../check-client.js";
import { inTurn } from "../turns.js";
import { cancellerOf, isMysql2Connection } from "./cancel.js";

interface MysqlConnection {
  query(options: { sql: string }): Promise<[unknown, unknown]>;
  execute(options: { sql: string }, parameters: never): Promise<[unknown, unknown]>;
  unprepare(options: { sql: string }): void;
  /** The connection underneath, which several promise wrappers may share. */
  readonly connection?: object;
}

interface MysqlPool {
  getConnection(): Promise<MysqlConnection & { release(): void; destroy(): void }>;
}

/**
 * A driver for a `Pool`, `Connection` or `PoolConnection` of `mysql2/promise`, on MariaDB.
 * For one from plain `mysql2`, pass `client.promise()`.
 *
 * From a pool, each `execute()` takes a connection of its own. To run inside your transaction,
 * pass the connection that you began it on, not the pool.
 *
 * @example
 * ```ts
 * import { createPool } from "mysql2/promise";
 * import { mysql, transaction } from "stepchain/transaction";
 *
 * const driver = mysql(createPool("mysql://localhost/shop"));
 * await transaction(driver).updateTable("users").row(1).column("name", "Ada").getTransaction().execute();
 * ```
 */
export function mysql(client: MysqlPool | MysqlConnection): Driver {
  checkClient(client, ["execute"], "mysql() needs a mysql2/promise Pool or Connection");
  if ("promise" in client) throw badInput("mysql() needs the promise API: pass client.promise()");
  // To refuse a client that lacks something. A pool's connections can be checked only as they are taken.
  if (!("getConnection" in client)) cancellerOf(client);
  return driverOf({
    dialect: directMysqlDialect,
    run: (job, signal) =>
      "getConnection" in client
        ? runOnPool(client, job, signal)
        : inTurn(client.connection ?? client, () => runOnConnection(client, job, signal)),
  });
}

async function runOnPool<Result>(
  pool: MysqlPool,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const taken = await pool.getConnection();
  let isDiscarded = false;
  function discard(): void {
    isDiscarded = true;
    taken.destroy();
  }

  const { send, unprepareAll } = sender(taken);
  try {
    const connection = { send, cancel: cancellerOf(taken), discard };
    const script = job({
      inTransaction: false,
      needsNoProof: reasonToTrust(taken),
      close: discard,
    });
    return await runCancelling(script, connection, directMysqlDialect, signal);
  } finally {
    unprepareAll();
    if (!isDiscarded) taken.release();
  }
}

function runOnConnection<Result>(
  client: MysqlConnection,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const { destroy } = client as { destroy?(): void };
  const { send, unprepareAll } = sender(client);
  const script = job({
    inTransaction: undefined,
    isShared: true,
    // A Drizzle transaction that is over still has the connection that it gave back to the pool.
    isHeldByCaller: fieldOf(client.connection, "_released") !== true,
    needsNoProof: reasonToTrust(client),
    close: destroy?.bind(client),
    identity: client,
  });
  const connection = { send, cancel: cancellerOf(client) };
  return runCancelling(script, connection, directMysqlDialect, signal).finally(unprepareAll);
}

function reasonToTrust(client: MysqlConnection): string | undefined {
  return isMysql2Connection(client) ? "A Connection of mysql2 is one connection" : undefined;
}

// The server's limit on prepared statements is shared by all its clients, and batches vary in size.
const mostPrepared = 32;

const inTransactionFlag = 1;

function sender(connection: MysqlConnection): { send: Send; unprepareAll(): void } {
  const prepared = new Set<string>();

  function unprepareAll(): void {
    try {
      for (const sql of prepared) connection.unprepare(optionsFor(sql));
    } catch {
      // The connection has closed, and its statements with it.
    }
    prepared.clear();
  }

  // A later run would take a chained transaction for the caller's, and nobody would commit it.
  async function end(sql: string): Promise<Reply> {
    const answer = await connection.query(optionsFor(sql));
    const isChained = Number(fieldOf(answer[0], "serverStatus")) & inTransactionFlag;
    if (isChained) await connection.query(optionsFor(endChain)).catch(() => {});
    return replyOf(answer);
  }

  const send: Send = async ({ sql, parameters, control }) => {
    if (control === "commit" || control === "rollback") return end(sql);
    if (parameters.length === 0) return replyOf(await connection.query(optionsFor(sql)));
    if (prepared.size === mostPrepared && !prepared.has(sql)) unprepareAll();
    prepared.add(sql);
    return replyOf(await connection.execute(optionsFor(sql), parameters as never));
  };
  return { send, unprepareAll };
}

/** These override the connection's own settings. */
const plainRows = { rowsAsArray: false, nestTables: false, namedPlaceholders: false };

// mysql2 takes several microseconds longer over options, which most UPDATE statements do not need.
function optionsFor(sql: string): { sql: string } {
  const needsNone = sql.startsWith("UPDATE") && !sql.includes(":");
  return needsNone ? (sql as never) : { sql, ...plainRows };
}

function replyOf([result]: [unknown, unknown]): Reply {
  if (Array.isArray(result)) return { matched: 0, rows: result };
  // Without the FOUND_ROWS flag `affectedRows` leaves out unchanged rows. "Rows matched: 1" does
  // not, and that number comes first in each of the server's languages.
  const { info, affectedRows } = result as { info?: string; affectedRows: number };
  return { matched: Number(info?.match(/\d+/)?.[0] ?? affectedRows), rows: [] };
}

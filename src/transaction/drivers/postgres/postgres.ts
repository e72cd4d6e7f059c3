import { type Driver, driverOf, type Job } from "../../run/driver.js";
import type { Signal } from "../../run/options.js";
import { postgresDialect } from "../../sql/postgres/dialect.js";
import type { Reply, Send } from "../../sql/script.js";
import { runCancelling } from "../cancelling.js";
import { checkClient } from "../check-client.js";
import { inTurn } from "../turns.js";
import { cancellerOf, isPgClient } from "./cancel.js";

interface PgClient {
  query(
    sql: string,
    parameters: unknown[],
  ): Promise<{ command: string; rowCount: number | null; rows: unknown[] }>;
  on(event: "error", listener: () => void): unknown;
  removeListener(event: "error", listener: () => void): unknown;
}

interface PgPool {
  readonly totalCount: number;
  connect(): Promise<PgClient & { release(discard: boolean): void }>;
}

/**
 * A driver for a pg `Pool`, `Client` or `PoolClient`.
 *
 * From a pool, each `execute()` takes a connection of its own. To run inside your transaction,
 * pass the client that you began it on, not the pool.
 *
 * @example
 * ```ts
 * import pg from "pg";
 * import { postgres, transaction } from "stepchain/transaction";
 *
 * const driver = postgres(new pg.Pool());
 * await transaction(driver).updateTable("users").row(1).column("name", "Ada").getTransaction().execute();
 * ```
 */
export function postgres(client: PgPool | PgClient): Driver {
  checkClient(client, ["query", "on"], "postgres() needs a pg Pool or Client");
  // To refuse a client that lacks something. A pool's clients can be checked only as they are taken.
  if (!("totalCount" in client)) cancellerOf(client);
  return driverOf({
    dialect: postgresDialect,
    run: (job, signal) =>
      "totalCount" in client
        ? runOnPool(client, job, signal)
        : inTurn(client, () => runOnClient(client, job, signal)),
  });
}

async function runOnPool<Result>(
  pool: PgPool,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const client = await pool.connect();
  let isReleased = false;
  function release(discard: boolean): void {
    if (!isReleased) client.release(discard);
    isReleased = true;
  }
  const discard = (): void => release(true);

  try {
    const connection = { send: sender(client), cancel: cancellerOf(client), discard };
    const script = job({
      inTransaction: false,
      needsNoProof: reasonToTrust(client),
      close: discard,
    });
    return await listening(client, runCancelling(script, connection, postgresDialect, signal));
  } finally {
    release(false);
  }
}

function runOnClient<Result>(
  client: PgClient,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const { end } = client as { end?(callback: () => void): void };
  const close = end && ((): void => end.call(client, ignore));
  const script = job({
    inTransaction: undefined,
    isShared: true,
    needsNoProof: reasonToTrust(client),
    close,
    identity: client,
  });
  const connection = { send: sender(client), cancel: cancellerOf(client) };
  return listening(client, runCancelling(script, connection, postgresDialect, signal));
}

function reasonToTrust(client: PgClient): string | undefined {
  return isPgClient(client) ? "A Client of pg is one connection" : undefined;
}

function sender(client: PgClient): Send {
  return async ({ sql, parameters }) => {
    const { command, rowCount, rows } = await client.query(sql, parameters);
    return { command, matched: rowCount ?? 0, rows: rows as Reply["rows"] };
  };
}

function ignore(): void {}

// pg reports a lost connection to the query and also as an event, which ends the process if unheard.
function listening<Result>(client: PgClient, running: Promise<Result>): Promise<Result> {
  client.on("error", ignore);
  return running.finally(() => client.removeListener("error", ignore));
}

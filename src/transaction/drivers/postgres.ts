import { type Driver, driverOf } from "../run/driver.js";
import { postgresDialect } from "../sql/postgres/dialect.js";
import { type Reply, runAsync, type Send } from "../sql/script.js";
import { checkClient } from "./check-client.js";
import { runPooled } from "./pooled.js";
import { inTurn } from "./turns.js";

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
  return driverOf({
    dialect: postgresDialect,
    async run(job, signal) {
      if (!("totalCount" in client)) {
        return inTurn(client, () =>
          listening(client, (send) => runAsync(job({ inTransaction: undefined }), send)),
        );
      }
      const taken = await client.connect();
      return listening(taken, (send) =>
        runPooled(job, signal, send, (discard) => taken.release(discard)),
      );
    },
  });
}

// pg reports a lost connection to the query and also as an event, which ends the process if unheard.
async function listening(client: PgClient, work: (send: Send) => Promise<number>): Promise<number> {
  const ignore = (): void => {};
  client.on("error", ignore);
  try {
    return await work(async ({ sql, parameters }) => {
      const { command, rowCount, rows } = await client.query(sql, parameters);
      return { command, matched: rowCount ?? 0, rows: rows as Reply["rows"] };
    });
  } finally {
    client.removeListener("error", ignore);
  }
}

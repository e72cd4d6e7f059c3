import type { Dialect } from "../../sql/dialect.js";
import { type Reply, type Send, statement } from "../../sql/script.js";

export interface KyselyConnection {
  executeQuery(query: object): Promise<{ numAffectedRows?: bigint; rows: Reply["rows"] }>;
  /** Kysely has these two from 0.29, where the dialect can cancel a query. */
  collectSessionInfo?(): Promise<void>;
  cancelQuery?(borrow: Lender["provideConnection"]): Promise<void>;
}

export interface Lender {
  provideConnection<Result>(
    work: (connection: KyselyConnection) => Promise<Result>,
  ): Promise<Result>;
}

export function sender(connection: KyselyConnection): Send {
  return async ({ sql, parameters }) => {
    const query = { kind: "RawNode", sqlFragments: [sql], parameters: [] };
    const { numAffectedRows, rows } = await connection.executeQuery({
      sql,
      parameters,
      query,
      queryId: newQueryId(),
    });
    return { matched: Number(numAffectedRows ?? 0), rows };
  };
}

let queries = 0;

/** Kysely compares these, so as not to cancel a later query. */
export function newQueryId(): object {
  queries++;
  return { queryId: `stepchain_${queries}` };
}

export interface Canceller {
  /** Learns the connection's id on the server. Until then, `cancel` does nothing. */
  prepare(): Promise<void>;
  cancel(): Promise<void>;
  /** Withdraws any cancel that is still waiting for a free connection. */
  stop(): void;
}

const cancelling = {
  postgres: {
    ownId: "SELECT pg_backend_pid() AS id",
    cancel: (id: number) => `SELECT pg_cancel_backend(${id})`,
  },
  mysql: { ownId: "SELECT CONNECTION_ID() AS id", cancel: (id: number) => `KILL QUERY ${id}` },
  sqlite: undefined,
};

/**
 * Cancels in Kysely's own way if there is one, and otherwise on a second connection from `lender`.
 * Leave out `engine` where the lender has no second connection, as in a transaction.
 */
export function cancellerOf(
  connection: KyselyConnection,
  lender: Lender,
  engine?: Dialect["engine"],
): Canceller {
  const sql = engine && cancelling[engine];
  let cancel: (() => Promise<void>) | undefined;

  async function prepare(): Promise<void> {
    if (connection.cancelQuery) {
      await connection.collectSessionInfo?.();
      cancel = async () => connection.cancelQuery?.((work) => lender.provideConnection(work));
    } else if (sql) {
      const { rows } = await sender(connection)(statement(sql.ownId));
      const request = statement(sql.cancel(Number(rows[0]?.id)));
      cancel = () =>
        lender.provideConnection(async (other) => {
          const isStillWanted = cancel !== undefined && other !== connection;
          if (isStillWanted) await sender(other)(request);
        });
    }
  }

  return {
    prepare,
    cancel: async () => cancel?.(),
    stop() {
      cancel = undefined;
    },
  };
}

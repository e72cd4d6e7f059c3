import type { Dialect } from "../../sql/dialect.js";
import { type Reply, type Send, type Statement, statement } from "../../sql/script.js";
import { settlesWithin } from "../cancelling.js";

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

function sender(connection: KyselyConnection): Send {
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

export interface Cancellable {
  readonly send: Send;
  /**
   * Learns the connection's id on the server. Until then, `cancel` does nothing. Behind a pooler such
   * as PgBouncer, the id holds only for the transaction in which it was asked.
   */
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

/** The milliseconds in which a statement ends, if a cancel has reached it. */
const cancelTakes = 50;

/**
 * Cancels in Kysely's own way if there is one, and failing that on a second connection from `lender`.
 * Leave out `engine` where the lender has no second connection, as in a transaction.
 */
export function cancellable(
  connection: KyselyConnection,
  lender: Lender,
  engine?: Dialect["engine"],
): Cancellable {
  const sql = engine && cancelling[engine];
  const sendNow = sender(connection);
  let latest: Promise<unknown> = Promise.resolve();
  let request: Statement | undefined;
  let isWanted = false;

  async function prepare(): Promise<void> {
    await connection.collectSessionInfo?.();
    if (sql) {
      const { rows } = await sendNow(statement(sql.ownId));
      request = statement(sql.cancel(Number(rows[0]?.id)));
    }
    isWanted = true;
  }

  async function cancel(): Promise<void> {
    if (!isWanted) return;
    if (connection.cancelQuery) {
      const running = latest;
      await connection.cancelQuery((work) => lender.provideConnection(work)).catch(() => {});
      // Kysely names the connection by the id that it got at login, which a pooler makes up.
      if (!request || (await settlesWithin(cancelTakes, running))) return;
    }
    if (!request) return;
    await lender.provideConnection(async (other) => {
      if (isWanted && request && other !== connection) await sender(other)(request);
    });
  }

  return {
    send(next) {
      const reply = sendNow(next);
      latest = reply;
      return reply;
    },
    prepare,
    cancel,
    stop() {
      isWanted = false;
    },
  };
}

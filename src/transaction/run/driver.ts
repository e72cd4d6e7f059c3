import { badInput } from "../errors.js";
import type { Naming } from "../plan/shape.js";
import type { Dialect } from "../sql/dialect.js";
import type { Script, SendSync } from "../sql/script.js";
import type { Signal } from "./options.js";

/**
 * A database client, wrapped by `sqlite`, `postgres`, `pglite`, `mysql` or `kysely`. It holds no
 * connection of its own, so there is nothing to close. You cannot write one yourself.
 *
 * @example
 * ```ts
 * import { type Driver, transaction } from "stepchain/transaction";
 *
 * const rename = (driver: Driver, id: number, name: string) =>
 *   transaction(driver).updateTable("users").row(id).column("name", name).getTransaction();
 * ```
 */
export interface Driver {
  readonly "~adapter": unknown;
}

/** What a driver holds. */
export interface Adapter {
  readonly dialect: Dialect;
  readonly naming?: Naming;
  /** Runs the job on one connection, which no other job uses meanwhile. */
  run(job: Job, signal: Signal | undefined): Promise<number>;
}

/** Gives the number of rows updated. */
export type Job = (session: Session) => Script<number>;

export interface Session {
  /** Whether the caller has a transaction open, if the driver knows. */
  readonly inTransaction: boolean | undefined;
  /** On a synchronous connection, a way to send a statement that is quicker than to yield it. */
  readonly sendSync?: SendSync;
  /** Set by the job while the connection may be in a transaction that the job began. */
  dirty?: boolean;
}

export function driverOf(adapter: Adapter): Driver {
  return { "~adapter": adapter };
}

export function adapterOf(driver: Driver): Adapter {
  if (driver?.["~adapter"]) return driver["~adapter"] as Adapter;
  throw badInput(
    "transaction() needs a driver: wrap the client in sqlite(), postgres(), pglite(), mysql() or kysely()",
  );
}

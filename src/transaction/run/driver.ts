import { badInput } from "../errors.js";
import type { Mapping } from "../plan/mapping.js";
import type { Dialect } from "../sql/dialect.js";
import type { Script, SendSync } from "../sql/script.js";
import type { Signal } from "./options.js";

/**
 * A database client, wrapped by a function such as `sqlite`, `postgres` or `kysely`. It holds no
 * connection of its own, so there is nothing to close. For any other client, there is `custom`.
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

/** A driver that knows its tables, from which `transaction` infers the schema. */
export type DriverFor<Schema> = Driver & {
  /** Never present: it only holds the type. */
  readonly "~schema"?: Schema;
};

/** What a driver holds. */
export interface Adapter {
  readonly dialect: Dialect;
  readonly mapping?: Mapping;
  /** Runs the job on one connection, which no other job uses meanwhile. */
  run<Result>(job: Job<Result>, signal: Signal | undefined): Promise<Result>;
  /** The same, for a synchronous client. */
  runSync?<Result>(job: Job<Result>): Result;
}

export type Job<Result> = (session: Session) => Script<Result>;

/** What a driver tells a job about its connection. */
export interface Session {
  /** Whether the caller has a transaction open. With `undefined`, the database is asked. */
  readonly inTransaction: boolean | undefined;
  /** For a client on which stepchain must not begin a transaction: the refusal, outside the caller's. */
  readonly cannotBegin?: string;
  /**
   * Why the client's statements are sure to share one transaction. With no reason given, a run has
   * the database prove that before it writes, because a pool or an HTTP client may only pretend.
   */
  readonly needsNoProof?: string | undefined;
  /** Whether a statement can be cancelled only inside a transaction, where any that may wait then goes. */
  readonly cancelsOnlyInTransaction?: boolean;
  /** Whether the caller holds this very connection, and so is there to commit if autocommit is off. */
  readonly isHeldByCaller?: boolean;
  /** Whether other code can send its own statements between those of the run's own transaction. */
  readonly isShared?: boolean;
  /** Closes the connection, which makes the server roll back. It is the last resort. */
  readonly close?: (() => void) | undefined;
  /** What stands for a connection with no `close`, to remember it by if it could not roll back. */
  readonly identity?: object | undefined;
  /** On a synchronous connection, a way to send a statement that is quicker than to yield it. */
  readonly sendSync?: SendSync;
  /** On a synchronous connection, whether the run's transaction has ended. Only a callback can end it. */
  readonly hasEnded?: () => boolean;
}

export function driverOf(adapter: Adapter): Driver {
  return { "~adapter": adapter };
}

export function adapterOf(driver: Driver): Adapter {
  if (driver?.["~adapter"]) return driver["~adapter"] as Adapter;
  throw badInput(
    "transaction() needs a driver: wrap the client in sqlite(), postgres(), pglite(), mysql(), kysely(), drizzle() or custom()",
  );
}

import { badInput } from "../../errors.js";
import { type Driver, driverOf, type Job } from "../../run/driver.js";
import { aborted } from "../../run/failures.js";
import type { Signal } from "../../run/options.js";
import type { Dialect } from "../../sql/dialect.js";
import { mysqlDialect } from "../../sql/mysql/dialect.js";
import { postgresDialect } from "../../sql/postgres/dialect.js";
import type { Send, Statement } from "../../sql/script.js";
import { sqliteDialect } from "../../sql/sqlite/dialect.js";
import { runCancelling } from "../cancelling.js";
import { checkClient, checkMembers, isFunction, type Package } from "../check-client.js";
import { managed, type Transact } from "../managed.js";
import { inTurn } from "../turns.js";
import { cancellable, type Lender, newQueryId } from "./connection.js";
import { mappingThrough, type UpdateNode, updateNode } from "./names.js";

interface KyselyDatabase {
  readonly isTransaction: boolean;
  getExecutor(): object;
}

interface Instance {
  getExecutor(): Executor;
  connection(): { execute<Result>(work: (bound: Instance) => Promise<Result>): Promise<Result> };
  transaction(): { execute(work: () => Promise<void>): Promise<void> };
}

interface Executor extends Lender {
  transformQuery(node: UpdateNode, id: object): UpdateNode;
  compileQuery(node: UpdateNode, id: object): { sql: string };
}

/**
 * A driver for a `Kysely` instance or `Transaction`, on PostgreSQL, MariaDB or SQLite. Its `DB`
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
  const instance = database as unknown as Instance;
  const executor = executorOf(instance);
  const dialect = dialectOf(executor);
  const run = database.isTransaction ? runInTransaction : runOnInstance;
  return driverOf({
    dialect,
    mapping: mappingThrough((node) => executor.transformQuery(node, newQueryId())),
    run: (job, signal) => run(instance, dialect, job, signal),
  });
}

const kyselyPackage: Package = { name: "Kysely", testedVersions: "0.28 and 0.29" };

/** Only the executor lends a connection for a whole run, and Kysely does not count it as public. */
function executorOf(instance: Instance): Executor {
  if (isFunction(instance, "updateTable")) {
    checkMembers(kyselyPackage, { "getExecutor()": isFunction(instance, "getExecutor") });
  }
  checkClient(instance, ["getExecutor"], "kysely() needs a Kysely instance or transaction");
  const executor = instance.getExecutor();
  checkMembers(kyselyPackage, {
    "executor.provideConnection()": isFunction(executor, "provideConnection"),
    "executor.transformQuery()": isFunction(executor, "transformQuery"),
    "executor.compileQuery()": isFunction(executor, "compileQuery"),
  });
  return executor;
}

function runInTransaction<Result>(
  trx: Instance,
  dialect: Dialect,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const executor = trx.getExecutor();
  // A transaction lends its connection to one borrower at a time.
  return executor.provideConnection(async (connection) => {
    const { send, prepare, cancel } = cancellable(connection, executor);
    if (signal) await prepare();
    return runCancelling(job({ inTransaction: true }), { send, cancel }, dialect, signal);
  });
}

/** The executors of instances that `db.connection()` has handed out. */
const boundExecutors = new WeakSet<Executor>();

// The connection is held throughout, so that it can be rolled back again if Kysely's ROLLBACK fails.
function runOnInstance<Result>(
  db: Instance,
  dialect: Dialect,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const executor = db.getExecutor();
  return new Promise((resolve, reject) => {
    let hasWaited = false;
    const running = db.connection().execute((bound) => {
      // A pool is always awaited. Only an instance that has its connection already can lend it at once.
      if (!hasWaited) boundExecutors.add(executor);
      return runOnBound(bound, executor, dialect, job, signal, reject);
    });
    hasWaited = true;
    running.then(resolve, reject);
  });
}

/** `giveUp` rejects the caller's promise while the run goes on to its end. */
async function runOnBound<Result>(
  bound: Instance,
  lender: Executor,
  dialect: Dialect,
  job: Job<Result>,
  signal: Signal | undefined,
  giveUp: (error: Error) => void,
): Promise<Result> {
  const connection = await bound.getExecutor().provideConnection(async (held) => held);
  const { send, prepare, cancel, stop } = cancellable(connection, lender, dialect.engine);
  let transaction: "none" | "own" | "the caller's" = "none";

  const transact: Transact = (work) =>
    bound.transaction().execute(async () => {
      transaction = "own";
      if (signal) await prepare();
      await work(send);
    });

  // An instance may be in a transaction that was begun with raw SQL.
  const outside: Send = async (statement) => {
    if (statement.control === "join") {
      transaction = "the caller's";
      if (signal) await prepare();
    }
    return send(statement);
  };

  // The pool may have no connection free for the cancel. The caller need not wait for that
  // where the aborted run is sure to write nothing.
  function onStuck({ control }: Statement): void {
    const writesNothing = transaction === "none" || (transaction === "own" && !control);
    if (signal && writesNothing) giveUp(aborted(signal));
  }

  const script = job({
    inTransaction: undefined,
    isHeldByCaller: boundExecutors.has(lender),
    cancelsOnlyInTransaction: signal !== undefined,
    identity: connection,
  });
  const managedConnection = { send: managed(transact, outside), cancel, onStuck };
  // Some dialects lend their one connection to all who ask.
  return inTurn(connection, () =>
    runCancelling(script, managedConnection, dialect, signal).finally(stop),
  );
}

// The spelling of its SQL tells the engine, also for a third-party dialect or a minified class.
function dialectOf(executor: Executor): Dialect {
  let sql = "";
  try {
    ({ sql } = executor.compileQuery(updateNode(["t"], "c"), newQueryId()));
  } catch {
    checkMembers(kyselyPackage, { "UpdateQueryNode of the known form": false });
  }
  if (sql.endsWith('"c" = $1')) return postgresDialect;
  if (sql.endsWith("`c` = ?")) return mysqlDialect;
  if (sql.endsWith('"c" = ?')) return sqliteDialect;
  throw badInput("kysely() needs a PostgreSQL, MySQL or SQLite dialect");
}

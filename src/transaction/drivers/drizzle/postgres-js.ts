import { fieldOf } from "../../errors.js";
import type { Stored } from "../../plan/values.js";
import { type Driver, driverOf, type Job } from "../../run/driver.js";
import type { Signal } from "../../run/options.js";
import { postgresDialect } from "../../sql/postgres/dialect.js";
import { isInTransaction } from "../../sql/postgres/probe.js";
import { textOf } from "../../sql/postgres/values.js";
import { control, type Reply, runAsync, type Send, type Statement } from "../../sql/script.js";
import { runCancelling } from "../cancelling.js";
import { checkMembers, isFunction } from "../check-client.js";
import { managed } from "../managed.js";
import { inTurn } from "../turns.js";

interface Client {
  unsafe(sql: string, parameters: unknown[]): Query;
  typed(value: unknown, type: number): unknown;
}

interface Pool extends Client {
  readonly options: { readonly max: number };
  begin(work: (scope: Scope) => Promise<void>): Promise<void>;
}

/** What a transaction or a savepoint hands to its callback. */
interface Scope extends Client {
  savepoint(work: (inner: Scope) => Promise<Scope>): Promise<Scope>;
}

interface Query extends Promise<Reply["rows"] & { count: number | null }> {
  /** From version 4, it can be called again, and gives a promise. */
  cancel(): unknown;
  /** In version 3, what `cancel()` calls, but only once, and without handing on the promise. */
  canceller?(query: Query): Promise<void>;
  readonly active?: boolean;
}

const needsNoProof = "postgres.js holds one connection for a transaction";

/** A driver for the postgres.js client under a Drizzle database or transaction. */
export function postgresJs(client: Pool | Scope): Driver {
  // The client of `drizzle.mock()` is no function. It serves for `toSQL()`, and is refused by a run.
  const isMock = typeof client !== "function";
  if (!isMock) checkVersion(client);
  return driverOf({
    dialect: postgresDialect,
    run(job, signal) {
      if (isMock) checkVersion(client);
      // postgres.js allows a raw BEGIN only on a pool of one.
      if (isPool(client) && client.options.max > 1) return runOnPool(client, job, signal);
      return inTurn(client, () => runOnConnection(client, job, signal));
    },
  });
}

function checkVersion(client: Client): void {
  checkMembers(
    { name: "postgres.js", testedVersions: "3.4 and 4.3" },
    {
      "sql.unsafe()": isFunction(client, "unsafe"),
      "sql.typed()": isFunction(client, "typed"),
      "sql.options.max": !isPool(client) || client.options?.max !== undefined,
      // A query is sent only when it is awaited.
      "query.cancel()": isFunction(client, "unsafe") && isFunction(client.unsafe("", []), "cancel"),
    },
  );
}

// From version 4, a scope has `begin` too.
function isPool(client: Client): client is Pool {
  return "begin" in client && !isScope(client);
}

function isScope(client: Client): client is Scope {
  return "savepoint" in client;
}

async function runOnConnection<Result>(
  client: Pool | Scope,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const line = new Line(client);
  if (isPool(client) && !(await runAsync(isInTransaction(), line.send)))
    return runOnPool(client, job, signal);
  const script = job({ inTransaction: isPool(client) || undefined, needsNoProof });
  return runCancelling(script, line, postgresDialect, signal);
}

const noRows: Reply = { matched: 0, rows: [] };
/** The server ended the connection. */
const terminated = "57P01";

// Only `begin()` gets a connection for certain: `reserve()` never returns under `fetch_types: false`.
async function runOnPool<Result>(
  pool: Pool,
  job: Job<Result>,
  signal: Signal | undefined,
): Promise<Result> {
  const line = new Line(pool);

  async function hold(scope: Scope, work: (send: Send) => Promise<void>): Promise<void> {
    try {
      line.client = scope;
      await work(line.send);
    } finally {
      // `begin()` rejects by itself. If this ended too, it would write to the closed socket.
      if (line.loss) await new Promise(() => {});
    }
  }

  // All that follows the end of the transaction is a ROLLBACK, which has nothing left to undo.
  const sendManaged = managed(
    (work) => pool.begin((scope) => hold(scope, work)).catch((error) => line.fail(error)),
    async () => (line.loss ? line.fail(line.loss) : noRows),
  );
  const begin = (): Promise<Reply> => sendManaged(control("BEGIN", "begin"));
  const rollBack = (): Promise<Reply> => sendManaged(control("ROLLBACK", "rollback"));

  // The transaction is open before the script's BEGIN. A reading that failed by then has spoilt it.
  const send: Send = async (statement) => {
    if (statement.control !== "begin") return sendManaged(statement);
    return line.hasFailed ? rollBack().then(begin) : noRows;
  };

  await begin().catch((error) => {
    // postgres.js keeps the error with which the server ended a connection, for its next user.
    if (fieldOf(error, "code") !== terminated) throw error;
    line.loss = undefined;
    return begin();
  });
  try {
    const script = job({ inTransaction: false, needsNoProof });
    return await runCancelling(script, { send, cancel: line.cancel }, postgresDialect, signal);
  } finally {
    // A script that wrote nothing has not ended the transaction.
    await rollBack().catch(() => {});
  }
}

const forgivingScopes = new WeakMap<Scope, Scope>();

/**
 * A scope rolls back at its end if any of its queries failed, even one that was caught and undone,
 * such as a batch that was given up. One that has ended still reaches the connection, and cannot.
 */
async function forgiving(scope: Scope): Promise<Scope> {
  const ended = forgivingScopes.get(scope) ?? (await scope.savepoint(async (inner) => inner));
  forgivingScopes.set(scope, ended).set(ended, ended);
  return ended;
}

/** With this type the server infers a parameter's own, and postgres.js does not encode it again. */
const unknownType = 705;

/** The statements of one run. */
class Line {
  /** Why the connection closed. postgres.js may reopen it, outside the transaction. */
  loss: unknown;
  hasFailed = false;
  #running: Query | undefined;

  constructor(public client: Client) {}

  readonly send = async ({ sql, parameters }: Statement): Promise<Reply> => {
    if (this.loss) throw this.loss;
    // Only after a savepoint does a script go on from a failure.
    if (sql.startsWith("SAVEPOINT") && isScope(this.client))
      this.client = await forgiving(this.client);
    const texts = parameters.map((value) =>
      value === null ? null : this.client.typed(textOf(value as NonNullable<Stored>), unknownType),
    );
    this.#running = this.client.unsafe(sql, texts);
    const rows = await this.#running.catch((error) => this.fail(error));
    return { matched: rows.count ?? 0, rows };
  };

  readonly cancel = async (): Promise<void> => {
    const query = this.#running;
    if (this.loss || !query) return;
    if (!query.canceller || query.active === undefined) await query.cancel();
    else if (query.active) await query.canceller(query);
  };

  /** Rethrows an error. Only those of a socket or a connection have an `errno`. */
  fail(error: unknown): never {
    this.hasFailed = true;
    if (fieldOf(error, "errno") !== undefined || fieldOf(error, "code") === terminated)
      this.loss = error;
    throw error;
  }
}

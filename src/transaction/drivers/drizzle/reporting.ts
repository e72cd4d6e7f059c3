import type { Job } from "../../run/driver.js";
import type { Reply, Script, SendSync, Statement } from "../../sql/script.js";
import type { Cache, Logger } from "./internals.js";

// Statements go straight to the client. Drizzle's logger and cache must still hear of them.

/** Tells the logger of each statement, apart from those that manage the transaction. */
export function logged<Result>(job: Job<Result>, logger: Logger): Job<Result> {
  function log({ sql, parameters, control }: Statement): void {
    // A logger that throws must not stop a ROLLBACK.
    if (!control) logger.logQuery(sql, parameters.map(withoutBigint));
  }

  function loggingSync(send: SendSync): SendSync {
    return (statement) => {
      log(statement);
      return send(statement);
    };
  }

  return function* (session): Script<Result> {
    const { sendSync } = session;
    const script = job(sendSync ? { ...session, sendSync: loggingSync(sendSync) } : session);
    let step = script.next();
    while (!step.done) {
      let reply: Reply;
      try {
        log(step.value);
        reply = yield step.value;
      } catch (error) {
        step = script.throw(error);
        continue;
      }
      step = script.next(reply);
    }
    return step.value;
  };
}

// SQLite's integers are bound as bigints, which a logger's `JSON.stringify` would refuse.
function withoutBigint(value: unknown): unknown {
  if (typeof value !== "bigint") return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/**
 * Drops the tables' cached queries before a run, so that a cache that is down refuses it, and again
 * after it, because a reader may have cached the old rows meanwhile.
 */
export async function invalidating<Result>(
  cache: Cache,
  tables: string[],
  run: () => Promise<Result>,
): Promise<Result> {
  await cache.onMutate({ tables });
  try {
    return await run();
  } finally {
    try {
      await cache.onMutate({ tables });
    } catch {
      // The rows may be committed, and an error would say that they are not.
    }
  }
}

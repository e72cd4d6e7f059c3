import type { Job } from "../../run/driver.js";
import { mapStatements, type Statement } from "../../sql/script.js";
import type { Cache, Logger } from "./internals.js";

// Statements go straight to the client. Drizzle's logger and cache must still hear of them.

/** Tells the logger of each statement, apart from those that manage the transaction. */
export function logged<Result>(job: Job<Result>, logger: Logger): Job<Result> {
  function log(statement: Statement): Statement {
    const { sql, parameters, control } = statement;
    // A logger that throws must not stop a ROLLBACK.
    if (!control) logger.logQuery(sql, parameters.map(withoutBigint));
    return statement;
  }

  return (session) => {
    const { sendSync } = session;
    const logging = sendSync && { ...session, sendSync: (one: Statement) => sendSync(log(one)) };
    return mapStatements(job(logging ?? session), log);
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

import { badInput } from "../../errors.js";
import type { Mapping } from "../../plan/mapping.js";
import { adapterOf, type Driver, type DriverFor, driverOf, type Job } from "../../run/driver.js";
import { checkClient } from "../check-client.js";
import { mysql } from "../mysql/mysql.js";
import { pglite } from "../pglite.js";
import { postgres } from "../postgres/postgres.js";
import { sqlite } from "../sqlite.js";
import type { DrizzleSchema } from "./inference.js";
import {
  checkDatabase,
  clientOf,
  type Database,
  type DrizzleSession,
  kindOf,
  type TableParts,
} from "./internals.js";
import { postgresJs } from "./postgres-js.js";
import { invalidating, logged } from "./reporting.js";
import { mappingOf, tablesIn } from "./tables.js";

interface DrizzleDatabase {
  update(table: never): unknown;
  transaction(work: never): unknown;
}

/**
 * A driver for a Drizzle database or transaction, on node-postgres, neon-serverless, postgres.js,
 * PGlite, mysql2 or better-sqlite3. The chain takes the keys of `tables`, their properties, and the
 * values that Drizzle takes. It infers its schema from them, so give `transaction` no type argument.
 *
 * Inside `db.transaction()`, pass `tx`. With `db`, the rows go to another connection.
 *
 * @example
 * ```ts
 * import type { NodePgDatabase } from "drizzle-orm/node-postgres";
 * import { integer, pgTable, text } from "drizzle-orm/pg-core";
 * import { drizzle, transaction } from "stepchain/transaction";
 * declare const db: NodePgDatabase;
 *
 * const users = pgTable("users", { id: integer().primaryKey(), fullName: text("full_name") });
 *
 * await transaction(drizzle(db, { users })).updateTable("users").row(1).column("fullName", "Ada").getTransaction().execute();
 * ```
 */
export function drizzle<Tables extends object>(
  database: DrizzleDatabase,
  tables: Tables,
): DriverFor<DrizzleSchema<Tables>> {
  checkClient(
    database,
    ["update", "transaction"],
    "drizzle() needs a Drizzle database or transaction",
  );
  const internals = database as unknown as Database;
  checkDatabase(internals);
  const { session, rollback } = internals;
  const adapter = adapterOf(clientDriver(session));
  const known = tablesIn(tables);
  const logger = kindOf(session.logger) === "NoopLogger" ? undefined : session.logger;
  const cache = kindOf(session.cache) === "NoopCache" ? undefined : session.cache;

  // A job does not say which tables it writes, so the cache hears of all that any chain has chosen.
  const chosen = new Set<string>();
  const mapTable = mappingOf(known, internals, adapter.dialect);
  const mapping: Mapping = (table, path) => {
    const mapped = mapTable(table, path);
    chosen.add(nameInCache(known.get(table) as TableParts));
    return mapped;
  };

  function adapted<Result>(job: Job<Result>): Job<Result> {
    const joining: Job<Result> = (its) => job(rollback ? { ...its, cannotBegin: hasEnded } : its);
    return logger ? logged(joining, logger) : joining;
  }

  const { runSync } = adapter;
  return driverOf({
    dialect: adapter.dialect,
    mapping,
    run(job, signal) {
      const run = () => adapter.run(adapted(job), signal);
      // Drizzle's synchronous queries do not use the cache.
      return cache && !runSync ? invalidating(cache, [...chosen], run) : run();
    },
    ...(runSync && { runSync: (job) => runSync(adapted(job)) }),
  });
}

const hasEnded =
  "The Drizzle transaction has ended. Run the updates before its callback returns, and before any statement that ends it, such as TRUNCATE on MariaDB";

/** stepchain's own driver for the client underneath, which knows how to cancel and discard it. */
function clientDriver(session: DrizzleSession): Driver {
  const kind = kindOf(session);
  switch (kind) {
    case "NodePgSession":
    case "NeonSession":
      return postgres(clientOf(session));
    case "PostgresJsSession":
      return postgresJs(clientOf(session));
    case "PgliteSession":
      return pglite(clientOf(session));
    case "MySql2Session":
      return mysql(clientOf(session));
    case "BetterSQLiteSession":
      return sqlite(clientOf(session));
    default:
      throw badInput(refusalOf(String(kind)));
  }
}

function refusalOf(kind: string): string {
  const reason = /^(NeonHttp|XataHttp|SQLiteD1|\w+Remote)Session$/.test(kind)
    ? `drizzle() cannot hold a transaction on this Drizzle driver (${kind}), so the rows could not be written all or nothing`
    : `drizzle() does not support this Drizzle driver (${kind})`;
  return (
    `${reason}. It takes node-postgres, neon-serverless, postgres.js, PGlite, mysql2 and better-sqlite3. ` +
    "For another client that has transactions, use custom()"
  );
}

function nameInCache({ schema, baseName }: TableParts): string {
  return schema ? `${schema}.${baseName}` : baseName;
}

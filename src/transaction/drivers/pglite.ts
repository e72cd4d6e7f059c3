import { type Driver, driverOf } from "../run/driver.js";
import { inTransaction, postgresDialect } from "../sql/postgres/dialect.js";
import { type Reply, runAsync, type Send } from "../sql/script.js";
import { checkClient } from "./check-client.js";
import { inTurn } from "./turns.js";

interface PGliteClient {
  query(
    sql: string,
    parameters: unknown[],
    options: { serializers: Record<number, (text: string) => string> },
  ): Promise<{ affectedRows?: number; rows: unknown[] }>;
  /** A database has this. The `tx` that it hands out does not. */
  transaction?<Result>(work: (tx: PGliteClient) => Promise<Result>): Promise<Result>;
}

/**
 * A driver for a `PGlite` database, or for the `tx` of its `transaction()`.
 *
 * Inside `db.transaction()`, pass `tx`. PGlite makes any query on `db` wait until that has ended.
 *
 * @example
 * ```ts
 * import { PGlite } from "@electric-sql/pglite";
 * import { pglite, transaction } from "stepchain/transaction";
 *
 * const driver = pglite(new PGlite());
 * await transaction(driver).updateTable("users").row(1).column("name", "Ada").getTransaction().execute();
 * ```
 */
export function pglite(database: PGliteClient): Driver {
  checkClient(database, ["query"], "pglite() needs a PGlite database or transaction");
  return driverOf({
    dialect: postgresDialect,
    run: (job) =>
      inTurn(database, async () => {
        const send = sender(database);
        if (!database.transaction || (await runAsync(inTransaction(), send))) {
          return runAsync(job({ inTransaction: true }), send);
        }
        // This is only for its lock, which keeps other code's queries out. The job ends the
        // transaction itself, and PostgreSQL lets a second BEGIN or COMMIT pass.
        return database.transaction((tx) => runAsync(job({ inTransaction: false }), sender(tx)));
      }),
  });
}

const bytea = 17;
const boolean = 16;
// PGlite's own serializers pass text through, apart from these.
const options = { serializers: { [bytea]: String, [boolean]: String } };

function sender(client: PGliteClient): Send {
  return async ({ sql, parameters }) => {
    const { affectedRows, rows } = await client.query(sql, parameters.map(asText), options);
    return { matched: affectedRows ?? 0, rows: rows as Reply["rows"] };
  };
}

// PGlite writes an array only if it knew the element type when it started, which a new enum is not.
function asText(value: unknown): string | null {
  if (value === null) return null;
  if (Array.isArray(value)) return `{${value.map(asElement).join()}}`;
  return value instanceof Date ? timestamp(value) : String(value);
}

function asElement(value: unknown): string {
  const text = asText(value);
  if (text === null) return "NULL";
  return Array.isArray(value) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
}

// PostgreSQL reads neither the signed years of ISO 8601 nor its year 0.
function timestamp(date: Date): string {
  const year = date.getUTCFullYear();
  const digits = String(year < 1 ? 1 - year : year).padStart(4, "0");
  return date.toISOString().replace(/^[+-]?\d+/, digits) + (year < 1 ? " BC" : "");
}

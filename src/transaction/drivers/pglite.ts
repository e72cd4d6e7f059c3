import type { Stored } from "../plan/values.js";
import { type Driver, driverOf } from "../run/driver.js";
import { postgresDialect } from "../sql/postgres/dialect.js";
import { textOf } from "../sql/postgres/values.js";
import { type Reply, runAsync, type Send } from "../sql/script.js";
import { checkClient } from "./check-client.js";
import { managed } from "./managed.js";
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
      inTurn(database, () => {
        const transact = database.transaction?.bind(database);
        if (!transact)
          return runAsync(job({ inTransaction: true, needsNoProof }), sender(database));
        // PGlite's own transaction keeps other code's queries out.
        const send = managed((work) => transact((tx) => work(sender(tx))), sender(database));
        return runAsync(job({ inTransaction: undefined, needsNoProof, identity: database }), send);
      }),
  });
}

const needsNoProof = "PGlite has one connection";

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

// PGlite encodes a value only if it knew the type when it started, which a new enum or domain is not.
function asText(value: unknown): string | null {
  return value === null ? null : textOf(value as NonNullable<Stored>);
}

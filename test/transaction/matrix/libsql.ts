import { rmSync } from "node:fs";
import { createClient } from "@libsql/client";
import { managed } from "../../../src/transaction/drivers/managed.js";
import { inTurn } from "../../../src/transaction/drivers/turns.js";
import { driverOf } from "../../../src/transaction/run/driver.js";
import { runAsync } from "../../../src/transaction/sql/script.js";
import { sqliteDialect } from "../../../src/transaction/sql/sqlite/dialect.js";
import { openSqlite, temporaryFile } from "../support/databases.js";

// A driver and its setup, written by the steps in internals.md. They show that those steps are enough.

const sender =
  (client) =>
  async ({ sql, parameters }) => {
    const { rows, rowsAffected } = await client.execute({ sql, args: parameters });
    return { rows, matched: rowsAffected };
  };

async function transact(client, work) {
  const tx = await client.transaction("write");
  try {
    await work(sender(tx));
    await tx.commit();
  } finally {
    tx.close();
  }
}

function libsql(client) {
  const isTransaction = "commit" in client;
  return driverOf({
    dialect: sqliteDialect,
    run: (job) =>
      inTurn(client, () => {
        const direct = sender(client);
        const send = isTransaction ? direct : managed((work) => transact(client, work), direct);
        return runAsync(job({ inTransaction: isTransaction }), send);
      }),
  });
}

export function openLibsql() {
  const file = temporaryFile();
  const other = openSqlite(file);
  other.client.exec("PRAGMA synchronous = OFF");
  const client = createClient({ url: `file:${file}`, intMode: "number" });
  const reading = (from) => async (sql) =>
    (await from.execute(sql)).rows.map((row) => ({ ...row }));
  let callers = null;
  return {
    engine: "sqlite",
    client,
    driver: libsql(client),
    query: other.query,
    script: other.script,
    plain: (sql, args) => client.execute({ sql, args }),
    // libSQL reads a blob as an ArrayBuffer, which is no value of ours.
    plainRows: other.query,
    async inCallers(work) {
      callers = await client.transaction("write");
      try {
        if (await work(libsql(callers), reading(callers))) await callers.commit();
      } finally {
        callers.close();
      }
    },
    intercept(wrap) {
      wrap(client, "execute");
      if (callers) wrap(callers, "execute");
      wrap(client, "transaction", async (begin, settings) => {
        const tx = await begin(...settings);
        wrap(tx, "execute");
        return tx;
      });
    },
    endsByItself: true,
    close() {
      client.close();
      other.close();
      rmSync(file);
    },
  };
}

import { createRequire } from "node:module";
import pg from "pg";
import { vi } from "vitest";

const { Connection: MysqlConnection } = createRequire(import.meta.url)("mysql2");

/**
 * Makes statements fail in the client itself, below stepchain and Kysely. `decide(sql)` gives
 *   undefined   to let the statement through
 *   "dropped"   to fail it without sending it
 *   "unheard"   to run it, and then fail as if the answer had been lost
 *   "timed out" to fail at once, while it still runs
 * It lasts until the end of the `using` block.
 */
export function sabotage(db, decide) {
  const spies = [];
  const wrap = (owner, name, around) => {
    const original = owner[name];
    const spy = vi.spyOn(owner, name).mockImplementation(function (...args) {
      return around((...given) => original.apply(this, given), args);
    });
    spies.push(spy);
  };
  const failure = () => new Error("sabotaged");

  async function promised(sql, send) {
    const fate = decide(sql);
    if (!fate) return send();
    const sending = fate === "dropped" ? undefined : Promise.resolve(send()).catch(() => {});
    // postgres.js hangs if a reserved connection is released while it describes a statement.
    const wouldHang = db.client.reserve && sql.startsWith("WITH");
    if (fate === "unheard" || wouldHang) await sending;
    throw failure();
  }

  if (db.intercept) {
    const around = (send, args) => promised(args[0].sql ?? args[0], () => send(...args));
    db.intercept((owner, name, own = around) => wrap(owner, name, own));
  } else if (db.engine === "sqlite") {
    wrap(db.client, "prepare", (prepare, [sql]) => {
      const statement = prepare(sql);
      for (const name of ["run", "all"]) {
        wrap(statement, name, (run, parameters) => {
          // In the process, an answer cannot be lost.
          if (decide(sql)) throw failure();
          return run(...parameters);
        });
      }
      return statement;
    });
  } else if (db.engine === "mysql") {
    for (const name of ["query", "execute"]) {
      wrap(MysqlConnection.prototype, name, (send, args) => {
        const sql = args[0].sql ?? args[0];
        if (sql.startsWith("KILL QUERY")) return send(...args);
        const sending = () =>
          new Promise((resolve, reject) =>
            send(...args.slice(0, -1), (error, ...results) =>
              error ? reject(error) : resolve(results),
            ),
          );
        const callback = args.at(-1);
        promised(sql, sending).then((results) => callback(null, ...results), callback);
      });
    }
  } else if (db.client.reserve) {
    const around = (send, args) => promised(args[0], () => send(...args));
    if (db.latestTx()) wrap(db.latestTx(), "unsafe", around);
    wrap(db.client, "reserve", async (reserve) => {
      const reserved = await reserve();
      wrap(reserved, "unsafe", around);
      return reserved;
    });
  } else {
    const around = (send, args) => promised(args[0], () => send(...args));
    wrap(db.name ? pg.Client.prototype : db.client, "query", around);
    if (db.latestTx) {
      if (db.latestTx()) wrap(db.latestTx(), "query", around);
      wrap(db.client, "transaction", (transaction, [work]) =>
        transaction((tx) => {
          wrap(tx, "query", around);
          return work(tx);
        }),
      );
    }
  }
  return {
    [Symbol.dispose]() {
      for (const spy of spies) spy.mockRestore();
    },
  };
}

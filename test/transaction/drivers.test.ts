import { EventEmitter } from "node:events";
import { Kysely } from "kysely";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { kysely, mysql, postgres } from "../../src/transaction/index.js";
import { driverOf } from "../../src/transaction/run/driver.js";
import { runAsync } from "../../src/transaction/sql/script.js";
import { kyselyDialects, onEach, openSqlite, urls } from "./support/databases.js";
import { relayTo } from "./support/relay.js";
import {
  createItems,
  failureOf,
  range,
  settingN,
  sumOfN,
  updating,
  watched,
} from "./support/updates.js";
import { expectVersionRefused, without } from "./support/upgrades.js";

onEach(["pg", "mysql2"], (db) => {
  beforeEach(() => createItems(db, 50));
  const isMysql = db.engine === "mysql";
  const wrap = isMysql ? mysql : postgres;
  const set = (driver, rows = settingN(3)) => updating(driver, "items", rows);

  async function taken() {
    const connection = await db.client[isMysql ? "getConnection" : "connect"]();
    onTestFinished(async () => {
      await connection.query("ROLLBACK");
      connection.release();
    });
    return connection;
  }

  /** What a user might write around a client. Each statement goes to the next of the connections. */
  function standIn(connections) {
    let turn = 0;
    const next =
      (name) =>
      (...query) =>
        connections[turn++ % connections.length][name](...query);
    return Object.assign(new EventEmitter(), {
      query: next("query"),
      execute: next("execute"),
      unprepare() {},
    });
  }

  test("a new driver that is really a pool is refused before it writes", async () => {
    const pool = standIn([await taken(), await taken()]);
    const send = async ({ sql, parameters }) => {
      const result = await pool.query(sql, parameters);
      return isMysql
        ? { rows: result[0], matched: result[0].affectedRows }
        : { ...result, matched: result.rowCount };
    };
    const { dialect } = db.driver["~adapter"];
    const driver = driverOf({
      dialect,
      run: (job) => runAsync(job({ inTransaction: false }), send),
    });
    const error = await failureOf(set(driver, [...settingN(3), [99, { n: 1 }]]).execute());
    expect(error.message).toContain("does not hold a transaction");
    expect(await sumOfN(db.query)).toBe(0);
  });

  test("a wrapper around one connection works, and one around several is refused", async () => {
    const connections = [await taken(), await taken()];
    const { signal } = new AbortController();
    expect(await set(wrap(standIn([connections[0]]))).execute({ signal })).toEqual({
      rowsUpdated: 3,
    });
    const error = await failureOf(set(wrap(standIn(connections)), settingN(3, 2)).execute());
    expect(error.message).toContain("does not hold a transaction");
    expect(await sumOfN(db.query)).toBe(3);
  });

  test("a wrapper that also has the client's other methods is no version of it", async () => {
    const wrapper = Object.assign(standIn([await taken()]), {
      changeUser() {},
      escapeLiteral() {},
    });
    expect(await set(wrap(wrapper)).execute()).toEqual({ rowsUpdated: 3 });
  });

  test("an option that a class gives as null is left out", async () => {
    class Options {
      get signal() {
        return null;
      }
    }
    expect(await set(db.driver).execute(new Options())).toEqual({ rowsUpdated: 3 });
  });

  test.each(
    isMysql
      ? ["connection", "connection.threadId", "connection.config"]
      : ["processID", "secretKey", "connection"],
  )("a version of the client with no %s is refused, as it could not cancel", async (member) => {
    const name = isMysql ? "mysql2" : "pg";
    const upgraded = without(await taken(), member);
    expectVersionRefused(() => wrap(upgraded), name, member);

    const lend = async () => Object.create(upgraded, { release: { value() {} } });
    const pool = Object.assign(
      standIn([]),
      isMysql ? { getConnection: lend } : { totalCount: 1, connect: lend },
    );
    expect((await failureOf(set(wrap(pool)).execute())).message).toContain(
      `This version of ${name}`,
    );
  });

  test.each(["a pool", "a connection", "Kysely"])(
    "through %s, a small run takes few round trips more than a loop",
    async (kind) => {
      using relay = await relayTo(db.settings.uri ?? urls.postgres);
      const pool = isMysql
        ? mysql2.createPool({ uri: relay.url })
        : new pg.Pool({ ...db.settings, connectionString: relay.url });
      const connection = await pool[isMysql ? "getConnection" : "connect"]();
      onTestFinished(() => {
        connection.release();
        return pool.end();
      });
      const dialect = kyselyDialects[isMysql ? "mysql" : "pg"]({ client: pool });
      const driver =
        kind === "Kysely"
          ? kysely(new Kysely({ dialect }))
          : wrap(kind === "a pool" ? pool : connection);
      // A single connection is asked for its columns and its state, and gets a savepoint. mysql2 then prepares the UPDATE.
      const onConnection = kind === "a connection" ? (isMysql ? 4 : 3) : 2;
      // Kysely prepares nothing, but proves its transaction, which on PostgreSQL takes two statements.
      const extra = kind === "Kysely" ? (isMysql ? 3 : 4) : onConnection;
      await set(driver).execute();
      for (const count of [1, 5, 8, 15, 16, 20, 50]) {
        const trips = await relay.roundTripsOf(() => set(driver, settingN(count, count)).execute());
        const loop = count + 2;
        expect([count, trips <= (count < 20 ? loop + extra : 12)], `${trips} trips`).toEqual([
          count,
          true,
        ]);
      }
    },
  );

  test.runIf(isMysql)("foreign keys are looked for only if an indexed column is set", async () => {
    await db.script("CREATE INDEX by_label ON items (label)");
    const looks = async (values) => {
      const { driver, sent } = watched(db.driver);
      await set(
        driver,
        range(20).map((id) => [id, values]),
      ).execute();
      return sent.some((sql) => sql.includes("KEY_COLUMN_USAGE"));
    };
    expect([await looks({ n: 1 }), await looks({ LABEL: "new" })]).toEqual([false, true]);
  });
});

onEach(["Kysely on SQLite", "Kysely on MySQL"], (db) => {
  test("a Kysely transaction that has ended is refused", async () => {
    await createItems(db, 3);
    const update = await db.kysely.transaction().execute(async (trx) => {
      await updating(kysely(trx), "items", settingN(1)).execute();
      return updating(kysely(trx), "items", settingN(3));
    });
    expect((await failureOf(update.execute())).message).toContain("already committed");
    expect(await sumOfN(db.query)).toBe(1);
  });
});

test("a version of Kysely whose executor has changed is refused", () => {
  const instance = new Kysely({ dialect: kyselyDialects.sqlite(openSqlite()) });
  expectVersionRefused(() => kysely(without(instance, "getExecutor")), "Kysely", "getExecutor");
  const withExecutor = (executor) => () => kysely({ getExecutor: () => executor });
  for (const member of ["provideConnection", "transformQuery", "compileQuery"])
    expectVersionRefused(withExecutor(without(instance.getExecutor(), member)), "Kysely", member);
  const compileQuery = { value: (node) => node.renamed.table };
  const changed = Object.create(instance.getExecutor(), { compileQuery });
  expectVersionRefused(withExecutor(changed), "Kysely", "UpdateQueryNode");
});

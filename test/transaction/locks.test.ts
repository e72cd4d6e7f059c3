import { Kysely } from "kysely";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { beforeEach, expect, test, vi } from "vitest";
import { kysely, mysql, postgres } from "../../src/transaction/index.js";
import { isSecondRun, kyselyDialects, onEach } from "./support/databases.js";
import { blocked, connectionTo, holding } from "./support/servers.js";
import {
  createItems,
  failureOf,
  range,
  settingN,
  sumOfN,
  updating,
  watched,
} from "./support/updates.js";

/** The numbers from 1 to `count`, in an order that is neither the index's nor the table's. */
const shuffled = (count) => range(count, 0).map((at) => ((at * 37 + 20) % count) + 1);

onEach(["pg", "mysql2"], (db) => {
  const isMysql = db.engine === "mysql";

  // A value in `extra` needs the form of batch that has a parameter for each cell, or a group of its own.
  const ways = {
    "the same columns": () => ({ n: 1 }),
    "different columns": (id) => (id % 2 ? { n: 1 } : { label: "new" }),
    "columns that cannot share a statement": (id) =>
      id % 2 ? { n: 1 } : { extra: Buffer.from("a") },
  };

  test.each([50, 40_000].flatMap((size) => Object.keys(ways).map((way) => [way, size])))(
    "a batch that sets %s locks in call order, in a table of %i rows",
    async (way, size) => {
      await createItems(db, size);
      await db.script(
        `ALTER TABLE items ADD extra ${isMysql ? "blob" : "bytea"}; ANALYZE ${isMysql ? "TABLE" : ""} items`,
      );
      const ids = shuffled(50);
      await using holder = await holding(db, `id = ${ids[25]}`);
      const running = updating(
        db.driver,
        "items",
        ids.map((id) => [id, ways[way](id)]),
      ).execute();
      await blocked(db);
      const isFree = async (id) =>
        (await db.query(`SELECT id FROM items WHERE id = ${id} FOR UPDATE SKIP LOCKED`)).length ===
        1;
      const free = [];
      for (const id of ids) if (await isFree(id)) free.push(id);
      await holder.query("ROLLBACK");
      expect(await running).toEqual({ rowsUpdated: 50 });
      expect(free).toEqual(ids.slice(26));
    },
  );

  test("two runs in the same order never deadlock, whichever columns their rows set", async () => {
    await createItems(db, 200);
    const run = (ids) =>
      updating(
        db.driver,
        "items",
        ids.map((id) => [id, ways["different columns"](id)]),
      ).execute();
    for (const ids of range(20).map((round) => (round % 2 ? range(200) : shuffled(200)))) {
      expect(await Promise.all([run(ids), run(ids.slice(1))])).toEqual([
        { rowsUpdated: 200 },
        { rowsUpdated: 199 },
      ]);
    }
  });

  test("12 aborts on a pool of 2 leave no session waiting", async () => {
    await createItems(db, 40);
    const pool = isMysql
      ? mysql2.createPool({ ...db.settings, connectionLimit: 2 })
      : new pg.Pool({ ...db.settings, application_name: db.name, max: 2 });
    const driver = isMysql ? mysql(pool) : postgres(pool);
    await using _holder = await holding(db, "id = 1");
    for (const _ of range(6)) {
      const controller = new AbortController();
      const { signal } = controller;
      const failures = range(2).map(() =>
        failureOf(updating(driver, "items", settingN(40)).execute({ signal })),
      );
      await blocked(db, 2);
      controller.abort();
      for (const { code } of await Promise.all(failures)) expect(code).toBe("STEPCHAIN_ABORTED");
    }
    await blocked(db, 0);
    await pool.end();
  });

  test("an abort on a single connection cancels the statement, and the caller's transaction goes on", async () => {
    await createItems(db, 40);
    await using _holder = await holding(db, "id = 30");
    await using caller = await connectionTo(db);
    await caller.query("BEGIN");
    await caller.query("UPDATE items SET n = 100 WHERE id = 40");
    const controller = new AbortController();
    const failure = failureOf(
      updating(caller.wrap(), "items", settingN(30)).execute({ signal: controller.signal }),
    );
    await blocked(db);
    controller.abort();
    expect((await failure).code).toBe("STEPCHAIN_ABORTED");
    await caller.query("COMMIT");
    expect(await sumOfN(db.query)).toBe(100);
  });

  test.each(
    isMysql
      ? ["SET max_statement_time = 0.5", "SET innodb_lock_wait_timeout = 1"]
      : ["SET statement_timeout = 500", "SET lock_timeout = 200"],
  )("after %s, a batch that times out ends the run", async (setting) => {
    await createItems(db, 40);
    await using _holder = await holding(db, "id = 40");
    await using client = await connectionTo(db);
    await client.query(setting);
    const { driver, updates } = watched(client.wrap());
    const error = await failureOf(updating(driver, "items", settingN(40)).execute({ retries: 1 }));
    expect(error).toMatchObject({ code: "STEPCHAIN_DATABASE_ERROR", table: "items" });
    expect(updates().length).toBeLessThan(2);
    expect(await sumOfN(db.query)).toBe(0);
  });
});

onEach(
  ["pg", "mysql2", "Kysely on PostgreSQL", "Kysely on postgres.js", "Kysely on MySQL"],
  (db, setup) => {
    beforeEach(() => createItems(db, 40));
    const run = (driver, options) => updating(driver, "items", settingN(40)).execute(options);

    test("a batch that someone cancels on the server ends the run", async () => {
      await using _holder = await holding(db, "id = 40");
      const failure = failureOf(run(db.driver));
      const [id] = await blocked(db);
      await db.query(
        db.engine === "mysql" ? `KILL QUERY ${id}` : `SELECT pg_cancel_backend(${id})`,
      );
      expect((await failure).code).toBe("STEPCHAIN_DATABASE_ERROR");
      expect(await sumOfN(db.query)).toBe(0);
    });

    async function expectAbortCancels(driver) {
      const controller = new AbortController();
      const failure = failureOf(run(driver, { signal: controller.signal }));
      await blocked(db);
      controller.abort();
      expect((await failure).code).toBe("STEPCHAIN_ABORTED");
      await blocked(db, 0);
    }

    test("an abort cancels the statement while its row is still locked", async () => {
      await using holder = await holding(db, "id = 40");
      await expectAbortCancels(db.driver);
      await holder.query("ROLLBACK");
      expect(await sumOfN(db.query)).toBe(0);
      expect(await run(db.driver)).toEqual({ rowsUpdated: 40 });
    });

    test("so it does while the whole table is locked", async () => {
      await using holder = await connectionTo(db);
      const isMysql = db.engine === "mysql";
      await holder.query(isMysql ? "LOCK TABLES items WRITE" : "BEGIN; LOCK TABLE items");
      const waiting = isMysql
        ? `SELECT id FROM information_schema.PROCESSLIST WHERE db = '${db.name}' AND state LIKE 'Waiting for table%'`
        : "SELECT pid FROM pg_locks WHERE relation = 'items'::regclass AND NOT granted";
      const expectWaiting = (count) =>
        vi.waitFor(async () => expect(await db.query(waiting)).toHaveLength(count), 20_000);
      const controller = new AbortController();
      const failure = failureOf(run(db.driver, { signal: controller.signal }));
      await expectWaiting(1);
      controller.abort();
      expect((await failure).code).toBe("STEPCHAIN_ABORTED");
      await expectWaiting(0);
    });

    test.runIf(setup === "Kysely on PostgreSQL")(
      "and behind a pooler, which gives each client a process id of its own making",
      async () => {
        const client = new pg.Pool({ ...db.settings, application_name: db.name });
        client.on("connect", (one) => Object.assign(one, { processID: 2 ** 31 - 1 }));
        await using instance = new Kysely({ dialect: kyselyDialects.pg({ client }) });
        await using _holder = await holding(db, "id = 40");
        await expectAbortCancels(kysely(instance));
      },
    );

    test("aborts end their runs even if they hold every connection of the pool", async () => {
      await using holder = await holding(db, "id = 1");
      const controller = new AbortController();
      const failures = range(4).map(() => failureOf(run(db.driver, { signal: controller.signal })));
      await blocked(db, 4);
      controller.abort();
      for (const { code } of await Promise.all(failures)) expect(code).toBe("STEPCHAIN_ABORTED");
      await holder.query("ROLLBACK");
      expect(await updating(db.driver, "items", settingN(1, 0)).execute()).toEqual({
        rowsUpdated: 1,
      });
      expect(await db.query("SELECT id FROM items WHERE n > 0 FOR UPDATE")).toEqual([]);
    });

    test.runIf(isSecondRun && setup === "Kysely on PostgreSQL")(
      "Kysely 0.29 cancels inside a transaction too",
      async () => {
        await using _holder = await holding(db, "id = 40");
        await db.inCallers((driver) => expectAbortCancels(driver).then(() => true));
        expect(await sumOfN(db.query)).toBe(0);
      },
    );
  },
);

import { sql, TransactionRollbackError } from "drizzle-orm";
import { drizzle as onD1 } from "drizzle-orm/d1";
import { drizzle as onMysqlProxy } from "drizzle-orm/mysql-proxy";
import { drizzle as onMysql } from "drizzle-orm/mysql2";
import { integer, pgEnum, pgSchema, pgView, withReplicas } from "drizzle-orm/pg-core";
import { drizzle as onPgProxy } from "drizzle-orm/pg-proxy";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import { drizzle as onSqliteProxy } from "drizzle-orm/sqlite-proxy";
import mysql2 from "mysql2/promise";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { drizzle, increment, transaction } from "../../../src/transaction/index.js";
import { testEndings } from "../support/endings.js";
import { blocked, holding } from "../support/servers.js";
import { createItems, failureOf, range, settingN, sumOfN, updating } from "../support/updates.js";
import { expectVersionRefused, without } from "../support/upgrades.js";
import { everyClient, isDrizzle1, itemsOn, onDrizzle, postgresJsOn } from "./clients.js";

const count = 20;
const lastIsNegative = [...settingN(count - 1), [count, { n: -1 }]];

/** A suite with a new table `items` for each test. `set(orm, rows)` gives a transaction on it. */
function withItems(names, suite) {
  onDrizzle(names, (db, open) => {
    const items = itemsOn(db);
    beforeEach(() => createItems(db, count));
    const set = (orm, rows = settingN(count)) => updating(drizzle(orm, { items }), "items", rows);
    suite({ db, open, items, set, total: () => sumOfN(db.query) });
  });
}

withItems(everyClient, ({ db, open, items, set, total }) => {
  test("a failure names its row, writes nothing, and leaves the client usable", async () => {
    expect(await failureOf(set(open(), lastIsNegative).execute())).toMatchObject({
      code: "STEPCHAIN_DATABASE_ERROR",
      key: { id: count },
    });
    const missing = await failureOf(set(open(), settingN(count + 1)).execute());
    expect(missing.code).toBe("STEPCHAIN_MISSING_ROW");
    expect(await total()).toBe(0);
    await set(open()).execute();
    expect(await total()).toBe(count);
  });

  test("20 concurrent transfers lose nothing", async () => {
    await set(open(), [[1, { n: 100 }]]).execute();
    const transfer = [
      [1, { n: increment(-3) }],
      [2, { n: increment(3) }],
    ];
    await Promise.all(range(20).map(() => set(open(), transfer).execute()));
    const rows = await open().select().from(items).orderBy(items.id).limit(2);
    expect(rows.map(({ n }) => n)).toEqual([40, 60]);
  });

  test("explain writes nothing, and the logger hears what execute then sends", async () => {
    const logged = [];
    const logger = { logQuery: (...query) => logged.push(JSON.stringify(query)) };
    const update = set(open({ logger }));
    const batched = db.engine !== "sqlite";
    expect(await update.explain()).toMatchObject([{ table: "items", rows: count, batched }]);
    expect(await total()).toBe(0);
    await update.execute();
    expect(logged.filter((line) => line.startsWith('["UPDATE'))).toHaveLength(batched ? 1 : count);
  });

  test("a logger that throws fails the run, which is rolled back", async () => {
    const logQuery = (sql) => {
      if (/^UPDATE.*label/.test(sql)) throw new Error("the log is full");
    };
    const rows = [...settingN(2), [3, { label: "new" }]];
    const error = await failureOf(set(open({ logger: { logQuery } }), rows).execute());
    expect(error.message).toContain("the log is full");
    expect(await total()).toBe(0);
  });

  test.each(["session", "session.client", "session.logger", "delete"])(
    "a version with no %s is refused",
    (member) => {
      expectVersionRefused(() => drizzle(without(open(), member), { items }), "Drizzle", member);
    },
  );

  test("it takes a whole schema module, and refuses anything else by name", () => {
    const driver = drizzle(open(), {
      items,
      links: pgView("links", { id: integer() }).existing(),
      role: pgEnum("role", ["a"]),
      limit: 3,
    });
    expect(() => transaction(driver).updateTable("links")).toThrow(
      'no table "links". It has: items',
    );
    for (const tables of [undefined, {}, items])
      expect(() => drizzle(open(), tables)).toThrow("needs an object of Drizzle tables");
    expect(() => drizzle(open().$client, { items })).toThrow("needs a Drizzle database");
  });
});

const asynchronous = everyClient.filter((name) => name !== "better-sqlite3");

withItems(asynchronous, ({ db, open, items, set, total }) => {
  test("a rollback of tx undoes the run, and a commit keeps it", async () => {
    const rolledBack = open().transaction(async (tx) => {
      await set(tx).execute();
      expect(await tx.select({ n: items.n }).from(items).limit(1)).toEqual([{ n: 1 }]);
      tx.rollback();
    });
    await expect(rolledBack).rejects.toThrow(TransactionRollbackError);
    expect(await total()).toBe(0);
    await open().transaction((tx) => tx.transaction((nested) => set(nested).execute()));
    expect(await total()).toBe(count);
  });

  test("a run that fails inside tx undoes only itself, even beside another", async () => {
    await open().transaction(async (tx) => {
      await tx.update(items).set({ n: 5 });
      const [error] = await Promise.all([
        failureOf(set(tx, lastIsNegative).execute()),
        set(tx, [[1, { n: 6 }]]).execute(),
      ]);
      expect(error.key).toEqual({ id: count });
    });
    expect(await total()).toBe(5 * count + 1);
  });

  test("a tx that has ended is refused, and so is executeSync", async () => {
    const update = await open().transaction(async (tx) => set(tx));
    expect((await failureOf(update.execute())).message).toMatch(/has ended|is closed/);
    expect(() => set(open()).executeSync()).toThrow("needs a synchronous client");
    expect(await total()).toBe(0);
  });

  // Drizzle 1.0 takes no cache.
  test.skipIf(isDrizzle1)(
    "Drizzle's cache drops the table's queries, and one that is down refuses the run",
    async () => {
      const entry = "drizzle-orm/cache/core";
      const { Cache } = await import(entry);
      const kept = new Map();
      const cache = Object.assign(new Cache(), {
        strategy: () => "all",
        get: async (key) => kept.get(key),
        put: async (key, rows) => void kept.set(key, rows),
        onMutate: vi.fn(async ({ tables }) => tables.includes("items") && kept.clear()),
      });
      const orm = open({ cache });
      const first = async () => (await orm.select().from(items).limit(1))[0].n;
      expect([await first(), kept.size]).toEqual([0, 1]);
      await set(orm).execute();
      expect(await first()).toBe(1);

      cache.onMutate.mockRejectedValueOnce(new Error("the cache is down"));
      await failureOf(set(orm, settingN(count, 2)).execute());
      expect(await total()).toBe(count);
    },
  );

  test.runIf(db.engine === "postgres")("a table in a schema, through withReplicas", async () => {
    const [{ name }] = await db.query("SELECT current_schema() AS name");
    const schema = name === "public" ? "sales" : name;
    if (name === "public")
      await db.script("CREATE SCHEMA sales; ALTER TABLE items SET SCHEMA sales");
    const stock = pgSchema(schema).table("items", { id: integer(), amount: integer("n") });
    const driver = drizzle(withReplicas(open(), [onPgProxy(vi.fn())]), { stock });
    await updating(driver, "stock", [[1, { amount: 4 }]]).execute();
    expect(await db.query(`SELECT n FROM ${schema}.items WHERE id = 1`)).toEqual([{ n: 4 }]);
  });
});

withItems(["better-sqlite3"], ({ open, set, total }) => {
  test("executeSync joins a synchronous transaction", async () => {
    const rolledBack = () =>
      open().transaction((tx) => {
        expect(set(tx).executeSync()).toEqual({ rowsUpdated: count });
        tx.rollback();
      });
    expect(rolledBack).toThrow(TransactionRollbackError);
    expect(await total()).toBe(0);

    const late = open().transaction((tx) => {
      set(tx, settingN(count, 2)).executeSync();
      expect(() => set(tx, lastIsNegative).executeSync()).toThrow("CHECK constraint failed");
      return set(tx);
    });
    expect(() => late.executeSync()).toThrow("has ended");
    expect(await total()).toBe(2 * count);
  });
});

onDrizzle(asynchronous, (db, open, name) => {
  const items = itemsOn(db);
  beforeEach(() => createItems(db, count));
  const inCallers = (work) =>
    open().transaction(async (tx) => {
      const query = async (text) => tx.execute(sql.raw(text));
      if (!(await work(drizzle(tx, { items }), query))) tx.rollback();
    });
  testEndings(db, inCallers, { isPostgresJs: name === "postgres.js" });
});

withItems(["mysql2"], ({ db, set, total }) => {
  test.each(["autocommit = 0", "completion_type = CHAIN"])(
    "with %s, a tx that has ended is refused too, as nobody would commit its rows",
    async (setting) => {
      await using client = mysql2.createPool(db.settings);
      client.pool.on("connection", (connection) => connection.query(`SET ${setting}`));
      const late = await onMysql({ client }).transaction(async (tx) => {
        await set(tx).execute();
        return set(tx, settingN(count, 2));
      });
      expect((await failureOf(late.execute())).code).toBe("STEPCHAIN_BAD_INPUT");
      expect(await total()).toBe(count);
    },
  );
});

const onServers = asynchronous.filter((name) => name !== "PGlite");

withItems(onServers, ({ db, open, set, total }) => {
  test.each(["db", "tx"])("an abort on %s cancels a statement that waits", async (where) => {
    await using _holder = await holding(db, `id = ${count}`);
    const controller = new AbortController();
    const run = (orm) => failureOf(set(orm).execute({ signal: controller.signal }));
    const failing = where === "db" ? run(open()) : open().transaction(run);
    await blocked(db);
    controller.abort();
    expect((await failing).code).toBe("STEPCHAIN_ABORTED");
    await blocked(db, 0);
    expect(await total()).toBe(0);
  });

  test("a connection that is killed midway writes nothing, and the pool goes on", async () => {
    await using holder = await holding(db, `id = ${count}`);
    const failing = failureOf(set(open()).execute({ batch: false }));
    const [id] = await blocked(db);
    await db.query(db.engine === "mysql" ? `KILL ${id}` : `SELECT pg_terminate_backend(${id})`);
    expect((await failing).code).toBe("STEPCHAIN_DATABASE_ERROR");
    await holder.query("ROLLBACK");
    expect(await total()).toBe(0);
    await Promise.all(range(8).map(() => set(open(), [[1, { n: increment(1) }]]).execute()));
    expect(await total()).toBe(8);
  });
});

withItems(["postgres.js"], ({ db, open, set, total }) => {
  function openWith(options) {
    const client = postgresJsOn(db, options);
    onTestFinished(() => client.end({ timeout: 0 }));
    return onPostgresJs({ client });
  }

  test("a batch that is given up does not fail the transaction", async () => {
    await db.script(`
      CREATE OR REPLACE FUNCTION alone() RETURNS boolean LANGUAGE sql
        AS $$ SELECT current_query() NOT LIKE '%FROM%' $$;
      ALTER TABLE items ADD CHECK (alone()) NOT VALID`);
    await set(open()).execute();
    await open().transaction((tx) => set(tx, settingN(count, increment(1))).execute());
    expect(await total()).toBe(2 * count);
  });

  test.each(["unsafe", "typed", "options.max"])("a version with no %s is refused", (member) => {
    const orm = Object.create(open(), {
      session: { value: without(open().session, `client.${member}`) },
    });
    expectVersionRefused(() => set(orm), "postgres.js", member);
  });

  test("drizzle.mock() serves for toSQL, and cannot run", async () => {
    const update = set(onPostgresJs.mock());
    expect(update.toSQL()).toHaveLength(1);
    expect((await failureOf(update.execute())).message).toContain("has no sql.unsafe()");
  });

  test("an abort cancels through the public cancel(), if that is all a query has", async () => {
    const orm = openWith({});
    const { begin } = orm.$client;
    const plain = (scope) => ({
      ...scope,
      savepoint: async (work) => plain(await scope.savepoint(work)),
      unsafe: (...query) => without(scope.unsafe(...query), "canceller"),
    });
    orm.$client.begin = (work) => begin((scope) => work(plain(scope)));
    await using _holder = await holding(db, `id = ${count}`);
    const controller = new AbortController();
    const failing = failureOf(set(orm).execute({ signal: controller.signal }));
    await blocked(db);
    controller.abort();
    expect((await failing).code).toBe("STEPCHAIN_ABORTED");
  });

  test("a catalog that cannot be read does not fail the transaction", async () => {
    const orm = openWith({});
    const { begin } = orm.$client;
    const barring = (scope) => ({
      ...scope,
      unsafe: (sql, values) =>
        sql.includes("pg_index") ? scope.unsafe("SELECT 1 / 0") : scope.unsafe(sql, values),
    });
    orm.$client.begin = (work) => begin((scope) => work(barring(scope)));
    expect(await set(orm).execute()).toEqual({ rowsUpdated: count });
    expect(await total()).toBe(count);
  });

  test("a COMMIT that is refused is reported as such", async () => {
    await db.script(`UPDATE items SET label = id;
      ALTER TABLE items ADD UNIQUE (label) DEFERRABLE INITIALLY DEFERRED`);
    const error = await failureOf(set(open(), [[1, { n: 1, label: "2" }]]).execute());
    expect([error.code, error.cause.code]).toEqual(["STEPCHAIN_DATABASE_ERROR", "23505"]);
    expect(await total()).toBe(0);
  });

  test("a pool of one joins a raw BEGIN, and otherwise commits", async () => {
    const orm = openWith({ max: 1, fetch_types: false, prepare: false });
    await orm.$client`BEGIN`;
    await set(orm).execute();
    await orm.$client`ROLLBACK`;
    expect(await total()).toBe(0);
    await set(orm).explain();
    await set(orm).execute();
    expect(await total()).toBe(count);
  });

  test("an abort ends the wait for a connection", async () => {
    const orm = openWith({ max: 2 });
    const taken = [await orm.$client.reserve(), await orm.$client.reserve()];
    const error = await failureOf(set(orm).execute({ signal: AbortSignal.timeout(20) }));
    expect(error.code).toBe("STEPCHAIN_ABORTED");
    for (const connection of taken) connection.release();
    await Promise.all(range(4).map(() => set(orm, [[1, { n: increment(1) }]]).execute()));
    expect(await total()).toBe(4);
  });

  // The server ends the connection at each statement in turn, and at last at COMMIT.
  test("a connection lost at any statement leaves all the rows or none", async () => {
    const outcomes = [];
    for (let fatal = 1; outcomes.at(-1) !== "written"; fatal++) {
      const orm = openWith({ max: 2 });
      let sent = 0;
      const begin = orm.$client.begin;
      const dying = (scope) => ({
        typed: scope.typed,
        savepoint: async (work) => dying(await scope.savepoint(work)),
        unsafe(...query) {
          sent++;
          if (sent !== fatal) return scope.unsafe(...query);
          return scope.unsafe("SELECT pg_terminate_backend(pg_backend_pid())");
        },
      });
      orm.$client.begin = (work) => begin((scope) => work(dying(scope)));
      const outcome = await set(orm)
        .execute()
        .then(
          () => "written",
          (error) => error.code,
        );
      outcomes.push(outcome);
      expect(await total()).toBe(outcome === "written" ? count : 0);
    }
    expect(outcomes.length).toBeGreaterThan(5);
    expect(new Set(outcomes)).toEqual(new Set(["STEPCHAIN_DATABASE_ERROR", "written"]));

    await db.script(`
      CREATE OR REPLACE FUNCTION die() RETURNS trigger LANGUAGE plpgsql
        AS $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NEW; END $$;
      CREATE CONSTRAINT TRIGGER die AFTER UPDATE ON items INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION die()`);
    const error = await failureOf(set(openWith({}), settingN(count, 2)).execute());
    expect(error.code).toBe("STEPCHAIN_UNKNOWN_OUTCOME");
    expect(await total()).toBe(count);
  });
});

withItems(["PGlite"], ({ open, items }) => {
  const columns = Symbol.for("drizzle:Columns");
  const changed = (parts) => () =>
    drizzle(open(), { items: Object.assign(Object.create(items), parts) });

  test("a version whose tables or columns have changed is refused", () => {
    expectVersionRefused(changed({ [columns]: undefined }), "Drizzle", "Columns");
    for (const member of ["dataType", "columnType", "onUpdateFn", "mapToDriverValue"])
      expectVersionRefused(
        changed({ [columns]: { id: without(items.id, member) } }),
        "Drizzle",
        member,
      );
  });

  test("a driver that has transactions, but is not supported, is told so", () => {
    const session = { constructor: { [Symbol.for("drizzle:entityKind")]: "LibSQLSession" } };
    expect(() => drizzle(Object.assign(Object.create(open()), { session }), { items })).toThrow(
      "does not support this Drizzle driver (LibSQLSession)",
    );
  });
});

test.each([
  ["PgRemoteSession", "postgres", onPgProxy],
  ["MySqlRemoteSession", "mysql", onMysqlProxy],
  ["SQLiteRemoteSession", "sqlite", onSqliteProxy],
  ["SQLiteD1Session", "sqlite", onD1],
])("%s cannot hold a transaction, and is refused", (name, engine, wrap) => {
  const client = vi.fn();
  expect(() => drizzle(wrap(client), { items: itemsOn({ engine }) })).toThrow(
    expect.objectContaining({
      code: "STEPCHAIN_BAD_INPUT",
      message: expect.stringContaining(
        `cannot hold a transaction on this Drizzle driver (${name})`,
      ),
    }),
  );
  expect(client).not.toHaveBeenCalled();
});

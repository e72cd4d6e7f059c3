import { join } from "node:path";
import knexOn from "knex";
import {
  afterAll,
  beforeAll,
  beforeEach,
  describe,
  expect,
  onTestFinished,
  test,
  vi,
} from "vitest";
import { custom, increment, json } from "../../src/transaction/index.js";
import { emptyPglite } from "../support/pglite.js";
import { scratchProject } from "../support/project.js";
import { postgresJsOn } from "./drizzle/clients.js";
import { onEach, openSqlite } from "./support/databases.js";
import { testEndings } from "./support/endings.js";
import { testSentKeys } from "./support/keys.js";
import { prismaOn } from "./support/prisma.js";
import { recipe } from "./support/recipes.js";
import { createItems, failureOf, range, settingN, sumOfN, updating } from "./support/updates.js";

const count = 20;
const set = (driver, rows = settingN(count)) => updating(driver, "items", rows);

function throughKnex(knex) {
  return {
    outside: knex,
    inTransaction: (work) => knex.transaction(work),
    setAll: (trx, n) => trx("items").update({ n }),
    raw: (trx, sql) => trx.raw(sql),
    close: () => knex.destroy(),
  };
}

/** Prisma reads a `Decimal` and a time of day as values that an application sends as text. */
function withPlainKey({ indexed }) {
  if (indexed instanceof Date && indexed.getUTCFullYear() === 1970)
    return { indexed: indexed.toISOString().slice(11, 19) };
  return { indexed: indexed.isInteger ? String(indexed) : indexed };
}

// Each client by the name of its recipe in the manual. `setAll` is a write in the client's own way.
const clients = {
  inPrisma: {
    setup: "pg",
    async open(db) {
      const prisma = await prismaOn(db);
      return {
        outside: prisma,
        inTransaction: (work, timeout = 60_000) =>
          prisma.$transaction(work, { timeout, maxWait: 60_000 }),
        setAll: (tx, n) => tx.item.updateMany({ data: { n } }),
        raw: (tx, sql) => tx.$executeRawUnsafe(sql),
        read: async (sql) => (await prisma.$queryRawUnsafe(sql)).map(withPlainKey),
        close: () => prisma.$disconnect(),
      };
    },
  },
  inPostgresJs: {
    setup: "pg",
    open(db) {
      const sql = postgresJsOn(db);
      return {
        outside: Object.assign(sql, { savepoint: (work) => work(sql) }),
        inTransaction: (work) => sql.begin(work),
        setAll: (tx, n) => tx`UPDATE items SET n = ${n}`,
        raw: (tx, text) => tx.unsafe(text),
        read: (text) => sql.unsafe(text),
        close: () => sql.end(),
      };
    },
  },
  inKnexOnPostgres: {
    setup: "pg",
    open: (db) => throughKnex(knexOn({ client: "pg", connection: db.settings })),
  },
  inKnexOnMysql: {
    setup: "mysql2",
    open: (db) => throughKnex(knexOn({ client: "mysql2", connection: db.settings })),
  },
  inKnexOnSqlite: {
    setup: "better-sqlite3",
    open(db) {
      const connection = { filename: ":memory:" };
      const knex = knexOn({ client: "better-sqlite3", connection, useNullAsDefault: true });
      // The test reads the same database in memory.
      knex.client.acquireRawConnection = async () => db.client;
      return throughKnex(knex);
    },
  },
};

const text = `it's "a" \\ {b,c} $1 ? \\? :name é😀`;

/** For each column, its type, a value, and how SQL shows that it arrived. */
const samples = {
  postgres: {
    words: ["text", text, "words IS NOT NULL"],
    dated: ["text", "2024-01-02T03:04:05.000Z", "dated = '2024-01-02T03:04:05.000Z'"],
    huge: ["bigint", 2n ** 63n - 1n, "huge = 9223372036854775807"],
    exact: ["numeric", "0.12345678901234567890", "exact = 0.12345678901234567890"],
    ratio: ["float8", 0.1 + 0.2, "ratio = 0.30000000000000004"],
    flag: ["boolean", true, "flag"],
    instant: ["timestamptz", new Date(1e12 + 1), "instant = '2001-09-09 01:46:40.001Z'"],
    document: ["jsonb", json({ a: [1] }), `document = '{"a": [1]}'`],
    list: ["text[]", ["a,b", null], `list = ARRAY['a,b', NULL]`],
    instants: ["timestamptz[]", [new Date(1e12)], "instants[1] = '2001-09-09 01:46:40Z'"],
    bytes: ["bytea", Buffer.from([0, 255]), "encode(bytes, 'hex') = '00ff'"],
  },
  mysql: {
    words: ["text", text, "words IS NOT NULL"],
    huge: ["bigint", 2n ** 63n - 1n, "huge = 9223372036854775807"],
    document: ["json", json({ a: [1] }), `document = '{"a":[1]}'`],
    bytes: ["blob", Buffer.from([0, 255]), "hex(bytes) = '00FF'"],
  },
  sqlite: {
    words: ["text", text, "words IS NOT NULL"],
    digits: ["text", 12, "digits = '12'"],
    huge: ["integer", 2n ** 63n - 1n, "huge = 9223372036854775807"],
    document: ["text", json({ a: [1] }), `document = '{"a":[1]}'`],
    bytes: ["blob", Buffer.from([0, 255]), "hex(bytes) = '00FF'"],
  },
};

afterAll(() => vi.unstubAllEnvs());

describe.each(Object.entries(clients))("the manual's %s", (name, { setup, open }) => {
  onEach([setup], (db) => {
    const client = {};
    const total = () => sumOfN(db.query);
    const withDriver = (work, timeout) =>
      client.inTransaction(async (tx) => work(await client.wrap(tx), tx), timeout);
    beforeAll(async () => {
      Object.assign(client, await open(db), { wrap: await recipe(name) });
      return client.close;
    });
    beforeEach(() => createItems(db, count));

    describe("keys", () =>
      testSentKeys(
        db,
        (rows, options) =>
          withDriver((driver) => updating(driver, "keyed_by", rows).execute(options)),
        (sql) => (client.read ?? db.plainRows)(sql),
      ));

    const inCallers = (work) =>
      withDriver(async (driver, tx) => {
        if (!(await work(driver, async (sql) => client.raw(tx, sql))))
          throw new Error("rolling back");
      });
    // Prisma 6 never frees a connection whose COMMIT has failed, and then cannot disconnect.
    const midway = name === "inPrisma" ? [false] : [true, false];
    testEndings(db, inCallers, { midway, isPostgresJs: name === "inPostgresJs" });

    test("sees the transaction's writes, and commits or rolls back with it", async () => {
      const work = async (driver, tx) => {
        await client.setAll(tx, 5);
        const update = set(driver, settingN(count, increment(1)));
        expect(await update.explain()).toMatchObject([{ batched: db.engine !== "sqlite" }]);
        expect(await update.execute()).toEqual({ rowsUpdated: count });
      };
      const abandoned = withDriver((...both) => work(...both).then(() => Promise.reject("no")));
      await expect(abandoned).rejects.toBe("no");
      expect(await total()).toBe(0);
      await withDriver(work);
      expect(await total()).toBe(6 * count);
    });

    test("is refused outside a transaction", async () => {
      const error = await failureOf(set(await client.wrap(client.outside)).execute());
      expect(error.code).toBe("STEPCHAIN_BAD_INPUT");
      expect(error.message).toContain("only inside a transaction");
      expect(await total()).toBe(0);
    });

    test("a failure names its row and undoes only its run, even beside a second driver", async () => {
      await withDriver(async (driver, tx) => {
        await client.setAll(tx, 5);
        const second = await client.wrap(tx);
        const [error] = await Promise.all([
          failureOf(set(driver, [...settingN(count - 1), [count, { n: -1 }]]).execute()),
          set(second, settingN(count, increment(1))).execute(),
        ]);
        expect(error).toMatchObject({ code: "STEPCHAIN_DATABASE_ERROR", key: { id: count } });
      });
      expect(await total()).toBe(6 * count);
    });

    test("tells an unchanged row from a missing one", async () => {
      const onMissingRow = vi.fn();
      const result = await withDriver((driver) =>
        set(driver, settingN(count + 1, 0)).execute({ onMissingRow }),
      );
      expect(result).toEqual({ rowsUpdated: count });
      expect(onMissingRow.mock.calls).toEqual([[{ table: "items", key: { id: count + 1 } }]]);
    });

    test.each([true, false])("stores each value as it was meant, with batch: %s", async (batch) => {
      vi.stubEnv("TZ", "America/Los_Angeles");
      for (const [column, [type, value, arrived]] of Object.entries(samples[db.engine])) {
        await db.script(`ALTER TABLE items ADD ${column} ${type}`);
        const rows = range(count).map((id) => [id, { [column]: value }]);
        await withDriver(async (driver, tx) => {
          if (name === "inPrisma") await tx.$executeRaw`SET LOCAL TIME ZONE 'Asia/Kolkata'`;
          await set(driver, rows).execute({ batch });
        });
        const found = await db.query(`SELECT ${column} FROM items WHERE ${arrived}`);
        expect([column, found.length]).toEqual([column, count]);
      }
      expect(await db.query("SELECT DISTINCT words FROM items")).toEqual([{ words: text }]);
    });

    test.runIf(db.engine === "postgres")("a deadlock is a conflict", async () => {
      await db.script(`
        CREATE OR REPLACE FUNCTION collide() RETURNS trigger LANGUAGE plpgsql
          AS $$ BEGIN RAISE deadlock_detected; END $$;
        CREATE TRIGGER collide BEFORE UPDATE ON items FOR EACH ROW EXECUTE FUNCTION collide()`);
      const error = await withDriver((driver) => failureOf(set(driver).execute()));
      expect(error.code).toBe("STEPCHAIN_CONFLICT");
    });

    test.runIf(name === "inPrisma")("a run that outlasts the timeout writes nothing", async () => {
      await db.script(
        "ALTER TABLE items ADD CHECK (id <> 10 OR pg_sleep(1.5) IS NOT NULL) NOT VALID",
      );
      const errors = [];
      const late = withDriver(async (driver) => {
        errors.push(await failureOf(set(driver).execute({ batch: false })));
      }, 1000);
      await expect(late).rejects.toMatchObject({ code: "P2028" });
      expect(errors[0].message).toContain("Transaction API error");
      expect(await total()).toBe(0);
    });
  });
});

onEach(["pg"], (db) => {
  beforeEach(() => createItems(db, count));

  /** Gives `work` a driver whose query is `through(run, sql)`, in a transaction that then commits. */
  async function committing(through, work) {
    const taken = await db.client.connect();
    await taken.query("BEGIN");
    const query = (sql, parameters) => through(() => taken.query(sql, parameters), sql);
    try {
      return await work(custom({ engine: "postgres", query }));
    } finally {
      await taken.query("COMMIT").catch(() => {});
      taken.release();
    }
  }

  test.each([
    ["{ rows }", ({ rows }) => rows],
    ["{ rows }", ({ rows, rowCount }) => ({ rows: rows.map(Object.values), rowCount })],
    ["{ rows }", () => undefined],
    ["gave no rows", ({ rowCount }) => ({ rows: [], rowCount })],
    ["{ rowCount }", ({ rows, rowCount }) => ({ rows, count: rowCount })],
  ])("a result of the wrong shape is refused: %s (%#)", async (message, reshape) => {
    const error = await committing(
      (run) => run().then(reshape),
      (driver) => failureOf(set(driver).execute({ onMissingRow: "skip" })),
    );
    expect(error.code).toBe("STEPCHAIN_BAD_INPUT");
    expect(error.message).toContain(message);
    expect(await sumOfN(db.query)).toBe(0);
  });

  // The caller here ignores the error and commits.
  test.each([
    ["once", (sent, first) => sent === first],
    ["from then on", (sent, first) => sent >= first],
  ])("if any statement fails %s, all the rows are committed or none", async (_, fails) => {
    const rows = [...settingN(count - 1), [{ parity: 0, id: count }, { n: 1 }]];
    for (let first = 1; ; first++) {
      await db.query("UPDATE items SET n = 0");
      let sent = 0;
      const succeeded = await committing(
        (run) => (fails(++sent, first) ? Promise.reject(new Error("timed out")) : run()),
        (driver) =>
          set(driver, rows)
            .execute()
            .then(Boolean, () => false),
      );
      expect([first, await sumOfN(db.query)]).toEqual([first, succeeded ? count : 0]);
      if (succeeded) return expect(first).toBeGreaterThan(10);
    }
  });
});

describe.each([
  ["sqlite", "in memory"],
  ["sqlite", "in files"],
  ["postgres", "of PGlite"],
])("two %s databases %s", (engine, where) => {
  async function begun(name, folder) {
    const isLite = engine === "sqlite";
    const db = isLite && openSqlite(where === "in files" ? join(folder, name) : undefined);
    const client = db ? db.client : await emptyPglite();
    onTestFinished(() => client.close());
    await createItems({ script: (sql) => client.exec(sql) }, 2);
    await client.exec("BEGIN");
    return async (sql, parameters) => {
      if (!isLite) {
        const { rows, affectedRows } = await client.query(sql, parameters);
        return { rows, rowCount: affectedRows };
      }
      const statement = db.likeBetter.prepare(sql);
      if (statement.reader) return { rows: statement.all(parameters), rowCount: 0 };
      return { rows: [], rowCount: statement.run(parameters).changes };
    };
  }

  test("do not wait for each other", async () => {
    using project = scratchProject({});
    const [one, other] = [await begun("one", project.folder), await begun("other", project.folder)];
    const run = (query) => set(custom({ engine, query }), settingN(2)).execute();
    // The first run cannot end before the second has.
    const waiting = async (sql, parameters) => {
      if (sql.startsWith("UPDATE")) expect(await run(other)).toEqual({ rowsUpdated: 2 });
      return one(sql, parameters);
    };
    expect(await run(waiting)).toEqual({ rowsUpdated: 2 });
  });
});

test("a bad engine or query is refused by name, and so is executeSync", () => {
  const query = vi.fn();
  expect(() => custom({ engine: "pg", query })).toThrow('"postgres", "mysql" or "sqlite"');
  expect(() => custom({ engine: "mysql" })).toThrow("query is a function");
  expect(() => custom(undefined)).toThrow("needs { engine, query }");
  expect(() => set(custom({ engine: "sqlite", query })).executeSync()).toThrow("synchronous");
  expect(query).not.toHaveBeenCalled();
});

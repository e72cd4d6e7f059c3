import { beforeEach, describe, expect, test } from "vitest";
import { transaction } from "../../src/transaction/index.js";
import { onEach } from "./support/databases.js";
import { countingTrigger } from "./support/triggers.js";
import { createItems, failureOf, isBatch, range, sumOfN, watched } from "./support/updates.js";

const twenty = range(20);

onEach(["PGlite", "pg", "mysql2", "Kysely on postgres.js", "Kysely on MySQL"], (db) => {
  beforeEach(async () => {
    await db.script(
      `DROP VIEW IF EXISTS shown; ${db.engine === "postgres" ? "DROP FUNCTION IF EXISTS items_count CASCADE" : ""}`,
    );
    await createItems(db, 20);
  });

  /** Explains a chain, checks that nothing was written, and that `execute` then sends what was said. */
  async function explained(build, options) {
    const { driver, sent, updates } = watched(db.driver);
    const update = build(transaction(driver)).getTransaction();
    const entries = await update.explain(options);
    expect(sent.filter((sql) => !/^(SELECT|SHOW|WITH)/.test(sql))).toEqual([]);
    await update.execute(options);
    const alone = entries
      .filter(({ batched }) => !batched)
      .reduce((sum, { rows }) => sum + rows, 0);
    expect(updates().filter((sql) => !isBatch(sql))).toHaveLength(alone);
    expect(updates().some(isBatch)).toBe(entries.some(({ batched }) => batched));
    return entries;
  }

  const setting =
    (values, table = "items") =>
    (chain) =>
      chain.updateTable(table).rows(twenty.map((id) => ({ id, ...values(id) })));
  const settingN = setting(() => ({ n: 1 }));
  const inBatch = (table = "items") => ({ table, rows: 20, batched: true });
  const alone = (words, rows = 20, table = "items") => ({
    table,
    rows,
    batched: false,
    reason: expect.stringMatching(words),
  });

  async function expectOnlyInAnyOrder(build, words) {
    expect(await explained(build)).toEqual([alone(new RegExp(`${words}.*any-order`))]);
    expect(await explained(build, { batch: "any-order" })).toEqual([inBatch()]);
  }

  test("plain rows, sparse rows, text keys and a key set to itself are batched", async () => {
    expect(await explained(settingN)).toStrictEqual([inBatch()]);
    expect(await explained(setting((id) => (id % 2 ? { n: 1 } : { label: `k${id}` })))).toEqual([
      inBatch(),
    ]);
    await db.script("UPDATE items SET label = concat('k', id)");
    const byLabel = (chain) =>
      chain.updateTable("items").rows(
        twenty.map((id) => ({ label: `k${id}`, n: 2 })),
        { key: ["label"] },
      );
    expect(await explained(byLabel)).toEqual([inBatch()]);
    const withId = (chain) =>
      chain
        .updateTable("items")
        .$each(twenty, (step, id) => step.row(id).column("id", id).column("n", 3));
    expect(await explained(withId)).toEqual([inBatch()]);
    expect(await sumOfN(db.query)).toBe(60);
  });

  test("a trigger", async () => {
    await db.script(countingTrigger(db, "items", "parity"));
    await expectOnlyInAnyOrder(settingN, 'trigger "items_count"');
    expect(await db.query("SELECT DISTINCT parity - id % 2 AS fired FROM items")).toEqual([
      { fired: 2 },
    ]);
  });

  test("a unique column, where any order still keeps a swap right", async () => {
    await db.script("UPDATE items SET n = id; CREATE UNIQUE INDEX one_n ON items (n)");
    await expectOnlyInAnyOrder(
      setting((id) => ({ n: id + 100 })),
      '"n" is under a unique',
    );
    const shift = twenty.map((id) => ({ id, n: id + 101 })).reverse();
    await transaction(db.driver)
      .updateTable("items")
      .rows(shift)
      .getTransaction()
      .execute({ batch: "any-order" });
    expect(await sumOfN(db.query)).toBe(210 + 20 * 101);
  });

  test("interleaved tables, where any order still checks the keys", async () => {
    await db.script(
      "CREATE TABLE others (id int PRIMARY KEY, n int); INSERT INTO others SELECT id, 0 FROM items",
    );
    const both = (ids) => (chain) =>
      chain.$each(ids, (step, id) =>
        step
          .updateTable("items")
          .row(id)
          .column("n", ids.length)
          .updateTable("others")
          .row(id)
          .column("n", 1),
      );
    expect(await explained(both(twenty))).toEqual([
      alone(/interleaved/),
      alone(/interleaved/, 20, "others"),
    ]);
    expect(await explained(both(twenty), { batch: "any-order" })).toEqual([
      inBatch(),
      inBatch("others"),
    ]);
    const failing = both(range(21))(transaction(db.driver))
      .getTransaction()
      .execute({ batch: "any-order" });
    expect(await failureOf(failing)).toMatchObject({
      code: "STEPCHAIN_MISSING_ROW",
      table: "items",
      key: { id: 21 },
    });
    expect(await sumOfN(db.query)).toBe(400);
  });

  const aliases = {
    "a view": "CREATE VIEW shown AS SELECT * FROM items",
    ...(db.engine === "postgres" && {
      "a parent": "CREATE TABLE shown (LIKE items); ALTER TABLE items INHERIT shown",
    }),
  };

  test.each(Object.entries(aliases))(
    "any order keeps that of one row, reached through %s too",
    async (kind, sql) => {
      await db.script(sql);
      for (const ids of [[1], twenty]) {
        const chain = transaction(db.driver);
        for (const id of ids) {
          for (const [n, table] of ["items", "shown", "items"].entries())
            chain.updateTable(table).rows([{ id, n: n + 1 }]);
        }
        await chain.getTransaction().execute({ batch: "any-order" });
        expect(await sumOfN(db.query)).toBe(3 * ids.length);
      }
      if (kind === "a parent") await db.script("DROP TABLE shown CASCADE");
    },
  );

  test("reasons that no option overrules", async () => {
    const anyOrder = { batch: "any-order" };
    const ids = (list) => (chain) =>
      chain.updateTable("items").rows(list.map((id) => ({ id, n: 1 })));
    await db.script("CREATE VIEW shown AS SELECT * FROM items");
    expect(await explained(settingN, { batch: false })).toEqual([alone(/batch is false/)]);
    expect(await explained(ids([1, 2, 3]), anyOrder)).toEqual([alone(/fewer than 16/, 3)]);
    expect(await explained(ids([1, 2, ...twenty]), anyOrder)).toEqual([
      alone(/repeats/, 2),
      inBatch(),
    ]);
    expect(
      await explained(
        setting(() => ({ n: 1 }), "shown"),
        anyOrder,
      ),
    ).toEqual([alone(/view/, 20, "shown")]);
    const moving = (chain) =>
      chain.updateTable("items").$each(twenty, (step, id) => step.row(id).column("id", -id));
    expect(await explained(moving, anyOrder)).toEqual([alone(/change their key column "id"/)]);
  });

  test("a table that does not exist is an error", async () => {
    const explaining = setting(
      () => ({ n: 1 }),
      "nowhere",
    )(transaction(db.driver))
      .getTransaction()
      .explain();
    expect(await failureOf(explaining)).toMatchObject({
      code: "STEPCHAIN_DATABASE_ERROR",
      table: "nowhere",
    });
  });

  describe.runIf(db.engine === "postgres")("on PostgreSQL", () => {
    test("row security, which a batch obeys", async () => {
      await db.script(`ALTER TABLE items ENABLE ROW LEVEL SECURITY;
        CREATE POLICY reads ON items FOR SELECT USING (true);
        CREATE POLICY writes ON items FOR UPDATE USING (id < 20)`);
      await expectOnlyInAnyOrder(settingN, "row security");
      // The role goes away with the transaction.
      const role = `${db.name ?? "stepchain"}_tenant`;
      await db.inCallers(async (driver, query) => {
        await query(`CREATE ROLE ${role}`);
        await query(`GRANT USAGE ON SCHEMA ${db.name ?? "public"} TO ${role}`);
        await query(`GRANT SELECT, UPDATE ON items TO ${role}`);
        await query(`SET LOCAL ROLE ${role}`);
        const update = setting(() => ({ n: 2 }))(transaction(driver)).getTransaction();
        expect((await failureOf(update.execute({ batch: "any-order" }))).key).toEqual({ id: 20 });
        expect(await update.execute({ batch: "any-order", onMissingRow: "skip" })).toEqual({
          rowsUpdated: 19,
        });
        expect(await sumOfN(query)).toBe(39);
        return false;
      });
    });

    test("an UPDATE OF trigger fires only for the rows that set its column", async () => {
      await db.script(
        countingTrigger(db, "items", "parity").replace("BEFORE UPDATE", "BEFORE UPDATE OF label"),
      );
      const mixed = setting((id) => (id % 2 ? { n: 1 } : { label: "new" }));
      expect(await explained(mixed, { batch: "any-order" })).toEqual([inBatch()]);
      expect(await db.query("SELECT DISTINCT parity FROM items")).toEqual([{ parity: 1 }]);
    });
  });

  test.runIf(db.engine === "mysql")(
    "a row that leaves an ON UPDATE column alone still has it updated",
    async () => {
      await db.script(
        "ALTER TABLE items ADD seen datetime DEFAULT '2000-01-01' ON UPDATE CURRENT_TIMESTAMP",
      );
      expect(
        await explained(setting((id) => (id % 2 ? { n: 1 } : { seen: "2001-01-01" }))),
      ).toEqual([inBatch()]);
      expect(await db.query("SELECT id FROM items WHERE (year(seen) > 2001) <> parity")).toEqual(
        [],
      );
    },
  );
});

onEach(["better-sqlite3", "Kysely on SQLite"], (db) => {
  test("SQLite has no batches, and says so", async () => {
    await createItems(db, 20);
    const explaining = (table) =>
      transaction(db.driver)
        .updateTable(table)
        .rows(twenty.map((id) => ({ id, n: 1 })))
        .getTransaction()
        .explain();
    expect(await explaining("items")).toEqual([
      { table: "items", rows: 20, batched: false, reason: expect.stringContaining("SQLite") },
    ]);
    expect((await failureOf(explaining("nowhere"))).message).toContain("no such table");
    expect(await sumOfN(db.query)).toBe(0);
  });
});

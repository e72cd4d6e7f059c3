import { Kysely, sql } from "kysely";
import mysql2 from "mysql2/promise";
import { beforeEach, describe, expect, test } from "vitest";
import { custom, json, kysely, mysql } from "../../src/transaction/index.js";
import { kyselyDialects, onEach } from "./support/databases.js";
import { connectionTo } from "./support/servers.js";
import {
  createItems,
  failureOf,
  isBatch,
  range,
  settingN,
  sumOfN,
  updating,
  watched,
} from "./support/updates.js";

// Settings of a session or a server, under which a run must give the same result.

onEach(["pg", "PGlite", "Kysely on postgres.js"], (db) => {
  test.each([true, false])("with array_nulls off, null is NULL (batch: %s)", async (batch) => {
    await createItems(db, 20);
    await db.script(
      "ALTER TABLE items ADD tags varchar(4)[], ADD grid int[], ADD documents jsonb[]",
    );
    await db.inCallers(async (driver, query) => {
      await query("SET LOCAL array_nulls = off");
      const set = (values) =>
        updating(
          driver,
          "items",
          range(20).map((id) => [id, values(id)]),
        ).execute({ batch });
      await set((id) => (id % 2 ? { n: 1 } : { label: null }));
      await set(() => ({
        tags: ["NULL", null],
        grid: [[null], [1]],
        documents: [json({ a: 1 }), null],
      }));
      expect((await failureOf(set(() => ({ tags: [null, "too long"] })))).message).toContain(
        "too long",
      );
      return true;
    });
    const arrays = { tags: '{"NULL",NULL}', grid: "{{NULL},{1}}", documents: [{ a: 1 }, null] };
    expect(
      await db.query(
        "SELECT DISTINCT n, label, tags::text, grid::text, to_jsonb(documents) AS documents FROM items ORDER BY n",
      ),
    ).toEqual([
      { n: 0, label: null, ...arrays },
      { n: 1, label: "old", ...arrays },
    ]);
  });

  test("a schema that the user may not use does not fail the caller's transaction", async () => {
    await createItems(db, 1);
    // The role and the schema go away with the transaction.
    const name = `${db.name ?? "stepchain"}_barred`;
    await db.inCallers(async (driver, query) => {
      for (const start of ["CREATE ROLE", "CREATE SCHEMA", "SET LOCAL ROLE"])
        await query(`${start} ${name}`);
      const error = await failureOf(updating(driver, `${name}.items`, settingN(1)).execute());
      expect(error.message).toContain("permission denied");
      expect(await query("SELECT 1 AS alive")).toMatchObject([{ alive: 1 }]);
      return false;
    });
  });
});

onEach(["mysql2"], (db) => {
  beforeEach(() => createItems(db, 20));
  const set = (driver, rows = settingN(20)) => updating(driver, "items", rows);

  function poolWith(setting) {
    const pool = mysql2.createPool({ ...db.settings, connectionLimit: 1 });
    pool.pool.on("connection", (connection) => connection.query(`SET ${setting}`));
    return pool;
  }

  describe.each(["autocommit = 0", "completion_type = CHAIN"])("a pool with %s", (setting) => {
    test("commits through mysql()", async () => {
      await using pool = poolWith(setting);
      for (const n of [1, 2]) await set(mysql(pool), settingN(20, n)).execute();
      expect(await sumOfN(db.query)).toBe(40);
    });

    test("a connection of the pool, and a Kysely instance on it, join the caller's START TRANSACTION", async () => {
      await using instance = new Kysely({
        dialect: kyselyDialects.mysql({ client: poolWith(setting) }),
      });
      async function joining(on) {
        for (const [ending, total] of [
          ["ROLLBACK", 0],
          ["COMMIT", 20],
        ]) {
          await sql`START TRANSACTION`.execute(on);
          await sql`UPDATE items SET label = 'mine'`.execute(on);
          await set(kysely(on)).execute();
          expect(await sumOfN(db.query)).toBe(0);
          await sql.raw(ending).execute(on);
          expect(await sumOfN(db.query)).toBe(total);
        }
        await db.script("UPDATE items SET n = 0");
      }
      await joining(instance);
      await instance.connection().execute(async (bound) => {
        // With no START TRANSACTION to show for it, the caller still holds the connection.
        await sql`COMMIT`.execute(bound);
        await Promise.all([set(kysely(bound)).execute(), set(kysely(bound)).execute()]);
        await sql`ROLLBACK`.execute(bound);
        await joining(bound);
      });
    });

    test("is refused through a Kysely instance, and commits through its transaction", async () => {
      await using instance = new Kysely({
        dialect: kyselyDialects.mysql({ client: poolWith(setting) }),
      });
      await instance.transaction().execute((trx) => set(kysely(trx)).execute());
      await sql`SELECT * FROM items`.execute(instance);
      const error = await failureOf(set(kysely(instance), settingN(20, 2)).execute());
      expect(error.code).toBe("STEPCHAIN_BAD_INPUT");
      expect(error.message).toContain("autocommit off");
      await sql`COMMIT`.execute(instance);
      expect(await sumOfN(db.query)).toBe(20);
    });
  });

  test("a START TRANSACTION that TRUNCATE has ended is not taken for one that will commit", async () => {
    await using instance = new Kysely({
      dialect: kyselyDialects.mysql({ client: poolWith("autocommit = 0") }),
    });
    await db.script("CREATE TABLE IF NOT EXISTS spare (id int)");
    for (const text of ["START TRANSACTION", "TRUNCATE spare"])
      await sql.raw(text).execute(instance);
    expect((await failureOf(set(kysely(instance)).execute())).message).toContain("autocommit off");
  });

  test("with completion_type = CHAIN, a run leaves no transaction for the next to be lost in", async () => {
    await using pool = poolWith("completion_type = CHAIN");
    const instance = new Kysely({ dialect: kyselyDialects.mysql({ client: pool }) });
    let n = 0;
    async function commitsEach(driver) {
      for (const count of [20, 21, 20, 20]) {
        const running = set(driver, settingN(count, n + 1)).execute();
        if (count === 20) n += (await running).rowsUpdated / 20;
        else await failureOf(running);
        expect(await sumOfN(db.query)).toBe(20 * n);
      }
    }
    await commitsEach(mysql(pool));
    await commitsEach(kysely(instance));
    await instance.connection().execute((bound) => commitsEach(kysely(bound)));
    const taken = await pool.getConnection();
    await commitsEach(mysql(taken)).finally(() => taken.release());
  });

  test.each(["ANSI", "ORACLE", "NO_TABLE_OPTIONS", "NO_BACKSLASH_ESCAPES", "TRADITIONAL"])(
    "rows are batched under sql_mode = %s, but only in InnoDB",
    async (mode) => {
      await using client = await connectionTo(db);
      await client.query(`SET sql_mode = ${mode}`);
      const { driver, updates } = watched(client.wrap());
      const mixed = range(20).map((id) => [id, id % 2 ? { n: 1 } : { label: "new" }]);
      await set(driver, mixed).execute({ onMissingRow: "skip" });
      expect([updates().map(isBatch), await sumOfN(db.query)]).toEqual([[true], 10]);

      await client.query(
        "CREATE TEMPORARY TABLE items (id int PRIMARY KEY, n int) ENGINE = MyISAM",
      );
      expect(await set(driver).explain()).toMatchObject([{ batched: false }]);
      await client.query("DROP TEMPORARY TABLE items");
      await db.script("ALTER TABLE items ENGINE = MyISAM");
      expect(await set(driver).explain()).toMatchObject([{ batched: false }]);
    },
  );

  /** Runs `work(driver)` in a transaction, on a `custom` driver whose query is `through(run, sql)`. */
  async function throughCustom(through, work) {
    const taken = await db.client.getConnection();
    const run = async (text, parameters) => {
      const [result] = await taken.query(text, parameters);
      return { rows: result, rowCount: result.affectedRows };
    };
    const query = (text, parameters) => through((other = text) => run(other, parameters), text);
    await taken.query("BEGIN");
    try {
      return await work(custom({ engine: "mysql", query }));
    } finally {
      await taken.query("COMMIT");
      taken.release();
    }
  }

  test.each([2, 20])(
    "of %i rows, one that a SELECT finds and no UPDATE does is missing",
    async (count) => {
      const missingTwo = (run, text) =>
        run(
          text.startsWith("UPDATE") ? text.replace(/ (WHERE|ON) /, " $1 items.id <> 2 AND ") : text,
        );
      const error = await throughCustom(missingTwo, (driver) =>
        failureOf(set(driver, settingN(count)).execute()),
      );
      expect(error).toMatchObject({ code: "STEPCHAIN_MISSING_ROW", key: { id: 2 } });
      expect(await sumOfN(db.query)).toBe(0);
    },
  );

  // Oracle's server is not run. These give MariaDB's answers the form that its manual describes.
  describe("with the answers of Oracle's MySQL", () => {
    const likeOracle = (grants) => async (run, text) => {
      if (text === "SHOW GRANTS") return { rows: grants.map((grant) => ({ grant })) };
      const result = await run(text.replace("VERSION()", "'8.4.0'").replace("/*M!", "/*"));
      if (!text.startsWith("SHOW FULL COLUMNS")) return result;
      return {
        rows: result.rows.map((row) => (row.Type === "longtext" ? { ...row, Type: "json" } : row)),
      };
    };
    const everything = "GRANT ALL PRIVILEGES ON *.* TO `ada`@`%`";

    test.each([
      [true, [everything]],
      [true, ["GRANT USAGE ON *.* TO `a`@`%`", "GRANT UPDATE, TRIGGER ON `HOME`.* TO `a`@`%`"]],
      [true, ["GRANT TRIGGER ON `HOME`.`items` TO `a`@`%`"]],
      [false, ["GRANT SELECT, UPDATE ON `HOME`.* TO `a`@`%`", "GRANT `editor`@`%` TO `a`@`%`"]],
      [false, ["GRANT TRIGGER ON `HOME`.`other` TO `a`@`%`"]],
      [false, [everything, "REVOKE TRIGGER ON `HOME`.* FROM `ada`@`%`"]],
    ])("rows are batched only if triggers can be seen: %s, %j", async (batched, grants) => {
      const own = grants.map((grant) => grant.replace("HOME", db.name.replace("_", "\\_")));
      await throughCustom(likeOracle(own), async (driver) => {
        const [entry] = await set(driver).explain();
        expect(entry.batched).toBe(batched);
        if (!batched) expect(entry.reason).toMatch(/TRIGGER privilege.*any-order/);
        expect(await set(driver).execute()).toEqual({ rowsUpdated: 20 });
      });
    });

    test("a JSON column that a row leaves alone is not written again", async () => {
      await db.script("ALTER TABLE items ADD document json");
      const mixed = range(20).map((id) => [id, id % 2 ? { n: 1 } : { document: json([0.1]) }]);
      const sent = await throughCustom(likeOracle([everything]), async (inner) => {
        const { driver, updates } = watched(inner);
        await set(driver, mixed).execute();
        return updates();
      });
      expect(sent.map((text) => [isBatch(text), text.split("`document`").length - 1])).toEqual([
        [true, 0],
        [true, 1],
      ]);
    });

    test("a decimal key is cast, so that it is not compared as a double", async () => {
      await db.script("ALTER TABLE items ADD price decimal(50, 2); UPDATE items SET price = id");
      const { driver, updates } = watched(db.driver);
      await set(driver, [[{ price: "7.00" }, { n: 1 }]]).execute();
      expect(updates()).toEqual([
        "UPDATE `items` SET `n` = ? WHERE `price` = CAST(? AS DECIMAL(65, 17))",
      ]);
    });

    test("a query that prepares SAVEPOINT is told not to", async () => {
      const refusal = Object.assign(new Error("not supported"), { errno: 1295, sqlState: "HY000" });
      const preparing = (run, text) =>
        text.startsWith("SAVEPOINT") ? Promise.reject(refusal) : run();
      const error = await throughCustom(preparing, (driver) => failureOf(set(driver).execute()));
      expect(error).toMatchObject({ code: "STEPCHAIN_BAD_INPUT", cause: refusal });
      expect(error.message).toContain("no parameters as plain text");
    });
  });
});

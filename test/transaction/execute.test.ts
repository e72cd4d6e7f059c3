import { beforeEach, expect, test } from "vitest";
import { json, transaction } from "../../src/transaction/index.js";
import { everySetup, onEach, quoted } from "./support/databases.js";
import {
  createItems,
  failureOf,
  range,
  settingN,
  sumOfN,
  updating,
  watched,
} from "./support/updates.js";

onEach(everySetup, (db, setup) => {
  beforeEach(() => createItems(db, 40));
  const run = (rows, options) => updating(db.driver, "items", rows).execute(options);

  test("updates two tables, and counts the rows again when nothing changes", async () => {
    await db.script(`
      CREATE TABLE pairs (a int, b varchar(5), v int, PRIMARY KEY (a, b));
      INSERT INTO pairs VALUES (1, 'x', 0), (1, 'y', 0)`);
    const update = transaction(db.driver)
      .updateTable("items")
      .row(12)
      .column("n", 1)
      .column("label", "new")
      .column("n", 128)
      .row(33)
      .column("label", null)
      .updateTable("pairs")
      .row({ a: 1, b: "y" })
      .column("v", 7)
      .getTransaction();

    expect(await update.execute()).toEqual({ rowsUpdated: 3 });
    expect(await update.execute()).toEqual({ rowsUpdated: 3 });
    expect(
      await db.query("SELECT id, n, label FROM items WHERE id IN (12, 13, 33) ORDER BY id"),
    ).toEqual([
      { id: 12, n: 128, label: "new" },
      { id: 13, n: 0, label: "old" },
      { id: 33, n: 0, label: null },
    ]);
    expect(await db.query("SELECT v FROM pairs ORDER BY b")).toEqual([{ v: 0 }, { v: 7 }]);
  });

  test.each([
    ["STEPCHAIN_DATABASE_ERROR", [40, { n: -1 }], { id: 40 }, 'row { id: 40 } of "items": '],
    ["STEPCHAIN_MISSING_ROW", [99, { n: 1 }], { id: 99 }, "the key matches no row"],
    ["STEPCHAIN_AMBIGUOUS_KEY", [{ parity: 0 }, { n: 1 }], { parity: 0 }, "matches 20 rows"],
    ["STEPCHAIN_DATABASE_ERROR", [{ nope: "nope" }, { n: 1 }], { nope: "nope" }, "nope"],
  ])("%s on the last row writes nothing and names the row", async (code, last, key, words) => {
    const error = await failureOf(run([...settingN(30), last]));
    expect(error).toMatchObject({ code, table: "items", key });
    expect(error.message).toContain(words);
    expect(error.cause instanceof Error).toBe(code === "STEPCHAIN_DATABASE_ERROR");
    expect(await sumOfN(db.query)).toBe(0);
    expect(db.borrowed?.() ?? 0).toBe(0);
  });

  test("a table that does not exist is named, with the first row", async () => {
    const error = await failureOf(updating(db.driver, "nowhere", settingN(20)).execute());
    expect(error).toMatchObject({
      code: "STEPCHAIN_DATABASE_ERROR",
      table: "nowhere",
      key: { id: 1 },
    });
  });

  test("skip passes over missing keys, but not over one that matches several rows", async () => {
    const skip = { onMissingRow: "skip" };
    const error = await failureOf(run([...settingN(45), [{ parity: 1 }, { n: 1 }]], skip));
    expect(error.code).toBe("STEPCHAIN_AMBIGUOUS_KEY");
    expect(await run(settingN(45), skip)).toEqual({ rowsUpdated: 40 });
    expect(await sumOfN(db.query)).toBe(40);
  });

  test("sends what toSQL shows: few statements, or with batch: false one per row", async () => {
    for (const batch of [true, false]) {
      const { driver, updates } = watched(db.driver);
      await db.script("UPDATE items SET n = 0");
      const update = updating(driver, "items", settingN(40, 777));
      const shown = update.toSQL({ batch });
      expect(updates()).toEqual([]);
      await update.execute({ batch });
      expect(updates()).toEqual(shown.map(({ sql }) => sql));
      expect(shown).toHaveLength(batch && db.engine !== "sqlite" ? 1 : 40);
      expect(shown[0].sql).not.toContain("777");
      expect(shown[0].parameters.flat().map(Number)).toContain(777);
    }
  });

  test.each([true, false])("names and values stay data (batch: %s)", async (batch) => {
    const table = `se"le'ct \`?; $1 ü${batch}`;
    const names = [
      "order",
      'a"b',
      "c`d",
      "e?",
      "$1",
      "f'; --",
      "名前",
      "g.h",
      ":i",
      "v0",
      "t",
      "j\\",
    ];
    const key = 'k?`"';
    const texts = [
      "'; DROP TABLE items; --",
      '"',
      "?",
      "$1",
      "\\",
      "\\'",
      "naïve 😀",
      "NULL",
      "{a,b}",
      "",
      ...range(6).map(String),
    ];
    const columns = names.map((name) => `${quoted(db, name)} varchar(40)`);
    await db.script(`
      CREATE TABLE ${quoted(db, table)} (${quoted(db, key)} varchar(9) PRIMARY KEY, ${columns});
      INSERT INTO ${quoted(db, table)} (${quoted(db, key)}) VALUES ${texts.map((_, at) => `('?${at + 10}''')`)}`);
    const rows = texts.map((text, at) => [
      { [key]: `?${at + 10}'` },
      Object.fromEntries(names.map((name) => [name, text])),
    ]);

    const { driver, updates } = watched(db.driver);
    await updating(driver, table, rows).execute({ batch });
    expect(updates()).toHaveLength(batch && db.engine !== "sqlite" ? 1 : texts.length);
    expect(await db.query(`SELECT * FROM ${quoted(db, table)} ORDER BY 1`)).toEqual(
      rows.map(([key, values]) => ({ ...key, ...values })),
    );
  });

  test("a table may be named with its schema", async () => {
    const schema = db.name ?? (db.engine === "sqlite" ? "main" : "public");
    const { driver, updates } = watched(db.driver);
    await updating(driver, `${schema}.items`, settingN(20)).execute();
    expect(await sumOfN(db.query)).toBe(20);
    expect(updates()).toHaveLength(db.engine === "sqlite" ? 20 : 1);
  });

  test.each([true, false])(
    "each kind of value has its documented meaning (batch: %s)",
    async (batch) => {
      const [time, bytes, document, hex] = {
        sqlite: ["text", "blob", "text", "hex(b)"],
        postgres: ["timestamptz", "bytea", "jsonb", "upper(encode(b, 'hex'))"],
        mysql: ["datetime(3)", "blob", "json", "hex(b)"],
      }[db.engine];
      await db.script(`
      DROP TABLE IF EXISTS kinds;
      CREATE TABLE kinds (id int PRIMARY KEY, d ${time}, f boolean, big bigint, b ${bytes}, j ${document}, s text, r text);
      INSERT INTO kinds (id) VALUES ${range(16).map((id) => `(${id})`)}`);
      const d = new Date(2024, 1, 29, 1, 2, 3, 456);
      const instant = d.toISOString();
      const b = Buffer.from([0, 39, 92, 255]);
      const list = [1, { a: "'" }];
      const values = { d, f: true, big: 2n ** 63n - 1n, b, j: json(list), s: 12, r: 0.1 };
      const update = updating(
        db.driver,
        "kinds",
        range(16).map((id) => [id, values]),
      );
      // The chain has taken copies.
      d.setFullYear(1999);
      b.fill(1);
      list.pop();
      await update.execute({ batch });

      const text = (name) =>
        `CAST(${name} AS ${db.engine === "mysql" ? "char" : "text"}) AS ${name}`;
      const [row] = await db.query(
        `SELECT d, f, ${text("big")}, ${hex} AS b, ${text("j")}, s, r FROM kinds WHERE id = 10`,
      );
      expect({ ...row, j: JSON.parse(row.j) }).toEqual({
        d: { sqlite: instant, postgres: new Date(instant), mysql: "2024-02-29 01:02:03.456" }[
          db.engine
        ],
        f: db.engine === "postgres" ? true : 1,
        big: "9223372036854775807",
        b: "00275CFF",
        j: [1, { a: "'" }],
        s: "12",
        r: "0.1",
      });
    },
  );

  test("in the caller's transaction it commits nothing, and a failure undoes only its own rows", async () => {
    for (const commit of [false, true]) {
      await db.inCallers(async (driver, query) => {
        await query("UPDATE items SET n = 100 WHERE id = 40");
        const error = await failureOf(
          updating(driver, "items", [...settingN(30, 5), [31, { n: -1 }]]).execute(),
        );
        expect(error).toMatchObject({ code: "STEPCHAIN_DATABASE_ERROR", key: { id: 31 } });
        await updating(driver, "items", settingN(20)).execute();
        expect(await sumOfN(query)).toBe(120);
        return commit;
      });
      expect(await sumOfN(db.query)).toBe(commit ? 120 : 0);
    }
  });

  // Each run has two rows of its own, and every other run fails after it has written them.
  async function twentyAtOnce(driver) {
    const results = await Promise.allSettled(
      range(20).map((id) =>
        updating(driver, "items", [
          [id, { n: 1 }],
          [id + 20, { n: 1 }],
          [id, { n: id % 2 ? 1 : -1 }],
        ]).execute(),
      ),
    );
    expect(results.map(({ value, reason }) => value?.rowsUpdated ?? reason.key.id)).toEqual(
      range(20).map((id) => (id % 2 ? 3 : id)),
    );
  }

  test.each(["on their own", "in the caller's transaction"])(
    "20 runs at once do not mix, %s",
    async (where) => {
      if (where === "on their own") await twentyAtOnce(db.driver);
      else await db.inCallers((driver) => twentyAtOnce(driver).then(() => true));
      expect(await db.query("SELECT id FROM items WHERE n <> parity")).toEqual([]);
      expect(db.borrowed?.() ?? 0).toBe(0);
    },
  );

  test("onProgress counts up to the total, and an abort or a throw from it writes nothing", async () => {
    const count = db.engine === "sqlite" ? 1200 : 2200;
    await createItems(db, count);
    const controller = new AbortController();
    const { signal } = controller;
    const error = await failureOf(
      run(settingN(count), { signal, onProgress: () => controller.abort("enough") }),
    );
    expect(error).toMatchObject({ code: "STEPCHAIN_ABORTED", cause: "enough" });
    expect((await failureOf(run(settingN(1), { signal }))).code).toBe("STEPCHAIN_ABORTED");

    const mine = new Error("mine");
    const onProgress = () => {
      throw mine;
    };
    await expect(run(settingN(20), { onProgress })).rejects.toBe(mine);
    expect(await sumOfN(db.query)).toBe(0);
    expect(db.borrowed?.() ?? 0).toBe(0);

    const reports = [];
    await run(settingN(count), { onProgress: (progress) => reports.push(progress) });
    const steps = db.engine === "sqlite" ? [500, 1000, count] : [2000, count];
    expect(reports).toEqual(steps.map((rowsDone) => ({ rowsDone, rowsTotal: count })));
  });

  test("an abort after the last row still writes nothing", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expect((await failureOf(run(settingN(3), options))).code).toBe("STEPCHAIN_ABORTED");
    expect(await sumOfN(db.query)).toBe(0);
  });

  test("a run that onProgress starts is not part of the one that reported", async () => {
    let inner: Promise<unknown> | undefined;
    const onProgress = () => {
      inner = run([[40, { n: 9 }]]);
      throw new Error("undo the outer one");
    };
    await expect(run(settingN(3), { onProgress })).rejects.toThrow("undo the outer one");
    await inner;
    expect(await sumOfN(db.query)).toBe(9);
  });

  if (db.engine !== "mysql") {
    test("a deferred constraint that fails at COMMIT is a plain failure", async () => {
      await db.script(`
        CREATE TABLE nodes (id int PRIMARY KEY, parent int REFERENCES nodes (id) DEFERRABLE INITIALLY DEFERRED);
        INSERT INTO nodes VALUES (1, NULL)`);
      const error = await failureOf(updating(db.driver, "nodes", [[1, { parent: 5 }]]).execute());
      expect(error.code).toBe("STEPCHAIN_DATABASE_ERROR");
      expect(error.message).toMatch(/foreign key/i);
      expect(await db.query("SELECT parent FROM nodes")).toEqual([{ parent: null }]);
      expect(await run(settingN(1))).toEqual({ rowsUpdated: 1 });
    });
  }

  if (db.engine !== "sqlite" && !setup.includes("strict")) {
    test("wide rows and large values stay within the parameter and packet limits", async () => {
      const names = range(400).map((number) => `c${number}`);
      const array = db.engine === "postgres";
      await db.script(`
        CREATE TABLE wide (id int PRIMARY KEY, ${names.map((name) => `${name} int`)}, body ${array ? "text, tags int[]" : "longtext"});
        INSERT INTO wide (id) VALUES ${range(170).map((id) => `(${id})`)}`);
      const valuesFor = (id) => ({
        ...Object.fromEntries(names.map((name) => [name, id])),
        ...(array && { tags: [id] }),
      });
      const { driver, updates } = watched(db.driver);
      await updating(
        driver,
        "wide",
        range(170).map((id) => [id, valuesFor(id)]),
      ).execute();
      expect(updates().length).toBeLessThan(40);
      const body = "€".repeat(600_000);
      await updating(
        driver,
        "wide",
        range(16).map((id) => [id, { body }]),
      ).execute();
      const [sums] = await db.query("SELECT sum(c400) AS a, sum(char_length(body)) AS b FROM wide");
      expect([Number(sums.a), Number(sums.b)]).toEqual([(170 * 171) / 2, 9_600_000]);
    });
  }
});

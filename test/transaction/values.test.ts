import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { Kysely } from "kysely";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { increment, json, kysely } from "../../src/transaction/index.js";
import { root } from "../support/project.js";
import { everySetup, kyselyDialects, onEach } from "./support/databases.js";
import { failureOf, range, updating, watched } from "./support/updates.js";

// Values and keys that a client or an engine would store, or look for, as something else.

const twenty = range(20);

onEach(everySetup, (db, setup) => {
  describe.each([true, false])("batch: %s", (batch) => {
    const create = (type, cell = () => "NULL") =>
      db.script(`
        DROP TABLE IF EXISTS t;
        CREATE TABLE t (id int PRIMARY KEY, c ${type}, v int);
        INSERT INTO t VALUES ${twenty.map((id) => `(${id}, ${cell(id)}, 0)`)}`);
    const run = (rows, options) => updating(db.driver, "t", rows).execute({ batch, ...options });
    const setting = (value) => run(twenty.map((id) => [id, { c: value }]));
    const finding = (keyOf, options) =>
      run(
        twenty.map((id) => [{ c: keyOf(id) }, { v: id }]),
        options,
      );

    /** What a new column of the type holds in every row, once it is set to the value. */
    async function stored(type, value, read = "c::text") {
      await create(type);
      await setting(value);
      const rows = await db.query(`SELECT DISTINCT ${read} AS text FROM t`);
      expect(rows).toHaveLength(1);
      return rows[0].text;
    }

    async function expectRefused(type, value, words) {
      await create(type);
      const error = await failureOf(setting(value));
      expect(error).toMatchObject({
        code: "STEPCHAIN_BAD_INPUT",
        table: "t",
        key: { id: 1 },
        column: "c",
      });
      expect(error.message).toContain(words);
      expect(await db.query("SELECT id FROM t WHERE c IS NOT NULL")).toEqual([]);
    }

    test("a number finds only the text of its digits", async () => {
      await create("varchar(5) UNIQUE", (id) => (id === 7 ? "'007'" : `'${id}'`));
      expect(await failureOf(finding((id) => id))).toMatchObject({
        code: "STEPCHAIN_MISSING_ROW",
        key: { c: 7 },
      });
      expect(await finding(BigInt, { onMissingRow: "skip" })).toEqual({ rowsUpdated: 19 });
      expect(await db.query("SELECT c FROM t WHERE v = 0")).toEqual([{ c: "007" }]);
    });

    test.each(["7abc", "abc", ""])("the text %j finds no integer", async (text) => {
      await create("int UNIQUE", (id) => id % 20);
      const error = await failureOf(finding((id) => (id === 7 ? text : id % 20)));
      expect(error.key).toEqual({ c: text });
      expect(await db.query("SELECT id FROM t WHERE v > 0")).toEqual([]);
    });

    test("a number is stored in a text column as its digits", async () => {
      expect(await stored("varchar(20)", 100_000, "c")).toBe("100000");
      expect(await stored("varchar(20)", 2n ** 62n, "c")).toBe("4611686018427387904");
    });

    describe.runIf(db.engine === "postgres")("on PostgreSQL", () => {
      const reencodes = setup.includes("postgres.js");

      test("json() stores the value, and not a string of its text", async () => {
        expect(await stored("jsonb", json({ a: 1 }))).toBe('{"a": 1}');
        expect(await stored("json", json([]))).toBe("[]");
        expect(await stored("jsonb", json("a"))).toBe('"a"');
        expect(await stored("jsonb[]", [json({ a: 1 }), json([])], "to_jsonb(c)::text")).toBe(
          '[{"a": 1}, []]',
        );
      });

      test.runIf(batch).each([
        ["jsonb", json({ a: 1 })],
        ["json", json("a")],
        ["boolean", false],
        ["timestamptz", new Date(0)],
        ["bytea", Buffer.from("a")],
        ["jsonb[]", [json(1)]],
      ])("a batch that sets a %s is not given up", async (type, c) => {
        await create(type);
        const { driver, updates } = watched(db.driver);
        await updating(
          driver,
          "t",
          twenty.map((id) => [id, { c }]),
        ).execute();
        expect(updates()).toHaveLength(1);
      });

      test("bytes stay bytes, also in an array or a domain", async () => {
        await db.script("DROP DOMAIN IF EXISTS digest CASCADE; CREATE DOMAIN digest AS bytea");
        expect(await stored("bytea", Buffer.from("abc"))).toBe("\\x616263");
        expect(await stored("digest", new Uint8Array([0, 255]))).toBe("\\x00ff");
        expect(await stored("bytea[]", [Buffer.from("abc")], "c[1]::text")).toBe("\\x616263");
      });

      test("bytes in another column are their text, or are refused", async () => {
        if (reencodes) await expectRefused("text", Buffer.from("abc"), "does not hold bytes");
        else expect(await stored("text", Buffer.from("aé"))).toBe("aé");
        await expectRefused("text", Buffer.from([255]), "bytes");
        await expectRefused("jsonb", Buffer.from("1"), "the column is jsonb");
        await expectRefused("text[]", [Buffer.from("a")], "does not hold bytes");
      });

      test("an array is refused by any column but an array", async () => {
        for (const type of ["jsonb", "json", "text"]) await expectRefused(type, [], "json()");
        expect(await stored("boolean[]", [true, false, null])).toBe("{t,f,NULL}");
        expect(await stored("bigint[]", [2n ** 62n])).toBe("{4611686018427387904}");
        expect(
          await stored("timestamptz[]", [new Date(1000)], "extract(epoch FROM c[1])::int"),
        ).toBe(1);
      });

      test("text for a JSON or boolean column is read as such, or is refused", async () => {
        if (reencodes) {
          await expectRefused("jsonb", '{"a":1}', "json()");
          await expectRefused("boolean", "true", "Pass a boolean");
          await expectRefused("boolean", 1, "Pass a boolean");
        } else {
          expect(await stored("jsonb", '{"a":1}')).toBe('{"a": 1}');
          expect(await stored("boolean", "true")).toBe("true");
        }
      });

      test("JSON, bytes and arrays as keys", async () => {
        await create("jsonb UNIQUE", (id) => `'{"n": ${id}}'`);
        expect(await finding((n) => json({ n }))).toEqual({ rowsUpdated: 20 });
        await create("bytea UNIQUE", (id) => `'k${id}'`);
        expect(await finding((id) => Buffer.from(`k${id}`))).toEqual({ rowsUpdated: 20 });
        await create("int[] UNIQUE", (id) => `'{${id}}'`);
        expect(await finding((id) => [id])).toEqual({ rowsUpdated: 20 });
        await create("jsonb", () => "'{}'");
        expect(await failureOf(finding(() => []))).toMatchObject({
          code: "STEPCHAIN_BAD_INPUT",
          column: "c",
        });
      });
    });

    test.runIf(db.engine === "postgres" && batch)(
      "an instant finds the day that the client's own query finds",
      async () => {
        onTestFinished(() => vi.unstubAllEnvs());
        await create("date UNIQUE", (id) => `'2020-01-${id + 11}'`);
        for (const zone of ["UTC", "Pacific/Kiritimati", "America/Los_Angeles", "Europe/Berlin"]) {
          vi.stubEnv("TZ", zone);
          for (const time of ["00:00", "08:00", "12:00", "23:30"]) {
            const keyOf = (id) => `2020-01-${id + 11}T${time}:00.000Z`;
            await finding(keyOf);
            await db.plain("UPDATE t SET v = v - 19 WHERE c = $1", [keyOf(19)]);
            expect(await db.query("SELECT id, v FROM t WHERE v <> id")).toEqual([{ id: 19, v: 0 }]);
          }
        }
        // This is the JSON of January 31, as pg reads it in Berlin.
        const error = await failureOf(finding(() => "2020-01-30T23:00:00.000Z"));
        expect(error.message).toContain(
          "start of 2020-01-31 in local time, but would find 2020-01-30",
        );
      },
    );

    describe.runIf(db.engine === "mysql")("on MariaDB", () => {
      test.skipIf(setup.includes("not strict"))(
        "a value that is too long is not made to fit",
        async () => {
          for (const [type, value] of [
            ["varchar(5)", 100_000],
            ["varbinary(5)", 100_000],
            ["varchar(5)", 0.123456],
            ["text", "x".repeat(70_000)],
          ]) {
            await create(type);
            expect((await failureOf(setting(value))).message).toContain("Data too long");
          }
        },
      );

      test("a number keeps its meaning for ENUM and BIT, or is refused", async () => {
        expect(await stored("enum('b', 'a')", 2, "c")).toBe("a");
        expect(await stored("set('a', 'b')", 3, "c")).toBe("a,b");
        expect(await stored("bit(8)", 5n, "HEX(c)")).toBe("5");
        await expectRefused("bit(64)", 1.5, "whole numbers");
        await expectRefused("bit(64)", 2n ** 60n, "whole numbers");
        await expectRefused("bigint", new Date(), "does not hold a Date");
      });

      test("a number for an ENUM or SET of numbers is that member, or is refused", async () => {
        for (const one of [1, 1n, true, "1"])
          expect(await stored("enum('0', '1')", one, "c")).toBe("1");
        expect(await stored("enum('0', '1')", false, "c")).toBe("0");
        expect(await stored("enum('it''s', '1.5')", 1.5, "c")).toBe("1.5");
        expect(await stored("set('4', '2', '1')", 1, "c")).toBe("1");
        expect(await stored("enum('a', 'b', '10')", 2, "c")).toBe("b");
        expect(await stored("set('a', '1', 'b')", 5, "c")).toBe("a,b");
        expect(await stored("set('1', '2')", 0, "c")).toBe("");
        for (const two of [2, "2"]) await expectRefused("enum('0', '1')", two, "no member '2'");
        await expectRefused("set('4', '2', '1')", 3, "no member '3'");
        expect(await stored("set('1', '2')", 3, "c")).toBe("1,2");
        await expectRefused("enum('no', 'yes')", true, "no member '1'");
        expect(await stored("enum('yes', 'no')", true, "c")).toBe("yes");
        expect(await stored("enum('Y', 'N')", true, "c")).toBe("Y");
        await expectRefused("enum('yes', 'no')", false, "no member '0'");
      });

      test("such a number as a key finds that member, or nothing", async () => {
        await create("enum('3', '1', '9') UNIQUE", (id) => ({ 1: "'3'", 2: "'1'" })[id] ?? "NULL");
        const rows = [1, 2, "2"].map((c) => [{ c }, { v: 1 }]);
        expect(await run(rows, { onMissingRow: "skip" })).toEqual({ rowsUpdated: 1 });
        expect(await db.query("SELECT c FROM t WHERE v = 1")).toEqual([{ c: "1" }]);
      });

      test.each([
        ["date", "2020-01-17", "2020-01-17T00:00:00.000Z"],
        ["date", "0000-00-00", "2020-13-45"],
        ["datetime", "2020-01-17 10:00:00", "2020-01-17 10:00:00+02:00"],
        ["datetime", "2020-01-17 10:00:00", "2020-01-17 10:00:00.0000001"],
        ["datetime", "0000-00-00", 1_577_836_800_000],
        ["timestamp", "2020-01-17 10:00:00", "2020-01-17 10:00:00 GMT"],
        ["time", "10:00:00", "10:00:00Z"],
        ["time", "00:00:00", "2020-01-01T00:00:00.000Z"],
        ["time", "00:00:00", "10:61:00"],
        ["year", "2020", "2020-13-45"],
        ["year", "2020", 2020.4],
        ["bit(8)", "", "abc"],
      ])("a %s that holds %j is not found by %j", async (type, held, key) => {
        await create(`${type} NULL UNIQUE`, (id) => (id === 1 ? `'${held}'` : "NULL"));
        const error = await failureOf(
          run([
            [2, { v: 1 }],
            [{ c: key }, { v: 1 }],
          ]),
        );
        expect(error).toMatchObject({ code: "STEPCHAIN_BAD_INPUT", column: "c", key: { c: key } });
        expect(await db.query("SELECT id FROM t WHERE v > 0")).toEqual([]);
      });

      test.each([
        [
          "date",
          "2020-01-07",
          ["2020-1-7", "2020/01/07", "20200107", 20200107, "2020-01-07T00:00:00"],
        ],
        [
          "datetime(3)",
          "2020-01-07 08:09:00.5",
          ["2020-01-07T08:09:00.5000000", "20200107080900.5"],
        ],
        ["time", "-100:09:00", ["-100:09", "-1000900"]],
        ["time", "50:00:07", ["2 02:00:07", 500007]],
        ["time", "00:00:07", [7, "7", "0:0:7", "+0:0:7\n", Buffer.from("00000007")]],
        ["time", "826:00:00", ["34 10:00:00", 8260000]],
        [
          "date",
          "2020-01-07",
          ["2020:01:07", "\t2020_01_07T", "20200107T000000", Buffer.from("2020-01-07")],
        ],
        [
          "datetime",
          "2020-01-07 08:09:00",
          ["2020-01-07-08.09.00.000000", "2020-01-07  8:9", "2001070809"],
        ],
        ["year", "2000", ["00", "0", 2000, "2000-01-01"]],
        ["decimal(65, 0)", "100", ["1000e-1", "100.0"]],
        ["enum('a', 'b', '10')", "b", [2]],
      ])("a %s that holds %j is found by MariaDB's other spellings", async (type, held, keys) => {
        await create(`${type} UNIQUE`, (id) => (id === 1 ? `'${held}'` : "NULL"));
        await run(keys.map((c) => [{ c }, { v: increment(1) }]));
        expect(await db.query("SELECT v FROM t WHERE id = 1")).toEqual([{ v: keys.length }]);
        // The client's own UPDATE finds it by each too, once .NET's seventh decimal is off.
        for (const c of keys) {
          const key = typeof c === "string" ? c.replace(/(\.\d{6})0$/, "$1") : c;
          await db.plain("UPDATE t SET v = v - 1 WHERE c = ?", [key]);
        }
        expect(await db.query("SELECT id FROM t WHERE v <> 0")).toEqual([]);
      });

      test("a key is found where no index stands in the way, or needs all 64 bits", async () => {
        for (const [type, held, c] of [
          ["datetime(6)", "'2020-01-07 08:09:00.123456'", "2020-01-07 08:09:00.123456789"],
          ["time", "'08:09:00'", "1970-01-01 08:09:00"],
          ["bit(64) UNIQUE", 2n ** 60n + 1n, String(2n ** 60n + 1n)],
        ]) {
          const neighbour = type.startsWith("bit") ? 2n ** 60n : "NULL";
          await create(type, (id) => ({ 1: held, 2: neighbour })[id] ?? "NULL");
          await run([[{ c }, { v: 1 }]]);
          expect(await db.query("SELECT id FROM t WHERE v = 1")).toEqual([{ id: 1 }]);
        }
      });

      test("a decimal key is compared to its last digit", async () => {
        await create("decimal(40, 20) UNIQUE", (id) => (id === 7 ? "7.00000000000000000001" : id));
        expect(await failureOf(finding((id) => id))).toMatchObject({
          code: "STEPCHAIN_MISSING_ROW",
          key: { c: 7 },
        });
        const tooFine = finding((id) => `${id}.${"0".repeat(80)}1`, { onMissingRow: "skip" });
        expect(await tooFine).toEqual({ rowsUpdated: 0 });
      });

      test("a character that the key column lacks does not match a question mark", async () => {
        await create("varchar(5) CHARACTER SET latin1 UNIQUE", (id) =>
          id === 10 ? "'?'" : `'k${id}'`,
        );
        await failureOf(finding((id) => (id === 10 ? "名" : `k${id}`)));
        expect(await finding((id) => (id === 10 ? "?" : `K${id}`))).toEqual({ rowsUpdated: 20 });
      });

      test("a time of day does not match a date", async () => {
        await create("date UNIQUE", (id) => `'2020-01-${id + 10}'`);
        expect(await finding((id) => new Date(2020, 0, id + 10))).toEqual({ rowsUpdated: 20 });
        const late = await failureOf(
          finding((id) => new Date(2020, 0, id + 10, id === 7 ? 12 : 0)),
        );
        expect(late.code).toBe("STEPCHAIN_MISSING_ROW");
      });
    });
  });
});

onEach(["Kysely on SQLite"], (db) => {
  beforeEach(() =>
    db.script("CREATE TABLE t (id int, big int, s text, f int); INSERT INTO t (id) VALUES (1)"),
  );

  test("a logger can write the parameters as JSON, and sees no error", async () => {
    const logged = [];
    const log = ({ level, query }) =>
      void logged.push(`${level} ${JSON.stringify(query.parameters)}`);
    const driver = kysely(new Kysely({ dialect: kyselyDialects.sqlite(db), log }));
    await updating(driver, "t", [[1, { big: 2n ** 62n + 1n, s: 12, f: true }]]).execute();
    expect(logged).toContain('query ["4611686018427387905",12,1,1]');
    expect(logged.filter((line) => line.startsWith("error"))).toEqual([]);
    expect(await db.query("SELECT big - 4611686018427387904 AS over, s, f FROM t")).toEqual([
      { over: 1, s: "12", f: 1 },
    ]);
  });
});

onEach(["pg"], (db) => {
  test("100 MB of bytes fit a heap of 128 MB, in a batch too", async () => {
    await db.script(
      "CREATE TABLE t (id int PRIMARY KEY, b bytea); INSERT INTO t SELECT generate_series(1, 20)",
    );
    const program = `import pg from "pg"; import { postgres, transaction } from "stepchain/transaction";
      const pool = new pg.Pool(${JSON.stringify(db.settings)});
      const items = [${twenty}].map((id) => ({ id, b: Buffer.alloc(id === 5 ? 100e6 : 1, id) }));
      await transaction(postgres(pool)).updateTable("t").rows(items).getTransaction().execute();
      await pool.end();`;
    const flags = ["--max-old-space-size=128", "--input-type=module", "-e", program];
    await promisify(execFile)(process.execPath, flags, { cwd: root });
    expect(await db.query("SELECT sum(length(b))::int AS total FROM t")).toEqual([
      { total: 100e6 + 19 },
    ]);
  });
});

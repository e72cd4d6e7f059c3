import { describe, expect, test } from "vitest";
import { increment } from "../../src/transaction/index.js";
import { everySetup, onEach } from "./support/databases.js";
import { failureOf, range, updating } from "./support/updates.js";

test.each([Number.NaN, Infinity, "", "1e3", "1,5", "1; --", null, undefined, {}])(
  "increment(%o) is refused",
  (amount) => {
    expect(() => increment(amount)).toThrow("needs a finite number");
  },
);

onEach(everySetup, (db, setup) => {
  const create = (type, start) =>
    db.script(`
      DROP TABLE IF EXISTS t;
      CREATE TABLE t (id int PRIMARY KEY, c ${type});
      INSERT INTO t VALUES ${range(16).map((id) => `(${id}, ${start})`)}`);

  test("20 concurrent transfers end with the right balances", async () => {
    await create("decimal(12, 2)", 1000);
    const transfer = (amount) =>
      updating(db.driver, "t", [
        [1, { c: increment(`-${amount}`) }],
        [2, { c: increment(amount) }],
      ]).execute();
    const payAll = () =>
      updating(
        db.driver,
        "t",
        range(16).map((id) => [id, { c: increment(1) }]),
      ).execute();
    await Promise.all(range(20).flatMap((number) => [transfer(`${number}.10`), payAll()]));
    const balances = await db.query("SELECT c FROM t WHERE id <= 3 ORDER BY id");
    expect(balances.map(({ c }) => Number(c))).toEqual([808, 1232, 1020]);
  });

  describe.each([true, false])("batch: %s", (batch) => {
    const adding = (amount) =>
      updating(
        db.driver,
        "t",
        range(16).map((id) => [id, { c: increment(amount) }]),
      ).execute({ batch });

    async function sum(type, start, amount) {
      await create(type, start);
      await adding(amount);
      const rows = await db.query(
        `SELECT DISTINCT CAST(c AS ${db.engine === "mysql" ? "char" : "text"}) AS text FROM t`,
      );
      return rows.map(({ text }) => text).join();
    }

    test("the sum is exact", async () => {
      expect(await sum("bigint", 2n ** 62n, 1)).toBe("4611686018427387905");
      expect(await sum("bigint", 1, -(2n ** 62n))).toBe("-4611686018427387903");
      expect(await sum("int", 1, "2.00")).toBe("3");
      expect(await sum("decimal(9, 1)", 0.1, 0.2)).toBe("0.3");
      expect(await sum("decimal(9, 1)", 100.1, -100)).toBe("0.1");
      expect(await sum("decimal(20, 8)", 1, 1.5e-7)).toBe("1.00000015");
      expect(await sum("double precision", 0.5, 0.25)).toBe("0.75");
      expect(await sum("int", "NULL", 1)).toBe("");
      if (db.engine === "sqlite") return; // Its decimals are floats.
      expect(await sum("decimal(40, 20)", "12345678901234567890.5", "0.00000000000000000001")).toBe(
        "12345678901234567890.50000000000000000001",
      );
    });

    const others = {
      sqlite: ["text", "blob"],
      postgres: ["date", "json", "uuid", "point", "boolean"],
      mysql: ["date", "json", "uuid", "point", "year"],
    };
    test.each(others[db.engine])("a column of type %s takes none", async (type) => {
      await create(type, "NULL");
      expect((await failureOf(adding(1))).message).toContain("needs a numeric column");
    });

    test.runIf(db.engine === "sqlite" && batch).each([
      ["datetime", 1_577_836_800_000, 1000],
      ["year", 2020, 1],
      ["smallmoney", 1.5, 0.25],
      ["boolean", 0, 1],
      ["long", 1, 0.5],
    ])("a %s that holds a number takes one, as in a plain UPDATE", async (type, held, amount) => {
      await create(type, held);
      await db.plain("UPDATE t SET c = c + ?", [amount]);
      const [{ text }] = await db.query("SELECT CAST(c AS text) AS text FROM t");
      expect([await sum(type, held, amount), Number(text)]).toEqual([text, held + amount]);
    });

    test.runIf(db.engine === "sqlite").each([
      ["datetime", "'2020-01-01 10:00:00'", "text"],
      ["int", "'2020-01-01'", "text"],
      ["numeric", "''", "text"],
      ["real", "x'31'", "bytes"],
      ["", "'12 apples'", "text"],
    ])("a column of type %j that holds %s takes none", async (type, held, words) => {
      expect(await sum(type, 1.5, 1)).toBe("2.5");
      await db.script(
        `ALTER TABLE t ADD other int DEFAULT 0; UPDATE t SET c = ${held} WHERE id = 3`,
      );
      const both = { other: increment(1), c: increment(1) };
      const error = await failureOf(
        updating(db.driver, "t", [
          [1, both],
          [3, both],
        ]).execute(),
      );
      expect(error).toMatchObject({ code: "STEPCHAIN_BAD_INPUT", column: "c", key: { id: 3 } });
      expect(error.message).toContain(`the row holds ${words}`);
      expect(await db.query("SELECT quote(c) AS c, other FROM t WHERE id IN (1, 3)")).toEqual([
        { c: "2.5", other: 0 },
        { c: held.replace("x", "X"), other: 0 },
      ]);
    });

    test("a sum that the column cannot hold is refused", async () => {
      await create("varchar(9)", "'1'");
      expect(await failureOf(adding(1))).toMatchObject({
        code: "STEPCHAIN_BAD_INPUT",
        column: "c",
        key: { id: 1 },
      });
      await create("int", 1);
      expect((await failureOf(adding(0.5))).message).toContain("whole numbers");
      if (setup.includes("not strict")) return;
      await create("bigint", 2n ** 63n - 1n);
      expect((await failureOf(adding(1))).message).toMatch(/out of range|overflow/i);
    });
  });
});

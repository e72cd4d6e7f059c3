import { beforeEach, describe, expect, test, vi } from "vitest";
import { increment, json, sqlite, transaction } from "../../src/transaction/index.js";
import { everySetup, isSecondRun, onEach, openSqlite } from "./support/databases.js";
import { createItems, failureOf, range, sumOfN, watched } from "./support/updates.js";

onEach(everySetup, (db, setup) => {
  beforeEach(() => createItems(db, 20));
  const items = (driver = db.driver) => transaction(driver).updateTable("items");

  test("each item sets its own columns, and undefined leaves one alone", async () => {
    const patches = range(20).map((id) => ({
      id,
      n: id % 2 ? id : undefined,
      ...(id % 3 === 0 && { label: null }),
    }));
    const { driver, updates } = watched(db.driver);
    expect(await items(driver).rows(patches.values()).getTransaction().execute()).toEqual({
      rowsUpdated: 20,
    });
    expect(await db.query("SELECT id, n, label FROM items ORDER BY id")).toEqual(
      range(20).map((id) => ({ id, n: id % 2 ? id : 0, label: id % 3 ? "old" : null })),
    );
    // Seven items set nothing.
    expect(updates()).toHaveLength(db.engine === "sqlite" ? 13 : 1);
  });

  test("an empty list sends nothing", async () => {
    const { driver, sent } = watched(db.driver);
    const update = items(driver).rows([]).updateTable("other").rows(new Set()).getTransaction();
    expect([await update.execute(), await update.explain(), update.toSQL(), sent]).toEqual([
      { rowsUpdated: 0 },
      [],
      [],
      [],
    ]);
  });

  test("a composite key, and columns that keep a request body from setting others", async () => {
    const body = range(16).map((id) => ({ id, parity: id % 2, n: 5, label: "admin", csrf: {} }));
    await items()
      .rows(body, { key: ["parity", "id"], columns: ["n"] })
      .getTransaction()
      .execute();
    expect(await sumOfN(db.query)).toBe(80);
    expect(await db.query("SELECT DISTINCT label FROM items")).toEqual([{ label: "old" }]);
  });

  describe("a value that an object does not list among its own", () => {
    class Item {
      #n = 5;
      constructor(id) {
        Object.assign(this, { id, label: "new" });
      }
      get n() {
        return this.#n;
      }
    }
    class Special extends Item {}
    const run = (list, options) => items().rows(list, options).getTransaction().execute();

    test.each([
      ["a getter of its class", () => new Item(2)],
      ["a getter of a base class", () => new Special(2)],
      ["inherited", () => Object.assign(Object.create({ n: 5 }), { id: 2 })],
      ["not enumerable", () => Object.defineProperty({ id: 2 }, "n", { value: 5 })],
    ])("is refused, and written if columns names it: %s", async (_, item) => {
      const error = await failureOf(run([{ id: 1, n: 1 }, item()]));
      expect(error).toMatchObject({ code: "STEPCHAIN_BAD_INPUT", column: "n", key: { id: 2 } });
      expect(error.message).toContain("the option columns");
      expect(await sumOfN(db.query)).toBe(0);
      await run([item()], { columns: ["n"] });
      expect(await sumOfN(db.query)).toBe(5);
    });

    test("is passed over where no value is lost", async () => {
      await db.script(
        `ALTER TABLE items ADD twice int GENERATED ALWAYS AS (n * 2) ${db.engine === "postgres" ? "STORED" : "VIRTUAL"}`,
      );
      class Entity {
        #label: unknown;
        constructor(id, label) {
          Object.assign(this, { id, n: 3 });
          this.#label = label;
        }
        get twice() {
          return this.n * 2;
        }
        get label() {
          return this.#label;
        }
        get parity() {
          throw new Error("not loaded");
        }
      }
      await db.plain("UPDATE items SET n = 3 WHERE id = 2", []);
      expect(await run([new Entity(1)])).toEqual({ rowsUpdated: 1 });
      const [ours, plain] = await db.query("SELECT n, twice, label FROM items WHERE id <= 2");
      expect([ours, plain.twice]).toEqual([plain, 6]);
      // Each item counts, and null is a value.
      const error = await failureOf(run([new Entity(1), new Entity(2, null)]));
      expect(error).toMatchObject({ column: "label", key: { id: 2 } });
    });

    test.skipIf(db.engine === "postgres")(
      "or where the row sets that column by another name",
      async () => {
        const item = Object.assign(Object.create({ N: 4 }), { id: 1, n: 4 });
        expect(await run([item])).toEqual({ rowsUpdated: 1 });
      },
    );

    test("is refused as part of a key too", async () => {
      const key = Object.assign(Object.create({ parity: 0 }), { id: 1 });
      const error = await failureOf(items().row(key).column("n", 1).getTransaction().execute());
      expect(error).toMatchObject({ code: "STEPCHAIN_BAD_INPUT", column: "parity" });
    });

    test("is not read if it is no column, and may be the key", async () => {
      class Entity {
        n = 3;
        get id() {
          return 1;
        }
        get summary() {
          return read();
        }
        label() {}
      }
      const read = vi.fn();
      expect(await run([new Entity()])).toEqual({ rowsUpdated: 1 });
      expect(read).not.toHaveBeenCalled();
      expect(await sumOfN(db.query)).toBe(3);
    });

    test("is forgotten with a list that is refused, and not shared with a fork", async () => {
      const chain = items().rows([{ id: 1, n: 1 }]);
      expect(() => chain.rows([new Item(2), null])).toThrow("not an object");
      chain.$fork().rows([new Item(2)]);
      expect(await chain.getTransaction().execute()).toEqual({ rowsUpdated: 1 });
    });

    test("counts as an option of execute", async () => {
      const update = items()
        .rows([{ id: 99 }])
        .getTransaction();
      expect(await update.execute(Object.create({ onMissingRow: "skip" }))).toEqual({
        rowsUpdated: 0,
      });
    });
  });

  test.each([true, false])(
    "an item with nothing to set must match one row (batch: %s)",
    async (batch) => {
      const run = (list, options) =>
        items().rows(list, options).getTransaction().execute({ batch });
      const some = range(16).map((id) => ({ id, n: 1 }));
      expect(await failureOf(run([...some, { id: 99 }]))).toMatchObject({
        code: "STEPCHAIN_MISSING_ROW",
        key: { id: 99 },
      });
      expect((await failureOf(run([{ parity: 1 }], { key: ["parity"] }))).code).toBe(
        "STEPCHAIN_AMBIGUOUS_KEY",
      );
      expect(await run(some, { columns: [] })).toEqual({ rowsUpdated: 16 });
      expect(await sumOfN(db.query)).toBe(0);
    },
  );

  test.each([true, false])(
    "onMissingRow is told of each skipped row, and may throw (batch: %s)",
    async (batch) => {
      const update = items()
        .rows([98, ...range(16), 99].map((id) => ({ id, n: 1 })))
        .getTransaction();
      const mine = new Error("mine");
      const refuse = () => {
        throw mine;
      };
      await expect(update.execute({ batch, onMissingRow: refuse })).rejects.toBe(mine);
      expect(await sumOfN(db.query)).toBe(0);

      const missing = [];
      expect(await update.execute({ batch, onMissingRow: (row) => missing.push(row) })).toEqual({
        rowsUpdated: 16,
      });
      expect(missing).toEqual([98, 99].map((id) => ({ table: "items", key: { id } })));
    },
  );

  test("executeSync is refused, unless the client is synchronous", ({ skip }) => {
    skip(Boolean(db.driver["~adapter"].runSync));
    expect(() => items().rows([]).getTransaction().executeSync()).toThrow(
      "needs a synchronous client",
    );
  });

  test.runIf(setup === "better-sqlite3")(
    "executeSync returns its result, throws its failure, and does not nest",
    async () => {
      const setting = (id) =>
        items()
          .rows([
            { id: 1, n: 1 },
            { id, n: 1 },
          ])
          .getTransaction();
      expect(() => setting(99).executeSync()).toThrow(
        expect.objectContaining({ code: "STEPCHAIN_MISSING_ROW" }),
      );
      expect(() => setting(2).executeSync({ onProgress: () => setting(3).executeSync() })).toThrow(
        "from a callback",
      );
      expect(await sumOfN(db.query)).toBe(0);
      expect(setting(2).executeSync()).toEqual({ rowsUpdated: 2 });
    },
  );

  test.runIf(setup === "better-sqlite3" && !isSecondRun)(
    "executeSync joins better-sqlite3's transaction()",
    async () => {
      const work = db.client.transaction((id) => {
        items()
          .rows([{ id, n: 1 }])
          .getTransaction()
          .executeSync();
        if (id === 2) throw new Error("undo");
      });
      work(1);
      expect(() => work(2)).toThrow("undo");
      expect(await sumOfN(db.query)).toBe(1);
    },
  );
});

onEach(["better-sqlite3"], (db) => {
  test.runIf(isSecondRun)("a database may be closed and opened again between runs", async () => {
    for (const _ of range(2)) {
      await createItems(db, 1);
      const update = transaction(db.driver)
        .updateTable("items")
        .rows([{ id: 1, n: 1 }]);
      expect(update.getTransaction().executeSync()).toEqual({ rowsUpdated: 1 });
      db.client.close();
      db.client.open();
    }
  });
});

const table = () => transaction(sqlite(openSqlite().client)).updateTable("t");

test.each([
  [[{ id: "b", c: 1 }, { c: 1 }], undefined, 'index 1 for "t" lacks its key "id"'],
  [[{ id: null, c: 1 }], undefined, 'lacks its key "id"'],
  [[{ id: "b", c: 1 }, null], undefined, "index 1"],
  [[json({ id: 1 })], undefined, "not an object"],
  [[{ id: "b", c: 1, d: { a: 1 } }], undefined, "json()"],
  [[{ id: increment(1) }], undefined, "whole value"],
  [[...range(5000).map((id) => ({ id, c: 1 })), { id: 1, c: Number.NaN }], undefined, "NaN"],
  [{ id: 1 }, undefined, "iterable"],
  ["abc", undefined, "iterable"],
  [Promise.resolve([]), undefined, "await it"],
  [[], { column: ["c"] }, 'Unknown option "column"'],
  [[], { columns: "c" }, 'write ["c"]'],
  [[], { key: "sku" }, 'write ["sku"]'],
  [[], { columns: null }, "list of column names"],
  [[], { key: [] }, "one or more"],
  [[], ["c"], "must be an object"],
])("bad input to rows() is refused, and none of its items is kept (%#)", (list, options, words) => {
  const chain = table().rows([{ id: "a", c: "kept" }]);
  expect(() => chain.rows(list, options)).toThrow(
    expect.objectContaining({
      code: "STEPCHAIN_BAD_INPUT",
      message: expect.stringContaining(words),
    }),
  );
  const statements = chain
    .rows([{ id: "z", c: "later" }])
    .getTransaction()
    .toSQL();
  expect(statements.map(({ parameters }) => parameters)).toEqual([
    ["kept", "a"],
    ["later", "z"],
  ]);
});

import { eq, getTableColumns, sql } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { drizzle, increment, json, transaction } from "../../../src/transaction/index.js";
import { quoted } from "../support/databases.js";
import { testSentKeys } from "../support/keys.js";
import { range, updating } from "../support/updates.js";
import { builders, everyClient, isDrizzle1, onDrizzle } from "./clients.js";

afterAll(() => vi.unstubAllEnvs());

const awkward = `it's "a" \\ {b,c} $1 ? \\' -- é😀`;
// The first is in the hour that Los Angeles skips, and the second in the one that it repeats.
const instants = ["2024-03-10T02:30:00.123Z", "2024-11-03T09:30:00.000Z"].map((at) => new Date(at));
const days = [new Date("2024-01-01"), new Date("2024-02-29")];
const documents = [{ a: [1, { b: null }], text: awkward }, [], [1, "2"], 7, true, "plain"];
const bytes = [Buffer.from([0, 255, 92, 39]), Buffer.from("abc")];

class Money {
  constructor(readonly cents) {}
}

/** For each property, its column and some values. */
function samplesOn(engine) {
  const b = builders[engine];
  const custom = (type, parts) => b.customType({ dataType: () => type, ...parts })();
  const blob = () =>
    custom(engine === "postgres" ? "bytea" : "blob", { fromDriver: (got) => Buffer.from(got) });
  const common = {
    fullName: [b.text(), [awkward, "", "2024-01-01T00:00:00.000Z"]],
    namedApart: [b.integer("Other Name"), [-1, 2 ** 31 - 1]],
    priceInCents: [
      custom("integer", {
        toDriver: ({ cents }) => cents,
        fromDriver: (got) => new Money(Number(got)),
      }),
      [new Money(199), new Money(0)],
    ],
    rawBytes: [blob(), bytes],
  };
  if (engine === "sqlite") {
    return {
      ...common,
      inSeconds: [b.integer({ mode: "timestamp" }), days],
      inMilliseconds: [b.integer({ mode: "timestamp_ms" }), instants],
      isOn: [b.integer({ mode: "boolean" }), [true, false]],
      asText: [b.text({ mode: "json" }), documents],
      asBlob: [b.blob({ mode: "json" }), documents],
      huge: [b.blob({ mode: "bigint" }), [2n ** 70n, -1n]],
      ratio: [b.real(), [0.1, 3]],
      exact: [b.numeric({ mode: "number" }), [1.5, 2]],
    };
  }
  const onServers = {
    ...common,
    isOn: [b.boolean(), [true, false]],
    bornOn: [b.date({ mode: "date" }), days],
    dayAsText: [b.date({ mode: "string" }), ["2024-01-01"]],
    exact: [b.decimal({ precision: 30, scale: 2 }), ["12345678901234567890.12"]],
    exactNumber: [b.decimal({ precision: 8, scale: 2, mode: "number" }), [1.25]],
    settings: [b.json(), documents],
  };
  if (engine === "mysql") {
    return {
      ...onServers,
      seenAt: [b.datetime({ fsp: 3 }), instants],
      stampedAt: [b.timestamp({ fsp: 3 }), instants],
      huge: [b.bigint({ mode: "bigint" }), [2n ** 53n - 1n]],
      mood: [b.mysqlEnum(["2", "1"]), ["1", "2"]],
    };
  }
  return {
    ...onServers,
    seenAt: [b.timestamp(), instants],
    zonedAt: [b.timestamp({ withTimezone: true }), instants],
    timeAsText: [b.timestamp({ mode: "string" }), ["2024-03-10 02:30:00.123456"]],
    huge: [b.bigint({ mode: "bigint" }), [2n ** 63n - 1n]],
    binaryJson: [b.jsonb(), documents],
    bareJson: [custom("jsonb"), [{ a: 1 }, [1, 2]]],
    tags: [b.text().array(), [[awkward, "NULL", ""], []]],
    grid: [
      isDrizzle1 ? b.integer().array("[][]") : b.integer().array().array(),
      [[range(2), range(2, 3)]],
    ],
    times: [b.timestamp().array(), [instants]],
    manyJson: [b.jsonb().array(), [[{ a: awkward }, { b: 1 }]]],
    manyBytes: [blob().array(), [bytes]],
    place: [b.point({ mode: "xy" }), [{ x: 1.5, y: -2 }]],
    pair: [b.point(), [[1, 2]]],
  };
}

const count = 18;

onDrizzle(everyClient, (db, open) => {
  // From 1.0, the casing belongs to the table.
  const b = {
    ...builders[db.engine],
    ...(isDrizzle1 && { table: builders[db.engine].snakeCase.table }),
  };
  const samples = Object.entries(samplesOn(db.engine));
  const id = () => b.integer().primaryKey();
  const things = b.table("all_things", {
    id: id(),
    ...Object.fromEntries(samples.map(([name, [column]]) => [name, column])),
  });
  let orm = null;
  beforeAll(() => {
    orm = open({ casing: "snake_case" });
  });

  async function create(name, table) {
    const columns = Object.values(getTableColumns(table)).map((column) => {
      const columnName = quoted(db, orm.dialect.casing?.getColumnCasing(column) ?? column.name);
      return `${columnName} ${column.getSQLType()}${"[]".repeat(column.dimensions ?? 0)} ${column.primary ? "PRIMARY KEY" : "NULL"}`;
    });
    await db.script(`DROP TABLE IF EXISTS ${name}; CREATE TABLE ${name} (${columns});
      INSERT INTO ${name} (id) VALUES ${range(count).map((id) => `(${id})`)}`);
  }
  const read = (table) => orm.select().from(table).orderBy(table.id);
  const on = (table) => transaction(drizzle(orm, { table })).updateTable("table");

  describe.each(["America/Los_Angeles", "Asia/Kolkata"])("in %s", (zone) => {
    beforeAll(() => void vi.stubEnv("TZ", zone));

    test.each([true, false])("values read back unchanged, with batch: %s", async (batch) => {
      expect(days[0].getTimezoneOffset()).not.toBe(0);
      await create("all_things", things);
      const valuesOf = (id) =>
        samples.map(([name, [, values]]) => [name, [...values, null][id % (values.length + 1)]]);
      const items = range(count).map((id) => ({ id, ...Object.fromEntries(valuesOf(id)) }));
      const update = on(things).rows(items).getTransaction();
      const [{ batched }] = await update.explain({ batch });
      expect(batched).toBe(batch && db.engine !== "sqlite");
      expect(await update.execute({ batch })).toEqual({ rowsUpdated: count });
      expect(await read(things)).toEqual(items);
    });

    test("a column by itself reads back too, and a date or custom value finds its row", async () => {
      await create("all_things", things);
      for (const [name, [, values]] of samples) {
        const items = range(count).map((id) => ({ id, [name]: values[id % values.length] }));
        await on(things).rows(items).getTransaction().execute();
        expect(await read(things)).toMatchObject(items);
      }
      const time = db.engine === "sqlite" ? "inMilliseconds" : "seenAt";
      const key = { id: 2, [time]: instants[0], priceInCents: new Money(199) };
      await on(things).row(key).column("fullName", "found").getTransaction().execute();
      expect((await read(things))[1].fullName).toBe("found");

      const absent = { ...key, id: 0 };
      const update = on(things).row(absent).column("fullName", "lost").getTransaction();
      await expect(update.execute()).rejects.toMatchObject({
        code: "STEPCHAIN_MISSING_ROW",
        key: absent,
      });
    });
  });

  describe("keys", () => {
    const asGiven = b.customType({ dataType: () => "text" });
    const table = b.table("keyed_by", { indexed: asGiven(), bare: asGiven(), v: b.integer() });
    testSentKeys(
      db,
      (rows, options) => updating(drizzle(orm, { table }), "table", rows).execute(options),
      () => orm.select().from(table).orderBy(sql`id`),
    );
  });

  test.runIf(isDrizzle1 && db.engine === "postgres")(
    "the user's codecs apply, or are refused",
    async () => {
      const codecs = {
        text: { normalizeParam: (text) => text.toUpperCase() },
        jsonb: { normalizeParam: (value) => JSON.stringify({ value }) },
        int: { normalizeParam: (number) => number * 100 },
        varchar: { castParam: (name) => `lower(${name})` },
      };
      const coded = open({ codecs });
      const document = b.customType({ dataType: () => "jsonb", codec: "jsonb" });
      const table = b.table("coded", {
        id: b.smallint().primaryKey(),
        word: b.text(),
        cents: b.integer(),
        plain: b.jsonb(),
        own: document(),
        low: b.varchar(),
      });
      await create("coded", table);
      const values = { word: "a", cents: 2, plain: [1], own: "b" };
      const first = () => transaction(drizzle(coded, { table })).updateTable("table");
      await first()
        .rows([{ id: 1, ...values }])
        .getTransaction()
        .execute();
      expect(await db.query("SELECT word, cents, plain, own FROM coded WHERE id = 1")).toEqual([
        { word: "A", cents: 200, plain: { value: [1] }, own: { value: "b" } },
      ]);
      expect(() => first().row(1).column("cents", increment(1))).toThrow("changes the number");
      expect(() => first().row(1).column("low", "A")).toThrow("wraps its parameter in SQL");
    },
  );

  const document = db.engine === "sqlite" ? "asText" : "settings";
  const date = db.engine === "sqlite" ? "inSeconds" : "seenAt";

  test("null is SQL's NULL, and json(null) is JSON's", async () => {
    await create("all_things", things);
    const items = [null, json(null), json({ a: 1 })].map((value, at) => ({
      id: at + 1,
      [document]: value,
    }));
    await on(things).rows(items).getTransaction().execute();
    const filled = await orm.select().from(things).where(sql`${things[document]} IS NOT NULL`);
    expect(filled).toMatchObject([
      { id: 2, [document]: null },
      { id: 3, [document]: { a: 1 } },
    ]);
  });

  test.each([
    ["isOn", "false", "takes a boolean"],
    [date, "2024-01-01", "takes a Date"],
    [date, new Date(Number.NaN), "the Date is invalid"],
    [date, increment(1), "needs a numeric column"],
    ["isOn", increment(1), "needs a numeric column"],
    ["priceInCents", increment(1), "toDriver changes the number"],
    ["priceInCents", {}, "toDriver gave undefined"],
    ["fullName", new Date(), "takes a string"],
    ["namedApart", {}, "takes a number"],
    [document, { a: Number.NaN }, 'NaN at "a" has no JSON form'],
    [document, new Map(), "an instance of Map has no JSON form"],
    [document, sql`'{}'`, "SQL cannot be a value"],
    [document, undefined, "undefined"],
    ["full_name", "a", 'has no property "full_name"'],
    ["constructor", "a", 'has no property "constructor"'],
  ])("%s refuses a value that would be stored wrong (%#)", (column, value, reason) => {
    expect(() => on(things).row(1).column(column, value)).toThrow(
      expect.objectContaining({
        code: "STEPCHAIN_BAD_INPUT",
        table: "table",
        column,
        message: expect.stringContaining(reason),
      }),
    );
  });

  test.each([true, false, "any-order"])(
    "$onUpdate sets what Drizzle's own update sets, with batch: %s",
    async (batch) => {
      let calls = 0;
      const tableNamed = (name) => {
        const table = b.table(name, {
          id: id(),
          early: b.text().$onUpdate(() => sql`upper(${table.fullName})`),
          fullName: b.text(),
          shouted: b.text().$onUpdate(() => sql`upper(${table.fullName})`),
          revision: b.integer().$onUpdate(() => sql`coalesce(revision, 0) -${-1}`),
          note: b.text().$onUpdate(() => sql`${awkward}`),
          turn: b.integer().$onUpdate(() => ++calls),
          cleared: b.text().$onUpdate(() => null),
          updatedAt: (db.engine === "sqlite"
            ? b.integer({ mode: "timestamp" })
            : b.timestamp()
          ).$onUpdate(() => days[1]),
        });
        return table;
      };
      const [ours, theirs] = ["ours", "theirs"].map(tableNamed);
      for (const [name, table] of Object.entries({ ours, theirs })) {
        await create(name, table);
        await db.script(`UPDATE ${name} SET full_name = 'old', cleared = 'old'`);
      }
      const items = range(count - 1).map((id) =>
        id % 4 ? { id, fullName: `name ${id}` } : { id, updatedAt: days[0], revision: 9 },
      );

      // The last item sets nothing, so it is not updated.
      const update = on(ours).rows([...items, { id: count }]);
      await update.getTransaction().execute({ batch });
      calls = 0;
      for (const { id, ...values } of items)
        await orm.update(theirs).set(values).where(eq(theirs.id, id));

      const rows = await read(ours);
      expect(rows).toEqual(await read(theirs));
      expect(rows[1]).toMatchObject({ revision: 1, turn: 2, note: awkward, updatedAt: days[1] });
    },
  );

  test.each([true, "any-order"])("a custom type may give SQL, with batch: %s", async (batch) => {
    const lowered = b.customType({
      dataType: () => "text",
      toDriver: (text) => sql`lower(${text})`,
    });
    const words = b.table("words", { id: id(), word: lowered() });
    await create("words", words);
    const items = range(count).map((id) => ({ id, word: `W${id} ${awkward}` }));
    await on(words).rows(items).getTransaction().execute({ batch });
    expect(await read(words)).toEqual(items.map(({ id }) => ({ id, word: `w${id} ${awkward}` })));
    expect(() => on(words).row({ word: "a" })).toThrow("cannot be a key");
  });

  test("increment is exact for a decimal that Drizzle reads as a string", async () => {
    const accounts = b.table("accounts", {
      id: id(),
      netBalance: b.decimal({ precision: 12, scale: 2 }),
    });
    await create("accounts", accounts);
    for (const netBalance of ["0.11", increment("0.2"), increment(1)]) {
      const items = range(count).map((id) => ({ id, netBalance }));
      await on(accounts).rows(items).getTransaction().execute();
    }
    expect(await read(accounts)).toEqual(range(count).map((id) => ({ id, netBalance: "1.31" })));
  });
});

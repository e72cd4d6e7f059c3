import { CamelCasePlugin } from "kysely";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { expect, test } from "vitest";
import { isNonEmpty } from "../../src/index.js";
import { json, kysely, mysql, postgres, sqlite, transaction } from "../../src/transaction/index.js";
import { onEach, openSqlite } from "./support/databases.js";
import { updating } from "./support/updates.js";

const { driver } = openSqlite();
const table = (on = driver) => transaction(on).updateTable("t");
const parameters = (step) =>
  step
    .getTransaction()
    .toSQL()
    .map((one) => one.parameters);
const refusal = (words, fields = {}) =>
  expect.objectContaining({
    code: "STEPCHAIN_BAD_INPUT",
    message: expect.stringContaining(words),
    ...fields,
  });

test("a wrong order names the call and what was allowed", () => {
  expect(() => table().updateTable("t")).toThrow(
    expect.objectContaining({ call: "updateTable", allowed: ["row", "rows"] }),
  );
  expect(() => table().row(1).row(2)).toThrow(
    expect.objectContaining({ call: "row", allowed: ["column"] }),
  );
});

test("$each, $if and $dynamic build the same rows as plain calls", () => {
  const ids = ["a", "b"];
  expect(isNonEmpty(ids)).toBe(true);
  const chain = table()
    .$dynamic()
    .$each(ids, (step, id) =>
      step
        .row(id)
        .column("x", "1")
        .$if(id === "a", (row) => row.column("y", "2")),
    );
  expect(parameters(chain)).toEqual([
    ["1", "2", "a"],
    ["1", "b"],
  ]);
});

test("forks share nothing, not even the open row", () => {
  const base = table().row("a").column("x", "1").column("y", "2").row("b").column("x", "base");
  const fork = base.$fork().column("x", "fork").row("c").column("x", "3");
  expect(parameters(base)).toEqual([
    ["1", "2", "a"],
    ["base", "b"],
  ]);
  expect(parameters(fork)).toEqual([
    ["1", "2", "a"],
    ["fork", "b"],
    ["3", "c"],
  ]);
});

test.each([
  [undefined, "undefined"],
  [null, "null key"],
  [{}, "empty object"],
  [{ a: 1, b: undefined }, '"b"'],
])("the key %o is refused", (key, words) => {
  expect(() => table().row(key)).toThrow(refusal(words, { table: "t" }));
});

test.each([
  [undefined, "undefined"],
  [{ a: 1 }, "json()"],
  [[1], "no arrays"],
  [new Map(), "Map"],
  [() => 1, "function"],
  [new Date(Number.NaN), "invalid"],
  [Number.NaN, "NaN"],
  [2n ** 63n, "64 bits"],
  ["\ud800", "surrogate"],
])("the value %o is refused by name, and the chain goes on", (value, words) => {
  const row = table().row("k").column("a", "kept");
  expect(() => row.column("c", value)).toThrow(
    refusal(words, { table: "t", key: { id: "k" }, column: "c" }),
  );
  expect(parameters(row)).toEqual([["kept", "k"]]);
});

test.each([[undefined], [{ a: Number.NaN }], [[1n]], [{ a: new Set() }]])(
  "json(%o) is refused",
  (value) => {
    expect(() => json(value)).toThrow(refusal("no JSON form"));
  },
);

test.each([
  [[1], "MySQL has no arrays"],
  [Infinity, "MySQL has no Infinity"],
  [new Date(1e15), "outside the years 0 to 9999"],
])("MySQL refuses %o before it connects", (value, words) => {
  expect(() =>
    table(mysql(mysql2.createPool({})))
      .row(1)
      .column("c", value),
  ).toThrow(refusal(words));
});

test("a long chain keeps every value, as its rows widen and narrow and across a fork", () => {
  const namesOf = (id) => ["a", "b", "c", "d"].slice(0, id < 4000 || id > 9000 ? 1 : 1 + (id % 4));
  const addRow = (step, id) =>
    step
      .row(id)
      .column("a", "replaced")
      .$each(namesOf(id), (row, name) => row.column(name, name + id));
  const wanted = (id) => [...namesOf(id).map((name) => name + id), BigInt(id)];
  const ids = Array.from({ length: 13_000 }, (_, id) => id);

  const chain = table().$each(ids.slice(0, 5000), addRow);
  const fork = chain.$fork().column("e", "forked");
  expect(parameters(chain.$each(ids.slice(5000), addRow))).toEqual(ids.map(wanted));
  expect(parameters(addRow(fork, 1)).slice(4998)).toEqual([
    wanted(4998),
    ["a4999", "b4999", "c4999", "d4999", "forked", 4999n],
    wanted(1),
  ]);
});

test("bad names, clients and options are refused", async () => {
  expect(() => table(postgres(new pg.Pool())).row(1).column("c", "\0")).toThrow(refusal("U+0000"));
  expect(() => transaction(driver).updateTable("")).toThrow(refusal("name of a table"));
  expect(() => table().row(1).column(undefined, 1)).toThrow(refusal("must be a string"));
  expect(() => transaction(openSqlite().client)).toThrow(refusal("needs a driver"));
  expect(() => mysql(Promise.resolve())).toThrow(refusal("await it"));
  expect(() => sqlite("shop.db")).toThrow(refusal("sqlite() needs"));
  const update = table().row(1).column("c", 1).getTransaction();
  await expect(update.execute({ retry: 1 })).rejects.toThrow(refusal('Unknown option "retry"'));
  await expect(update.execute({ retries: Infinity })).rejects.toThrow(refusal("whole number"));
});

onEach(["Kysely on SQLite"], (db) => {
  test("plugins that rename are followed, and one that filters is refused", async () => {
    await db.script(`ATTACH ':memory:' AS other;
      CREATE TABLE user_names (user_id, first_name); INSERT INTO user_names VALUES (1, 'old');
      CREATE TABLE other.user_names AS SELECT * FROM user_names`);
    const rename = (instance) =>
      updating(kysely(instance), "userNames", [[{ userId: 1 }, { firstName: "new" }]]);
    await rename(db.kysely.withPlugin(new CamelCasePlugin()).withSchema("other")).execute();
    const both =
      "SELECT first_name FROM main.user_names UNION ALL SELECT first_name FROM other.user_names";
    expect(await db.query(both)).toEqual([{ first_name: "old" }, { first_name: "new" }]);

    const { where } = db.kysely.updateTable("t").where("tenant", "=", 1).toOperationNode();
    const tenant = { transformQuery: ({ node }) => ({ ...node, where }) };
    expect(() => rename(db.kysely.withPlugin(tenant))).toThrow(refusal("withoutPlugins"));
  });
});

import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { increment } from "../../src/transaction/index.js";
import { anyValues, asText, columnTypes, customTypes } from "./support/column-types.js";
import { bothWays } from "./support/compare.js";
import { everySetup, onEach } from "./support/databases.js";
import { testSentKeys } from "./support/keys.js";
import { countingTrigger } from "./support/triggers.js";
import { asItems, range, updating } from "./support/updates.js";

// DIFFERENTIAL_ROUNDS=20 tries twenty times as many cases.
const rounds = Number(process.env.DIFFERENTIAL_ROUNDS ?? 1);
const seed = 20_240_229;

// Kysely hands pg the same parameters as `postgres()` does, and SQLite has no batches to differ.
const setups = everySetup.filter((name) => !/Kysely on (Postgre|SQLite|PGlite)/.test(name));

/** Checks a property, and that it met both outcomes and, where there are batches, kept some. */
async function check(db, cases, runs, compare) {
  const outcomes = [];
  const property = fc.asyncProperty(cases, async (one) => void outcomes.push(await compare(one)));
  await fc.assert(property, { seed, numRuns: runs * rounds, endOnFailure: true });
  expect(new Set(outcomes.map(({ code }) => !code)).size).toBe(2);
  const kept = outcomes.filter(({ batched }) => batched).length;
  if (db.engine !== "sqlite") expect(kept).toBeGreaterThan(outcomes.length / 10);
}

onEach(everySetup, (db) =>
  testSentKeys(db, (rows, options) => updating(db.driver, "keyed_by", rows).execute(options)),
);

// Some values are refused on postgres.js, which would store them as something else.
onEach(setups, (db, setup) => {
  const types = Object.entries(columnTypes[db.engine]);
  const takesAll = !setup.includes("postgres.js");
  const ids = range(16);

  beforeAll(async () => {
    if (db.engine === "postgres") await db.script(customTypes);
    await db.script(`
      CREATE TABLE typed (id int PRIMARY KEY, other int, ${types.map(([type], at) => `c${at} ${type}`)});
      INSERT INTO typed (id) VALUES ${ids.map((id) => `(${id})`)}`);
  });

  const reading = (name, type) =>
    `SELECT ${asText(db, name, type)} AS value FROM typed ORDER BY id`;

  test.each(types.map(([type, values], at) => [type, values, `c${at}`]))(
    "values of type %s",
    async (type, fitting, name) => {
      const compare = (values, options) =>
        bothWays(
          db,
          "typed",
          values.map((value, at) => [at + 1, { [name]: value }]),
          { read: reading(name, type), ...options },
        );

      const all = await compare(ids.map((id) => fitting[id % fitting.length]));
      if (takesAll) expect(all).toMatchObject({ rowsUpdated: ids.length });

      // The rows that leave the column alone must keep what it holds, to the last bit.
      const filled = ids.map((id) => [id, { [name]: fitting[id % fitting.length] }]);
      const sparse = ids.map((id) => [id, id % 3 ? { other: id } : { [name]: fitting[0] }]);
      const kept = await bothWays(db, "typed", [...filled, ...sparse], {
        read: reading(name, type),
      });
      if (takesAll) expect(kept).toMatchObject({ rowsUpdated: 2 * ids.length });

      const cases = fc.tuple(
        fc.array(fc.constantFrom(...fitting), { minLength: 14, maxLength: 16 }),
        fc.constantFrom(...anyValues),
      );
      // The odd value comes twice, so that it shares a statement, and may fall on a missing row.
      const property = fc.asyncProperty(cases, async ([values, odd]) => {
        await compare([...values, odd, odd], { onMissingRow: "skip" });
      });
      await fc.assert(property, {
        seed: seed + Number(name.slice(1)),
        numRuns: 3 * rounds,
        endOnFailure: true,
      });
    },
  );

  test("keys that repeat, change, collide by collation or match several rows or none", async () => {
    const folding = {
      sqlite: "text COLLATE NOCASE",
      postgres: "numeric",
      mysql: "varchar(9)",
    }[db.engine];
    // Two spellings that only the database holds equal.
    const spell = (id, other) =>
      db.engine === "postgres" ? `${id}${other ? ".0" : ""}` : `${other ? "K" : "k"}${id}`;
    const all = range(40);
    await db.script(`
      CREATE TABLE keyed (id int PRIMARY KEY, code ${folding} UNIQUE, loose ${folding}, half int, place int UNIQUE, a int CHECK (a < 100), b varchar(3));
      INSERT INTO keyed VALUES ${all.map((id) => `(${id}, '${spell(id)}', '${spell(id === 40 ? 39 : id)}', ${id % 2}, ${id}, 0, '')`)}`);

    const keyings = [
      (id, other) => (other && db.engine !== "sqlite" ? `${id}` : id),
      (id, other) => ({ code: spell(id, other) }),
      (id, other) => ({ loose: spell(id, other) }),
      (id, other) => ({ half: id % 2, loose: spell(id, other) }),
    ];
    const usual = fc.oneof(
      fc.record({ a: fc.nat(99) }),
      fc.record({ a: fc.integer({ min: -9, max: 9 }).map(increment) }),
      fc.record({ b: fc.constantFrom("z", null) }),
      fc.record({ a: fc.nat(99), b: fc.constantFrom("x", "y", 1, null) }),
    );
    const near = fc.integer({ min: 1, max: 42 });
    const odd = fc.oneof(
      { weight: 6, arbitrary: usual },
      fc.record({ id: near }),
      fc.record({ place: near }),
      fc.record({ code: near.map((id) => spell(id)), loose: near.map((id) => spell(id)) }),
      fc.constantFrom({ a: 100 }, { b: "long" }),
    );
    const cases = fc.record({
      keying: fc.constantFrom(...keyings),
      order: fc.shuffledSubarray(range(38), { minLength: 16 }),
      values: fc.array(usual, { minLength: 38, maxLength: 38 }),
      extras: fc.array(fc.tuple(fc.nat(38), near, fc.boolean(), odd), { maxLength: 4 }),
      onMissingRow: fc.constantFrom("error", "skip"),
    });
    await check(db, cases, 50, ({ keying, order, values, extras, onMissingRow }) => {
      const rows = order.map((id, at) => [keying(id), values[at]]);
      for (const [at, id, other, set] of extras) rows.splice(at, 0, [keying(id, other), set]);
      return bothWays(db, "keyed", rows, { onMissingRow });
    });
  });

  test('rows() and "any-order" on data whose order is free, under a trigger and a unique column', async () => {
    await db.script(`
      CREATE TABLE free (id int PRIMARY KEY, code int UNIQUE, n decimal(30, 2) CHECK (n < 1000), s varchar(3), touched int);
      INSERT INTO free VALUES ${range(40).map((id) => `(${id}, ${id}, ${id}, '', 0)`)}`);
    await db.script(countingTrigger(db, "free", "touched"));
    const values = fc.record(
      {
        movesCode: fc.constant(true),
        n: fc.oneof(fc.nat(99), fc.constantFrom("0.10", -3, 7n).map(increment)),
        s: fc.constantFrom("x", "", null),
      },
      { requiredKeys: ["n"] },
    );
    const cases = fc.record({
      // An id may repeat, and 41 has no row.
      changes: fc.array(fc.tuple(fc.integer({ min: 1, max: 41 }), values), { maxLength: 3 }),
      order: fc.shuffledSubarray(range(40), { minLength: 16 }),
      sets: fc.array(values, { minLength: 40, maxLength: 40 }),
      onMissingRow: fc.constantFrom("error", "skip"),
      fails: fc.constantFrom(false, false, false, true),
    });
    await check(db, cases, 25, ({ changes, order, sets, onMissingRow, fails }) => {
      const rows = [...order.map((id, at) => [id, sets[at]]), ...changes].map(
        ([id, { movesCode, ...set }]) => [id, movesCode ? { ...set, code: id + 100 } : set],
      );
      if (fails) rows[5] = [rows[5][0], { n: increment(1000) }];
      return bothWays(db, "free", rows, { onMissingRow, batch: "any-order", build: asItems });
    });
  });
});

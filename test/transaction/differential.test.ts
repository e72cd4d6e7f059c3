import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { anyValues, columnTypes, customTypes } from "./support/column-types.js";
import { bothWays } from "./support/compare.js";
import { everySetup, onEach } from "./support/databases.js";
import { range } from "./support/updates.js";

// DIFFERENTIAL_ROUNDS=20 tries twenty times as many cases.
const rounds = Number(process.env.DIFFERENTIAL_ROUNDS ?? 1);
const seed = 20_240_229;

// Kysely hands PostgreSQL and SQLite the same parameters as their own drivers do.
const setups = everySetup.filter((name) => !/Kysely on (Postgre|SQLite)/.test(name));

/** Checks a property, and that it met both outcomes and, where there are batches, kept some. */
async function check(db, cases, runs, compare) {
  const outcomes = [];
  const property = fc.asyncProperty(cases, async (one) => void outcomes.push(await compare(one)));
  await fc.assert(property, { seed, numRuns: runs * rounds, endOnFailure: true });
  expect(new Set(outcomes.map(({ code }) => !code)).size).toBe(2);
  const kept = outcomes.filter(({ batched }) => batched).length;
  if (db.engine !== "sqlite") expect(kept).toBeGreaterThan(outcomes.length / 10);
}

onEach(setups, (db) => {
  const types = Object.entries(columnTypes[db.engine]);
  const ids = range(16);
  // Enough rows for MySQL to find them by halving, with nothing but nulls in one half.
  const many = range(70, 101);

  beforeAll(async () => {
    if (db.engine === "postgres") await db.script(customTypes);
    await db.script(`
      CREATE TABLE typed (id int PRIMARY KEY, ${types.map(([type], at) => `c${at} ${type}`)});
      INSERT INTO typed (id) VALUES ${[...ids, ...many].map((id) => `(${id})`)}`);
  });

  // As text, so that the client's parsers hide no difference.
  const reading = (name) => {
    const text = {
      sqlite: `quote(${name})`,
      postgres: `${name}::text`,
      mysql: `HEX(CONCAT(${name}))`,
    };
    return `SELECT ${text[db.engine]} AS value FROM typed ORDER BY id`;
  };

  test.each(types.map(([type, values], at) => [type, values, `c${at}`]))(
    "values of type %s",
    async (_, fitting, name) => {
      const compare = (values, options) =>
        bothWays(
          db,
          "typed",
          values.map((value, at) => [at + 1, { [name]: value }]),
          { read: reading(name), ...options },
        );

      const all = await compare(ids.map((id) => fitting[id % fitting.length]));
      expect(all).toMatchObject({ rowsUpdated: ids.length });

      if (db.engine === "mysql" && fitting.includes(null)) {
        const rows = many.map((id) => [
          id,
          { [name]: id < 150 ? null : fitting[id % fitting.length] },
        ]);
        const halved = await bothWays(db, "typed", rows.reverse(), { read: reading(name) });
        expect(halved).toMatchObject({ rowsUpdated: many.length, batched: true });
      }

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
      order: fc.shuffledSubarray(range(38), { minLength: 10 }),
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
});

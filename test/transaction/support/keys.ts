import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { range } from "./updates.js";

// Keys as people really send them: read by the client, and then passed through JSON or a URL.

const two = (id) => String(id).padStart(2, "0");
const day = (id) => `'2020-01-${two(id)}'`;
const instant = (id) => `'2020-01-${two(id)} 10:00:00.123'`;
const hex = (id) => `ff${two(id)}`;

// For each type, the SQL of a row's key, and the trips after which every key must still be found.
const common = {
  int: [(id) => id, "all"],
  bigint: [(id) => 2 ** 40 + id, "all"],
  "decimal(12, 2)": [(id) => `${id}.10`, "all"],
  "double precision": [(id) => `${id}.1`, "all"],
  "varchar(20)": [(id) => `'00${id} é&'`, "all"],
  uuid: [(id) => `'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a${two(id)}'`, "all"],
  time: [(id) => `'${two(id)}:30:00'`, "all"],
};

const keyTypes = {
  sqlite: {
    ...common,
    date: [day, "all"],
    datetime: [instant, "all"],
    blob: [(id) => `x'${hex(id)}'`, "none"],
  },
  postgres: {
    ...common,
    date: [day, ""],
    timestamp: [instant, ""],
    timestamptz: [instant, "none JSON"],
    bytea: [(id) => `'\\x${hex(id)}'`, "none"],
    inet: [(id) => `'10.0.0.${id}'`, "all"],
    numbered: [(id) => `'${id}'`, "all"],
  },
  mysql: {
    ...common,
    date: [day, "none"],
    "datetime(3)": [instant, "none"],
    "timestamp(3)": [instant, "none"],
    year: [(id) => 2000 + id, "all"],
    float: [(id) => `${id}.5`, "all"],
    "bit(8)": [(id) => id, "none"],
    "varbinary(2)": [(id) => `x'${hex(id)}'`, "none"],
    inet6: [(id) => `'1::${id}'`, "all"],
    [`enum(${range(16).map((id) => `'${17 - id}'`)})`]: [(id) => `'${id}'`, "all"],
  },
};

const trips = {
  none: (key) => key,
  JSON: (key) => JSON.parse(JSON.stringify(typeof key === "bigint" ? String(key) : key)),
  URL: (key) => new URLSearchParams(String(new URLSearchParams({ key }))).get("key"),
  // As a framework does with a parameter that looks like a number, or an API with a time.
  "a number": (key) => (Number.isFinite(Number(key)) ? Number(key) : key),
  "JSON of a time": (key) => (/^\d\d:/.test(key) ? `1970-01-01T${key}.000Z` : key),
};

const ids = range(16);

/**
 * Adds a test for each type of key. `execute(rows, options)` updates the table `keyed_by` through the
 * client under test, and `readKeys(sql)` reads through it. Whatever it reports must be what a
 * second connection then reads.
 */
export function testSentKeys(db, execute, readKeys = (sql) => db.plainRows(sql)) {
  const types = Object.entries(keyTypes[db.engine]);
  const read = (sql) => (db.committed ?? db.query)(sql);

  // East of Greenwich, the JSON of a local midnight names the day before.
  beforeAll(async () => {
    vi.stubEnv("TZ", "Asia/Kolkata");
    if (db.engine !== "postgres") return;
    await db.script(`CREATE TYPE numbered AS ENUM (${ids.map((id) => `'${17 - id}'`)})`);
  });
  afterAll(() => vi.unstubAllEnvs());

  test.each(types)("keys of type %s, after a trip", async (type, [literal, sure]) => {
    await db.script(`
      DROP TABLE IF EXISTS keyed_by;
      CREATE TABLE keyed_by (id int PRIMARY KEY, indexed ${type} UNIQUE, bare ${type}, v int);
      INSERT INTO keyed_by VALUES ${ids.map((id) => `(${id}, ${literal(id)}, ${literal(id)}, 0)`)}`);
    const own = await readKeys("SELECT indexed FROM keyed_by ORDER BY id");
    let expected = ids.map(() => 0);
    let round = 0;
    const tried = new Set();

    for (const [trip, send] of Object.entries(trips)) {
      const keys = own.map(({ indexed }) => send(indexed));
      const mustFind = sure.includes(trip) || (sure === "all" && /^(none|JSON|URL)$/.test(trip));
      const spelling = `${Object.prototype.toString.call(keys[0])} ${keys[0]}`;
      if (tried.has(spelling)) continue;
      tried.add(spelling);

      // Enough rows for a batch, and then too few.
      for (const [column, some] of [
        ["indexed", ids],
        ["indexed", [5, 6]],
        ["bare", [5, 6]],
      ]) {
        round += 100;
        const skipped = [];
        const rows = some.map((id) => [{ [column]: keys[id - 1] }, { v: round + id }]);
        const onMissingRow = ({ key }) => skipped.push(String(key[column]));
        const outcome = await (async () => execute(rows, { onMissingRow }))().catch(
          (error) => error,
        );

        const where = `${trip}, ${column}, ${some.length} rows: ${outcome.message}`;
        if (outcome instanceof Error) {
          expect([outcome.name, mustFind], where).toEqual(["TransactionError", false]);
        } else {
          const reported = some.filter((id) => !skipped.includes(String(keys[id - 1])));
          expect(outcome, where).toEqual({ rowsUpdated: (mustFind ? some : reported).length });
          expected = expected.map((v, at) => (reported.includes(at + 1) ? round + at + 1 : v));
        }
        const stored = await read("SELECT v FROM keyed_by ORDER BY id");
        expect(
          stored.map(({ v }) => v),
          where,
        ).toEqual(expected);
      }
    }
  });
}

import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { isJson } from "../../src/transaction/plan/json.js";
import { anyValues, asText, columnTypes, customTypes } from "./support/column-types.js";
import { everySetup, onEach } from "./support/databases.js";
import { range, updating } from "./support/updates.js";

// The second oracle: where the client's own query takes a value, stepchain stores the same or refuses.

// DIFFERENTIAL_ROUNDS=20 tries every value in every column.
const rounds = Number(process.env.DIFFERENTIAL_ROUNDS ?? 1);
const seed = 20_240_229;

const isNative = (value) =>
  Array.isArray(value) ? value.every(isNative) : !(value instanceof Object && isJson(value));
const strangers = [
  ...anyValues,
  [],
  [1, 2],
  ["a"],
  [true],
  [new Date(0)],
  [Buffer.from("a")],
  Buffer.from("abc"),
  false,
  "true",
].filter(isNative);

/** Where the client's own query stores what nobody meant. values.test.ts has what stepchain stores. */
function isSpeltWrongly(db, setup, type, value) {
  // PGlite writes a bigint as a JSON string, and a Uint8Array in a text column as "92,93".
  if (setup.includes("PGlite") && typeof value === "bigint") return type.startsWith("json");
  if (setup.includes("PGlite")) return value?.constructor === Uint8Array && type !== "bytea";
  // mysql2's `execute` binds a bigint as a string, whose characters a BIT column takes for its bits.
  if (setup === "mysql2" && typeof value === "bigint") return type.startsWith("bit");
  // MariaDB reads the number 1 as the first member, and not as the member '1'.
  if (type.startsWith("enum") && typeof value !== "string") return String(Number(value)) === "1";
  // node:sqlite takes a Date or an array for a set of named parameters, and stores NULL.
  if (db.engine === "sqlite" && (value instanceof Date || Array.isArray(value))) return true;
  const holdsText = /char|text|blob|binary|json/.test(type);
  // SQLite's clients bind 12 as 12.0, and true, if they take it, as 1.0.
  if (db.engine === "sqlite")
    return holdsText && (Number.isSafeInteger(value) || typeof value === "boolean");
  if (typeof value !== "number" || db.engine === "postgres") return false;
  // mysql2 binds a double, which MariaDB respells to fit a string, and rounds to even for an integer.
  return holdsText ? String(value).length > 3 : /int|boolean/.test(type) && value % 1 === 0.5;
}

onEach(
  everySetup.filter((name) => !name.includes("FOUND_ROWS")),
  (db, setup) => {
    const types = Object.entries(columnTypes[db.engine]);
    const batched = range(16, 3);
    const placeholder = db.engine === "postgres" ? "$1" : "?";

    beforeAll(async () => {
      if (db.engine === "postgres") await db.script(customTypes);
      await db.script(`
      CREATE TABLE typed (id int PRIMARY KEY, ${types.map(([type], at) => `c${at} ${type}`)});
      INSERT INTO typed (id) VALUES ${range(18).map((id) => `(${id})`)}`);
    });

    test.each(types.map(([type, values], at) => [type, values, at]))(
      "%s",
      async (type, fitting, at) => {
        const name = `c${at}`;
        const count = Math.min(3 * rounds, strangers.length);
        const [odd] = fc.sample(
          fc.shuffledSubarray(strangers, { minLength: count, maxLength: count }),
          { seed: seed + at, numRuns: 1 },
        );
        const differences = [];
        let compared = 0;
        for (const value of [...fitting.filter(isNative), ...odd]) {
          if (isSpeltWrongly(db, setup, type, value)) continue;
          const own = db.plain(`UPDATE typed SET ${name} = ${placeholder} WHERE id = 1`, [value]);
          const isTaken = await own.then(Boolean, () => false);
          if (!isTaken) {
            // When PGlite fails to encode an array, it fails the next two queries too.
            for (const _ of range(2)) await db.query("SELECT 1").catch(() => {});
            continue;
          }
          // The repeated key ends the batch, so row 2 has a statement of its own.
          const rows = [...batched, batched[0], 2].map((id) => [id, { [name]: value }]);
          try {
            await updating(db.driver, "typed", rows).execute();
          } catch (error) {
            expect(error).toMatchObject({ name: "TransactionError", table: "typed" });
            continue;
          }
          const stored = await db.query(
            `SELECT ${asText(db, name, type)} AS text FROM typed ORDER BY id`,
          );
          if (stored.some(({ text }) => text !== stored[0].text))
            differences.push({ value, stored: stored.slice(0, 3) });
          compared++;
        }
        expect(differences).toEqual([]);
        expect(compared).toBeGreaterThan(0);
      },
    );
  },
);

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { onEach } from "./support/databases.js";
import { failureOf, updating } from "./support/updates.js";

const folder = process.env.CHINOOK_DIR;
const files = { sqlite: "Sqlite", postgres: "PostgreSql", mysql: "MySql" };

describe.skipIf(!folder)("Chinook", () => {
  onEach(["better-sqlite3", "PGlite", "pg", "mysql2"], (db) => {
    const [table, id, name, album] =
      db.engine === "postgres"
        ? ["track", "track_id", "name", "album_id"]
        : ["Track", "TrackId", "Name", "AlbumId"];
    const tracks = () => db.query(`SELECT * FROM ${table} ORDER BY ${id}`);
    const renamed = (track) => ({ [name]: `${track[name]} (it's "live"?)` });
    const renaming = (all) => all.map((track) => [{ [id]: track[id] }, renamed(track)]);

    beforeAll(() => {
      const script = readFileSync(join(folder, `Chinook_${files[db.engine]}.sql`), "utf8");
      // What comes before the first table drops and creates a database of its own.
      return db.script(script.slice(script.indexOf("CREATE TABLE")));
    });

    test.each([
      ["STEPCHAIN_DATABASE_ERROR", { [id]: 3503 }, { [album]: 9999 }],
      ["STEPCHAIN_MISSING_ROW", { [id]: 9999 }, { [name]: "x" }],
      ["STEPCHAIN_AMBIGUOUS_KEY", { [album]: 1 }, { [name]: "x" }],
    ])("%s on the last row leaves every track as it was", async (code, key, values) => {
      const before = await tracks();
      const rows = [...renaming(before.slice(0, -1)), [key, values]];
      expect(await failureOf(updating(db.driver, table, rows).execute())).toMatchObject({
        code,
        table,
        key,
      });
      expect(await tracks()).toEqual(before);
    });

    test("one transaction renames all 3,503 tracks", async () => {
      const before = await tracks();
      expect(await updating(db.driver, table, renaming(before)).execute()).toEqual({
        rowsUpdated: 3503,
      });
      expect(await tracks()).toEqual(before.map((track) => ({ ...track, ...renamed(track) })));
    });
  });
});

import assert from "node:assert/strict";
import Database from "better-sqlite3";
import { Kysely, SqliteDialect } from "kysely";
import { fluent } from "stepchain";

// A view needs its query. Kysely's builders are immutable, so a base can be shared.
const database = new Database(":memory:");
const db = new Kysely({ dialect: new SqliteDialect({ database }) });
const createView = fluent((name: string) => db.schema.createView(name), "temporary? as execute", {
  immutable: true,
  always: ["compile"],
});

const base = createView("one");
const query = db.selectNoFrom((eb) => eb.lit(1).as("n"));
assert.equal(
  base.temporary().as(query).compile().sql,
  'create temporary view "one" as select 1 as "n"',
);
await base.as(query).execute();
assert.deepEqual(database.prepare("SELECT n FROM main.one").all(), [{ n: 1 }]);

// @ts-expect-error: Property 'execute' does not exist on type 'Step<"as", CreateViewBuilder,
assert.throws(() => base.temporary().execute(), { call: "execute" });

import type { PGlite, Transaction as PGliteTransaction } from "@electric-sql/pglite";
import type Database from "better-sqlite3";
import type * as Kysely from "kysely";
import type * as Mysql from "mysql2/promise";
import type * as Pg from "pg";
import { isNonEmpty, type StepAfter } from "stepchain";
import { type Driver, json, kysely, mysql, pglite, postgres, sqlite, type Transaction, transaction } from "stepchain/transaction";
import { expectType } from "tsd";

interface Schema {
  users: { id: number; name: string; note: string | null; settings: { theme: "dark" | "light" } };
  tracks: { TrackId: number; name: string; note: string; tags: string[] };
  orders: {
    id: Kysely.Generated<number>;
    total: Kysely.ColumnType<string, number, number>;
    serial: Kysely.GeneratedAlways<number>;
    extra: Kysely.JSONColumnType<{ gift: boolean }>;
  };
}
declare const driver: Driver;
declare function some<Type>(): Type;
const start = () => transaction<Schema>(driver);
const user = () => start().updateTable("users").row(1);
const order = () => start().updateTable("orders").row(1);

const update = user().column("note", null).column("settings", json({ theme: "dark" })).getTransaction();
expectType<Transaction>(update);
expectType<Promise<{ rowsUpdated: number }>>(update.execute({ signal: AbortSignal.timeout(1) }));
start().updateTable("tracks").row({ TrackId: 1 }).column("tags", ["a"]).column("tags", json(["a"]));
order().column("total", 1).column("extra", json({ gift: true })).row({ serial: 1 });
transaction(driver).updateTable("any").row(1).column("a", new Date()).row({ b: 1n });

// @ts-expect-error: Property 'updateTable' does not exist on type 'Step<"row",
start().updateTable("users").updateTable("users");
// @ts-expect-error: Property 'row' does not exist on type 'Step<"column",
user().row(2);
// @ts-expect-error: '"user"' is not assignable
start().updateTable("user");
// @ts-expect-error: '"tags"' is not assignable
user().column("tags", "a");
// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
user().column("name", 1);
// @ts-expect-error: 'undefined' is not assignable
user().column("note", undefined);
// @ts-expect-error: 'theme' does not exist in type 'Json<
user().column("settings", { theme: "dark" });
// @ts-expect-error: "blue"
user().column("settings", json({ theme: "blue" }));
// @ts-expect-error: is not assignable to parameter
start().updateTable("tracks").row(12);
// @ts-expect-error: 'TrackId' does not exist
start().updateTable("users").row({ TrackId: 1 });
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
order().column("total", "1");
// @ts-expect-error: this column cannot be updated
order().column("serial", 1);

// For a union of tables or columns, a value must fit them all.
const either = start().updateTable(some<"users" | "tracks">()).row({ name: "a" });
either.column("note", "a");
// @ts-expect-error: 'null' is not assignable
either.column("note", null);
// @ts-expect-error: '"tags"' is not assignable
either.column("tags", ["a"]);
// @ts-expect-error: 'null' is not assignable
user().column(some<"name" | "note">(), null);

// With no table known, it must fit one.
start().$dynamic().row({ TrackId: 1 }).column("total", 1).column("note", null);
// @ts-expect-error: '"nope"' is not assignable
start().$dynamic().column("nope", 1);

const changes = some<{ id: number; name: string }[]>();
const users = start().updateTable("users");
const maybeEmpty = users.$each(changes, (step, { id, name }) => step.row(id).column("name", name));
// @ts-expect-error: Property 'getTransaction' does not exist on type 'Step<"row",
maybeEmpty.getTransaction();
if (isNonEmpty(changes)) {
  const filled = users.$each(changes, (step, { id, name }) => step.row(id).column("name", name));
  expectType<Transaction>(filled.getTransaction());
}

let looped = user().column("name", "a");
for (const { id, name } of changes) looped = looped.row(id).column("name", name);
expectType<Transaction>(looped.$if(true, (step) => step.column("note", "a")).$fork().getTransaction());

// A body that ends in another table can repeat only if it begins by choosing one.
looped.$each(changes, (step) => step.updateTable("orders").row(1).column("total", 1));
// @ts-expect-error: The body of $each must be able to run again
looped.$each(changes, (step) => step.column("note", "a").updateTable("orders").row(1).column("total", 1));

let loose = start().$dynamic();
for (const { id, name } of changes) loose = loose.updateTable("users").row(id).column("name", name);
expectType<Transaction>(loose.getTransaction());

type UserRow = StepAfter<typeof transaction<Schema>, "updateTable row", { table: "users" }>;
const anonymise = (step: UserRow) => step.column("name", "");
expectType<Transaction>(anonymise(anonymise(user())).getTransaction());
// @ts-expect-error: "orders"
anonymise(order());

sqlite(some<Database.Database>());
postgres(some<Pg.Pool | Pg.Client | Pg.PoolClient>());
pglite(some<PGlite | PGliteTransaction>());
mysql(some<Mysql.Pool | Mysql.Connection | Mysql.PoolConnection>());
kysely(some<Kysely.Kysely<Schema> | Kysely.Transaction<Schema>>());
// @ts-expect-error: is not assignable to parameter
postgres(some<Mysql.Pool>());
// @ts-expect-error: type 'Driver'
transaction(some<Pg.Pool>());

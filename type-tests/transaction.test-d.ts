import type { PGlite, Transaction as PGliteTransaction } from "@electric-sql/pglite";
import type { Decimal } from "@prisma/client/runtime/library";
import type Database from "better-sqlite3";
import type * as Kysely from "kysely";
import type * as Mysql from "mysql2/promise";
import type * as Pg from "pg";
import { isNonEmpty, type StepAfter } from "stepchain";
import { type Driver, type Increment, increment, json, kysely, mysql, pglite, postgres, sqlite, type Transaction, transaction } from "stepchain/transaction";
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

// @ts-expect-error: Property 'updateTable' does not exist on type 'Step<"row" | "rows",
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
// @ts-expect-error: 'string' is not assignable to parameter of type 'number | Increment'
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
// @ts-expect-error: Property 'getTransaction' does not exist on type 'Step<"row" | "rows",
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

interface User { id: number; name: string; age: number | null; role: "admin" | "guest"; isAdmin: boolean }
interface Shop {
  users: User;
  lines: { orderId: number; line: number; price: Decimal; cents: bigint; cost: string | Increment; place: { x: number; y: number } };
  orders: Schema["orders"];
}
const shop = <Table extends keyof Shop>(table: Table) => transaction<Shop>(driver).updateTable(table);
const patches = some<(Partial<User> & { id: number })[]>();

expectType<Transaction>(shop("users").rows(patches).getTransaction());
expectType<Transaction>(transaction(driver).updateTable("any").rows(patches).rows(some<Set<User>>(), { key: ["name"] }).getTransaction());
shop("users").rows([]).row(1).column("age", 1).rows([{ id: 1, role: "admin", name: undefined }, { id: 2, age: increment(1) }]);
shop("users").rows(patches.map(({ id }) => ({ id, role: "guest" })));
shop("users").rows([{ id: 1, name: "a", isAdmin: "yes", csrf: {} }], { columns: ["name"] });
shop("users").rows(JSON.parse("[]"), { columns: ["name"] });
shop("lines").rows([{ orderId: 1, line: 2, price: "1.50" }], { key: ["orderId", "line"], columns: ["price"] });
shop("orders").rows([{ serial: 1, total: increment(1) }], { key: ["serial"] });
start().$dynamic().rows([{ id: 1, name: "a" }]);
either.column("note", "a").rows([{ name: "a", note: "b" }], { key: ["name"] });

// @ts-expect-error: 'string' is not assignable to type 'number | Increment | null | undefined'
shop("users").rows([{ id: 1, age: "old" }]);
// @ts-expect-error: "owner"
shop("users").rows([{ id: 1, role: "owner" }]);
// @ts-expect-error: Property 'id' is missing
shop("users").rows([{ name: "a" }]);
// @ts-expect-error: 'undefined' is not assignable to type 'number'
shop("users").rows(some<Partial<User>[]>());
// @ts-expect-error: Property 'line' is missing
shop("lines").rows([{ orderId: 1, price: "1" }], { key: ["orderId", "line"] });
// @ts-expect-error: The table has no column 'id': name its key in the options
shop("lines").rows([{ id: 1, price: "1" }]);
// @ts-expect-error: The table has no column 'nmae'
shop("users").rows(patches.map(({ id }) => ({ id, nmae: "a" })));
// @ts-expect-error: '"nmae"' is not assignable
shop("users").rows(patches, { columns: ["nmae"] });
// @ts-expect-error: 'Increment' is not assignable to type 'string'
shop("users").rows([{ id: 1, name: increment(1) }]);
// @ts-expect-error: 'Increment' is not assignable to type 'number'
shop("users").rows([{ id: increment(1) }]);
// @ts-expect-error: Property 'column' does not exist on type 'Step<
shop("users").rows(patches).column("age", 1);

const line = () => shop("lines").row({ orderId: 1, line: 1 });
line().column("cents", increment(1n)).column("cost", increment("0.10")).column("price", increment(1));
line().column("price", some<Decimal>().toFixed()).column("place", "(1,2)");
// @ts-expect-error: 'Increment' is not assignable to parameter of type 'string'
user().column("name", increment(1));
// @ts-expect-error: 'Increment' is not assignable to parameter of type 'boolean'
shop("users").row(1).column("isAdmin", increment(1));
// @ts-expect-error: 'Decimal' is not assignable
line().column("price", some<Decimal>());

expectType<{ rowsUpdated: number }>(update.executeSync({ batch: "any-order" }));
expectType<Promise<{ table: string; rows: number; batched: boolean; reason?: string }[]>>(update.explain());
update.execute({ onMissingRow: ({ table, key }) => console.log(table.length, key.id) });

// A driver may bring its schema.
const typed = some<Driver & { "~schema"?: Shop }>();
transaction(typed).updateTable("users").row(1).column("age", 1);
// @ts-expect-error: '"tracks"' is not assignable
transaction(typed).updateTable("tracks");

import { relations, sql } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import * as my from "drizzle-orm/mysql-core";
import type { MySql2Database } from "drizzle-orm/mysql2";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import * as pg from "drizzle-orm/pg-core";
import type { PgliteDatabase } from "drizzle-orm/pglite";
import type { PostgresJsDatabase } from "drizzle-orm/postgres-js";
import * as lite from "drizzle-orm/sqlite-core";
import type { Pool } from "pg";
import type { StepAfter } from "stepchain";
import { custom, type Driver, type DrizzleSchema, drizzle, increment, json, type Transaction, transaction } from "stepchain/transaction";
import { expectAssignable, expectType } from "tsd";

declare function some<Type>(): Type;
declare class Money { cents: number }

const role = pg.pgEnum("role", ["admin", "guest"]);
const users = pg.pgTable("app_users", {
  id: pg.integer().primaryKey().generatedAlwaysAsIdentity(),
  fullName: pg.text("full_name").notNull(),
  role: role().notNull(),
  visits: pg.bigint({ mode: "bigint" }),
  credit: pg.numeric(),
  seenAt: pg.timestamp(),
  settings: pg.jsonb().$type<{ theme: "dark" | "light" }>(),
  anything: pg.jsonb(),
  tags: pg.text().array(),
  price: pg.customType<{ data: Money }>({ dataType: () => "integer" })(),
});
const lines = pg.pgTable("lines", {
  orderId: pg.integer().notNull(),
  line: pg.integer().notNull(),
  amount: pg.integer(),
  doubled: pg.integer().generatedAlwaysAs(sql`amount * 2`),
});
const schema = { users, lines, role, links: relations(users, () => ({})) };

const db = some<NodePgDatabase<typeof schema>>();
const start = () => transaction(drizzle(db, schema));
const user = () => start().updateTable("users").row(1);

expectType<Transaction>(user().column("fullName", "Ada").column("role", "admin").column("seenAt", new Date()).getTransaction());
user().column("settings", { theme: "dark" }).column("settings", json(null)).column("settings", null).column("anything", [{}]);
user().column("tags", ["a"]).column("price", new Money()).column("visits", increment(1n)).column("credit", increment("0.1"));
start().updateTable("users").rows(some<(Partial<typeof users.$inferSelect> & { id: number })[]>()).getTransaction();
start().updateTable("users").rows([{ id: 1, role: "guest", settings: { theme: "light" }, credit: increment(1) }]);
start().updateTable("lines").rows(some<(typeof lines.$inferSelect)[]>(), { key: ["orderId", "line"], columns: ["amount"] });
start().updateTable("lines").row({ doubled: 2 }).column("amount", increment(1));

// @ts-expect-error: '"app_users"' is not assignable to parameter of type
start().updateTable("app_users");
// @ts-expect-error: '"role"' is not assignable to parameter of type
start().updateTable("role");
// @ts-expect-error: '"full_name"' is not assignable
user().column("full_name", "Ada");
// @ts-expect-error: 'null' is not assignable to parameter of type 'string'
user().column("fullName", null);
// @ts-expect-error: 'Increment' is not assignable to parameter of type 'string'
user().column("fullName", increment(1));
// @ts-expect-error: 'Increment' is ... type 'Date'
user().column("seenAt", increment(1));
// @ts-expect-error: '"owner"' is not assignable
user().column("role", "owner");
// @ts-expect-error: '"blue"' is not assignable
user().column("settings", { theme: "blue" });
// @ts-expect-error: 'number' is not assignable to parameter of type 'Money'
user().column("price", 1);
// @ts-expect-error: The schema says that this column cannot be updated
user().column("id", 2);
// @ts-expect-error: The schema says that this column cannot be updated
start().updateTable("lines").row({ line: 1 }).column("doubled", 2);
// @ts-expect-error: 'string' is not assignable to parameter of type 'number |
start().updateTable("users").row("1");
// @ts-expect-error: Property 'id' is missing
start().updateTable("users").rows([{ fullName: "Ada" }]);
// @ts-expect-error: 'string' is not assignable to type 'Date'
start().updateTable("users").rows([{ id: 1, seenAt: "today" }]);
// @ts-expect-error: 'Pool' is ... type 'DrizzleDatabase'
drizzle(some<Pool>(), { users });

type UserRow = StepAfter<typeof transaction<DrizzleSchema<typeof schema>>, "updateTable row", { table: "users" }>;
const promote = (step: UserRow) => step.column("role", "admin");
expectType<Transaction>(promote(user()).getTransaction());

expectAssignable<Driver>(drizzle(some<PostgresJsDatabase>(), { users }));
expectAssignable<Driver>(drizzle(some<PgliteDatabase>(), { users }));
db.transaction(async (tx) => transaction(drizzle(tx, { users })).updateTable("users").row(1).column("tags", []));

const accounts = my.mysqlTable("accounts", { id: my.serial(), balance: my.decimal(), data: my.json().$type<number[]>() });
const account = () => transaction(drizzle(some<MySql2Database>(), { accounts })).updateTable("accounts").row(1);
account().column("balance", increment(1)).column("data", [1]);
// @ts-expect-error: 'string' is not assignable to type 'number'
account().column("data", ["1"]);

const tasks = lite.sqliteTable("tasks", { id: lite.integer().primaryKey(), isDone: lite.integer({ mode: "boolean" }).notNull() });
some<BetterSQLite3Database>().transaction((tx) => {
  const task = () => transaction(drizzle(tx, { tasks })).updateTable("tasks").row(1);
  expectType<{ rowsUpdated: number }>(task().column("isDone", true).getTransaction().executeSync());
  // @ts-expect-error: is not assignable to parameter of type 'boolean'
  task().column("isDone", 1);
});

expectType<Driver>(custom({ engine: "postgres", query: (text, values) => some<Pool>().query(text, values) }));
// @ts-expect-error: '"pg"' is not assignable
custom({ engine: "pg", query: async () => ({ rows: [], rowCount: 0 }) });
// @ts-expect-error: Property 'rowCount' is missing
custom({ engine: "mysql", query: async () => ({ rows: [] }) });

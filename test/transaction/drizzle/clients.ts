import * as orm from "drizzle-orm";
import { drizzle as onSqlite } from "drizzle-orm/better-sqlite3";
import * as my from "drizzle-orm/mysql-core";
import { drizzle as onMysql } from "drizzle-orm/mysql2";
import { drizzle as onPg } from "drizzle-orm/node-postgres";
import * as pg from "drizzle-orm/pg-core";
import { drizzle as onPglite } from "drizzle-orm/pglite";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import * as lite from "drizzle-orm/sqlite-core";
import postgresJs from "postgres";
import { afterAll, describe } from "vitest";
import { onEach, urls } from "../support/databases.js";

/** A postgres.js pool on a test's schema. */
export const postgresJsOn = (db, options = {}) =>
  postgresJs(urls.postgres, {
    max: 4,
    onnotice() {},
    connection: { search_path: db.name, application_name: db.name },
    ...options,
  });

const clients = {
  "node-postgres": { setup: "pg", wrap: onPg },
  "postgres.js": { setup: "pg", wrap: onPostgresJs, ownPool: postgresJsOn },
  ...(process.env.STEPCHAIN_MATRIX === "Neon" && {
    "neon-serverless": { setup: "pg", ...(await import("../matrix/neon.js")) },
  }),
  PGlite: { setup: "PGlite", wrap: onPglite },
  mysql2: { setup: "mysql2", wrap: onMysql },
  "better-sqlite3": { setup: "better-sqlite3", wrap: onSqlite },
};

export const isDrizzle1 = "defineRelations" in orm;
if (isDrizzle1 !== /Drizzle 1/.test(process.env.STEPCHAIN_MATRIX))
  throw new Error("The wrong Drizzle was loaded");
if ("stats" in postgresJs() !== /postgres.js 4/.test(process.env.STEPCHAIN_MATRIX))
  throw new Error("The wrong postgres.js was loaded");

export const everyClient = Object.keys(clients);

/** The column builders of each engine, with the same names for those that all have. */
export const builders = {
  postgres: { ...pg, table: pg.pgTable },
  mysql: { ...my, table: my.mysqlTable, integer: my.int },
  sqlite: { ...lite, table: lite.sqliteTable, decimal: lite.numeric },
};

/** Runs `suite(db, open, name)` on each client. `open(config)` gives a Drizzle database on `db`. */
export function onDrizzle(names, suite) {
  for (const name of names) {
    const { setup, wrap, ownPool } = clients[name];
    describe(`Drizzle on ${name}`, () =>
      onEach([setup], (db) => {
        let pool = null;
        afterAll(() => (name === "postgres.js" ? pool?.end({ timeout: 0 }) : pool?.end()));
        function open(config = {}) {
          pool ??= ownPool?.(db);
          return wrap({ client: pool ?? db.client, ...config });
        }
        suite(db, open, name);
      }));
  }
}

/** The table that `createItems` makes. */
export function itemsOn({ engine }) {
  const { table, integer, text } = builders[engine];
  return table("items", {
    id: integer().primaryKey(),
    parity: integer(),
    n: integer(),
    label: text(),
  });
}

import { randomUUID } from "node:crypto";
import { PGlite } from "@electric-sql/pglite";
import Database from "better-sqlite3";
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from "kysely";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { afterAll, beforeAll, describe } from "vitest";
import { kysely, mysql, pglite, postgres, sqlite } from "../../../src/transaction/index.js";

// Each opener gives a new, empty database (a schema, on PostgreSQL) that `close` removes:
//   driver, client   what is under test
//   query(sql)       the rows, read apart from the driver
//   script(sql)      runs several statements
//   inCallers(work)  opens a transaction, and calls `work(driver, query)` in it. It is committed
//                    if `work` returns true, and rolled back otherwise

export const urls = { postgres: process.env.POSTGRES_URL, mysql: process.env.MYSQL_URL };

export const uniqueName = () => `stepchain_${randomUUID().replaceAll("-", "").slice(0, 16)}`;

async function between(driver, query, work) {
  await query("BEGIN");
  let commit = false;
  try {
    commit = await work(driver, query);
  } finally {
    await query(commit ? "COMMIT" : "ROLLBACK");
  }
}

export function openSqlite(file = ":memory:") {
  const client = new Database(file);
  const query = async (sql) => {
    const statement = client.prepare(sql);
    return statement.reader ? statement.all() : statement.run();
  };
  return {
    engine: "sqlite",
    client,
    driver: sqlite(client),
    query,
    script: async (sql) => client.exec(sql),
    inCallers: (work) => between(sqlite(client), query, work),
    close: () => client.close(),
  };
}

async function openPglite() {
  const client = await PGlite.create();
  const query = async (sql) => (await client.query(sql)).rows;
  return {
    engine: "postgres",
    client,
    driver: pglite(client),
    query,
    script: (sql) => client.exec(sql),
    inCallers: (work) =>
      client.transaction(async (tx) => {
        if (!(await work(pglite(tx), async (sql) => (await tx.query(sql)).rows)))
          await tx.rollback();
      }),
    close: () => client.close(),
  };
}

async function openPostgres() {
  const name = uniqueName();
  const settings = { connectionString: urls.postgres, options: `-c search_path=${name}` };
  const admin = new pg.Client(settings);
  await admin.connect();
  await admin.query(`CREATE SCHEMA ${name}`);
  const client = new pg.Pool({ ...settings, application_name: name, max: 4 });
  return {
    engine: "postgres",
    name,
    settings,
    client,
    driver: postgres(client),
    query: async (sql) => (await admin.query(sql)).rows,
    script: (sql) => admin.query(sql),
    async inCallers(work) {
      const taken = await client.connect();
      const query = async (sql) => (await taken.query(sql)).rows;
      await between(postgres(taken), query, work).finally(() => taken.release());
    },
    borrowed: () => client.totalCount - client.idleCount,
    async close() {
      await client.end();
      await admin.query(`DROP SCHEMA ${name} CASCADE`);
      await admin.end();
    },
  };
}

async function openMysql(extra = {}) {
  const name = uniqueName();
  const admin = await mysql2.createConnection({
    uri: urls.mysql,
    multipleStatements: true,
    supportBigNumbers: true,
    dateStrings: true,
  });
  await admin.query(
    `CREATE DATABASE ${name} CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci; USE ${name}`,
  );
  const url = new URL(urls.mysql);
  url.pathname = name;
  const settings = { uri: url.href };
  const client = mysql2.createPool({ ...settings, connectionLimit: 4, ...extra });
  return {
    engine: "mysql",
    name,
    settings,
    client,
    driver: mysql(client),
    query: async (sql) => (await admin.query(sql))[0],
    script: (sql) => admin.query(sql),
    async inCallers(work) {
      const taken = await client.getConnection();
      const query = async (sql) => (await taken.query(sql))[0];
      await between(mysql(taken), query, work).finally(() => taken.release());
    },
    borrowed: () => client.pool._allConnections.length - client.pool._freeConnections.length,
    async close() {
      await client.end();
      await admin.query(`DROP DATABASE ${name}`);
      await admin.end();
    },
  };
}

async function openLaxMysql() {
  const db = await openMysql({
    flags: ["-FOUND_ROWS"],
    rowsAsArray: true,
    namedPlaceholders: true,
  });
  db.client.pool.on("connection", (connection) => connection.query("SET sql_mode = ''"));
  return db;
}

const dialects = {
  sqlite: (database) => new SqliteDialect({ database }),
  postgres(pool) {
    // Kysely does not listen for a lost connection, and an unheard one ends the process.
    pool.on("connect", (client) => client.on("error", () => {}));
    return new PostgresDialect({ pool });
  },
  mysql: ({ pool }) => new MysqlDialect({ pool }),
};

const throughKysely = (open) => async () => {
  const db = await open();
  const instance = new Kysely({ dialect: dialects[db.engine](db.client) });
  async function inCallers(work) {
    const trx = await instance.startTransaction().execute();
    const query = async (sql) => (await trx.executeQuery({ sql, parameters: [] })).rows;
    let commit = false;
    try {
      commit = await work(kysely(trx), query);
    } finally {
      await (commit ? trx.commit() : trx.rollback()).execute();
    }
  }
  return { ...db, kysely: instance, driver: kysely(instance), inCallers };
};

const setups = {
  "better-sqlite3": { open: openSqlite },
  PGlite: { open: openPglite },
  pg: { open: openPostgres, server: "postgres" },
  mysql2: { open: openMysql, server: "mysql" },
  "mysql2, not strict, no FOUND_ROWS": { open: openLaxMysql, server: "mysql" },
  "Kysely on SQLite": { open: throughKysely(openSqlite) },
  "Kysely on PostgreSQL": { open: throughKysely(openPostgres), server: "postgres" },
  "Kysely on MySQL": { open: throughKysely(openMysql), server: "mysql" },
};

export const everySetup = Object.keys(setups);

/** Runs a suite on each setup. `db` is filled in before its first test. */
export function onEach(names, suite) {
  for (const name of names) {
    const { open, server } = setups[name];
    describe.skipIf(server && !urls[server])(name, () => {
      const db = { engine: server ?? (name === "PGlite" ? "postgres" : "sqlite") };
      beforeAll(async () => void Object.assign(db, await open()));
      afterAll(() => db.close?.());
      suite(db, name);
    });
  }
}

export const quoted = (db, name) =>
  db.engine === "mysql" ? `\`${name.replaceAll("`", "``")}\`` : `"${name.replaceAll('"', '""')}"`;

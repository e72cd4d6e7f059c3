import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import * as kyselyPackage from "kysely";
import { PostgresJSDialect } from "kysely-postgres-js";
import mysql2 from "mysql2/promise";
import pg from "pg";
import postgresJs from "postgres";
import { afterAll, beforeAll, describe, test } from "vitest";
import { kysely, mysql, pglite, postgres, sqlite } from "../../../src/transaction/index.js";
import { emptyPglite } from "../../support/pglite.js";

// Each opener gives a new, empty database (a schema, on PostgreSQL) that `close` removes:
//   driver, client   what is under test
//   query(sql)       the rows, read apart from the driver
//   committed(sql)   the same from a second connection, unless `query` has one already
//   plain(sql, parameters)  the client's own way to run a statement
//   plainRows(sql)   the rows of a SELECT, as the client itself reads them
//   intercept(wrap)  for `sabotage`, if the client is none that it knows. It calls `wrap(owner, name)`
//                    for each method that sends a statement and gives a promise
//   endsByItself     whether the client commits and rolls back by a way that `sabotage` cannot reach
//   latestTx()       on PGlite and postgres.js, the client's object for its last transaction
//   script(sql)      runs several statements
//   inCallers(work)  opens a transaction, and calls `work(driver, query)` in it. It is committed
//                    if `work` returns true, and rolled back otherwise

const { Kysely, MysqlDialect, PGliteDialect, PostgresDialect, SqliteDialect } = kyselyPackage;

/** matrix/ runs these suites again on Node 22, with node:sqlite for better-sqlite3, and Kysely 0.29. */
export const isSecondRun = process.env.STEPCHAIN_MATRIX === "Node 22";
if (isSecondRun && !PGliteDialect) throw new Error("The second run did not get Kysely 0.29");

export const urls = { postgres: process.env.POSTGRES_URL, mysql: process.env.MYSQL_URL };

export const uniqueName = () => `stepchain_${randomUUID().replaceAll("-", "").slice(0, 16)}`;

const ignore = () => {};

async function between(driver, query, work) {
  await query("BEGIN");
  let commit = false;
  try {
    commit = await work(driver, query);
  } finally {
    await query(commit ? "COMMIT" : "ROLLBACK");
  }
}

/** node:sqlite, with what Kysely and these tests expect of better-sqlite3's statements. */
function nodeSqlite(file) {
  const client = new (process.getBuiltinModule("node:sqlite").DatabaseSync)(file);
  const prepare = (sql) => {
    const statement = client.prepare(sql);
    return {
      reader: statement.columns().length > 0,
      all: (parameters = []) => statement.all(...parameters).map((row) => ({ ...row })),
      run: (parameters = []) => statement.run(...parameters),
    };
  };
  return { client, likeBetter: { prepare } };
}

export function openSqlite(file = ":memory:") {
  const { client, likeBetter = client } = isSecondRun
    ? nodeSqlite(file)
    : { client: new Database(file) };
  const query = async (sql) => {
    const statement = likeBetter.prepare(sql);
    return statement.reader ? statement.all() : statement.run();
  };
  return {
    engine: "sqlite",
    client,
    likeBetter,
    driver: sqlite(client),
    plain: async (sql, parameters) => likeBetter.prepare(sql).run(parameters),
    plainRows: query,
    query,
    script: async (sql) => client.exec(sql),
    inCallers: (work) => between(sqlite(client), query, work),
    close: () => client.close(),
  };
}

export const temporaryFile = () => join(tmpdir(), `${uniqueName()}.db`);

function openSqliteFile() {
  const file = temporaryFile();
  const [db, other] = [openSqlite(file), openSqlite(file)];
  db.client.exec("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY");
  return {
    ...db,
    committed: other.query,
    close() {
      for (const one of [db, other]) one.close();
      rmSync(file);
    },
  };
}

async function openPglite() {
  const client = await emptyPglite();
  const query = async (sql) => (await client.query(sql)).rows;
  let latestTx: unknown;
  const transaction = client.transaction.bind(client);
  client.transaction = (work) =>
    transaction((tx) => {
      latestTx = tx;
      return work(tx);
    });
  return {
    engine: "postgres",
    client,
    latestTx: () => latestTx,
    endsByItself: true,
    driver: pglite(client),
    // There is no second connection. This undoes whatever has not been committed.
    committed: (sql) => client.exec("ROLLBACK").then(() => query(sql)),
    plainRows: query,
    plain: (sql, parameters) => client.query(sql, parameters),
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
    plainRows: async (sql) => (await client.query(sql)).rows,
    plain: (sql, parameters) => client.query(sql, parameters),
    query: async (sql) => (await admin.query(sql)).rows,
    script: (sql) => admin.query(sql),
    async inCallers(work) {
      const taken = await client.connect();
      taken.on("error", ignore);
      const query = async (sql) => (await taken.query(sql)).rows;
      await between(postgres(taken), query, work).finally(() =>
        taken.off("error", ignore).release(),
      );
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
    plainRows: async (sql) => (await client.query({ sql, rowsAsArray: false }))[0],
    plain: (sql, parameters) => client.execute(sql, parameters),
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

async function openPostgresJs() {
  const db = await openPostgres();
  const connection = { search_path: db.name, application_name: db.name };
  const client = postgresJs(urls.postgres, { max: 4, connection, onnotice() {} });
  let latestTx: unknown;
  const { reserve } = client;
  client.reserve = async () => {
    latestTx = await reserve();
    return latestTx;
  };
  return {
    ...db,
    client,
    latestTx: () => latestTx,
    plainRows: (sql) => client.unsafe(sql),
    borrowed: undefined,
    close: () => client.end({ timeout: 1 }).then(db.close),
  };
}

export const kyselyDialects = {
  sqlite: ({ likeBetter }) => new SqliteDialect({ database: likeBetter }),
  pg({ client: pool }) {
    // Kysely does not listen for a lost connection, and an unheard one ends the process.
    pool.on("connect", (client) => client.on("error", () => {}));
    return new PostgresDialect({ pool });
  },
  postgresJs: ({ client }) => new PostgresJSDialect({ postgres: client }),
  pglite({ client }) {
    if (PGliteDialect) return new PGliteDialect({ pglite: client });
    // Before 0.29, Kysely reaches PGlite as a pool of one.
    const query = async (sql, parameters) => {
      const { rows, affectedRows } = await client.query(sql, parameters);
      return { rows, rowCount: affectedRows, command: /^UPDATE/i.test(sql) ? "UPDATE" : "SELECT" };
    };
    let free = Promise.resolve();
    const connect = () =>
      new Promise((lend) => {
        free = free
          .then(() => new Promise((release) => lend({ query, release })))
          .then((discard) => discard && client.exec("ROLLBACK"));
      });
    return new PostgresDialect({ pool: { connect } });
  },
  mysql: ({ client }) => new MysqlDialect({ pool: client.pool }),
};

const throughKysely = (open, dialect) => async () => {
  const db = await open();
  const instance = new Kysely({ dialect: kyselyDialects[dialect](db) });
  const plain = (sql, parameters) =>
    instance.executeQuery(kyselyPackage.CompiledQuery.raw(sql, parameters));
  const rollback = new Error("rolling back");
  const inCallers = (work) =>
    instance
      .transaction()
      .execute(async (trx) => {
        const query = async (sql) =>
          (await trx.executeQuery(kyselyPackage.CompiledQuery.raw(sql))).rows;
        if (!(await work(kysely(trx), query))) throw rollback;
      })
      .catch((error) => {
        if (error !== rollback) throw error;
      });
  return { ...db, kysely: instance, driver: kysely(instance), plain, inCallers };
};

const setups = {
  "better-sqlite3": { open: openSqliteFile },
  PGlite: { open: openPglite },
  pg: { open: openPostgres, server: "postgres" },
  mysql2: { open: openMysql, server: "mysql" },
  "mysql2, not strict, no FOUND_ROWS": { open: openLaxMysql, server: "mysql" },
  "Kysely on SQLite": { open: throughKysely(openSqliteFile, "sqlite") },
  "Kysely on PGlite": { open: throughKysely(openPglite, "pglite") },
  "Kysely on PostgreSQL": { open: throughKysely(openPostgres, "pg"), server: "postgres" },
  "Kysely on postgres.js": {
    open: throughKysely(openPostgresJs, "postgresJs"),
    server: "postgres",
  },
  "Kysely on MySQL": { open: throughKysely(openMysql, "mysql"), server: "mysql" },
  "Kysely on MySQL, no FOUND_ROWS": {
    open: throughKysely(() => openMysql({ flags: ["-FOUND_ROWS"] }), "mysql"),
    server: "mysql",
  },
  // A driver that was written by the steps in internals.md.
  ...(process.env.STEPCHAIN_MATRIX === "libSQL" && {
    libSQL: { open: async () => (await import("../matrix/libsql.js")).openLibsql() },
  }),
};

export const everySetup = Object.keys(setups);

/** Runs a suite on each setup. `db` is filled in before its first test. */
export function onEach(names, suite) {
  for (const name of names) {
    const { open, server } = setups[name];
    const title = isSecondRun ? name.replace("better-sqlite3", "node:sqlite") : name;
    const isLeftOut = isSecondRun && !/^(Kysely|node:sqlite)/.test(title);
    if (server && !urls[server]) {
      test.skip(`the suite on ${title}, which needs ${server.toUpperCase()}_URL`, () => {});
      continue;
    }
    describe.skipIf(isLeftOut)(title, () => {
      const db = { engine: server ?? (name.includes("PGlite") ? "postgres" : "sqlite") };
      beforeAll(async () => void Object.assign(db, await open()));
      afterAll(() => db.close?.());
      suite(db, name);
    });
  }
}

export const quoted = (db, name) =>
  db.engine === "mysql" ? `\`${name.replaceAll("`", "``")}\`` : `"${name.replaceAll('"', '""')}"`;

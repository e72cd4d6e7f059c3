// The benchmark's table on each engine, and the fastest SQL known for it. The hand-written forms
// check no key, and the MariaDB one can cut a long value in silence.

import { randomUUID } from "node:crypto";
import Database from "better-sqlite3";
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from "kysely";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { mysql, postgres, sqlite } from "stepchain/transaction";

const home = `stepchain_${randomUUID().slice(0, 8)}`;

async function fill(query, size) {
  await query(
    "CREATE TABLE bench (id integer PRIMARY KEY, name varchar(50), score integer, price decimal(10, 2))",
  );
  const rows = Array.from({ length: size }, (_, at) => `(${at + 1}, 'name', 0, 0)`);
  await query(`INSERT INTO bench VALUES ${rows.join()}`);
}

async function openSqlite(_, size) {
  const database = new Database(":memory:");
  await fill((sql) => database.exec(sql), size);
  const query = (sql) => database.prepare(sql).all();
  const update = database.prepare("UPDATE bench SET name = ?, score = ?, price = ? WHERE id = ?");
  const updateAll = database.transaction((rows) => {
    for (const { id, name, score, price } of rows) update.run(name, score, price, id);
  });
  return {
    version: `SQLite ${query("SELECT sqlite_version() AS number")[0].number}`,
    driver: sqlite(database),
    kysely: new Kysely({ dialect: new SqliteDialect({ database }) }),
    query,
    byHand: (_, rows) => updateAll(rows),
    close: () => database.close(),
  };
}

async function openPostgres(connectionString, size) {
  const pool = new pg.Pool({ connectionString, options: `-c search_path=${home}` });
  const query = async (sql) => (await pool.query(sql)).rows;
  await query(`CREATE SCHEMA ${home}`);
  await fill(query, size);
  return {
    version: `PostgreSQL ${(await query("SHOW server_version"))[0].server_version.split(" ")[0]}`,
    driver: postgres(pool),
    kysely: new Kysely({ dialect: new PostgresDialect({ pool }) }),
    query,
    // Every run starts from a packed table. Room left by an earlier run would favour a short one.
    tidy: () => query("VACUUM FULL ANALYZE bench"),
    byHand: (_, rows) =>
      pool.query(
        `UPDATE bench SET name = v.name, score = v.score, price = v.price
         FROM unnest($1::int[], $2::text[], $3::int[], $4::numeric[]) AS v (id, name, score, price)
         WHERE bench.id = v.id`,
        ["id", "name", "score", "price"].map((column) => rows.map((row) => row[column])),
      ),
    close: () => query(`DROP SCHEMA ${home} CASCADE`).finally(() => pool.end()),
  };
}

async function openMysql(uri, size) {
  const pool = mysql2.createPool({ uri, connectionLimit: 1 });
  const query = async (sql) => (await pool.query(sql))[0];
  await query(`CREATE DATABASE ${home}`);
  await query(`USE ${home}`);
  await fill(query, size);
  return {
    version: (await query("SELECT version() AS number"))[0].number.replace(
      /^(.*?)-(MariaDB).*/,
      "$2 $1",
    ),
    driver: mysql(pool),
    kysely: new Kysely({ dialect: new MysqlDialect({ pool: pool.pool }) }),
    query,
    byHand: (_, rows) =>
      pool.execute(
        `UPDATE JSON_TABLE(?, '$[*]' COLUMNS (
           id int PATH '$[0]', name varchar(50) PATH '$[1]', score int PATH '$[2]', price decimal(10, 2) PATH '$[3]'
         )) AS v STRAIGHT_JOIN bench ON bench.id = v.id
         SET bench.name = v.name, bench.score = v.score, bench.price = v.price`,
        [JSON.stringify(rows.map(Object.values))],
      ),
    close: () => query(`DROP DATABASE ${home}`).finally(() => pool.end()),
  };
}

export const engines = [
  { name: "SQLite", open: openSqlite },
  { name: "PostgreSQL", variable: "POSTGRES_URL", open: openPostgres },
  { name: "MariaDB", variable: "MYSQL_URL", open: openMysql },
];

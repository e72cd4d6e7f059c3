// Small runs from a pool, beside a plain loop in one transaction: on loopback, through a relay that
// adds 2 ms to each round trip, and in a database with 2,000 tables. It measures the server that its
// argument names, and prints the figures as JSON.

import { randomUUID } from "node:crypto";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { mysql, postgres, transaction } from "stepchain/transaction";
import { relayTo } from "../transaction/support/relay.js";
import { median } from "./figures.js";

const sizes = [1, 5, 20, 50, 200];
const tableSize = 10_000;
const rounds = Number(process.env.ROUNDS ?? 31);
const isPostgres = process.argv[2] === "PostgreSQL";
const server = isPostgres ? process.env.POSTGRES_URL : process.env.MYSQL_URL;

const cleanUps = [];

function poolOn(url) {
  const pool = isPostgres
    ? new pg.Pool({ connectionString: url })
    : mysql2.createPool({ uri: url });
  cleanUps.push(() => pool.end());
  return pool;
}

/** The URL of a new database with the table `bench`, whose indexed column no run sets. */
async function database(admin, otherTables) {
  const url = new URL(server);
  const name = `stepchain_${randomUUID().slice(0, 8)}`;
  url.pathname = name;
  await admin.query(`CREATE DATABASE ${name}`);
  cleanUps.push(() => admin.query(`DROP DATABASE ${name}`));
  const pool = poolOn(url.href);
  const rows = Array.from({ length: tableSize }, (_, at) => `(${at + 1}, ${at % 100}, 0)`);
  await pool.query(
    "CREATE TABLE bench (id int PRIMARY KEY, team int, name varchar(50), score int, price decimal(10, 2))",
  );
  await pool.query("CREATE INDEX by_team ON bench (team)");
  await pool.query(`INSERT INTO bench (id, team, score) VALUES ${rows}`);
  for (let at = 0; at < otherTables; at++)
    await pool.query(`CREATE TABLE other_${at} (id int PRIMARY KEY)`);
  if (isPostgres) await pool.query("ANALYZE");
  return url.href;
}

const update = isPostgres
  ? "UPDATE bench SET name = $1, score = $2, price = $3 WHERE id = $4"
  : "UPDATE bench SET name = ?, score = ?, price = ? WHERE id = ?";

async function withLoop(pool, rows) {
  const client = await (isPostgres ? pool.connect() : pool.getConnection());
  await client.query("BEGIN");
  for (const { id, name, score, price } of rows)
    await client.query(update, [name, score, price, id]);
  await client.query("COMMIT");
  client.release();
}

function withStepchain(pool, rows) {
  const driver = isPostgres ? postgres(pool) : mysql(pool);
  return transaction(driver).updateTable("bench").rows(rows).getTransaction().execute();
}

let score = 0;

function changes(count) {
  score++;
  const idAt = (at) => ((at * 7919) % tableSize) + 1;
  return Array.from({ length: count }, (_, at) => ({
    id: idAt(at),
    name: `name ${score}`,
    score,
    price: at / 100,
  }));
}

/** The median milliseconds of each `[way, pool]`. They take turns, and the first three rounds warm up. */
async function medians(count, ...ways) {
  const times = ways.map(() => []);
  for (let round = 0; round < rounds + 3; round++) {
    for (const [at, [way, pool]] of ways.entries()) {
      const rows = changes(count);
      const start = performance.now();
      await way(pool, rows);
      times[at].push(performance.now() - start);
      const found = await pool.query(
        `SELECT id FROM bench WHERE id IN (${rows.map(({ id }) => id)}) AND score = ${score}`,
      );
      if ((isPostgres ? found.rows : found[0]).length !== count)
        throw new Error("The rows were not written");
    }
  }
  return times.map((all) => median(all.slice(3)));
}

const compared = ([one, other]) =>
  `${one.toFixed(1)} to ${other.toFixed(1)} ms, ${(other / one).toFixed(2)}x`;

async function measure() {
  const admin = poolOn(server);
  const [plain, crowded] = [await database(admin, 0), await database(admin, 2000)];
  const relay = await relayTo(plain, 2);
  cleanUps.push(relay[Symbol.dispose]);
  const [near, far, amongMany] = [plain, relay.url, crowded].map(poolOn);

  const table = {};
  for (const count of sizes) {
    const onLoopback = await medians(count, [withLoop, near], [withStepchain, near]);
    const delayed = await medians(count, [withLoop, far], [withStepchain, far]);
    const tripsOf = (way) => relay.roundTripsOf(() => way(far, changes(count)));
    table[count] = {
      "round trips": `${await tripsOf(withLoop)} to ${await tripsOf(withStepchain)}`,
      "on loopback": compared(onLoopback),
      "with 2 ms": compared(delayed),
      "among 2,000 tables": compared(
        await medians(count, [withStepchain, near], [withStepchain, amongMany]),
      ),
    };
  }
  return table;
}

try {
  console.log(JSON.stringify(await measure()));
} finally {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
}

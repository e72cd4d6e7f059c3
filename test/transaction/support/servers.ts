import { setTimeout } from "node:timers/promises";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { vi } from "vitest";
import { mysql, postgres } from "../../../src/transaction/index.js";

/** One more connection to a test's database, outside its pool. */
export async function connectionTo(db) {
  if (db.engine === "mysql") {
    const client = await mysql2.createConnection(db.settings);
    const query = async (sql) => (await client.query(sql))[0];
    return { wrap: () => mysql(client), query, [Symbol.asyncDispose]: () => client.end() };
  }
  const client = new pg.Client({ ...db.settings, application_name: db.name });
  await client.connect();
  const query = async (sql) => (await client.query(sql)).rows;
  return { wrap: () => postgres(client), query, [Symbol.asyncDispose]: () => client.end() };
}

/** A connection with an open transaction that has updated the items that match `condition`. */
export async function holding(db, condition) {
  const holder = await connectionTo(db);
  await holder.query("BEGIN");
  await holder.query(`UPDATE items SET label = 'held' WHERE ${condition}`);
  return holder;
}

/** Waits until `count` of the test's own connections wait for a lock, and gives their ids. */
export async function blocked(db, count = 1) {
  const sql =
    db.engine === "mysql"
      ? `SELECT id FROM information_schema.INNODB_TRX JOIN information_schema.PROCESSLIST
         ON id = trx_mysql_thread_id WHERE trx_state = 'LOCK WAIT' AND db = '${db.name}'`
      : `SELECT pid AS id FROM pg_stat_activity
         WHERE wait_event_type = 'Lock' AND application_name = '${db.name}'`;
  const ids = async () => {
    const rows = await db.query(sql);
    return rows.length === count && rows.map(({ id }) => id);
  };
  // InnoDB refreshes that table only when it has not been read for 100 ms.
  await setTimeout(150);
  return vi.waitUntil(ids, { interval: 150, timeout: 30_000 });
}

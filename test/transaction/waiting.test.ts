import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { Kysely } from "kysely";
import { afterAll, beforeAll, expect, test } from "vitest";
import { custom, increment, kysely, sqlite } from "../../src/transaction/index.js";
import { scratchProject } from "../support/project.js";
import { kyselyDialects, openSqlite } from "./support/databases.js";
import { createItems, settingN, sumOfN, updating } from "./support/updates.js";

// A SQLite transaction that has read fails at once where it would have waited for another writer.

const project = scratchProject({});
const file = join(project.folder, "items.db");
const db = openSqlite(file);
let writer: Worker;

beforeAll(() => {
  db.client.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF");
  const program = `
    const { parentPort, workerData: { client, file } } = require("node:worker_threads");
    const db = new (require(client))(file);
    parentPort.on("message", () => {
      db.exec("BEGIN IMMEDIATE; UPDATE items SET n = 10");
      parentPort.postMessage("writing");
      setTimeout(() => db.exec("COMMIT"), 60);
    });`;
  const client = createRequire(import.meta.url).resolve("better-sqlite3");
  writer = new Worker(program, { eval: true, workerData: { client, file } });
});

afterAll(async () => {
  await writer.terminate();
  db.close();
  project[Symbol.dispose]();
});

const adding = (driver) => updating(driver, "items", settingN(2, increment(1)));
const instance = new Kysely({ dialect: kyselyDialects.sqlite(db) });

function query(sql, parameters) {
  const statement = db.client.prepare(sql);
  if (statement.reader) return { rows: statement.all(parameters), rowCount: 0 };
  return { rows: [], rowCount: statement.run(parameters).changes };
}

test.each(
  Object.entries({
    "a plain UPDATE": () => db.client.transaction(() => query("UPDATE items SET n = n + 1", []))(),
    "a run of its own": () => adding(db.driver).execute(),
    "executeSync in db.transaction()": () =>
      db.client.transaction(() => adding(sqlite(db.client)).executeSync())(),
    "a Kysely instance": () => adding(kysely(instance)).execute(),
    "a Kysely transaction": () =>
      instance.transaction().execute((trx) => adding(kysely(trx)).execute()),
    custom: () => db.inCallers(() => adding(custom({ engine: "sqlite", query })).execute()),
  }),
)("%s waits for another writer", async (_, write) => {
  await createItems(db, 2);
  writer.postMessage("write");
  await once(writer, "message");
  await write();
  expect(await sumOfN(db.query)).toBe(22);
});

test("a writer that outlasts the wait is a conflict, and the caller's transaction goes on", async () => {
  await createItems(db, 2);
  const other = openSqlite(file);
  other.client.exec("PRAGMA busy_timeout = 0; BEGIN");
  db.client.exec("BEGIN IMMEDIATE");
  await expect(adding(other.driver).execute()).rejects.toMatchObject({
    code: "STEPCHAIN_CONFLICT",
  });
  db.client.exec("COMMIT");
  await adding(other.driver).execute();
  other.client.exec("COMMIT").close();
  expect(await sumOfN(db.query)).toBe(2);
});

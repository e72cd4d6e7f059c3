import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import mysql2 from "mysql2/promise";
import pg from "pg";
import { beforeEach, expect, test, vi } from "vitest";
import { mysql, postgres } from "../../src/transaction/index.js";
import { root, scratchProject } from "../support/project.js";
import { onEach, openSqlite, urls } from "./support/databases.js";
import { blocked, connectionTo, holding } from "./support/servers.js";
import { createItems, failureOf, range, settingN, sumOfN, updating } from "./support/updates.js";

/** A relay to the test server. It passes on the first message that holds `word`, then hangs up. */
async function hangingUpAfter(word, db) {
  const url = new URL(db.settings.uri ?? urls.postgres);
  const [port, host] = [Number(url.port || (db.engine === "mysql" ? 3306 : 5432)), url.hostname];
  let armed = true;
  const relay = createServer((near) => {
    const far = connect(port, host);
    for (const socket of [near, far]) socket.on("error", () => {});
    near.on("close", () => far.end());
    far.on("data", (data) => near.destroyed || near.write(data));
    near.on("data", (data) => {
      far.write(data);
      if (!armed || !data.includes(word)) return;
      armed = false;
      near.destroy();
    });
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  url.host = `127.0.0.1:${relay.address().port}`;
  const pool =
    db.engine === "mysql"
      ? mysql2.createPool({ uri: url.href, connectionLimit: 1 })
      : new pg.Pool({ ...db.settings, connectionString: url.href, max: 1 });
  return {
    driver: { mysql, postgres }[db.engine](pool),
    close: () => pool.end().then(() => relay.close()),
  };
}

/** Runs 6,000 rows in a child process that kills itself at its first report of progress. */
async function killedMidRun(imports, driver) {
  const program = `${imports}; import * as stepchain from "stepchain/transaction";
    const chain = stepchain.transaction(stepchain.${driver}).updateTable("items");
    for (let id = 1; id <= 6000; id++) chain.row(id).column("n", 1);
    await chain.getTransaction().execute({ onProgress: () => process.kill(process.pid, "SIGKILL") });`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", program], {
    cwd: root,
    stdio: "inherit",
  });
  expect((await once(child, "exit"))[1]).toBe("SIGKILL");
}

test("SQLite: a killed process writes nothing", async () => {
  using project = scratchProject({});
  const file = join(project.folder, "items.db");
  const db = openSqlite(file);
  await createItems(db, 6000);
  await killedMidRun(
    'import Database from "better-sqlite3"',
    `sqlite(new Database(${JSON.stringify(file)}))`,
  );
  expect(await sumOfN(db.query)).toBe(0);
  db.close();
});

test("SQLite: a constraint that rolls back the caller's transaction says so", async () => {
  const db = openSqlite();
  await db.script(
    "CREATE TABLE t (id, v NOT NULL ON CONFLICT ROLLBACK); INSERT INTO t VALUES (1, 1); BEGIN",
  );
  const error = await failureOf(updating(db.driver, "t", [[1, { v: null }]]).execute());
  expect(error).toMatchObject({ code: "STEPCHAIN_TRANSACTION_LOST", key: { id: 1 } });
});

onEach(["pg", "mysql2", "Kysely on PostgreSQL", "Kysely on MySQL"], (db, setup) => {
  beforeEach(() => createItems(db, 40));
  const isMysql = db.engine === "mysql";
  const throughKysely = setup.startsWith("Kysely");
  const run = (driver, options) => updating(driver, "items", settingN(40)).execute(options);
  const patiently = (check) => vi.waitFor(check, { timeout: 20_000 });

  async function expectUntouchedAndUsable() {
    expect(await sumOfN(db.query)).toBe(0);
    expect(db.borrowed()).toBe(0);
    expect(await run(db.driver)).toEqual({ rowsUpdated: 40 });
  }

  test("the server drops the connection", async () => {
    await using holder = await holding(db, "id = 40");
    const failure = failureOf(run(db.driver));
    const [id] = await blocked(db);
    await db.query(isMysql ? `KILL ${id}` : `SELECT pg_terminate_backend(${id})`);
    expect((await failure).code).toBe("STEPCHAIN_DATABASE_ERROR");
    await holder.query("ROLLBACK");
    await expectUntouchedAndUsable();
  });

  if (throughKysely) return;

  test("an abort does not wait for a free connection, and leaks none", async () => {
    const all = await Promise.all(
      range(4).map(() => db.client[isMysql ? "getConnection" : "connect"]()),
    );
    expect((await failureOf(run(db.driver, { signal: AbortSignal.timeout(10) }))).code).toBe(
      "STEPCHAIN_ABORTED",
    );
    for (const taken of all) taken.release();
    await patiently(() => expect(db.borrowed()).toBe(0));
    await expectUntouchedAndUsable();
  });

  test.each([
    ["COMMIT", "STEPCHAIN_UNKNOWN_OUTCOME", 40],
    ["RELEASE", "STEPCHAIN_DATABASE_ERROR", 0],
  ])("a connection lost at %s gives %s, and is not retried", async (word, code, total) => {
    const { driver, close } = await hangingUpAfter(word, db);
    try {
      expect((await failureOf(run(driver, { retries: 3 }))).code).toBe(code);
      await patiently(async () => expect(await sumOfN(db.query)).toBe(total));
      expect(await run(driver)).toEqual({ rowsUpdated: 40 });
    } finally {
      await close();
    }
  });

  test("a killed process writes nothing", async () => {
    await createItems(db, 6000);
    const settings = JSON.stringify(db.settings);
    if (isMysql)
      await killedMidRun(
        'import { createPool } from "mysql2/promise"',
        `mysql(createPool(${settings}))`,
      );
    else await killedMidRun('import pg from "pg"', `postgres(new pg.Pool(${settings}))`);
    await expectUntouchedAndUsable();
  });

  test.runIf(isMysql)("a run closes each statement that it prepared", async () => {
    await using client = await connectionTo(db);
    await updating(client.wrap(), "items", [...settingN(16), [1, { n: 2 }]]).execute();
    const counts = await client.query(
      "SHOW STATUS WHERE Variable_name IN ('Com_stmt_close', 'Com_stmt_prepare')",
    );
    expect(counts.map(({ Value }) => Number(Value))).toEqual([2, 2]);
  });

  test("20 runs on one connection, each through a driver of its own, do not mix", async () => {
    await using client = await connectionTo(db);
    const rowsFor = (id) => [
      [id, { n: 1 }],
      [id + 20, { n: id % 2 ? 1 : -1 }],
    ];
    await Promise.allSettled(
      range(20).map((id) => updating(client.wrap(), "items", rowsFor(id)).execute()),
    );
    expect(await db.query("SELECT id FROM items WHERE n <> parity")).toEqual([]);
  });

  test(
    isMysql
      ? "with autocommit off, nothing is committed"
      : "a failed transaction is left to its owner",
    async () => {
      await using client = await connectionTo(db);
      if (isMysql) {
        await client.query("SET autocommit = 0");
        await run(client.wrap());
      } else {
        await client.query("BEGIN; SAVEPOINT mine; SELECT 1 / 0").catch(() => {});
        expect((await failureOf(run(client.wrap()))).cause.code).toBe("25P02");
        await client.query("ROLLBACK TO mine");
      }
      expect(await sumOfN(db.query)).toBe(0);
    },
  );
});

onEach(["PGlite"], (db) => {
  test("a transaction begun with raw SQL is not committed", async () => {
    await createItems(db, 10);
    await db.script("BEGIN");
    await updating(db.driver, "items", settingN(10)).execute();
    expect(await sumOfN(db.query)).toBe(10);
    await db.script("ROLLBACK");
    expect(await sumOfN(db.query)).toBe(0);
  });
});

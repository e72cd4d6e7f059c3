import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { scratchProject } from "../support/project.js";
import { onEach, openSqlite } from "./support/databases.js";
import { blocked, connectionTo, holding } from "./support/servers.js";
import { createItems, failureOf, range, settingN, sumOfN, updating } from "./support/updates.js";

test("SQLite: a locked file is a conflict, which is retried if asked", async () => {
  using folder = scratchProject({});
  const [db, other] = [0, 1].map(() => openSqlite(join(folder.folder, "items.db")));
  await createItems(db, 3);
  db.client.pragma("busy_timeout = 0");
  await other.query("BEGIN IMMEDIATE");
  const update = updating(db.driver, "items", settingN(3));
  expect((await failureOf(update.execute({ retries: 2 }))).code).toBe("STEPCHAIN_CONFLICT");

  const retrying = update.execute({ retries: 1 });
  await other.query("COMMIT");
  expect(await retrying).toEqual({ rowsUpdated: 3 });
  for (const one of [db, other]) one.close();
});

onEach(["pg", "mysql2", "Kysely on PostgreSQL", "Kysely on MySQL"], (db, setup) => {
  beforeEach(() => createItems(db, 40));

  /** Leads a run into a deadlock that it loses. The other side then rolls back. */
  async function deadlocked(start) {
    await using gate = await holding(db, "id = 2");
    // Each server must pick the run: MySQL takes the lighter side, PostgreSQL the first to notice.
    await using rival = await holding(db, `id IN (${range(8, 3)})`);
    if (db.engine === "postgres") await rival.query("SET deadlock_timeout = '60s'");
    const outcome = start(settingN(3)).catch((error) => error);
    await blocked(db);
    const crossing = rival.query("UPDATE items SET label = 'held' WHERE id = 1");
    await blocked(db, 2);
    await gate.query("ROLLBACK");
    await crossing;
    await rival.query("ROLLBACK");
    return await outcome;
  }

  test("a deadlock is a conflict, and is retried only if asked", async () => {
    const start = (options) => (three) => updating(db.driver, "items", three).execute(options);
    expect(await deadlocked(start())).toMatchObject({ code: "STEPCHAIN_CONFLICT", key: { id: 3 } });
    expect(await sumOfN(db.query)).toBe(0);
    expect(await deadlocked(start({ retries: 1 }))).toEqual({ rowsUpdated: 3 });
    expect(await sumOfN(db.query)).toBe(3);
  });

  if (setup.startsWith("Kysely")) return;

  test("a deadlock in the caller's transaction is not retried", async () => {
    await using caller = await connectionTo(db);
    await caller.query("BEGIN");
    const error = await deadlocked((three) =>
      updating(caller.wrap(), "items", three).execute({ retries: 3 }),
    );
    // MySQL rolls the whole transaction back, and the caller has to be told.
    expect(error.code).toBe(
      db.engine === "mysql" ? "STEPCHAIN_TRANSACTION_LOST" : "STEPCHAIN_CONFLICT",
    );
    await caller.query("COMMIT");
    expect(await sumOfN(db.query)).toBe(0);
  });

  test.runIf(db.engine === "postgres")("a serialisation failure is retried", async () => {
    await using strict = await connectionTo(db);
    await strict.query("SET default_transaction_isolation = 'repeatable read'");
    await using holder = await holding(db, "id = 40");
    const running = updating(strict.wrap(), "items", settingN(40)).execute({ retries: 1 });
    await blocked(db);
    await holder.query("COMMIT");
    expect(await running).toEqual({ rowsUpdated: 40 });
    expect(await sumOfN(db.query)).toBe(40);
  });
});

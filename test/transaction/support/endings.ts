import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { increment } from "../../../src/transaction/index.js";
import { mapStatements } from "../../../src/transaction/sql/script.js";
import { connectionTo } from "./servers.js";
import { range, settingN, sumOfN, updating } from "./updates.js";

// The ways in which the caller's transaction can end without the run being told.

const seed = Number(process.env.SEED ?? 20_240_229);
const all = 18;

/** Adds 1 to each of 18 items, in a batch or not. One that `fails` ends on a value that is refused. */
function paying(driver, { batch, fails }) {
  const last = [{ id: all, parity: 0 }, { n: increment(fails ? -1 : 1) }];
  return updating(driver, "items", [...settingN(all - 1, increment(1)), last])
    .execute({ batch })
    .catch((error) => error);
}

const runs = fc.record({ batch: fc.boolean(), fails: fc.boolean() });

async function loseDeadlock(db, query) {
  await using rival = await connectionTo(db);
  // InnoDB rolls back the side that has written less.
  await rival.query("BEGIN");
  await rival.query(`UPDATE items SET label = 'held' WHERE id IN (${range(5, 2)})`);
  await query("UPDATE items SET label = 'mine' WHERE id = 1");
  const crossing = rival.query("UPDATE items SET label = 'held' WHERE id = 1");
  await expect(query("UPDATE items SET label = 'mine' WHERE id = 2")).rejects.toThrow();
  await crossing;
  await rival.query("ROLLBACK");
}

const sending = (sql) => (_, query) => query(sql);
const failing = (sql) => (_, query) => expect(query(sql)).rejects.toThrow();

const statements = {
  sqlite: { "OR ROLLBACK": failing("UPDATE OR ROLLBACK items SET n = -1") },
  // A deadlock leaves the transaction as any other error does.
  postgres: { "an error": failing("UPDATE items SET n = -1") },
  mysql: {
    TRUNCATE: sending("TRUNCATE spare"),
    "ALTER TABLE": sending("ALTER TABLE spare COMMENT 'altered'"),
    "a deadlock": loseDeadlock,
  },
};

/** The same driver, which calls `notify` as it is about to send its statement number `at`. */
function notifying(driver, at, notify) {
  const adapter = driver["~adapter"];
  let sent = 0;
  const count = (statement) => {
    if (sent++ === at) notify();
    return statement;
  };
  const run = (job, signal) => adapter.run((session) => mapStatements(job(session), count), signal);
  return { "~adapter": { ...adapter, run } };
}

/**
 * Adds the tests to a suite that makes 20 items for each. `inCallers(work)` opens a transaction, calls
 * `work(driver, query)`, and commits if that gives true. `midway` lists what to give while a run writes.
 */
export function testEndings(db, inCallers, { midway = [true, false], isPostgresJs = false } = {}) {
  async function totalAfter(work) {
    await db.script("UPDATE items SET n = 0");
    // The client's own COMMIT or ROLLBACK may well fail.
    let mistake: unknown;
    await inCallers((...both) =>
      work(...both).catch((error) => {
        mistake = error;
      }),
    ).catch(() => {});
    if (mistake) throw mistake;
    return () => sumOfN(db.query);
  }

  function expectAllOrNothing(outcome, total, where) {
    if (outcome instanceof Error)
      expect([outcome.name, total], `${where}: ${outcome.message}`).toEqual([
        "TransactionError",
        0,
      ]);
    else expect([outcome, total], where).toEqual([{ rowsUpdated: all }, all]);
  }

  const ways = {
    COMMIT: sending("COMMIT"),
    ROLLBACK: sending("ROLLBACK"),
    ...statements[db.engine],
  };
  test.each(Object.keys(ways))("after %s, a run writes all or nothing", async (way) => {
    await db.script("CREATE TABLE IF NOT EXISTS spare (id int)");
    for (const [at, { batch }] of fc.sample(runs, { seed, numRuns: 2 }).entries()) {
      const run = { batch, fails: at === 0 };
      let outcome: unknown;
      const total = await totalAfter(async (driver, query) => {
        // Whatever a first run has learnt must not be relied on.
        await updating(driver, "items", settingN(1, 0)).execute();
        await ways[way](db, query);
        outcome = await paying(driver, run);
        return true;
      });
      expectAllOrNothing(outcome, await total(), JSON.stringify(run));
    }
  });

  test.each([true, false])(
    "so it does after the callback is over (commit: %s)",
    async (commits) => {
      for (const fails of [true, false]) {
        let kept: unknown;
        const total = await totalAfter(async (driver) => {
          await updating(driver, "items", settingN(1, 0)).execute();
          kept = driver;
          return commits;
        });
        expectAllOrNothing(await paying(kept, { fails }), await total(), `fails: ${fails}`);
      }
    },
  );

  test.each(midway)(
    "a callback that is over while the run writes (commit: %s)",
    async (commits) => {
      const numRuns = 12 * Number(process.env.DIFFERENTIAL_ROUNDS ?? 1);
      const picks = fc.sample(runs, { seed: seed + Number(commits), numRuns, unbiased: true });
      const codes = new Set();
      for (const [round, run] of picks.entries()) {
        const at = ((2 * round) % 24) + (Math.floor(round / 12) % 2);
        let running: Promise<unknown>;
        const total = await totalAfter(async (driver) => {
          await new Promise((reached) => {
            running = paying(notifying(driver, at, reached), run).finally(reached);
          });
          return commits;
        });
        // postgres.js 3 never sends a query that was queued behind the end of its transaction.
        const patience = isPostgresJs ? [setTimeout(250, "unanswered")] : [];
        const [outcome, written] = [await Promise.race([running, ...patience]), await total()];
        const where = JSON.stringify({ at, ...run });
        codes.add(outcome.code ?? outcome);
        // Only PostgreSQL can refuse a COMMIT. Elsewhere the error must own up to the rows.
        const couldNotStop = commits && db.engine !== "postgres";
        if (couldNotStop && outcome.code === "STEPCHAIN_UNKNOWN_OUTCOME")
          expect(outcome.message, where).toContain("some or all of the rows may be written");
        // A run may also have been through before the rollback came.
        else if (outcome === "unanswered" || (!commits && outcome.rowsUpdated))
          expect([0, all], where).toContain(written);
        else expectAllOrNothing(outcome, written, where);
      }
      expect([...codes].join()).toMatch(/TRANSACTION_LOST|UNKNOWN_OUTCOME|unanswered/);
    },
  );
}

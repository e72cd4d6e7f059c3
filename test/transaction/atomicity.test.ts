import fc from "fast-check";
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from "kysely";
import pg from "pg";
import { beforeEach, describe, expect, test } from "vitest";
import { kysely, postgres } from "../../src/transaction/index.js";
import { everySetup, kyselyDialects, onEach } from "./support/databases.js";
import { testEndings } from "./support/endings.js";
import { sabotage } from "./support/sabotage.js";
import { connectionTo, holding } from "./support/servers.js";
import { createItems, failureOf, range, settingN, sumOfN, updating } from "./support/updates.js";

const seed = Number(process.env.SEED ?? 20_240_229);
const fates = ["dropped", "unheard", "timed out"];

/** A batch and then two single rows, each of which sets `n` to 1. One that `fails` ends on a missing row. */
const plan = (fails) => [
  ...settingN(16),
  [{ id: 17, parity: 1 }, { n: 1 }],
  [fails ? 99 : 18, { n: 1 }],
];

/**
 * Calls `trial` for each statement of a run in turn, with a way to run that makes this statement fail.
 * The seed picks how it fails, and whether the next one, or all the later ones, fail too.
 */
async function eachStatement(db, trial) {
  const choices = fc.tuple(fc.constantFrom(...fates), fc.constantFrom(1, 2, Infinity));
  const failed = [];
  for (const fails of [false, true]) {
    const picks = fc.sample(choices, { seed: seed + Number(fails), numRuns: 60, unbiased: true });
    let wasReached = true;
    for (let at = 0; wasReached; at++) {
      const [fate, count] = picks[at];
      await db.script("UPDATE items SET n = 0, label = 'old'");
      await trial(async (driver) => {
        let sent = 0;
        using _ = sabotage(db, (sql) => {
          const index = sent++;
          if (index === at) failed.push(sql);
          // If nothing gets through, not even the last resort, there is nothing left to try.
          const isLastResort = /^(KILL|ABORT)/.test(sql);
          const most = db.engine === "sqlite" ? Math.min(count, 2) : count;
          return index >= at && index < at + most && !isLastResort ? fate : undefined;
        });
        const outcome = await updating(driver, "items", plan(fails))
          .execute()
          .catch((error) => error);
        wasReached = sent > at;
        return outcome;
      });
    }
  }
  return failed.join("\n");
}

function expectAllOrNothing(outcome, total) {
  if (outcome.code === "STEPCHAIN_UNKNOWN_OUTCOME") expect([0, 18]).toContain(total);
  else if (outcome instanceof Error)
    expect([outcome.name, total], outcome.message).toEqual(["TransactionError", 0]);
  else expect([outcome, total]).toEqual([{ rowsUpdated: 18 }, 18]);
}

onEach(
  everySetup.filter((name) => !name.includes("FOUND_ROWS")),
  (db, setup) => {
    beforeEach(() => createItems(db, 20));

    /** Uses the client again, and expects a success to be committed. Says whether it was one. */
    async function runsAgain(driver) {
      const outcome = await updating(driver, "items", [[20, { label: "again" }]])
        .execute()
        .catch((error) => error);
      // Where there is one connection, this ends a transaction that was left open, and so shows it.
      if (!db.name) await db.script("ROLLBACK").catch(() => {});
      const [{ label }] = await db.query("SELECT label FROM items WHERE id = 20");
      expect(label).toBe(outcome instanceof Error ? "old" : "again");
      return label === "again";
    }

    test("each statement fails in turn, and the client is used again", async () => {
      const failed = await eachStatement(db, async (run) => {
        const outcome = await run(db.driver);
        const ranAgain = await runsAgain(db.driver);
        if (db.name && !setup.startsWith("Kysely")) expect(ranAgain).toBe(true);
        // The application's own next transaction, on whichever connection the pool gives.
        await db.inCallers(async () => true).catch(() => {});
        expectAllOrNothing(outcome, await sumOfN(db.query));
      });
      if (!db.endsByItself) expect(failed).toMatch(/^COMMIT$.*^ROLLBACK$/ims);
      expect(failed).toMatch(/^UPDATE/m);
    });

    test("the same in the caller's transaction, which the caller then commits regardless", async () => {
      const failed = await eachStatement(db, async (run) => {
        let outcome: unknown;
        const committing = db.inCallers(async (driver) => {
          outcome = await run(driver);
          return true;
        });
        await committing.catch((error) => expect(outcome, error.message).toBeInstanceOf(Error));
        const total = await sumOfN(db.query);
        expectAllOrNothing(outcome, total);
      });
      expect(failed).toMatch(/^RELEASE SAVEPOINT stepchain$.*^ROLLBACK TO SAVEPOINT stepchain$/ms);
    });

    testEndings(db, (work) => db.inCallers(work), setup === "better-sqlite3" ? { midway: [] } : {});

    test.runIf(setup === "better-sqlite3").each(["COMMIT", "ROLLBACK"])(
      "a callback that sends %s stops the run, and the error does not deny its rows",
      async (sql) => {
        const update = updating(db.driver, "items", [
          [1, { n: 1 }],
          [99, { n: 1 }],
          [2, { n: 1 }],
        ]);
        for (const opening of ["", "BEGIN"]) {
          await db.script(`UPDATE items SET n = 0; ${opening}`);
          const error = await failureOf(
            update.execute({ onMissingRow: () => db.client.exec(sql) }),
          );
          expect(error.code).toBe("STEPCHAIN_UNKNOWN_OUTCOME");
          expect(await sumOfN(db.committed)).toBe(sql === "COMMIT" ? 1 : 0);
        }
      },
    );

    test.runIf(setup === "pg" || setup === "mysql2")(
      "the same on a single connection",
      async () => {
        await eachStatement(db, async (run) => {
          await using client = await connectionTo(db);
          const outcome = await run(client.wrap());
          await runsAgain(client.wrap());
          await client.query("COMMIT").catch(() => {});
          expectAllOrNothing(outcome, await sumOfN(db.query));
        });
      },
    );
  },
);

onEach(["better-sqlite3", "Kysely on SQLite"], (db) => {
  test("a connection that cannot roll back is refused until it has", async () => {
    await createItems(db, 20);
    const run = (rows) => updating(db.driver, "items", rows).execute();
    {
      using _ = sabotage(db, (sql) => /^rollback$/i.test(sql) && "dropped");
      expect((await failureOf(run(plan(true)))).code).toBe("STEPCHAIN_MISSING_ROW");
    }
    expect((await failureOf(run(settingN(1)))).message).toContain("ROLLBACK failed");
    await db.script("ROLLBACK");
    expect(await run(settingN(1))).toEqual({ rowsUpdated: 1 });
    expect(await sumOfN(db.query)).toBe(1);
  });
});

onEach(["Kysely on PostgreSQL"], (db) => {
  describe("pg's query_timeout, with the second of three rows locked", () => {
    beforeEach(() => createItems(db, 20));
    const settings = () => ({ ...db.settings, query_timeout: 400, max: 1 });
    const three = (driver) => updating(driver, "items", settingN(3)).execute();
    const onPool = (pool) => new Kysely({ dialect: kyselyDialects.pg({ client: pool }) });

    async function timedOut(driver) {
      await using holder = await holding(db, "id = 2");
      const error = await failureOf(three(driver));
      expect(error.message).toContain("timeout");
      await holder.query("ROLLBACK");
      return error;
    }

    test("the next transaction of a Kysely pool commits none of them", async () => {
      await using instance = onPool(new pg.Pool(settings()));
      await timedOut(kysely(instance));
      await instance.transaction().execute(async () => {});
      expect(await sumOfN(db.query)).toBe(0);
    });

    test("nor does the caller, who ignores the error inside a Kysely transaction", async () => {
      await using instance = onPool(new pg.Pool(settings()));
      const committing = instance.transaction().execute(async (trx) => {
        expect((await timedOut(kysely(trx))).code).toBe("STEPCHAIN_TRANSACTION_LOST");
      });
      await expect(committing).rejects.toThrow("stepchain could not undo a failed run");
      expect(await sumOfN(db.query)).toBe(0);
    });

    test("on one Client the statement is cancelled, and the next run commits", async () => {
      const client = new pg.Client(settings());
      await client.connect();
      await timedOut(postgres(client));
      expect(await sumOfN(db.query)).toBe(0);
      expect(await three(postgres(client))).toEqual({ rowsUpdated: 3 });
      expect(await sumOfN(db.query)).toBe(3);
      await client.end();
    });
  });
});

onEach(["Kysely on SQLite", "Kysely on PostgreSQL", "Kysely on MySQL"], (db) => {
  const Dialect = { sqlite: SqliteDialect, postgres: PostgresDialect, mysql: MysqlDialect }[
    db.engine
  ];

  /** A dialect like Neon's over HTTP: it runs each statement by itself, and `begin` is its whole API. */
  function withoutTransactions(begin) {
    const connection = {
      executeQuery: ({ sql, parameters }) => db.plain(sql, parameters),
    };
    const nothing = async () => {};
    const dialect = new Dialect({});
    dialect.createDriver = () => ({
      init: nothing,
      acquireConnection: async () => connection,
      releaseConnection: nothing,
      beginTransaction: begin,
      commitTransaction: nothing,
      rollbackTransaction: nothing,
    });
    return new Kysely({ dialect });
  }

  test.each([
    ["says so", () => Promise.reject(new Error("no transactions here")), "no transactions here"],
    ["pretends", async () => {}, "does not hold a transaction"],
  ])(
    "a dialect that has no transactions, and %s, is refused before it writes",
    async (_, begin, words) => {
      await createItems(db, 20);
      const instance = withoutTransactions(begin);
      const run = (on) =>
        updating(
          kysely(on),
          "items",
          [...range(3), 99].map((id) => [id, { n: 1 }]),
        ).execute();
      expect((await failureOf(run(instance))).message).toContain(words);
      await expect(instance.transaction().execute(run)).rejects.toThrow(words);
      expect(await sumOfN(db.query)).toBe(0);
    },
  );
});

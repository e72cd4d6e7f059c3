import Database from "better-sqlite3";
import { beforeEach, expect, test } from "vitest";
import { custom, transaction } from "../../src/transaction/index.js";
import { onEach } from "./support/databases.js";
import { connectionTo, holding } from "./support/servers.js";
import { createItems, failureOf, settingN, sumOfN, updating } from "./support/updates.js";

// Other code commits during a run, which then fails. Its error must not deny the rows that stay.

const one = { n: 1 };
const absent = [99, one];

/** Runs the rows, and has `act` called at the first one that is missing. */
function interrupted(driver, rows, act, options = {}) {
  const missing = [];
  function onMissingRow({ key }) {
    if (missing.push(key.id) === 1) act();
  }
  const running = updating(driver, "items", rows).execute({ ...options, onMissingRow });
  return { running, missing };
}

onEach(["pg", "mysql2"], (db) => {
  beforeEach(() => createItems(db, 20));

  test.each([["COMMIT"], ["COMMIT", "BEGIN"]])(
    "the run's own transaction, on a connection that others use (%#)",
    async (...statements) => {
      await using client = await connectionTo(db);
      const ending = (last) =>
        interrupted(client.wrap(), [[1, one], absent, last], () => statements.map(client.query));
      const error = await failureOf(ending([2, { n: -1 }]).running);
      expect([error.code, await sumOfN(db.query)]).toEqual(["STEPCHAIN_UNKNOWN_OUTCOME", 1]);
      expect(await ending([2, one]).running).toEqual({ rowsUpdated: 2 });
      expect(await sumOfN(db.query)).toBe(2);
    },
  );
});

onEach(["mysql2"], (db) => {
  beforeEach(() => createItems(db, 20));

  test("a lock timeout in the next transaction does not explain the end of the first", async () => {
    await using _ = await holding(db, "id = 2");
    await using client = await connectionTo(db);
    await client.query("SET autocommit = 0, innodb_lock_wait_timeout = 0");
    const commit = () => client.query("COMMIT");
    const { running } = interrupted(client.wrap(), [[1, one], absent, [2, one]], commit);
    expect((await failureOf(running)).code).toBe("STEPCHAIN_UNKNOWN_OUTCOME");
    expect(await sumOfN(db.query)).toBe(1);
  });

  // A batch that merely matched nothing would reach a binary log of statements, and a replica would apply it.
  test.each([true, false])("a later UPDATE fails, and calls no row missing (%s)", async (batch) => {
    await using client = await connectionTo(db);
    await client.query("BEGIN");
    const rows = [[{ id: 99, parity: 1 }, one], ...settingN(20)];
    const rollBack = () => client.query("ROLLBACK");
    const { running, missing } = interrupted(client.wrap(), rows, rollBack, { batch });
    const error = await failureOf(running);
    expect(error).toMatchObject({ cause: { cause: { code: "ER_DATA_OUT_OF_RANGE" } } });
    expect([missing, await sumOfN(db.query)]).toEqual([[99], 0]);
  });
});

test("a SQLite server that allows nothing temporary", async () => {
  const database = new Database(":memory:");
  database.exec(`
    CREATE TABLE items (id int PRIMARY KEY, n int CHECK (n >= 0));
    INSERT INTO items VALUES (1, 0), (2, 0);
    BEGIN`);
  function query(sql, parameters) {
    if (sql.includes("TEMP")) throw new Error("not allowed");
    const statement = database.prepare(sql);
    if (statement.reader) return { rows: statement.all(parameters), rowCount: 0 };
    return { rows: [], rowCount: statement.run(parameters).changes };
  }
  const running = transaction(custom({ engine: "sqlite", query }))
    .updateTable("items")
    .rows([1, 99, 2].map((id) => ({ id, n: id === 2 ? -1 : 1 })))
    .getTransaction()
    .execute({ onMissingRow: () => database.exec("COMMIT") });
  expect((await failureOf(running)).code).toBe("STEPCHAIN_UNKNOWN_OUTCOME");
  expect(database.prepare("SELECT n FROM items").pluck().all()).toEqual([1, 0]);
});

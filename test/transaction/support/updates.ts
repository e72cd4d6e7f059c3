import { TransactionError, transaction } from "../../../src/transaction/index.js";

export const range = (count, from = 1) => Array.from({ length: count }, (_, at) => from + at);

/** A transaction from `[key, { column: value }]` pairs. */
export function updating(driver, table, rows) {
  const chain = transaction(driver).updateTable(table);
  for (const [key, values] of rows) {
    chain.row(key);
    for (const [name, value] of Object.entries(values)) chain.column(name, value);
  }
  return chain.getTransaction();
}

/** The `TransactionError` that a promise rejects with. */
export async function failureOf(promise) {
  const error = await promise.then(
    (result) => new Error(`It succeeded: ${JSON.stringify(result)}`),
    (error) => error,
  );
  if (error instanceof TransactionError) return error;
  throw error;
}

/** A new table `items`, where `n` is 0 and may not be negative. */
export async function createItems(db, count) {
  const rows = range(count).map((id) => `(${id}, ${id % 2}, 0, 'old')`);
  await db.script(`
    DROP TABLE IF EXISTS items;
    CREATE TABLE items (id int PRIMARY KEY, parity int, n int CHECK (n >= 0), label varchar(100));
    INSERT INTO items VALUES ${rows.join()}`);
}

/** Sets `n` in the first `count` items. */
export const settingN = (count, n = 1) => range(count).map((id) => [id, { n }]);

export async function sumOfN(query) {
  return Number((await query("SELECT sum(n) AS total FROM items")).map(Object.values)[0][0]);
}

/** The same driver, and a list that gathers the SQL it is given. */
export function watched(driver) {
  const adapter = driver["~adapter"];
  const sent = [];
  const watching = (script) => {
    const note = (step) => {
      if (!step.done) sent.push(step.value.sql);
      return step;
    };
    return {
      next: (reply) => note(script.next(reply)),
      throw: (error) => note(script.throw(error)),
    };
  };
  const noting = (session) => {
    const sendSync = (statement) => {
      sent.push(statement.sql);
      return session.sendSync(statement);
    };
    return session.sendSync ? { ...session, sendSync } : session;
  };
  const run = (job, signal) => adapter.run((session) => watching(job(noting(session))), signal);
  return {
    driver: { "~adapter": { ...adapter, run } },
    sent,
    updates: () => sent.filter((sql) => sql.startsWith("UPDATE")),
  };
}

export const isBatch = (sql) => /^UPDATE .*stepchain_rows/s.test(sql);

/** The same as `updating`, through `rows`. The keys must be ids. */
export function asItems(driver, table, rows) {
  const items = rows.map(([id, values]) => ({ id, ...values }));
  return transaction(driver).updateTable(table).rows(items).getTransaction();
}

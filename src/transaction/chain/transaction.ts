import type { Rows } from "../plan/rows.js";
import type { Adapter } from "../run/driver.js";
import { execute, executeSync, runJob } from "../run/execute.js";
import { explanations, plannedStatements } from "../run/explain.js";
import { checked, type ExecuteOptions } from "../run/options.js";

/**
 * A finished list of updates. Nothing reaches the database until you call `execute()`.
 *
 * @example
 * ```ts
 * import { type Driver, type Transaction, transaction } from "stepchain/transaction";
 * declare const driver: Driver;
 *
 * const update: Transaction = transaction(driver).updateTable("users").row(1).column("age", 36).getTransaction();
 * const { rowsUpdated } = await update.execute();
 * ```
 */
export interface Transaction {
  /**
   * Writes all the rows or none, with the result of running them one by one in call order. Inside
   * a transaction that you opened, it uses a savepoint and commits nothing. It can be run again.
   *
   * `rowsUpdated` counts the rows that matched, changed or not. It rejects with a
   * `TransactionError` unless each key matches exactly one row.
   */
  execute(options?: ExecuteOptions): Promise<{ rowsUpdated: number }>;

  /**
   * The same, with no promise, for the synchronous callback of better-sqlite3's `transaction()`.
   * Only `sqlite()` has it, and `drizzle()` on better-sqlite3. Other drivers refuse it.
   */
  executeSync(options?: ExecuteOptions): { rowsUpdated: number };

  /**
   * Asks the database how `execute()` would send the rows, and writes nothing. There is an entry for
   * each table and reason. `rows` is a count, and `reason` says why they are not batched.
   */
  explain(
    options?: ExecuteOptions,
  ): Promise<{ table: string; rows: number; batched: boolean; reason?: string }[]>;

  /**
   * The UPDATE statements and their parameters, without running them. It cannot ask the database,
   * so it shows a batch also where `execute()` would find a reason to go row by row.
   */
  toSQL(options?: Pick<ExecuteOptions, "batch">): { sql: string; parameters: unknown[] }[];
}

export function transactionOf(adapter: Adapter, rows: Rows): Transaction {
  const { dialect } = adapter;
  return {
    execute: async (options = {}) => ({
      rowsUpdated: await execute(adapter, rows, checked(options)),
    }),
    executeSync: (options = {}) => ({ rowsUpdated: executeSync(adapter, rows, checked(options)) }),
    async explain(options = {}) {
      const settings = checked(options);
      if (rows.length === 0) return [];
      return runJob(adapter, () => explanations(dialect, rows, settings), settings.signal);
    },
    toSQL: (options = {}) => plannedStatements(dialect, rows, checked(options)),
  };
}

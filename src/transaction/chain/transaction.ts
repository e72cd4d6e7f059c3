import type { Rows } from "../plan/row.js";
import type { Adapter } from "../run/driver.js";
import { execute } from "../run/execute.js";
import { checked, type ExecuteOptions } from "../run/options.js";
import { plannedStatements } from "../run/updating.js";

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
   * `rowsUpdated` counts the `row` calls that matched, changed or not. It rejects with a
   * `TransactionError` unless each key matches exactly one row.
   */
  execute(options?: ExecuteOptions): Promise<{ rowsUpdated: number }>;

  /**
   * The UPDATE statements and their parameters, without running them. It cannot ask the database,
   * so it shows a batch also where `execute()` would find a reason to go row by row.
   */
  toSQL(options?: Pick<ExecuteOptions, "batch">): { sql: string; parameters: unknown[] }[];
}

export function transactionOf(adapter: Adapter, rows: Rows): Transaction {
  return {
    execute: async (options = {}) => ({
      rowsUpdated: await execute(adapter, rows, checked(options)),
    }),
    toSQL: (options = {}) =>
      plannedStatements(adapter.dialect, rows, checked(options).batch ?? true),
  };
}

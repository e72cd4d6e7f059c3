import type { Rows } from "../plan/rows.js";
import { spansOf } from "../plan/stretches.js";
import type { Batching, Dialect } from "../sql/dialect.js";
import type { Script, Statement } from "../sql/script.js";
import { databaseError } from "./failures.js";
import type { ExecuteOptions } from "./options.js";
import { Planner } from "./planner.js";
import { unlessRefused } from "./tentative.js";

// Two accounts of what a run would send. Neither writes anything.

/** How some rows of a table are sent. */
export interface Explanation {
  table: string;
  /** How many. */
  rows: number;
  batched: boolean;
  /** Why they go one by one. */
  reason?: string;
}

/** One entry for each table and reason, in the order in which they first come up. */
export function* explanations(
  dialect: Dialect,
  rows: Rows,
  { batch }: ExecuteOptions,
): Script<Explanation[]> {
  const planner = new Planner(dialect, rows, batch);
  yield* planner.describe();
  for (const { target } of spansOf(planner.rows)) {
    if (planner.tableOf(target).exists) continue;
    throw databaseError(dialect, new Error("there is no such table"), {
      table: target.given.table,
    });
  }
  yield* planner.inspect((target, reading) => unlessRefused(dialect, target, reading));

  const entries = new Map<string, Explanation>();
  for (const stretch of planner.stretches()) {
    const { table } = stretch.target.given;
    const how =
      "reason" in stretch ? { batched: false, reason: stretch.reason } : { batched: true };
    const id = JSON.stringify([table, how.reason]);
    const entry = entries.get(id) ?? { table, rows: 0, ...how };
    entry.rows += stretch.length;
    entries.set(id, entry);
  }
  return [...entries.values()];
}

/** The UPDATE statements that a run sends if the catalog has nothing to add. */
export function plannedStatements(
  dialect: Dialect,
  rows: Rows,
  { batch }: ExecuteOptions,
): Statement[] {
  const planner = new Planner(dialect, rows, batch);
  const statements: Statement[] = [];
  let start = 0;
  for (const stretch of planner.stretches()) {
    const table = planner.tableOf(stretch.target);
    if ("groups" in stretch) {
      const judge = planner.judgeOf(stretch.target);
      for (const group of stretch.groups)
        statements.push(...(table.batching as Batching).updates(group, judge));
    } else {
      for (let index = start; index < start + stretch.length; index++) {
        const row = planner.rows.at(index);
        if (row.values.length > 0) statements.push(table.update(row));
      }
    }
    start += stretch.length;
  }
  return statements;
}

import { expect } from "vitest";
import { isBatch, updating, watched } from "./updates.js";

/**
 * Runs the rows batched and one by one, each time from the same data, and expects the same result
 * or the same fault, and the same data afterwards. Gives that outcome, and whether a batch was kept.
 */
export async function bothWays(
  db,
  table,
  rows,
  {
    read = `SELECT * FROM ${table} ORDER BY 1`,
    batch: batching = true,
    build = updating,
    ...options
  } = {},
) {
  const outcomes = [];
  let batched = false;
  for (const batch of [batching, false]) {
    await db.inCallers(async (inner, query) => {
      const { driver, sent } = watched(inner);
      // One by one is always built with `row` and `column`, which makes it the measure of `rows` too.
      const result = await (batch ? build : updating)(driver, table, rows)
        .execute({ ...options, batch })
        .catch(({ code, table, key, message }) => ({ code, table, key, message }));
      outcomes.push({ ...result, data: await query(read) });
      const keptAfter = (at) =>
        sent.slice(at).find((sql) => sql.includes("SAVEPOINT")) ===
        "RELEASE SAVEPOINT stepchain_batch";
      batched ||= sent.some((sql, at) => isBatch(sql) && keptAfter(at));
      return false;
    });
  }
  expect(outcomes[0]).toEqual(outcomes[1]);
  return { ...outcomes[0], batched };
}

import type { Guard } from "../dialect.js";
import { control, known, type Script } from "../script.js";
import { failureOf, says } from "./failures.js";

// SQLite cannot say in a statement whether a transaction is open. But a view that is made in one
// goes with its rollback, and an UPDATE that names the view then fails.
const view = "stepchain_run";

export function* guardByView(): Script<Guard> {
  try {
    yield control(`CREATE TEMP VIEW IF NOT EXISTS ${view} AS SELECT 1`);
  } catch {
    // A server may allow nothing temporary.
    return { ...unguarded, ending: () => known("unknown") };
  }
  return {
    around: (update) => `${update} AND EXISTS (SELECT 1 FROM temp.${view})`,
    lift: `DROP VIEW IF EXISTS temp.${view}`,
    *ending(runError) {
      if (!(yield* isViewGone())) return "unknown";
      return mayHaveRolledBack(runError) ? "failure" : "rollback";
    },
  };
}

function* isViewGone(): Script<boolean> {
  try {
    yield control(`SELECT 1 FROM temp.${view}`);
    return false;
  } catch (error) {
    return says(error, "no such table");
  }
}

/** For a connection on which no other code comes between two statements. */
export const unguarded: Guard = {
  around: (update) => update,
  ending: (runError) => known(mayHaveRolledBack(runError) ? "failure" : "unknown"),
};

/** As ON CONFLICT ROLLBACK does, or a full disk. */
function mayHaveRolledBack(error: unknown): boolean {
  const cameLater = says(error, "no such savepoint") || says(error, `no such table: temp.${view}`);
  return failureOf(error) !== "unanswered" && !cameLater;
}

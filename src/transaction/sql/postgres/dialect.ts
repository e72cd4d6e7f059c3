import { causesOf, fieldOf } from "../../errors.js";
import type { Dialect, Failure } from "../dialect.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { control, type Script } from "../script.js";
import { describe, undescribed } from "./describe.js";
import { tableOf } from "./table.js";
import { objection } from "./values.js";

export const postgresDialect: Dialect = {
  engine: "postgres",
  objection,
  failureOf,
  *describe(path) {
    return tableOf(path, yield* describe(path));
  },
  assume: (path) => tableOf(path, undescribed),
  begin: "BEGIN",
  inTransaction,
  confirmTransaction: () => holdsSavepoint((error) => stateOf(error) === noActiveTransaction),
  // Not `pg_terminate_backend`: postgres.js goes on using a reserved connection that has closed.
  lastResort: "ABORT",
  // COMMIT runs the query of a held cursor that is still open, and this one fails.
  commitBlock: {
    set: "DECLARE stepchain_block CURSOR WITH HOLD FOR SELECT current_setting('stepchain could not undo a failed run')",
    lift: "CLOSE stepchain_block",
  },
};

const noActiveTransaction = "25P01";

/** The SQLSTATE, if the server sent the error. */
function stateOf(error: unknown): string | undefined {
  const answer = causesOf(error).find((cause) => typeof fieldOf(cause, "severity") === "string");
  return answer === undefined ? undefined : String(fieldOf(answer, "code"));
}

function failureOf(error: unknown): Failure {
  const state = stateOf(error);
  if (state === undefined) return "unanswered";
  // A serialisation failure, or a deadlock.
  if (state === "40001" || state === "40P01") return "conflict";
  // Class 57 is an operator's intervention, which includes a statement timeout. 55P03 is a lock timeout.
  return state.startsWith("57") || state === "55P03" ? "interrupted" : "refused";
}

/**
 * A local setting outlives its statement only inside a transaction. Unlike a trial SAVEPOINT, this
 * puts no error in the server's log, and unlike a client's flag it waits for a BEGIN still queued.
 */
function* inTransaction(): Script<boolean> {
  yield control("SELECT set_config('stepchain.probe', 'open', true)");
  const { rows } = yield control(
    "SELECT 1 WHERE current_setting('stepchain.probe', true) = 'open'",
  );
  return rows.length > 0;
}

import { causesOf, fieldOf } from "../../errors.js";
import type { Dialect, Failure, Guard } from "../dialect.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { known, statement } from "../script.js";
import { describe, undescribed } from "./describe.js";
import { isMarked, keptMark } from "./probe.js";
import { tableOf } from "./table.js";
import { objection } from "./values.js";

export const postgresDialect: Dialect = {
  engine: "postgres",
  objection,
  failureOf,
  *describe(path) {
    return tableOf(yield* describe(path));
  },
  assume: (path) => tableOf(undescribed(path)),
  begin: "BEGIN",
  *transactionState() {
    return (yield* keptMark()) ? "open" : "none";
  },
  holdsTransaction: () => holdsSavepoint((error) => stateOf(error) === noActiveTransaction),
  // Not `pg_terminate_backend`: postgres.js goes on using a reserved connection that has closed.
  lastResort: "ABORT",
  guard: () => known(guard),
  // COMMIT runs the query of a held cursor that is still open, and this one fails.
  commitBlock: {
    set: "DECLARE stepchain_block CURSOR WITH HOLD FOR SELECT current_setting('stepchain could not undo a failed run, or a run was not awaited')",
    lift: "CLOSE stepchain_block",
  },
  *connectionName() {
    // The start time tells servers apart: every PGlite has the same process id. `now()` tells transactions
    // apart, because postgres.js may never answer a run whose transaction has ended.
    return yield statement(
      "SELECT concat_ws(' ', pg_backend_pid(), extract(epoch FROM pg_postmaster_start_time()), extract(epoch FROM now())) AS name",
    );
  },
};

const guard: Guard = {
  around: (update) => `${update} AND ${isMarked}`,
  // An error leaves the savepoint standing, and the commit block turns a COMMIT into a rollback.
  ending: () => known("rollback"),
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

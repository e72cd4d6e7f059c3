import { causesOf, fieldOf } from "../../errors.js";
import type { Dialect, Failure } from "../dialect.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { statement } from "../script.js";
import { describe, undescribed } from "./describe.js";
import { keptMark } from "./probe.js";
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
  // COMMIT runs the query of a held cursor that is still open, and this one fails.
  commitBlock: {
    set: "DECLARE stepchain_block CURSOR WITH HOLD FOR SELECT current_setting('stepchain could not undo a failed run')",
    lift: "CLOSE stepchain_block",
  },
  *connectionName() {
    // The time tells servers apart. Every PGlite has the same process id.
    return yield statement(
      "SELECT pg_backend_pid() || ' ' || extract(epoch FROM pg_postmaster_start_time()) AS name",
    );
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

import { causesOf, fieldOf } from "../../errors.js";
import type { Guard, TransactionState } from "../dialect.js";
import { holdsSavepoint } from "../savepoint-probe.js";
import { control, type Script } from "../script.js";
import { isLockTimeout, numberOf, rollsBack } from "./failures.js";

const noSuchSavepoint = 1305;

/** Ends the empty transaction that `completion_type = CHAIN` begins after another. */
export const endChain = "ROLLBACK AND NO CHAIN";

export function* transactionState(): Script<TransactionState> {
  // Only MariaDB runs the comment, and only it has the variable.
  const { rows } = yield control(
    "SELECT @@autocommit + 0 AS commits, @@completion_type AS completion /*M! , @@in_transaction AS inside */",
  );
  const { commits, completion, inside } = rows[0] ?? {};
  if (Number(commits) === 0) return "implicit";
  const isInside =
    inside === undefined
      ? yield* holdsSavepoint((error) => numberOf(error) === noSuchSavepoint)
      : Number(inside) === 1;
  if (String(completion) === "CHAIN") return isInside ? "implicit" : "chaining";
  return isInside ? "open" : "none";
}

/**
 * No variable says how a transaction began, but the session counts its statements. One that ended by
 * itself is not counted, and on MariaDB gives no rows.
 */
export function* awaitsCommit(): Script<boolean> {
  const { rows } = yield control(
    "SHOW SESSION STATUS WHERE Variable_name IN ('Com_begin', 'Com_commit', 'Com_rollback') /*M! AND @@in_transaction */",
  );
  const countOf = (name: string): number =>
    Number(rows.find((row) => String(row.Variable_name) === name)?.Value);
  return countOf("Com_begin") > countOf("Com_commit") + countOf("Com_rollback");
}

export const guard: Guard = {
  around(update) {
    // A batch starts with its list of rows, and has no WHERE.
    const word = update.startsWith("UPDATE (") ? "WHERE" : "AND";
    // EXP(1000) overflows, and so fails the statement. One that only matched nothing could still
    // reach a binary log of statements, and a replica would apply it.
    return `${update} /*M! ${word} IF(@@in_transaction OR NOT @@autocommit, 1, EXP(1000)) */`;
  },
  *ending(runError, undoError) {
    const isExplained =
      [runError, undoError].some((error) => rollsBack(error) || isFatal(error)) ||
      (isLockTimeout(runError) && (yield* rollsBackOnTimeout()));
    return isExplained ? "failure" : "unknown";
  },
};

function* rollsBackOnTimeout(): Script<boolean> {
  try {
    const { rows } = yield control("SELECT @@innodb_rollback_on_timeout AS setting");
    return Number(rows[0]?.setting) === 1;
  } catch {
    return false;
  }
}

/** The clients mark so an error that has closed the connection. */
function isFatal(error: unknown): boolean {
  return causesOf(error).some((cause) => fieldOf(cause, "fatal") === true);
}

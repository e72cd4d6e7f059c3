import { describe, type Fault, messageOf, TransactionError } from "../errors.js";
import type { Dialect } from "../sql/dialect.js";
import type { Signal } from "./options.js";

export function wrongCount(fault: Fault, matched: number): TransactionError {
  const start = `Cannot update ${describe(fault)}: the key matches`;
  return matched === 0
    ? new TransactionError("STEPCHAIN_MISSING_ROW", `${start} no row`, fault)
    : new TransactionError("STEPCHAIN_AMBIGUOUS_KEY", `${start} ${matched} rows`, fault);
}

export function databaseError(
  dialect: Dialect,
  cause: unknown,
  fault: Fault = {},
): TransactionError {
  // Such as an abort, or a driver's own refusal.
  if (cause instanceof TransactionError) return cause;
  const code =
    dialect.failureOf(cause) === "conflict" ? "STEPCHAIN_CONFLICT" : "STEPCHAIN_DATABASE_ERROR";
  const start = fault.table ? `Cannot update ${describe(fault)}` : "The transaction failed";
  return new TransactionError(code, `${start}: ${messageOf(cause)}`, { ...fault, cause });
}

export function aborted(signal: Signal): TransactionError {
  const fault = { cause: signal.reason };
  return new TransactionError("STEPCHAIN_ABORTED", "The transaction was aborted", fault);
}

export function checkSignal(signal: Signal | undefined): void {
  if (signal?.aborted) throw aborted(signal);
}

export function unknownOutcome(cause: unknown): TransactionError {
  const message = `COMMIT got no answer, so either all rows were written or none: ${messageOf(cause)}`;
  return new TransactionError("STEPCHAIN_UNKNOWN_OUTCOME", message, { cause });
}

export function transactionLost(error: unknown): TransactionError {
  const message = `${messageOf(error)}. The transaction that you opened is lost too: roll it back`;
  const fault = error instanceof TransactionError ? error : { cause: error };
  return new TransactionError("STEPCHAIN_TRANSACTION_LOST", message, fault);
}

/** For a run whose transaction other code has ended. `error` is how the run came to notice. */
export function endedByOthers(error: unknown, written: "nothing" | "unknown"): TransactionError {
  const start = "The transaction ended while the run was writing";
  const advice = "Await execute() before the transaction's other statements, and before it ends";
  return written === "nothing"
    ? new TransactionError(
        "STEPCHAIN_TRANSACTION_LOST",
        `${start}, and was rolled back. ${advice}`,
        { cause: error },
      )
    : new TransactionError(
        "STEPCHAIN_UNKNOWN_OUTCOME",
        `${start}, so some or all of the rows may be written. ${advice}`,
        { cause: error },
      );
}

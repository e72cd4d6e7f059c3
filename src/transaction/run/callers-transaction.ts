import { badInput } from "../errors.js";
import type { Dialect, Guard, TransactionState } from "../sql/dialect.js";
import { control, mapStatements, type Script } from "../sql/script.js";
import type { Session } from "./driver.js";
import { databaseError, endedByOthers, transactionLost } from "./failures.js";
import { rollBack, rollBackTo, stranded, succeeds } from "./rollback.js";
import { asking, proveTransaction, send } from "./statements.js";

// Finds a transaction that the caller has opened, and makes a script all or nothing inside it.

export type CallersState = Exclude<TransactionState, "implicit">;

/** Refuses a connection on which a run can neither join a transaction nor begin one. */
export function* callersState(dialect: Dialect, session: Session): Script<CallersState> {
  const { identity, cannotBegin } = session;
  const state = yield* asking(dialect, stateOf(dialect, session));
  if (identity && state !== "open") stranded().delete(identity);
  if (identity && stranded().has(identity)) {
    throw databaseError(
      dialect,
      new Error("the connection still holds an earlier run, whose ROLLBACK failed. Roll it back"),
    );
  }
  if (cannotBegin && state !== "open") throw badInput(cannotBegin);
  return state;
}

function* stateOf(dialect: Dialect, session: Session): Script<CallersState> {
  const { inTransaction, identity, isHeldByCaller } = session;
  if (inTransaction !== undefined) return inTransaction ? "open" : "none";
  let state: TransactionState;
  try {
    state = yield* dialect.transactionState();
  } catch (error) {
    if (identity && dialect.asksByBeginning) stranded().add(identity);
    throw error;
  }
  if (state !== "implicit") return state;
  if (isHeldByCaller || (dialect.awaitsCommit && (yield* dialect.awaitsCommit()))) return "open";
  throw badInput(
    "The connection has autocommit off, or chains its transactions, so there is no telling whether anyone would commit the rows. " +
      "Open a transaction with the client, and give that to the driver",
  );
}

/** Other code may end the transaction between any two statements. The guard is for that. */
export function* inCallersTransaction<Result>(
  dialect: Dialect,
  session: Session,
  work: Script<Result>,
): Script<Result> {
  const guard = yield* dialect.guard();
  const guarded = mapStatements(work, (one) =>
    one.sql.startsWith("UPDATE") ? { ...one, sql: guard.around(one.sql) } : one,
  );
  try {
    // If the driver could not say, the database has just been asked.
    if (session.inTransaction && !session.needsNoProof) yield* proveTransaction(dialect);
    return yield* underSavepoint(dialect, session, guard, guarded);
  } finally {
    if (guard.lift) yield* succeeds(dialect, control(guard.lift));
  }
}

function* underSavepoint<Result>(
  dialect: Dialect,
  session: Session,
  guard: Guard,
  work: Script<Result>,
): Script<Result> {
  const block = dialect.commitBlock;
  yield* send(dialect, control("SAVEPOINT stepchain", "join"));
  try {
    if (block) yield* send(dialect, control(block.set));
    const result = yield* work;
    yield* send(dialect, control("RELEASE SAVEPOINT stepchain"));
    if (block) yield* send(dialect, control(block.lift));
    return result;
  } catch (error) {
    const failure = yield* rollBackTo(dialect, "stepchain");
    throw failure ? yield* giveUp(dialect, session, guard, error, failure.error) : error;
  }
}

/** After a run that could not be undone, keeps its rows from being committed. Gives its error. */
function* giveUp(
  dialect: Dialect,
  session: Session,
  guard: Guard,
  runError: unknown,
  undoError: unknown,
): Script<Error> {
  const isSavepointGone = dialect.failureOf(undoError) === "refused";
  // A commit block already keeps the rows from being committed.
  const isUndone = dialect.commitBlock !== undefined || (yield* rollBack(dialect, session));
  if (isUndone && !isSavepointGone) {
    if (dialect.commitBlock) session.close?.();
    return transactionLost(runError);
  }
  const ending = yield* guard.ending(runError, undoError);
  if (ending === "failure") return transactionLost(runError);
  return endedByOthers(runError, ending === "rollback" ? "nothing" : "unknown");
}

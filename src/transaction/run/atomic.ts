import type { Dialect } from "../sql/dialect.js";
import { type Reply, type Script, statement, succeeds } from "../sql/script.js";
import type { Session } from "./driver.js";
import { databaseError, transactionLost, unknownOutcome } from "./failures.js";

// Makes a script all or nothing: in a transaction of its own, or under a savepoint in the caller's.

/** Says whether it started a transaction. */
export function* begin(dialect: Dialect, session: Session): Script<boolean> {
  if (session.inTransaction) return false;
  session.dirty = true;
  try {
    return yield* dialect.begin(session.inTransaction === false);
  } catch (error) {
    throw databaseError(dialect, error);
  }
}

export function* committed(
  dialect: Dialect,
  session: Session,
  work: Script<number>,
): Script<number> {
  let result: number;
  try {
    result = yield* work;
  } catch (error) {
    session.dirty = !(yield* succeeds("ROLLBACK"));
    throw error;
  }

  let reply: Reply;
  try {
    reply = yield statement("COMMIT");
  } catch (error) {
    // SQLite keeps the transaction open. Elsewhere this shows whether the connection still lives:
    // a server that is closing it may send an error although it did commit.
    session.dirty = !(yield* succeeds("ROLLBACK"));
    const refused = dialect.isAnswer(error) && (dialect.engine === "sqlite" || !session.dirty);
    throw refused ? databaseError(dialect, error) : unknownOutcome(error);
  }
  session.dirty = false;
  if (reply.command !== "ROLLBACK") return result;
  throw databaseError(dialect, new Error("another statement on the connection had failed"));
}

export function* underSavepoint(dialect: Dialect, work: Script<number>): Script<number> {
  yield* control(dialect, "SAVEPOINT stepchain");
  try {
    const result = yield* work;
    yield* control(dialect, "RELEASE SAVEPOINT stepchain");
    return result;
  } catch (error) {
    throw (yield* undo("stepchain")) ? error : transactionLost(error);
  }
}

/** Goes back to a savepoint and drops it. That fails if the whole transaction is gone. */
export function undo(savepoint: string): Script<boolean> {
  return succeeds(`ROLLBACK TO SAVEPOINT ${savepoint}`, `RELEASE SAVEPOINT ${savepoint}`);
}

export function* control(dialect: Dialect, sql: string): Script<void> {
  try {
    yield statement(sql);
  } catch (error) {
    throw databaseError(dialect, error);
  }
}

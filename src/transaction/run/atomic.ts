import { badInput } from "../errors.js";
import type { Dialect, TransactionState } from "../sql/dialect.js";
import { control, type Reply, type Script, type Statement } from "../sql/script.js";
import type { Session } from "./driver.js";
import { databaseError, transactionLost, unknownOutcome } from "./failures.js";
import { rollBack, rollBackTo, stranded } from "./rollback.js";

// Makes a script all or nothing: in a transaction of its own, or under a savepoint in the caller's.

export function* isInCallersTransaction(dialect: Dialect, session: Session): Script<boolean> {
  const { identity, cannotBegin } = session;
  const isInside = session.inTransaction ?? (yield* probe(dialect, session));
  if (identity && !isInside) stranded().delete(identity);
  if (identity && stranded().has(identity)) {
    throw databaseError(
      dialect,
      new Error("the connection still holds an earlier run, whose ROLLBACK failed. Roll it back"),
    );
  }
  if (cannotBegin && !isInside) throw badInput(cannotBegin);
  return isInside;
}

function* probe(dialect: Dialect, { identity, isHeldByCaller }: Session): Script<boolean> {
  let state: TransactionState;
  try {
    state = yield* dialect.transactionState();
  } catch (error) {
    if (identity && dialect.asksByBeginning) stranded().add(identity);
    throw databaseError(dialect, error);
  }
  if (state === "implicit" && !isHeldByCaller) {
    throw badInput(
      "The connection has autocommit off, or chains its transactions, so there is no telling whether anyone would commit the rows. " +
        "Open a transaction with the client, and give that to the driver",
    );
  }
  return state !== "none";
}

export function* inOwnTransaction<Result>(
  dialect: Dialect,
  session: Session,
  work: Script<Result>,
): Script<Result> {
  let result: Result;
  try {
    // A BEGIN that got no answer may still have run.
    yield* send(dialect, control(dialect.begin, "begin"));
    yield* proveTransaction(dialect, session);
    result = yield* work;
  } catch (error) {
    yield* rollBack(dialect, session);
    throw error;
  }
  yield* commit(dialect, session);
  return result;
}

function* commit(dialect: Dialect, session: Session): Script<void> {
  let reply: Reply;
  try {
    reply = yield control("COMMIT", "commit");
  } catch (error) {
    // SQLite keeps the transaction open. Elsewhere this shows whether the connection still lives:
    // a server that is closing it may send an error although it did commit.
    const isAlive = yield* rollBack(dialect, session);
    const wasRefused = isAlive && dialect.failureOf(error) !== "unanswered";
    throw wasRefused ? databaseError(dialect, error) : unknownOutcome(error);
  }
  if (reply.command === "ROLLBACK") {
    throw databaseError(dialect, new Error("another statement on the connection had failed"));
  }
}

export function* underSavepoint<Result>(
  dialect: Dialect,
  session: Session,
  work: Script<Result>,
): Script<Result> {
  // If the undoing fails, something must keep the caller from committing half of the rows.
  const block = session.close ? undefined : dialect.commitBlock;
  // If the driver could not say, the database has just been asked.
  if (session.inTransaction) yield* proveTransaction(dialect, session);
  yield* send(dialect, control("SAVEPOINT stepchain"));
  try {
    if (block) yield* send(dialect, control(block.set));
    const result = yield* work;
    yield* send(dialect, control("RELEASE SAVEPOINT stepchain"));
    if (block) yield* send(dialect, control(block.lift));
    return result;
  } catch (error) {
    if (yield* rollBackTo(dialect, "stepchain")) throw error;
    if (dialect.commitBlock) session.close?.();
    else yield* rollBack(dialect, session);
    throw transactionLost(error);
  }
}

/** The clients that prove it once, and have. */
const proven = new WeakSet<object>();

function* proveTransaction(dialect: Dialect, { needsNoProof, provesOnce }: Session): Script<void> {
  if (needsNoProof || (provesOnce && proven.has(provesOnce))) return;
  let holds: boolean;
  try {
    holds = yield* dialect.holdsTransaction();
  } catch (error) {
    throw databaseError(dialect, error);
  }
  if (!holds)
    throw badInput(
      "The client does not hold a transaction, so the rows could not be written all or nothing",
    );
  if (provesOnce) proven.add(provesOnce);
}

/** Sends a statement, and turns its failure into a `TransactionError`. */
export function* send(dialect: Dialect, statement: Statement): Script<void> {
  try {
    yield statement;
  } catch (error) {
    throw databaseError(dialect, error);
  }
}

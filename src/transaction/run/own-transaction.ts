import type { Dialect } from "../sql/dialect.js";
import { control, type Reply, type Script } from "../sql/script.js";
import type { Session } from "./driver.js";
import { databaseError, endedByOthers, unknownOutcome } from "./failures.js";
import { rollBack, rollBackTo } from "./rollback.js";
import { send } from "./statements.js";

/** Makes a script all or nothing, where the caller has no transaction open. */
export function* inOwnTransaction<Result>(
  dialect: Dialect,
  session: Session,
  work: Script<Result>,
): Script<Result> {
  let result: Result;
  try {
    // A BEGIN that got no answer may still have run.
    yield* send(dialect, control(dialect.begin, "begin"));
    result = yield* work;
  } catch (error) {
    yield* rollBack(dialect, session);
    throw error;
  }
  yield* commit(dialect, session);
  return result;
}

/** If other code has committed some of the rows, a failure must not deny them. The savepoint is then gone. */
export function* noticingOthers<Result>(dialect: Dialect, work: Script<Result>): Script<Result> {
  yield* send(dialect, control("SAVEPOINT stepchain"));
  try {
    return yield* work;
  } catch (error) {
    const failed = yield* rollBackTo(dialect, "stepchain");
    if (!failed || dialect.failureOf(failed.error) !== "refused") throw error;
    const guard = yield* dialect.guard();
    const ending = yield* guard.ending(error, failed.error);
    throw ending === "failure" ? error : endedByOthers(error, "unknown");
  }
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

import { causesOf, fieldOf } from "../errors.js";
import type { Target } from "../plan/shape.js";
import type { Dialect } from "../sql/dialect.js";
import { control, type Script } from "../sql/script.js";
import { databaseError } from "./failures.js";
import { send } from "./statements.js";

/** Runs work that only reads. If the database refuses it, the result is `undefined`. */
export function* unlessRefused<Result>(
  dialect: Dialect,
  target: Target,
  reading: Script<Result>,
): Script<Result | undefined> {
  try {
    return yield* reading;
  } catch (error) {
    if (dialect.failureOf(error) === "refused") return undefined;
    throw databaseError(dialect, error, { table: target.given.table });
  }
}

/** Runs work for its result, and undoes what it wrote. If it fails, so must the run. */
export function* undoing<Result>(work: Script<Result>): Script<Result> {
  yield control("SAVEPOINT stepchain_trial");
  const result = yield* work;
  yield control("ROLLBACK TO SAVEPOINT stepchain_trial");
  yield control("RELEASE SAVEPOINT stepchain_trial");
  return result;
}

/**
 * Runs work that may be given up. If the database refuses it, or it gives `undefined`, it is undone
 * and the result is `undefined`. A conflict, a cancel or a timeout ends the run instead.
 */
export function* tentatively<Result>(
  dialect: Dialect,
  { given: { table } }: Target,
  work: Script<Result | undefined>,
): Script<Result | undefined> {
  yield* send(dialect, control("SAVEPOINT stepchain_batch"));
  let result: Result | undefined;
  let refusal: unknown;
  try {
    result = yield* work;
  } catch (error) {
    const isRefusal = dialect.failureOf(error) === "refused" || couldNotEncode(error);
    if (!isRefusal) throw databaseError(dialect, error, { table });
    refusal = error;
  }
  try {
    if (result === undefined) yield control("ROLLBACK TO SAVEPOINT stepchain_batch");
    yield control("RELEASE SAVEPOINT stepchain_batch");
  } catch (error) {
    throw databaseError(dialect, refusal ?? error, { table });
  }
  return result;
}

/** What a client throws for a value that it cannot send, as postgres.js does for a bad date. */
function couldNotEncode(error: unknown): boolean {
  return causesOf(error).some((cause) =>
    /^(Type|Range)Error$/.test(String(fieldOf(cause, "name"))),
  );
}

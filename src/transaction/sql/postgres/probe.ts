import { control, type Script } from "../script.js";

// A local setting outlives its statement only inside a transaction. Unlike a trial SAVEPOINT, this
// puts no error in the server's log, and unlike a client's flag it waits for a BEGIN still queued.

/** An expression that sets it. `describe` holds this, which saves a round trip. */
export const mark = "set_config('stepchain.probe', 'open', true)";

/** True until the transaction that holds the mark ends. */
export const isMarked = "current_setting('stepchain.probe', true) = 'open'";

export function* keptMark(): Script<boolean> {
  const { rows } = yield control(`SELECT 1 WHERE ${isMarked}`);
  return rows.length > 0;
}

export function* isInTransaction(): Script<boolean> {
  yield control(`SELECT ${mark}`);
  return yield* keptMark();
}

import type { Row } from "../plan/row.js";
import type { Target } from "../plan/shape.js";
import type { TableFacts } from "../plan/table-facts.js";
import { keysAreDistinct } from "../plan/windows.js";
import type { Batching, Dialect, StatementAt } from "../sql/dialect.js";
import { type Script, statement } from "../sql/script.js";
import { control, undo } from "./atomic.js";
import { checkSignal, databaseError } from "./failures.js";
import type { ExecuteOptions } from "./options.js";

/**
 * Runs work that may be given up. If it fails or gives `undefined`, it is undone and the result is
 * `undefined`: the caller then runs the rows one by one, which finds the row at fault if any is.
 */
export function* tentatively<Result>(
  dialect: Dialect,
  { given: { table } }: Target,
  work: Script<Result | undefined>,
): Script<Result | undefined> {
  let cause: unknown = new Error("a batch could not be undone");
  yield* control(dialect, "SAVEPOINT stepchain_batch");
  try {
    const result = yield* work;
    if (result !== undefined) {
      yield statement("RELEASE SAVEPOINT stepchain_batch");
      return result;
    }
  } catch (error) {
    cause = error;
  }
  if (!dialect.isConflict(cause) && (yield* undo("stepchain_batch"))) return undefined;
  throw databaseError(dialect, cause, { table });
}

/** Gives the number of rows updated, or `undefined` unless each key had a row to itself. */
export function* batched(
  batching: Batching,
  statementAt: StatementAt,
  window: readonly Row[],
  facts: TableFacts,
  { onMissingRow, signal }: ExecuteOptions,
): Script<number | undefined> {
  const skips = onMissingRow === "skip";
  let present = window;
  if (skips || !keysAreDistinct(window, facts)) {
    const found = yield* positionsFound(batching, window);
    if (!found || (found.size < window.length && !skips)) return undefined;
    present = window.filter((_, position) => found.has(position));

    // These match nothing, but a bad value in one must still fail as it would alone.
    for (const row of window.filter((_, position) => !found.has(position))) {
      checkSignal(signal);
      if ((yield statementAt(row.index)).matched > 0) return undefined;
    }
  }

  let matched = 0;
  for (const update of batching.updates(present)) {
    checkSignal(signal);
    matched += (yield update).matched;
  }
  return matched === present.length ? matched : undefined;
}

/** The keys that match a row, or `undefined` if one matches two or two match one. */
function* positionsFound(
  batching: Batching,
  window: readonly Row[],
): Script<Set<number> | undefined> {
  const matches = yield* batching.matches((window[0] as Row).shape.target, window);
  const positions = new Set(matches.map(({ position }) => position));
  const identities = new Set(matches.map(({ identity }) => identity));
  const paired = positions.size === matches.length && identities.size === matches.length;
  return paired && !positions.has(NaN) ? positions : undefined;
}

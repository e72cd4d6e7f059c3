import { faultAt, type Row } from "../plan/row.js";
import type { Target } from "../plan/shape.js";
import { plainTable, type TableFacts, unbatchable } from "../plan/table-facts.js";
import { smallestBatch, windowAt } from "../plan/windows.js";
import { type Dialect, rowStatements } from "../sql/dialect.js";
import type { Script, Statement } from "../sql/script.js";
import { batched, tentatively } from "./batch.js";
import { checkSignal, databaseError, wrongCount } from "./failures.js";
import type { ExecuteOptions } from "./options.js";

const rowsBetweenReports = 500;

/** Updates the rows inside a transaction that is already open. Gives the number updated. */
export function* updateRows(
  dialect: Dialect,
  rows: readonly Row[],
  options: ExecuteOptions,
): Script<number> {
  const { signal, onProgress, onMissingRow } = options;
  const batching = options.batch === false ? undefined : dialect.batching;
  const statementFor = rowStatements(dialect);
  const inspected = new Map<Target, TableFacts>();
  let done = 0;
  let reported = 0;
  let updated = 0;

  function advance(count: number): void {
    done += count;
    if (done - reported < rowsBetweenReports && done < rows.length) return;
    reported = done;
    onProgress?.({ rowsDone: done, rowsTotal: rows.length });
  }

  function* oneByOne(some: readonly Row[]): Script<void> {
    for (const row of some) {
      checkSignal(signal);
      let matched: number;
      try {
        ({ matched } = yield statementFor(row));
      } catch (error) {
        throw databaseError(dialect, error, faultAt(row));
      }
      if (matched !== 1 && (matched !== 0 || onMissingRow !== "skip"))
        throw wrongCount(row, matched);
      updated += matched;
      advance(1);
    }
  }

  while (batching && done < rows.length) {
    checkSignal(signal);
    const { target } = (rows[done] as Row).shape;
    const facts = inspected.get(target);
    const window = windowAt(rows, done, facts ?? plainTable);
    if (window.length < smallestBatch) {
      yield* oneByOne(window);
    } else if (!facts) {
      const found = yield* tentatively(dialect, target, batching.inspect(target.path));
      inspected.set(target, found ?? unbatchable);
    } else {
      const count = yield* tentatively(
        dialect,
        target,
        batched(dialect, batching, window, facts, options),
      );
      if (count === undefined) {
        yield* oneByOne(window);
      } else {
        updated += count;
        advance(window.length);
      }
    }
  }
  if (!batching) yield* oneByOne(rows);
  checkSignal(signal);
  return updated;
}

/** The UPDATE statements that `updateRows` sends if no table's catalog rules out a batch. */
export function plannedStatements(
  dialect: Dialect,
  rows: readonly Row[],
  batch: boolean,
): Statement[] {
  const statementFor = rowStatements(dialect);
  if (!batch || !dialect.batching) return rows.map(statementFor);
  const statements: Statement[] = [];
  for (let done = 0; done < rows.length; ) {
    const window = windowAt(rows, done, plainTable);
    const alone = window.length < smallestBatch;
    statements.push(...(alone ? window.map(statementFor) : dialect.batching.updates(window)));
    done += window.length;
  }
  return statements;
}

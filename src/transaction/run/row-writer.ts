import { refusedValue } from "../plan/plan.js";
import type { Row } from "../plan/rows.js";
import type { Batch, Stretch } from "../plan/stretches.js";
import { Unstorable } from "../plan/values.js";
import type { Batching, CountMeaning, CountTrial, Dialect, Table } from "../sql/dialect.js";
import type { Script } from "../sql/script.js";
import type { Session } from "./driver.js";
import { checkSignal, databaseError, endedByOthers, wrongCount } from "./failures.js";
import type { ExecuteOptions } from "./options.js";
import type { Planner } from "./planner.js";
import { RowUpdates } from "./row-updates.js";
import { tentatively, undoing } from "./tentative.js";
import { tryBatch } from "./try-batch.js";

const rowsBetweenReports = 500;

/** One pass over the rows, inside a transaction that is already open. */
export class RowWriter {
  /** Whether a trial has shown that the client counts only the rows that changed. */
  #countsOnlyChanges = false;
  readonly #skipsMissing: boolean;
  #done = 0;
  #reported = 0;
  #skipped = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly planner: Planner,
    private readonly options: ExecuteOptions,
    private readonly session: Session,
  ) {
    this.#skipsMissing = (options.onMissingRow ?? "error") !== "error";
  }

  /** Gives the number of rows updated. */
  *script(): Script<number> {
    const { planner } = this;
    const stretches = planner.stretches();
    const updates = new RowUpdates(planner.rows);
    for (const stretch of stretches) {
      const missing = "groups" in stretch ? yield* this.#batch(stretch) : undefined;
      if (missing) {
        for (const { index } of missing) this.#skip(index);
        this.#advance(stretch.length);
      } else {
        // After a batch that was given up, this finds the row at fault, if any is.
        yield* this.#oneByOne(stretch, updates);
      }
    }
    return this.#done - this.#skipped;
  }

  /** Gives the rows that matched nothing, or `undefined` if the batch was given up. */
  *#batch(batch: Batch): Script<Row[] | undefined> {
    const { dialect, planner, options } = this;
    const { target } = batch;
    checkSignal(options.signal);
    const table = planner.tableOf(target);
    const meaning = this.#countMeaning(table);
    const attempt = tryBatch(batch, {
      table,
      batching: table.batching as Batching,
      judge: planner.judgeOf(target),
      skipsMissing: this.#skipsMissing,
      countsFirst: meaning === "changed",
      signal: options.signal,
    });
    const missing = yield* tentatively(dialect, target, attempt);
    if (missing || meaning !== "unknown") return missing;
    // Its count may have been short only because some rows did not change.
    const row = batch.groups[0]?.[0];
    if (row) yield* tentatively(dialect, target, this.#isReached(table, row));
    return this.#countsOnlyChanges ? yield* this.#batch(batch) : undefined;
  }

  *#oneByOne({ target, length }: Stretch, updates: RowUpdates): Script<void> {
    const { planner, options } = this;
    const { sendSync } = this.session;
    const table = planner.tableOf(target);
    const { rows } = planner;
    for (const end = this.#done + length; this.#done < end; ) {
      checkSignal(options.signal);
      const index = this.#done;
      const meaning = this.#countMeaning(table);
      let matched: number;
      try {
        if (meaning === "changed" || rows.shapeAt(index).width === 0) {
          matched = yield* countedUpdate(table, rows.at(index));
        } else if (meaning === "unknown") {
          matched = yield* this.#updateInDoubt(table, rows.at(index));
        } else {
          const update = updates.at(index, table);
          matched = (sendSync ? sendSync(update) : yield update).matched;
        }
      } catch (error) {
        throw this.#failure(error, table, rows.at(index));
      }
      if (matched === 0 && this.#skipsMissing) this.#skip(index);
      else if (matched !== 1) throw wrongCount(planner.nameAt(index), matched);
      this.#advance(1);
    }
  }

  /**
   * Gives the number of rows matched, on a client that may count only those that changed. That a
   * SELECT finds a row does not show that an UPDATE does: MySQL converts a key by other rules there.
   */
  *#updateInDoubt(table: Table, row: Row): Script<number> {
    const isUnique = (table.countTrial as CountTrial).isUnique(row.shape.target);
    const countedFirst = isUnique ? undefined : yield* count(table, row);
    const { matched } = yield table.update(row);
    if (matched > 0) return Math.max(matched, countedFirst ?? 0);
    const counted = countedFirst ?? (yield* count(table, row));
    if (counted === 0 || !(yield* this.#isReached(table, row))) return 0;
    // The row may have been added since the UPDATE.
    return yield* countedUpdate(table, row);
  }

  /** Whether an UPDATE finds the row. It also learns what the client counts. */
  *#isReached(table: Table, row: Row): Script<boolean> {
    const outcome = yield* undoing((table.countTrial as CountTrial).run(row));
    this.#countsOnlyChanges = outcome === "not counted";
    return outcome !== "not reached";
  }

  #countMeaning({ countMeans }: Table): CountMeaning {
    return countMeans === "unknown" && this.#countsOnlyChanges ? "changed" : countMeans;
  }

  #failure(error: unknown, table: Table, row: Row): Error {
    const name = this.planner.nameAt(row.index);
    const refusal = table.refusalIn?.(error, row);
    if (!refusal) return databaseError(this.dialect, error, name);
    const column = row.shape.givenColumns[refusal.at];
    return refusedValue(new Unstorable(refusal.reason), { ...name, column });
  }

  #skip(index: number): void {
    const { onMissingRow } = this.options;
    this.#skipped++;
    if (typeof onMissingRow === "function")
      this.#callBack(onMissingRow, this.planner.nameAt(index));
  }

  #advance(count: number): void {
    this.#done += count;
    const rowsTotal = this.planner.rows.length;
    if (this.#done - this.#reported < rowsBetweenReports && this.#done < rowsTotal) return;
    this.#reported = this.#done;
    const { onProgress, signal } = this.options;
    if (onProgress) this.#callBack(onProgress, { rowsDone: this.#done, rowsTotal });
    checkSignal(signal);
  }

  #callBack<News>(callback: (news: News) => void, news: News): void {
    callback.call(this.options, news);
    if (this.session.hasEnded?.()) throw endedByOthers(new Error("a callback ended it"), "unknown");
  }
}

function* count(table: Table, row: Row): Script<number> {
  const { rows } = yield table.count(row);
  return Number(rows[0]?.matches ?? 0);
}

/** Counts the rows that a key matches, and then updates them. Gives the count. */
function* countedUpdate(table: Table, row: Row): Script<number> {
  const counted = yield* count(table, row);
  if (row.values.length === 0) return counted;
  // Another transaction may have added a row since.
  const { matched } = yield table.update(row);
  return Math.max(counted, matched);
}

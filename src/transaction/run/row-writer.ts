import type { Row } from "../plan/rows.js";
import type { Target } from "../plan/shape.js";
import type { Batch, Stretch } from "../plan/stretches.js";
import type { Batching, CountMeaning, Dialect, Table } from "../sql/dialect.js";
import type { Script, SendSync } from "../sql/script.js";
import { checkSignal, databaseError, wrongCount } from "./failures.js";
import type { ExecuteOptions } from "./options.js";
import type { Planner } from "./planner.js";
import { RowUpdates } from "./row-updates.js";
import { tentatively, tryBatch } from "./try-batch.js";

const rowsBetweenReports = 500;

/** One pass over the rows, inside a transaction that is already open. */
export class RowWriter {
  readonly #countMeanings = new Map<Target, CountMeaning>();
  readonly #skipsMissing: boolean;
  #done = 0;
  #reported = 0;
  #skipped = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly planner: Planner,
    private readonly options: ExecuteOptions,
    private readonly sendSync: SendSync | undefined,
  ) {
    this.#skipsMissing = (options.onMissingRow ?? "error") !== "error";
  }

  /** Gives the number of rows updated. */
  *script(): Script<number> {
    const { dialect, planner } = this;
    yield* planner.inspect((target, reading) => tentatively(dialect, target, reading));
    const updates = new RowUpdates(planner.rows);
    for (const stretch of planner.stretches()) {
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
    const meaning = this.#countMeaning(target);
    const attempt = tryBatch(batch, {
      table,
      batching: table.batching as Batching,
      judge: planner.judgeOf(target),
      skipsMissing: this.#skipsMissing,
      countsFirst: meaning === "changed",
      signal: options.signal,
    });
    const missing = yield* tentatively(dialect, target, attempt);
    if (missing || meaning !== "either") return missing;
    this.#countMeanings.set(target, "changed");
    return yield* this.#batch(batch);
  }

  *#oneByOne({ target, length }: Stretch, updates: RowUpdates): Script<void> {
    const { dialect, planner, options, sendSync } = this;
    const table = planner.tableOf(target);
    const { rows } = planner;
    let meaning = this.#countMeaning(target);
    for (const end = this.#done + length; this.#done < end; ) {
      checkSignal(options.signal);
      const index = this.#done;
      let matched: number;
      try {
        if (meaning === "changed" || rows.shapeAt(index).width === 0) {
          matched = yield* countedUpdate(table, rows.at(index));
        } else {
          const update = updates.at(index, table);
          matched = (sendSync ? sendSync(update) : yield update).matched;
        }
        if (matched === 0 && meaning === "either") {
          matched = yield* countedUpdate(table, rows.at(index));
          if (matched > 0) meaning = "changed";
        }
      } catch (error) {
        throw databaseError(dialect, error, planner.nameAt(index));
      }
      if (matched === 0 && this.#skipsMissing) this.#skip(index);
      else if (matched !== 1) throw wrongCount(planner.nameAt(index), matched);
      this.#advance(1);
    }
    this.#countMeanings.set(target, meaning);
  }

  #countMeaning(target: Target): CountMeaning {
    return this.#countMeanings.get(target) ?? this.planner.tableOf(target).countMeans(target);
  }

  #skip(index: number): void {
    const { onMissingRow } = this.options;
    this.#skipped++;
    if (typeof onMissingRow === "function") onMissingRow(this.planner.nameAt(index));
  }

  #advance(count: number): void {
    this.#done += count;
    const rowsTotal = this.planner.rows.length;
    if (this.#done - this.#reported < rowsBetweenReports && this.#done < rowsTotal) return;
    this.#reported = this.#done;
    this.options.onProgress?.({ rowsDone: this.#done, rowsTotal });
    checkSignal(this.options.signal);
  }
}

/** Counts the rows that a key matches, and then updates them. Gives the count. */
function* countedUpdate(table: Table, row: Row): Script<number> {
  const { rows } = yield table.count(row);
  const counted = Number(rows[0]?.matches ?? 0);
  if (row.values.length === 0) return counted;
  // Another transaction may have added a row since.
  const { matched } = yield table.update(row);
  return Math.max(counted, matched);
}

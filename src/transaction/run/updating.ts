import { faultAt, type Rows } from "../plan/row.js";
import type { Target } from "../plan/shape.js";
import { plainTable, type TableFacts, unbatchable } from "../plan/table-facts.js";
import { smallestBatch, windowAt } from "../plan/windows.js";
import { type Batching, type Dialect, rowStatements, type StatementAt } from "../sql/dialect.js";
import type { Script, SendSync, Statement } from "../sql/script.js";
import { batched, tentatively } from "./batch.js";
import { checkSignal, databaseError, wrongCount } from "./failures.js";
import type { ExecuteOptions } from "./options.js";

const rowsBetweenReports = 500;

/** One pass over the rows, inside a transaction that is already open. */
export class Updating {
  readonly #statementAt: StatementAt;
  #done = 0;
  #reported = 0;
  #updated = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly rows: Rows,
    private readonly options: ExecuteOptions,
    private readonly sendSync: SendSync | undefined,
  ) {
    this.#statementAt = rowStatements(dialect, rows);
  }

  /** Gives the number of rows updated. */
  script(): Script<number> {
    const batching = this.options.batch === false ? undefined : this.dialect.batching;
    return batching ? this.#inBatches(batching) : this.#oneByOne(this.rows.length);
  }

  *#inBatches(batching: Batching): Script<number> {
    const { dialect, rows, options } = this;
    const inspected = new Map<Target, TableFacts>();
    while (this.#done < rows.length) {
      checkSignal(options.signal);
      const { target } = rows.shapeAt(this.#done);
      const facts = inspected.get(target);
      // Until the table has been inspected, it matters only whether a batch is possible.
      const window = facts
        ? windowAt(rows, this.#done, facts)
        : windowAt(rows, this.#done, plainTable, smallestBatch);
      if (window.length < smallestBatch) {
        yield* this.#oneByOne(window.length);
      } else if (!facts) {
        const found = yield* tentatively(dialect, target, batching.inspect(target.path));
        inspected.set(target, found ?? unbatchable);
      } else {
        const batch = batched(batching, this.#statementAt, window, facts, options);
        const matched = yield* tentatively(dialect, target, batch);
        if (matched === undefined) yield* this.#oneByOne(window.length);
        else this.#advance(window.length, matched);
      }
    }
    return this.#updated;
  }

  *#oneByOne(count: number): Script<number> {
    const { dialect, rows, options, sendSync } = this;
    for (const end = this.#done + count; this.#done < end; ) {
      checkSignal(options.signal);
      let matched: number;
      try {
        const update = this.#statementAt(this.#done);
        ({ matched } = sendSync ? sendSync(update) : yield update);
      } catch (error) {
        throw databaseError(dialect, error, faultAt(rows.at(this.#done)));
      }
      const skipped = matched === 0 && options.onMissingRow === "skip";
      if (matched !== 1 && !skipped) throw wrongCount(rows.at(this.#done), matched);
      this.#advance(1, matched);
    }
    return this.#updated;
  }

  #advance(count: number, matched: number): void {
    this.#updated += matched;
    this.#done += count;
    const rowsTotal = this.rows.length;
    if (this.#done - this.#reported < rowsBetweenReports && this.#done < rowsTotal) return;
    this.#reported = this.#done;
    this.options.onProgress?.({ rowsDone: this.#done, rowsTotal });
    checkSignal(this.options.signal);
  }
}

/** The UPDATE statements that `Updating` sends if no table's catalog rules out a batch. */
export function plannedStatements(dialect: Dialect, rows: Rows, batch: boolean): Statement[] {
  const statementAt = rowStatements(dialect, rows);
  if (!batch || !dialect.batching)
    return Array.from({ length: rows.length }, (_, index) => statementAt(index));
  const statements: Statement[] = [];
  for (let done = 0; done < rows.length; ) {
    const window = windowAt(rows, done, plainTable);
    if (window.length < smallestBatch)
      statements.push(...window.map((row) => statementAt(row.index)));
    else statements.push(...dialect.batching.updates(window));
    done += window.length;
  }
  return statements;
}
